"""Which column of a table holds the nodes. As for the ends of edges, names and then content decide."""

from collections.abc import Callable, Sequence

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._formats.tables.column_names import NODE_WORDS, TOKEN
from kahipy._formats.tables.sample import SAMPLE_ROWS, Row

# These may head the nodes, or merely number or name the rows.
VAGUE_HEADINGS = ("name", "id", "osmid")
ID_WORDS = ("id", "name", "no", "nr", "num", "number", "i")


def heading_rank(heading: str) -> int | None:
    """How plainly it heads the nodes, the plainest 0: as node or bus_id does, or as id does."""
    if (word := heading.strip().lower()) in VAGUE_HEADINGS:
        return 1 + VAGUE_HEADINGS.index(word)
    stem = "".join(token.lower() for token in TOKEN.findall(heading[:100]))
    stem = next((stem.removesuffix(end) for end in ID_WORDS if stem.removesuffix(end) in NODE_WORDS), stem)
    return 0 if stem in (*NODE_WORDS, "nodes") else None


def choose_node_column(
    header: Row,
    rows: Sequence[Row],
    free: Sequence[int],
    node_of: Callable[[str], int | None],
    findings: Findings,
) -> int | None:
    """One of the `free` columns, which are those that hold no values. Headed ones come first."""
    ranks = {column: rank for column in free if (rank := heading_rank(header.field(column))) is not None}
    candidates = sorted(ranks, key=ranks.__getitem__) or list(free)
    if len(candidates) <= 1:
        return next(iter(candidates), None)
    nodes = {column: [node_of(row.field(column)) for row in rows[:SAMPLE_ROWS]] for column in candidates}
    fitting = [column for column in candidates if len(set(nodes[column]) - {None}) == len(nodes[column])]
    # A fault in the plainest column deserves its error, and must not hand the choice to a counter.
    is_faulty = ranks.get(candidates[0]) == 0 and any(node is not None for node in nodes[candidates[0]])
    chosen = candidates[0] if is_faulty or not fitting else fitting[0]
    rivals = [column for column in fitting if nodes[column] != nodes[chosen]]
    if rivals or (ranks.get(candidates[0]) == 0 and ranks[chosen] > 0):
        taken, rival = (quoted(header.field(column)) for column in (chosen, [*rivals, candidates[0]][0]))
        cause = f"the column {taken} is taken as the nodes, but {rival} could be too"
        findings.add(HARMLESS, header.line, cause, "To settle it, remove or rename the other column.")
    return chosen
