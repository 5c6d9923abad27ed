"""Comparing the output that a page shows with real output, and bringing it up to date."""

import re

NUMBER = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# The programs print a time after a label with "time" or "seconds" in it, or before the unit.
TIME = re.compile(rf"""(?:\btime\b[a-z ]*:?|(?:seconds|time)"?[:=]) *({NUMBER})|({NUMBER})(?= s\b)""")
TOKEN = re.compile(rf"\.\.\.|{NUMBER}|\s+|.")


def _real_numbers(shown, real):
    """Where each number of `shown` starts, and its match in `real`; None if more than numbers differ."""
    pattern, starts = "", []
    for token in TOKEN.finditer(shown.rstrip()):
        if token[0] == "...":
            pattern += ".*?"
        elif token[0].isspace():
            pattern += r"\s*" if pattern.endswith(".*?") or not pattern else r"\s+"
        elif token[0][0].isdigit():
            pattern += rf"(?<![\d.])({NUMBER})(?!\.?\d)"
            starts.append(token.start())
        else:
            pattern += re.escape(token[0])
    found = re.fullmatch(rf"\s*{pattern}\s*", real, re.DOTALL)
    return found and dict(zip(starts, found.groups(), strict=True))


def updated(shown, real, keep_times=False):
    """`shown` with the real numbers, which keeps its cuts (`...`); or all of `real` if the words differ."""
    numbers = _real_numbers(shown, real)
    if numbers is None:
        return real
    kept = {time.start(time.lastindex) for time in TIME.finditer(shown)} if keep_times else ()
    return re.sub(NUMBER, lambda old: old[0] if old.start() in kept else numbers[old.start()], shown)


def agrees(shown, real, timed=False):
    """Only times may differ, unless the clock ended the run (`timed`): then any number may."""
    if _real_numbers(shown, real) is None:
        return False
    return timed or updated(shown, real, keep_times=True) == shown
