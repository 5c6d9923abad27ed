"""Warnings about names in an edge list that are legal, but may not be what the user meant."""

import unicodedata
from collections.abc import Iterator, Sequence

from kahipy._formats.tables.layout import MISSING_VALUES
from kahipy._formats.tables.lines import SPREADSHEET_ERRORS
from kahipy._formats.tables.sample import ID

# Up to this many words among more numbers are more likely slips than names.
MOST_STRAY_WORDS = 2


def missing_marks(names: Sequence[str]) -> list[str]:
    """Taken as a name, a missing value would become a hub. Among other words, NA may well be a name."""
    missing = [name for name in names if name.lower() in MISSING_VALUES]
    if missing and not all(name in missing or ID.fullmatch(name) for name in names):
        missing = []
    errors = {error.decode() for error in SPREADSHEET_ERRORS}
    return missing + [name for name in names if name in errors]


def odd_names(
    names: Sequence[str], guessed_encoding: bool, comment_line: int
) -> Iterator[tuple[int, str, str]]:
    """The first node of each odd kind, with a cause in which {} stands for its name, and a remedy."""
    words = [v for v, name in enumerate(names) if not ID.fullmatch(name)]
    if 0 < len(words) <= MOST_STRAY_WORDS and len(names) > 2 * len(words):
        yield words[0], "{} stands among numbers", "It is taken as the name of a node."
    if guessed_encoding and (foreign := [v for v in words if not names[v].isascii()]):
        cause = "the file is not in UTF-8, so a name is read as Western European text: {}"
        yield foreign[0], cause, "If that is wrong, save the file as UTF-8."
    if comment_line and (marked := [v for v in words if names[v].startswith(("#", "%"))]):
        cause = f"{{}} is a node, but line {comment_line}, which starts alike, is taken as a comment"
        yield marked[0], cause, "If it is an edge, put its first name in double quotes."
    if len(set(folded := list(map(_folded, names)))) < len(names):
        first = {name: v for v, name in reversed(list(enumerate(folded)))}
        twins = [v for v in words if first[folded[v]] != v and len(folded[v]) > 2]
        # Many such pairs are a scheme, not a slip.
        if 0 < len(twins) <= MOST_STRAY_WORDS + len(names) // 100:
            cause = "{} also occurs in other letter case or width, or without its last period"
            yield twins[0], cause, "The two are taken as different nodes."
    if padded := [v for v, name in enumerate(names) if name[:1] == "0" and name[1:].isdigit()]:
        known = set(names)
        if twins := [v for v in padded if (names[v].lstrip("0") or "0") in known]:
            yield (
                twins[0],
                "{} also occurs without its leading zeros",
                "The two are taken as different nodes.",
            )


def _folded(name: str) -> str:
    return (name if name.isascii() else unicodedata.normalize("NFKC", name)).casefold().rstrip(".")
