"""What the values of a table say about its columns: ends share values, and an id is unique and unrelated."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from kahipy._formats.tables.column_names import LONGEST_NAME, Pair

MEASURE = re.compile(
    r"[+-]?\d*[.,]\d*[1-9]\d*([eE]-\d+)?|\d+[eE]-\d+|\d{1,4}([-/])\d\d?\2\d{1,4}\b.*|\d\d?:\d\d.*"
)
WHOLE = re.compile(r"-?\d{1,18}(\.0*)?|-?\d\.\d+[eE]\+[01]\d", re.ASCII)
# Values that tell a column's kind.
FIRST_VALUES = 100
# In a tree, a mesh or a road network, at least this share of the nodes occurs at both ends of edges.
LEAST_AFFINITY = 0.15
# Two columns of small counts or ratings are equal in more rows than this share.
MOST_LOOPS = 0.05


class Column:
    def __init__(self, cells: list[str]) -> None:
        first = [cell for cell in cells[:FIRST_VALUES] if cell]
        self._cells = cells
        self.is_whole = bool(first) and all(map(WHOLE.fullmatch, first))
        self.is_measure = 2 * sum(bool(MEASURE.fullmatch(cell[:LONGEST_NAME])) for cell in first) > len(first)
        self.is_filled = 2 * len(first) > len(cells[:FIRST_VALUES])

    @cached_property
    def cells(self) -> list[str]:
        """7.0 is 7: one gap turns a whole column of a data frame into floats."""
        if self.is_whole and "." in self._cells[0]:
            return [f"{float(cell):.0f}" if WHOLE.fullmatch(cell) else cell for cell in self._cells]
        return self._cells

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def numbers(self) -> list[int]:
        return (
            [int(cell) for cell in self.cells if cell.isdecimal() and len(cell) < 19] if self.is_whole else []
        )

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self._cells)

    @property
    def is_counter(self) -> bool:
        return self.is_unique and bool(self.numbers) and self.numbers == sorted(self.numbers)


class Values:
    """The rows of a table, or with `partial` some stretches from all over it."""

    def __init__(self, rows: Sequence[Sequence[str]], width: int, partial: bool) -> None:
        self.rows, self.partial = len(rows), partial
        self.columns = [Column([row[i] if i < len(row) else "" for row in rows]) for i in range(width)]

    def could_be_nodes(self, column: int) -> bool:
        return self.columns[column].is_filled and not self.columns[column].is_measure

    def shared(self, pair: Pair) -> int:
        """How many values both columns have, as far as we can tell."""
        one, other = (self.columns[column].values for column in pair)
        return max(len(one & other), int(self._common_range(pair) * min(len(one), len(other))))

    def nodes(self, pair: Pair) -> int:
        return len(self.columns[pair[0]].values | self.columns[pair[1]].values)

    def edges(self, pair: Pair) -> list[tuple[str, str]]:
        return list(zip(self.columns[pair[0]].cells, self.columns[pair[1]].cells, strict=True))

    def affinity(self, pair: Pair) -> float:
        """The share of all values that both columns have."""
        one, other = (self.columns[column].values for column in pair)
        return max(len(one & other) / max(self.nodes(pair), 1), self._common_range(pair))

    def _common_range(self, pair: Pair) -> float:
        """Few of a large graph's ids recur within a part of its table, but their ranges show."""
        one, other = (self.columns[column].numbers if self.partial else [] for column in pair)
        if not (one and other):
            return 0.0
        lows, highs = (min(one), min(other)), (max(one), max(other))
        return max(min(highs) - max(lows), 0) / max(max(highs) - min(lows), 1)

    def loops(self, pair: Pair) -> int:
        return sum(tail == head for tail, head in self.edges(pair))

    def score(self, pair: Pair) -> float:
        """From 0 to 1: how much the two columns look like the edges of a simple graph."""
        proper = {edge for edge in self.edges(pair) if edge[0] != edge[1]}
        return self.affinity(pair) * len(proper) / max(self.rows, 1)

    def look_like_ends(self, pair: Pair) -> bool:
        least = LEAST_AFFINITY / (100 if self.partial and not self.columns[pair[0]].is_whole else 1)
        return (
            all(map(self.could_be_nodes, pair))
            and self.affinity(pair) >= least
            and self.shared(pair) >= min(2, self.rows - 1)
            and self.loops(pair) <= MOST_LOOPS * self.rows
            and self.score(pair) >= least / 2
        )

    def is_tree_or_ring(self, pair: Pair) -> bool:
        """What a unique column of true ends gives. Ids against ends give loops and stray cycles."""
        leader: dict[str, str] = {}
        cycles = 0
        for edge in self.edges(pair):
            roots = []
            for v in edge:
                while (above := leader.setdefault(v, v)) != v:
                    leader[v] = leader[above]
                    v = above
                roots.append(v)
            cycles += roots[0] == roots[1]
            leader[roots[0]] = roots[1]
        is_connected = len(leader) == self.rows - cycles + 1
        return not self.loops(pair) and (not cycles or is_connected)

    def has_no_gaps(self, pair: Pair) -> bool:
        numbers = {*self.columns[pair[0]].numbers, *self.columns[pair[1]].numbers}
        return bool(numbers) and len(numbers) == max(numbers) - min(numbers) + 1

    def look_like_elements(self) -> bool:
        """Whether the rows are the corners of triangles or the like, which share their sides."""
        if len(self.columns) < 3 or not all(column.is_whole for column in self.columns):
            return False
        pairs = list(combinations(range(min(len(self.columns), 8)), 2))
        sizes = [len(column.values) for column in self.columns]
        if 3 * min(sizes) < max(sizes) or any(map(self.loops, pairs)):
            return False
        sides = [{frozenset(edge) for edge in self.edges(pair)} for pair in pairs]
        return len(set().union(*sides)) <= 0.9 * sum(map(len, sides))
