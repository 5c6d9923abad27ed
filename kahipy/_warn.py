"""Warnings that point at the caller's line, however deep in the package they arise."""

import sys
import warnings

from kahipy._errors import KahipyWarning


def warn(message: str) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "kahipy":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, KahipyWarning, stacklevel=level)
