"""Start Surnia: with a command, the command line; without one, the editor."""

import gc
import os
import sys

_CLOSED_PIPE = 141


def main() -> int:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    arguments = sys.argv[1:]
    if not arguments or (len(arguments) == 1 and os.path.isfile(arguments[0])):
        return _edit(arguments)

    # A command makes millions of objects and few cycles, and the process ends when it does.
    gc.set_threshold(1_000_000, 20, 100)
    from reasoning import __version__
    from reasoning.cli.arguments import COMMANDS, overview

    first = arguments[0]
    if first in COMMANDS:
        return _command(first, arguments[1:])
    if first in ("-h", "--help", "--version"):
        print(f"surnia {__version__}" if first == "--version" else overview(__version__))
        return 0
    if len(arguments) == 1 and os.path.splitext(first)[1] and not first.startswith("-"):
        gc.set_threshold(700, 10, 10)
        return _edit(arguments)
    from reasoning.cli.run import refuse

    return refuse(arguments)


def _edit(arguments: list[str]) -> int:
    from editor.app import run

    return run(arguments[0] if arguments else None)


def _command(name: str, arguments: list[str]) -> int:
    from reasoning.cli.run import run
    from reasoning.tasks.limits import cap_memory

    cap_memory()
    try:
        status = run(name, arguments)
    except BrokenPipeError:
        status = _CLOSED_PIPE
    except KeyboardInterrupt:
        status = 3
    except OSError as problem:
        print(f"surnia: cannot write the output: {problem.strerror}", file=sys.stderr, flush=True)
        status = 2
    # An orderly exit would wait for a solver that is still running, and free every object in turn.
    os._exit(status)


if __name__ == "__main__":
    sys.exit(main())
