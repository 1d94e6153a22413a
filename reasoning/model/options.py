"""The choices that a user can make for a task."""

from msgspec import Struct

DEFAULT_MAX_DOMAIN = 8
ENGINES = ("bottom-up", "slg")


class Options(Struct, frozen=True, kw_only=True):
    semantics: str | None = None
    """None takes the file's own."""
    skip_unsupported: bool = False
    possible: bool = False
    """Also list the answers that hold in some models only."""
    engine: str = "bottom-up"
    """Under `mknf`: `bottom-up` or `slg`."""
    max_domain: int = DEFAULT_MAX_DOMAIN
    """How many unnamed elements a search for a finite model may add."""
    timeout: float | None = None


DEFAULT_OPTIONS = Options()
