"""The choices of how to read a graph and write a separator. Programs and calls only pass them down."""

import numbers
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from kahipy._errors import ArgumentError
from kahipy._graph.records import Pattern

OUTPUT_FORMATS = ("default", "csv", "epart", "dec")
PATTERNS = ("aat", "ata")
# Two columns, each by its name or by its position from 1.
ColumnChoice = tuple[Hashable, Hashable]
Columns = str | Sequence[str | int] | None


class ReadOptions(NamedTuple):
    format: str | None = None
    repair: bool = False
    columns: ColumnChoice | None = None
    pattern: str | None = None
    dense_limit: int | None = None
    needs_weights: bool = True  # those of the file; no user sets this

    @classmethod
    def checked(
        cls,
        format: Any = None,
        repair: Any = False,
        columns: Any = None,
        pattern: Any = None,
        dense_limit: Any = None,
    ) -> "ReadOptions":
        if pattern is not None and (
            not isinstance(pattern, str) or (pattern := pattern.lower()) not in PATTERNS
        ):
            raise ArgumentError(f"pattern must be one of {', '.join(PATTERNS)}, not {pattern!r}.")
        if dense_limit is not None and (
            not isinstance(dense_limit, numbers.Integral) or isinstance(dense_limit, bool) or dense_limit < 1
        ):
            raise ArgumentError(f"dense_limit must be a whole number from 1 up, not {dense_limit!r}.")
        columns = None if columns is None else _checked_columns(columns)
        return cls(format, bool(repair), columns, pattern, None if dense_limit is None else int(dense_limit))

    def only(self, option: str | None, what: str) -> dict[str, Any]:
        """The keywords for a reader that takes this option. Ignoring another would give the wrong graph."""
        for name, purpose in (("columns", "a table of edges"), ("pattern", "a matrix or a model")):
            if name != option and getattr(self, name) is not None:
                raise ArgumentError(f"{name} applies only to {purpose}, and this is {what}.")
        if self.dense_limit is not None and self.pattern is None:
            raise ArgumentError(
                "dense_limit applies only to an MPS or LP file, or to a matrix with a pattern."
            )
        if option == "pattern" and self.pattern is not None:
            return {option: Pattern(self.pattern, self.dense_limit)}
        return {} if option is None else {option: getattr(self, option)}


def _checked_columns(given: Any) -> ColumnChoice:
    columns = given
    if isinstance(given, str):
        import csv

        line = given.replace("\n", " ").replace("\r", " ").replace("\0", "")[: csv.field_size_limit()]
        columns = [name.strip() for name in next(csv.reader([line], skipinitialspace=True))]
    elif hasattr(given, "tolist"):
        columns = given.tolist()
    if (
        not isinstance(columns, list | tuple)
        or len(columns) != 2
        or not all(isinstance(column, str | numbers.Integral) and column != "" for column in columns)
        or columns[0] == columns[1]
    ):
        raise ArgumentError(
            f"columns must give two different columns, like from_bus,to_bus or 2,3, not {given!r}."
        )
    return columns[0], columns[1]
