"""Which two columns of a table hold the ends of the edges. Files and data frames share these rules."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from kahipy._files.findings import quoted
from kahipy._formats.column_names import LIKELY, MEASURE, NODES, NamedPair, Pair, named_pairs
from kahipy._formats.column_values import Values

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
    related = values.shared(pair.columns) or (pair.certainty > MEASURE and not values.shared(default))
    return are_ids and bool(related)


def _by_names(pairs: list[NamedPair], values: Values, default: Pair) -> Choice:
    best, certainty = pairs[0].columns, pairs[0].certainty
    for other in pairs[1:]:
        # Ids beside names describe the same graph, and areas beside buses a smaller one.
        is_peer = other.certainty == certainty and not set(other.columns) & set(best)
        if is_peer and values.nodes(other.columns) > values.nodes(best) and values.shared(other.columns):
            return Choice(best, "but {} could be too", other.columns)
    if certainty < NODES and not set(default) & set(best) and values.look_like_ends(default):
        ends_first = certainty == MEASURE or (
            certainty < LIKELY and values.score(default) >= values.score(best)
        )
        return Choice(default if ends_first else best, "but {} could be too", best if ends_first else default)
    if certainty == MEASURE and best != default:
        return Choice(best, "though their names suggest a range")
    if certainty < LIKELY and best != default and not values.shared(best):
        return Choice(best, "though they share no value")
    return Choice(best)


def _by_values(names: Sequence[str], values: Values, default: Pair) -> Choice:
    first = values.columns[default[0]]
    candidates = [column for column in range(len(values.columns)) if values.could_be_nodes(column)]
    others = [pair for pair in combinations(candidates[:MOST_CANDIDATES], 2) if pair != default]
    is_id = first.is_unique or (bool(names) and _name(names, default[0]).lower() in ID_WORDS)
    fitting = [pair for pair in others if values.look_like_ends(pair)]
    without_id = [pair for pair in fitting if not is_id or default[0] not in pair]
    if not values.shared(default):
        without_id = without_id or fitting
    if not without_id:
        return Choice(default, _lone_doubt(values, default, len(candidates)))
    rival = max(without_id, key=lambda pair: (values.score(pair) >= 0.1, -sum(pair)))
    own, other = values.score(default), values.score(rival)
    if is_id and default[0] not in rival:
        # Escaped, since a reason is a template.
        heading = (
            f", {quoted(_name(names, default[0]))},".replace("{", "{{").replace("}", "}}") if names else ""
        )
        remark = f"the first column{heading} looks like {'a counter' if first.is_counter else 'an id'}"
        if _outweighs_tree(values, default, rival):
            return Choice(rival, f"since {remark}", default)
        doubt = f"but {remark}, and {{}} could be the ends"
        return Choice(default, doubt if 2 * other > own else "", rival)
    if other <= 2 * own:
        return Choice(default, _lone_doubt(values, default, len(candidates)))
    # Numbers may be two weights of a bipartite graph, but names that recur in two columns are nodes.
    odd = [values.columns[column] for column in default if column not in rival]
    are_no_nodes = any(column.is_measure or column.is_unique or len(column.values) == 1 for column in odd)
    if not values.shared(default) and (
        are_no_nodes or (is_id and not first.is_whole) or _are_names(values, rival)
    ):
        return Choice(rival, "since they share values and {} do not", default)
    return Choice(default, "but {} share more values", rival)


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
    is_path = values.columns[default[1]].is_unique
    return (
        values.rows >= ENOUGH_ROWS and not is_path and not values.loops(rival) and values.has_no_gaps(rival)
    )


def _lone_doubt(values: Values, default: Pair, candidates: int) -> str:
    """What speaks against the default where no other pair is better."""
    first, second = (values.columns[column] for column in default)
    if values.look_like_elements():
        return "but the rows look like the elements of a mesh"
    if (first.is_measure or second.is_measure) and not values.shared(default):
        return "though they hold fractions or times"
    if (
        first.is_counter
        and candidates > 2
        and values.loops(default)
        and not values.loops((default[1], default[1] + 1))
    ):
        return "but the first column looks like a counter"
    if (
        (first.is_unique or second.is_unique)
        and values.rows > 3
        and not (values.partial or values.shared(default))
    ):
        counter = "the first column looks like a counter, and " * first.is_counter
        return f"but {counter}they share no value"
    return ""


def _name(names: Sequence[str], column: int) -> str:
    return names[column] if column < len(names) else ""


def _described(names: Sequence[str], pair: Pair) -> str:
    first, second = (quoted(name) if (name := _name(names, column)) else column + 1 for column in pair)
    return f"the columns {first} and {second}"
