"""The columns that the user has named, in a file's header or in a data frame."""

from collections.abc import Sequence

from kahipy._formats.options import ColumnChoice
from kahipy._formats.tables.column_names import Pair


def by_name(given: ColumnChoice, names: Sequence[str]) -> Pair | None:
    """Case matters only where it tells two columns apart."""
    wanted = [str(column) for column in given]
    for spelled in (str, str.casefold):
        listed = list(map(spelled, names))
        if all(listed.count(spelled(name)) == 1 for name in wanted):
            first, second = sorted(listed.index(spelled(name)) for name in wanted)
            return (first, second) if first != second else None
    return None


def by_position(given: ColumnChoice) -> Pair | None:
    words = [str(column) for column in given]
    if not all(word.isascii() and word.isdigit() and len(word) < 10 for word in words):
        return None
    first, second = sorted(int(word) - 1 for word in words)
    return (first, second) if 0 <= first < second else None


def no_such_columns(given: ColumnChoice, names: Sequence[str], width: int) -> str:
    listing = ", ".join(repr(name[:30]) for name in names[:20]) + ", ..." * (len(names) > 20)
    return f"cannot find the columns {given[0]!r} and {given[1]!r}. Give two positions from 1 to {width}" + (
        f", or two of the names {listing}." if names else "; the table has no header."
    )
