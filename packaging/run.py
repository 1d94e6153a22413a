"""Set Surnia up in .venv, if that has not been done, and run it. Needs only Python and pip.

python3 packaging/run.py [ARGUMENTS]     the editor, or a surnia command
python3 packaging/run.py --tests [...]   the tests; further arguments go to pytest
python3 packaging/run.py --lint          ruff, mypy and import-linter
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))
LINTERS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])


def install(extras: str) -> None:
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing Surnia and its dependencies in {ENVIRONMENT} ...", file=sys.stderr, flush=True)
    if not Path(PYTHON).exists():
        venv.create(ENVIRONMENT, symlinks=os.name != "nt")
    # Debian's Python has no ensurepip unless python3-venv is installed. The outer pip serves then.
    has_pip = not subprocess.run([PYTHON, "-m", "ensurepip"], capture_output=True).returncode
    pip = [PYTHON, "-m", "pip"] if has_pip else [sys.executable, "-m", "pip", "--python", PYTHON]
    if subprocess.call(
        [*pip, "install", "--disable-pip-version-check", "-q", "-e", f"{ROOT}{extras}"], stdout=sys.stderr
    ):
        sys.exit("The installation failed; pip's message above says why.")
    subprocess.call([PYTHON, "-m", "compileall", "-q", ROOT / "editor", ROOT / "reasoning"])
    stamp.write_text(digest)


def provide_qt_libraries() -> None:
    """Widgets need some of Linux's libraries and a font even offscreen. As root on Debian, install them."""
    sys.path.insert(0, str(ROOT))
    from editor import system

    if sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        packages = [library.debian for library in system.missing_libraries("offscreen")]
        packages += ["fonts-dejavu-core"] * (not Path("/usr/share/fonts/truetype/dejavu").exists())
        if packages:
            print(f"Installing the system packages {' '.join(packages)} ...", file=sys.stderr, flush=True)
            subprocess.call(["apt-get", "update", "-qq"])
            subprocess.call(["apt-get", "install", "-qq", "-y", "--no-install-recommends", *packages])
    if obstacle := system.obstacle({"QT_QPA_PLATFORM": "offscreen"}):
        sys.exit(obstacle)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Surnia needs Python 3.11 or later.")
    if arguments[:1] == ["--tests"]:
        provide_qt_libraries()
        install("[test]")
        return subprocess.call([PYTHON, "-m", "pytest", "-q", "-n", "2", *arguments[1:]], cwd=ROOT)
    if arguments == ["--lint"]:
        install("[lint]")
        return max(subprocess.call([str(SCRIPTS / tool), *rest], cwd=ROOT) for tool, *rest in LINTERS)
    install("")
    return subprocess.call([PYTHON, str(ROOT / "main.py"), *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
