"""Which two columns of a table hold the ends of the edges. Files and data frames share these rules."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from kahipy._files.findings import quoted
from kahipy._formats.tables.column_names import (
    LIKELY,
    MEASURE,
    NODES,
    NamedPair,
    Pair,
    further_ends,
    named_pairs,
)
from kahipy._formats.tables.column_values import LEAST_AFFINITY, Column, Values

# Headings of a column that names the edge itself.
ID_WORDS = (
    *("", "id", "index", "no", "nr", "row", "edge", "edgeid", "edge_id", "edge id", "unnamed: 0"),
    *("fid", "gid", "objectid", "osmid", "line", "line_id", "link", "link_id", "branch", "name"),
)
# Unnamed ends are sought among this many columns of ids or names.
MOST_CANDIDATES = 12
# In fewer rows, weights fill the gaps between ids by chance.
ENOUGH_ROWS = 12


class Choice(NamedTuple):
    columns: Pair
    doubt: str = ""  # a cause for a warning
    rival: Pair | None = None

    def remedy(self, names: Sequence[str], spelling: str) -> str:
        """`spelling` is the option with {} for each column."""
        first, second = (
            name if (name := _name(names, column)) and name.isidentifier() else column + 1
            for column in self.rival or self.columns
        )
        verb = "To choose others, or to confirm these," if self.rival is None else "To choose others,"
        return f"{verb} name two columns, as in {spelling.format(first, second)}."


def choose_columns(names: Sequence[str], values: Values, default: Pair) -> Choice:
    """`default` is what the place of the columns suggests; `names` is empty without a header."""
    pairs = [pair for pair in named_pairs(names) if pair.columns[1] < len(values.columns)]
    if borne_out := [pair for pair in pairs if _is_borne_out(pair, values, default)]:
        columns, reason, rival = _by_names(borne_out, values, default)
    else:
        columns, reason, rival = _by_values(names, values, default)
        named = [pair.columns for pair in pairs if pair.makes_header and pair.certainty > MEASURE]
        if not reason and named and named[0] != columns and all(map(values.could_be_nodes, named[0])):
            reason, rival = "since they share values and {} do not", named[0]
    if not reason and (
        further := list(filter(values.could_be_nodes, further_ends(names[: len(values.columns)], columns)))
    ):
        listing = " and ".join(quoted(names[column]) for column in further)
        reason = f"but {listing} could hold ends too".replace("{", "{{").replace("}", "}}")
    if not reason:
        return Choice(columns)
    doubt = f"{_described(names, columns)} are taken as the ends of the edges"
    return Choice(columns, f"{doubt}, {reason.format(_described(names, rival or columns))}", rival)


def _is_borne_out(pair: NamedPair, values: Values, default: Pair) -> bool:
    if not all(values.columns[column].is_filled for column in pair.columns):
        return pair.certainty >= NODES
    are_ids = all(map(values.could_be_nodes, pair.columns))
    if pair.certainty >= LIKELY:
        return are_ids or pair.certainty >= NODES or not values.shared(default)
    has_no_rival = bool(set(default) & set(pair.columns)) or not values.look_like_ends(default)
    return are_ids and (values.shared(pair.columns) > 0 or (pair.certainty > MEASURE and has_no_rival))


def _by_names(pairs: list[NamedPair], values: Values, default: Pair) -> Choice:
    best, certainty = pairs[0].columns, pairs[0].certainty
    for other in pairs[1:]:
        # Ids beside names describe the same graph, and areas beside buses a smaller one.
        is_peer = other.certainty == certainty and not set(other.columns) & set(best)
        if is_peer and values.nodes(other.columns) > values.nodes(best) and values.shared(other.columns):
            return Choice(best, "but {} could be too", other.columns)
    if certainty < NODES and not set(default) & set(best):
        if values.look_like_ends(default):
            ends_first = certainty == MEASURE or (
                certainty < LIKELY and values.score(default) >= values.score(best)
            )
            taken, rival = (default, best) if ends_first else (best, default)
            return Choice(taken, "but {} could be too", rival)
        # The first two may be users and items, beside a pair like start_week and end_week.
        times = 3 if values.look_like_ends(best) else 1
        are_sides = not any(_is_no_side(values, column) for column in default)
        if certainty < LIKELY and are_sides and values.nodes(default) > times * values.nodes(best):
            return Choice(default, "but {} could be too", best)
        if are_sides and values.nodes(default) >= values.nodes(best):
            return Choice(best, "but {} could be too", default)
    if certainty == MEASURE and best != default:
        return Choice(best, "though their names suggest a range")
    if certainty < LIKELY and best != default and not values.shared(best):
        return Choice(best, "though they share no value")
    return Choice(best)


def _by_values(names: Sequence[str], values: Values, default: Pair) -> Choice:
    first = values.columns[default[0]]
    is_id = first.is_unique or (bool(names) and _name(names, default[0]).lower() in ID_WORDS)
    candidates = [
        column for column in range(default[0], len(values.columns)) if values.could_be_nodes(column)
    ]
    others = [pair for pair in combinations(candidates[:MOST_CANDIDATES], 2) if pair != default]
    # A counter may list each node of a tree, but further right it only numbers the rows.
    fitting = [
        pair
        for pair in others
        if not (pair[1] > default[1] + 1 and values.columns[pair[1]].is_counter)
        and values.look_like_ends(pair)
    ]
    rivals = [pair for pair in fitting if not is_id or default[0] not in pair]
    if not values.shared(default):
        rivals = rivals or fitting
    if not rivals:
        return Choice(default, _lone_doubt(values, default, is_id, len(candidates)))
    rival = max(rivals, key=lambda pair: (values.score(pair) >= LEAST_AFFINITY, -sum(pair)))
    own, other = values.score(default), values.score(rival)
    if is_id and default[0] not in rival:
        # Escaped, since a reason is a template.
        heading = f", {quoted(name)}," if (name := _name(names, default[0])) else ""
        heading = heading.replace("{", "{{").replace("}", "}}")
        remark = f"the first column{heading} looks like {_kind(first)}"
        if _outweighs_tree(values, default, rival):
            return Choice(rival, f"since {remark}", default)
        is_close = 2 * other > own or values.columns[default[1]].is_counter
        return Choice(default, f"but {remark}, and {{}} could be the ends" if is_close else "", rival)
    if other <= 2 * own:
        return Choice(default, _lone_doubt(values, default, is_id, len(candidates)))
    # Numbers may be two weights of a bipartite graph, but names that recur in two columns are nodes.
    is_odd = any(_is_no_side(values, column) for column in default if column not in rival)
    if not values.shared(default) and (is_odd or _are_names(values, rival)):
        return Choice(rival, "since they share values and {} do not", default)
    is_kind = len(first.values) == 1 or (not first.is_whole and len(first.values) ** 2 <= values.rows)
    if is_kind and default[0] not in rival and other >= 2 * LEAST_AFFINITY:
        return Choice(rival, "since the first column has few values", default)
    return Choice(default, "but {} share more values", rival)


def _is_no_side(values: Values, column: int) -> bool:
    """Whether it would make a poor side of a bipartite graph."""
    cells = values.columns[column]
    return not values.could_be_nodes(column) or cells.is_unique or len(cells.values) == 1


def _are_names(values: Values, pair: Pair) -> bool:
    return not values.columns[pair[0]].is_whole and values.nodes(pair) ** 2 > 4 * values.rows


def _outweighs_tree(values: Values, default: Pair, rival: Pair) -> bool:
    """A unique first column is an id, or else it lists each node of a tree beside its parent."""
    if not values.shared(default):
        return True
    if values.partial:
        return values.affinity(rival) >= max(0.8, values.affinity(default))
    if not values.is_tree_or_ring(default):
        return values.loops(rival) <= values.loops(default)
    first, second = (values.columns[column] for column in default)
    is_plain = first.is_counter and not second.is_unique and values.rows >= ENOUGH_ROWS
    return is_plain and not values.loops(rival) and values.has_no_gaps(rival)


def _lone_doubt(values: Values, default: Pair, is_id: bool, candidates: int) -> str:
    """What speaks against the default where no other pair is better."""
    first, second = (values.columns[column] for column in default)
    are_apart = not values.shared(default)
    if values.look_like_elements():
        return "but the rows look like the elements of a mesh"
    if are_apart and (first.is_measure or second.is_measure):
        return "though they hold fractions or times"
    if values.rows <= 3:
        return ""
    if is_id and are_apart:
        return f"but the first column looks like {_kind(first)}, and they share no value"
    if candidates <= 2:
        return ""
    if len(first.values) == 1:
        return "but the first column has only one value"
    if first.is_counter and not second.is_counter:
        return "but the first column looks like a counter"
    return ""


def _kind(column: Column) -> str:
    return "a counter" if column.is_counter else "an id"


def _name(names: Sequence[str], column: int) -> str:
    return names[column] if column < len(names) else ""


def _described(names: Sequence[str], pair: Pair) -> str:
    first, second = (quoted(name) if (name := _name(names, column)) else column + 1 for column in pair)
    return f"the columns {first} and {second}"
