"""A knowledge base as a rule file for another tool."""

from reasoning.model.diagnostics import UsageError, error
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.semantics.registry import DEFAULT_SEMANTICS


def write_rules(
    kb: KnowledgeBase, target: str, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> str:
    """`lp`, `prolog` or `nohr` text for a knowledge base that has passed its checks.

    Raises `UsageError`, with the reason, where the target cannot express its meaning.
    """
    from reasoning.export import clingo_text, nohr_text, prolog_text

    writers = {"lp": clingo_text.write, "prolog": prolog_text.write, "nohr": nohr_text.write}
    if target not in writers:
        raise UsageError(error("usage", f"There is no rule format {target!r}. Choose lp, prolog or nohr."))
    return writers[target](
        kb, options.semantics or kb.document.semantics or DEFAULT_SEMANTICS, monitor or Monitor()
    )
