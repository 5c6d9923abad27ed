"""The names of a network's nodes: a label if it tells them all apart, and otherwise their ids."""

from collections.abc import Mapping, Sequence
from typing import Any

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_named_edges


def graph_with_labels(
    ids: Sequence[Any],
    edges: Sequence[tuple[Any, Any]],
    attributes: Mapping[str, Mapping[Any, Any]],
    findings: Findings,
) -> Graph:
    """Of the attributes, each a mapping from ids, the first that serves is taken."""
    known = dict.fromkeys(ids)
    if unknown := list(dict.fromkeys(end for edge in edges for end in edge if end not in known)):
        cause = f"an edge ends at {quoted(str(unknown[0]))}, which is not among the nodes"
        findings.add(HARMLESS, 0, cause, "It is added.", len(unknown))
    graph = graph_of_named_edges((*known, *unknown), edges)
    complete = {name: labels for name, labels in attributes.items() if len(labels) == graph.n > 0}
    for labels in complete.values():
        if len(set(map(str, labels.values()))) == graph.n:
            return Graph(graph._arrays, tuple(labels[node] for node in known))
    if complete:
        cause = f"some nodes share a {next(iter(complete))}"
        findings.add(HARMLESS, 0, cause, "The nodes are named by their ids.")
    return graph
