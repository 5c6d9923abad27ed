"""What the formats with one edge per line have in common."""

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds
from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, counted
from kahipy._formats.words.pair_lines import PairLines
from kahipy._formats.words.text import Line
from kahipy._graph import Arrays
from kahipy._graph.adjacency import first_repeat
from kahipy._graph.edges import join_pairs


def first_id(text: bytes, parsed: PairLines, n: int, findings: Findings) -> int:
    """Judge the lines, and tell whether their ids start at 1, as they should, or at 0."""
    ids = f"Ids run from 1 to {n}, the header's count."
    from_zero = bool(parsed.zero_ids["times"]) and parsed.largest_id < n
    findings.add_tallies(
        text,
        (FATAL, parsed.not_numbers, "expected a node id, not {}", "Separate whole numbers by blanks."),
        (FATAL, parsed.bad_ids, "the id {} is not a node", ids),
        (FATAL, parsed.missing_ids, "the line lacks an id", "The file may have been cut short."),
        (FATAL, parsed.bad_node_weights, "node weights must be whole numbers from 0 up, not {}", ""),
        (
            AMBIGUOUS,
            parsed.missing_values,
            "the entry lacks a value, and may be cut short",
            "keep such entries",
        ),
        (
            HARMLESS,
            parsed.skipped_lines,
            "lines that start with {} say nothing about edges",
            "They are skipped.",
        ),
    )
    if from_zero:
        cause = "ids start at 1 in this format, but these seem to start at 0"
        findings.add(AMBIGUOUS, parsed.zero_ids["line"], cause, "add 1 to every id", 2 * len(parsed.tails))
    else:
        findings.add_tallies(text, (FATAL, parsed.zero_ids, "the id {} is not a node", ids))
    findings.raise_first(FATAL)
    return int(not from_zero)


def note_line_count(header: Line, announced: int, found: int, what: str, findings: Findings) -> None:
    """Unlike METIS's lists, pairs have no redundancy to show whether the header or the rest is right."""
    if announced != found:
        cause = f"the header announces {announced} {what}, but the file has {found}"
        if found < announced:
            cause += ", so it may have been cut short"
        findings.add(AMBIGUOUS, header.number, cause, f"take the {what} that are there")


def join_and_note(
    n: int, tails: NodeIds, heads: NodeIds, lines: NDArray[np.int64], findings: Findings
) -> Arrays:
    """The graph of a list of edges. An edge may stand there once in each direction without a warning."""
    arrays, duplicates = join_pairs(n, tails, heads)
    if (loops := np.flatnonzero(tails == heads)).size:
        remedy = f"Ignored {counted(loops.size, 'self-loop')}."
        findings.add(HARMLESS, lines[loops[0]], "an edge joins a node to itself", remedy)
    if duplicates:
        line = lines[first_repeat(arrays.xadj, arrays.adjncy, tails, heads)]
        remedy = f"Ignored {counted(duplicates, 'duplicate edge')}."
        findings.add(HARMLESS, line, "the edge repeats an earlier one", remedy)
    return arrays
