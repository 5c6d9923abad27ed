"""Run a program from this checkout, inside the checkout's .venv when there is one."""

import os
import sys

CHECKOUT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
VENV = os.path.join(CHECKOUT, ".venv")


def launch(program: str) -> None:
    python = os.path.join(VENV, "bin", "python")
    # The second test ends the chain even where a damaged .venv reports another prefix.
    if os.path.exists(python) and not os.path.samefile(sys.prefix, VENV) and sys.executable != python:
        os.execv(python, [python, *sys.argv])
    sys.path[0] = CHECKOUT
    from _kahipy_programs import load

    try:
        main = load(program)
    except ImportError as error:
        sys.exit(f"error: {error}. Run 'make build' in {CHECKOUT} first.")
    main(prog_name=program)
