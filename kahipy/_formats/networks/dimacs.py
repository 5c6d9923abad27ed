"""DIMACS and PACE files: a line "p kind nodes edges", then one edge per line."""

from itertools import islice, takewhile

import numpy as np

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._files.limits import check_total_weight
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.words import pairs
from kahipy._formats.words.pair_lines import PairLines
from kahipy._formats.words.text import Line, content_lines, counts_in
from kahipy._graph import Graph

COMMENTS = (b"c", b"C", b"%", b"#")
# In the other kinds an "n" line marks a source, a sink or a supply.
KINDS_WITH_NODE_WEIGHTS = (b"edge", b"edges", b"col", b"clq")
KINDS_WITHOUT_GRAPH = (b"cnf", b"wcnf", b"sat", b"hs", b"htd", b"aux")
# Its line is "p ocr left right edges".
BIPARTITE_KIND = b"ocr"


def read(source: Source, findings: Findings) -> Graph:
    text = with_plain_blanks(source.data)
    header, kind, n, m = _problem_line(text, findings)
    findings.check_announced_nodes(header.number, n)
    if kind == BIPARTITE_KIND:
        header = _after_ordering(text, header, n)
    weights = np.ones(n + 1, dtype=np.int64)
    node_lines = weights if kind in KINDS_WITH_NODE_WEIGHTS else None
    parsed = PairLines(text, header, n, lettered=True, node_weights=node_lines)
    first_id = pairs.first_id(text, parsed, n, findings)
    weights = weights[first_id : first_id + n]
    check_total_weight(weights)
    arrays = pairs.join_and_note(n, parsed.tails - first_id, parsed.heads - first_id, parsed.lines, findings)
    found, edges = len(parsed.tails), len(arrays.adjncy) // 2
    if m != found and m in (edges, 2 * edges):
        cause = f"the header announces {m} edges, but the file has {edges} on {found} lines"
        findings.add(HARMLESS, header.number, cause, "The lines are used.")
    else:
        pairs.note_line_count(header, m, found, "edges", findings)
    return Graph(arrays._replace(node_weights=weights))


def _after_ordering(text: bytes, header: Line, n: int) -> Line:
    """A fourth count is the cutwidth of an ordering, which then has a line for each node before the edges."""
    if len(header.text.split()) < 6:
        return header
    below = (line for line in content_lines(text, COMMENTS) if line.number > header.number)
    ordering = list(islice(takewhile(lambda line: line.text.strip().isdigit(), below), n))
    return (
        header._replace(end=ordering[-1].end, number=ordering[-1].number)
        if len(ordering) == n > 0
        else header
    )


def _problem_line(text: bytes, findings: Findings) -> tuple[Line, bytes, int, int]:
    line = next(content_lines(text, COMMENTS), None)
    if line is None:
        raise findings.fatal(0, "the file has only comments", "It needs the line 'p kind nodes edges'.")
    letter, kind, *words = [*line.text.lower().split(maxsplit=5), b"", b""]
    if letter == b"p" and kind in KINDS_WITHOUT_GRAPH:
        raise findings.fatal(line.number, f"a problem of the kind {quoted(kind)} is not a graph")
    needed = 3 if kind == BIPARTITE_KIND else 2
    counts = counts_in(words[:needed])
    if letter != b"p" or len(counts) != needed:
        raise findings.fatal(
            line.number,
            f"expected 'p kind nodes edges', not {quoted(line.text)}",
            "Start a comment with c. If this is no DIMACS or PACE file, name its format with --format.",
        )
    return line, kind, sum(counts[:-1]), counts[-1]
