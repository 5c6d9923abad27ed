"""Files that start like a METIS graph and are none. Adding reverse edges to them would give nonsense."""

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings
from kahipy._formats.metis.header import Header
from kahipy._formats.words.numbers import whole_words


def refuse_lookalikes(text: bytes, header: Header, arcs: int, one_way: int, findings: Findings) -> None:
    """For a faulty file. `one_way` counts the arcs without a reverse, and is 0 if other faults are worse."""
    edges = (arcs + one_way) // 2
    is_counted = header.m in (edges, 2 * edges, arcs // 2)
    if one_way and is_counted and header.m != header.n:
        return
    words, lines, faults = whole_words(text, header.end, header.line + 1)
    starts = np.flatnonzero(np.diff(lines, prepend=0))
    sizes = np.diff(starts, append=len(words))
    mostly_one_way = 2 * one_way > arcs
    if len(sizes) and not faults["times"]:
        are_pairs = len(sizes) == header.m > 2 and np.all(sizes == 2) and not header.has_edge_weights
        if are_pairs and words.max() <= header.n and (mostly_one_way or header.m > header.n):
            cause = "this looks like a list of edges below their counts, not like the lists of a METIS graph"
            raise findings.fatal(header.line, cause, "Remove this line, and use --format=edgelist.")
        is_far_off = not one_way or mostly_one_way or 3 * header.m < 2 * edges
        if is_far_off and not is_counted and _is_hmetis(header, words, starts):
            cause = "this looks like an hMETIS hypergraph, which is not supported, and is no METIS graph"
            raise findings.fatal(header.line, cause, "Pass its nets to Graph.from_elements in Python.")
    if mostly_one_way and not is_counted and not findings.repair:
        cause = (
            f"{one_way} of {arcs} listed neighbours do not list the node in turn, and the header's edge "
            "count fits no reading, so this is hardly a METIS graph"
        )
        raise findings.fatal(header.line, cause, "Name the format with --format, or correct the header.")


def _is_hmetis(header: Header, words: NDArray[np.int64], starts: NDArray[np.intp]) -> bool:
    """Its header is "nets nodes [format]". Each net has a line, and with the format 10 each node's weight."""
    nets, nodes = header.n, header.m
    if len(starts) != nets + nodes * header.has_node_weights or not nets:
        return False
    pins = words[: starts[nets]] if nets < len(starts) else words
    if header.has_edge_weights:
        pins = np.delete(pins, starts[:nets])
    return bool(len(pins) and pins.min() >= 1 and pins.max() == nodes)
