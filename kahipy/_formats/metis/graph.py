"""METIS graph files: a header, then one line of neighbours per node."""

import numpy as np

from kahipy._errors import InputError
from kahipy._files.findings import AMBIGUOUS, FATAL, FOREIGN, HARMLESS, Findings, counted
from kahipy._files.limits import check_size, check_total_weight
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.metis.header import Header, read_header
from kahipy._formats.metis.lines import NodeLines
from kahipy._graph import Arrays, Graph
from kahipy._graph.adjacency import Lists
from kahipy._graph.edges import arc_tails

# An editor may have stripped this many empty last lines, or as many as are left if that is more.
PLAUSIBLY_STRIPPED = 1000


class Body:
    """One reading of the node lines, as tidy lists over the nodes that have a line."""

    def __init__(self, text: bytes, header: Header, first_id: int) -> None:
        self.text = text
        self.first_id = first_id
        self.parsed = parsed = NodeLines(text, header, first_id)
        self.lists = Lists(parsed.xadj, parsed.adjncy, parsed.edge_weights)
        arcs = self.lists.tidy()
        self.adjncy = parsed.adjncy[:arcs]
        self.edge_weights = None if parsed.edge_weights is None else parsed.edge_weights[:arcs]
        # Whether every listed node has a line. If not, the file was cut short and has no symmetry to check.
        self.closed = not arcs or parsed.largest_id - first_id < parsed.nodes
        self.is_one_way = self.lists.match_reverses() if self.closed else None

    @property
    def symmetric(self) -> bool:
        return self.closed and not self.lists.one_way["times"]


def read(source: Source, findings: Findings) -> Graph:
    text = with_plain_blanks(source.data)
    header, body = _parse(text, findings, source.needs_weights)
    words_are_sound = findings.worst < FATAL
    _note_node_count(body, header, findings)
    if not body.symmetric or findings.worst == FATAL:
        from kahipy._formats.metis.lookalikes import refuse_lookalikes

        one_way = body.lists.one_way["times"] if findings.worst < FATAL else 0
        refuse_lookalikes(text, header, len(body.adjncy), one_way, findings)
    _note_bad_arcs(body, words_are_sound, findings)
    findings.raise_first(FATAL)
    _note_edge_count(body, header, findings)
    check_size(header.n, len(body.adjncy) // 2)
    check_total_weight(body.parsed.node_weights)
    if header.further_weights:  # the first of several has no better claim than the others
        body.parsed.node_weights[:] = 1
    return _graph(body, header.n)


def is_sound(data: bytes) -> bool:
    """Whether the text needs no repair as a METIS graph, and has the edges that its header announces."""
    trial = Findings("")
    try:
        header, body = _parse(with_plain_blanks(data), trial)
        _note_node_count(body, header, trial)
    except InputError:
        return False
    return body.symmetric and trial.worst < AMBIGUOUS and len(body.adjncy) in (header.m, 2 * header.m)


def _parse(text: bytes, findings: Findings, needs_weights: bool = True) -> tuple[Header, Body]:
    header = read_header(text, findings, needs_weights)
    findings.check_announced_nodes(header.line, header.n)
    body = _best_reading(text, header, findings)
    _note_bad_words(body, header, findings)
    return header, body


def _best_reading(text: bytes, header: Header, findings: Findings) -> Body:
    """The file as it stands, unless it makes sense only without its empty lines or with ids from 0."""
    body = Body(text, header, first_id=1)
    extra_lines = body.parsed.extra_lines["times"]
    if extra_lines and extra_lines <= np.count_nonzero(np.diff(body.parsed.xadj) == 0):
        body = _without_empty_lines(body, header, findings)
    parsed = body.parsed
    if (body.symmetric and not parsed.zero_ids["times"]) or parsed.largest_id >= header.n:
        return body
    shifted = Body(body.text, header, first_id=0)
    if parsed.bad_ids["times"] or not (shifted.symmetric or parsed.zero_ids["times"]):
        return body
    cause = "node ids start at 1 in a METIS file, but these seem to start at 0"
    line = parsed.zero_ids["line"] or header.line + 1
    findings.add(AMBIGUOUS, line, cause, "add 1 to every id", shifted.parsed.arcs)
    return shifted


def _without_empty_lines(body: Body, header: Header, findings: Findings) -> Body:
    # Turning the empty lines into comments keeps the numbers of the others.
    lines = body.text[header.end :].split(b"\n")[:-1]
    text = body.text[: header.end] + b"".join((line.strip() or b"%") + b"\n" for line in lines)
    dense = Body(text, header, first_id=1)
    if dense.parsed.nodes < header.n or dense.parsed.extra_lines["times"] or not dense.symmetric:
        return body
    empty = [number for number, line in enumerate(lines, header.line + 1) if not line.strip()]
    cause = f"an empty line is a node without neighbours, which makes more than the header's {header.n} nodes"
    findings.add(AMBIGUOUS, empty[0], cause, "skip the empty lines", len(empty))
    return dense


def _note_bad_words(body: Body, header: Header, findings: Findings) -> None:
    parsed = body.parsed
    ids = f"Ids run from 1 to {header.n}, the header's node count."
    code = "Check the header's format code."
    findings.add_tallies(
        body.text,
        (
            FATAL,
            parsed.not_numbers,
            "{} is not a number",
            "Separate numbers by blanks; start comments with %.",
        ),
        (
            FATAL,
            parsed.bad_node_weights,
            "node weights must be whole numbers from 0 up, not {}",
            "Scale them.",
        ),
        (FATAL, parsed.missing_node_weights, "the line has no node weight", code),
        (FATAL, parsed.missing_edge_weights, "the last neighbour, {}, has no edge weight", code),
        (FATAL, parsed.bad_ids, "the neighbour {} is not a node", f"{ids} {code}"),
        (FATAL, parsed.zero_ids, "the neighbour {} is not a node", ids),
        (FOREIGN, parsed.odd_edge_weights, "KaHIP takes only whole edge weights from 1 up, not {}", ""),
        (FOREIGN, parsed.decimals, "KaHIP reads only plain digits, not {}", ""),
        (FOREIGN, parsed.odd_comments, "KaHIP takes only lines that start with % as comments", ""),
        (FOREIGN, parsed.extra_empty_lines, "KaHIP counts an empty line after the last node as a node", ""),
    )


def _note_node_count(body: Body, header: Header, findings: Findings) -> None:
    parsed = body.parsed
    if extra := parsed.extra_lines["times"]:
        findings.add(
            FATAL,
            parsed.extra_lines["line"],
            f"the header announces {counted(header.n, 'node')}, but there are {header.n + extra} lines",
            "Correct the header; an empty line counts as a node. For an edge list use --format=edgelist.",
        )
    missing = header.n - parsed.nodes
    if not missing:
        return
    line = parsed.lines[-1] if parsed.nodes else header.line
    cause = f"the file ends after {parsed.nodes} of {header.n} nodes"
    all_edges_present = body.symmetric and 2 * header.m in (len(body.adjncy), parsed.arcs)
    if not all_edges_present or header.has_node_weights or header.has_sizes:
        findings.add(FATAL, line, cause, "It was cut short, or the header's node count is wrong.")
    elif missing <= max(parsed.nodes, PLAUSIBLY_STRIPPED):
        remedy = (
            "All edges are there, so the rest are taken as isolated nodes whose empty lines were stripped."
        )
        findings.add(HARMLESS, line, cause, remedy)
    else:
        findings.add(AMBIGUOUS, line, cause, "add the rest as isolated nodes", missing)
        if not findings.repair:
            findings.raise_first(AMBIGUOUS)  # before anything of the claimed size is allocated


def _note_bad_arcs(body: Body, words_are_sound: bool, findings: Findings) -> None:
    lists = body.lists
    loops, duplicates = lists.loops["times"], lists.duplicates["times"]
    kinds = [
        (HARMLESS, lists.loops, 1, "node {0} lists itself", f"Ignored {counted(loops, 'self-loop')}."),
        (
            HARMLESS,
            lists.duplicates,
            1,
            "node {0} lists {1} more than once",
            f"Ignored {counted(duplicates, 'duplicate neighbour')}.",
        ),
    ]
    if words_are_sound:  # a skipped word would show up again as a missing reverse
        one_way = "node {0} lists {1}, but node {1} does not list {0}"
        unequal = "nodes {0} and {1} give their edge different weights"
        kinds += [
            (AMBIGUOUS, lists.one_way, lists.one_way["times"], one_way, "add missing reverse edges"),
            (HARMLESS, lists.unequal, lists.unequal["times"], unequal, "The first weight is used."),
        ]
    for severity, arcs, times, cause, remedy in kinds:
        if arcs["times"]:
            ends = (arcs["tail"] + body.first_id, arcs["head"] + body.first_id)
            findings.add(severity, body.parsed.lines[arcs["tail"]], cause.format(*ends), remedy, times)


def _note_edge_count(body: Body, header: Header, findings: Findings) -> None:
    edges = (len(body.adjncy) + body.lists.one_way["times"]) // 2
    if edges != header.m:
        cause = f"the header announces {counted(header.m, 'edge')}, but the lists hold {edges}"
        if header.m == 2 * edges:
            cause += ": it counts both directions of each edge"
        findings.add(HARMLESS, header.line, cause, "The lists are used.")


def _graph(body: Body, n: int) -> Graph:
    xadj, node_weights = body.parsed.xadj, body.parsed.node_weights
    adjncy, edge_weights = body.adjncy, body.edge_weights
    if missing := n - body.parsed.nodes:
        xadj = np.pad(xadj, (0, missing), mode="edge")
        node_weights = np.pad(node_weights, (0, missing), constant_values=1)
    if not body.symmetric:
        tails = arc_tails(xadj)
        all_tails = np.concatenate([tails, adjncy[body.is_one_way]])
        all_heads = np.concatenate([adjncy, tails[body.is_one_way]])
        order = np.argsort(all_tails.astype(np.int64) * n + all_heads, kind="stable")
        xadj = np.concatenate([[0], np.cumsum(np.bincount(all_tails, minlength=n))])
        adjncy = all_heads[order]
        if edge_weights is not None:
            edge_weights = np.concatenate([edge_weights, edge_weights[body.is_one_way]])[order]
    return Graph(Arrays(xadj, adjncy, node_weights), edge_weights=edge_weights)
