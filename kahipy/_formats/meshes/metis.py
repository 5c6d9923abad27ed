"""METIS mesh files: the number of elements, then the nodes of each on a line, numbered from 1."""

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, counted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.words.numbers import whole_words
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_mesh
from kahipy._graph.records import Mesh

# In METIS 4 the header's second number is the type of the elements; in METIS 5 it counts their weights.
NODES_OF_TYPE = {1: 3, 2: 4, 3: 8, 4: 4}


def read(source: Source, findings: Findings) -> Graph:
    text = with_plain_blanks(source.data)
    words, lines, faults = whole_words(text, 0, 1)
    findings.add_tallies(text, (FATAL, faults, "expected a node id, not {}", "Start a comment with %."))
    findings.raise_first(FATAL)
    starts = np.append(np.flatnonzero(np.diff(lines, prepend=0)), len(words))
    if len(starts) < 2 or starts[1] > 2:
        raise findings.fatal(1, "expected the header of a METIS mesh: 'elements [weights per element]'")
    announced, weights = [*words[: starts[1]].tolist(), 0][:2]
    sizes = np.diff(starts[1:])
    if announced != len(sizes):
        cause = f"the header announces {counted(announced, 'element')}, but there are {len(sizes)}"
        raise findings.fatal(lines[0], cause, "The file was cut short, or the header is wrong.")
    if np.all(sizes == NODES_OF_TYPE.get(weights)):
        if weights == 1:
            cause = (
                "the header's 1 is taken as METIS 4's type for triangles, not as a weight before two nodes"
            )
            findings.add(HARMLESS, lines[0], cause, "For triangles, leave it out.")
        weights = 0
    if np.any(sizes <= weights):
        cause = f"the element has no node after its {counted(weights, 'weight')}"
        raise findings.fatal(lines[starts[1:][np.argmax(sizes <= weights)]], cause, "Check the header.")
    is_node = np.arange(starts[1], len(words)) - np.repeat(starts[1:-1], sizes) >= weights
    nodes, node_lines = words[starts[1] :][is_node], lines[starts[1] :][is_node]
    if nodes.min(initial=1) == 0:
        cause = "node ids start at 1 in a METIS mesh, but these seem to start at 0"
        findings.add(AMBIGUOUS, node_lines[nodes.argmin()], cause, "add 1 to every id", len(nodes))
        nodes = nodes + 1
    n = int(nodes.max(initial=0))
    findings.check_announced_nodes(node_lines[nodes.argmax()] if n else 0, n)
    return graph_of_mesh(n, Mesh(np.append(0, np.cumsum(sizes - weights)), (nodes - 1).astype(NODE)))
