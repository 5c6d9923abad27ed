"""The libraries that only some formats need."""

import importlib
from typing import Any

from kahipy._files.findings import Findings


def imported(module: str, what: str, findings: Findings) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise findings.fatal(0, f"reading {what} needs {library}", f"Run: pip install {library}") from None


def explained(error: BaseException) -> str:
    """A library's complaint, on one line and safe for a terminal."""
    text = " ".join(str(error).split())[:200]
    if isinstance(error, KeyError):
        text = f"{text} is missing or unknown"
    text = text or "it is malformed"
    return "".join(character if character.isprintable() else "?" for character in text)
