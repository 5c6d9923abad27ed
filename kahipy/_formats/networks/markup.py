"""GraphML and GEXF files."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from kahipy._files.findings import Findings
from kahipy._files.source import Source
from kahipy._formats.networks.naming import graph_with_labels
from kahipy._formats.words.markup import parse_xml
from kahipy._graph import Graph

# What nodes and edges stand in. Data of other programs may use the same tags.
STRUCTURE = ("graph", "nodes", "edges", "node", "edge", "hyperedge")


def read_graphml(source: Source, findings: Findings) -> Graph:
    root = parse_xml(source.data, findings)
    nodes, edges = _nodes_and_edges(root, findings)
    # igraph numbers its nodes n0, n1, ... and keeps their names in an attribute.
    keys = [
        key for key in root.iterfind("key[@attr.name='name']") if key.get("for", "all") in ("node", "all")
    ]
    if not keys or any(node != f"n{v}" for v, node in enumerate(nodes)):
        return graph_with_labels(list(nodes), edges, {}, findings)
    names = {
        name: data.text
        for name, node in nodes.items()
        for data in node.iterfind("data")
        if data.get("key") == keys[0].get("id") and data.text
    }
    return graph_with_labels(list(nodes), edges, {"name": names}, findings)


def read_gexf(source: Source, findings: Findings) -> Graph:
    nodes, edges = _nodes_and_edges(parse_xml(source.data, findings), findings)
    return graph_with_labels(list(nodes), edges, {}, findings)


def _nodes_and_edges(root: Element, findings: Findings) -> tuple[dict[str, Element], list[tuple[str, str]]]:
    """Those of nested graphs too."""
    if len(graphs := root.findall("graph")) != 1:
        raise findings.fatal(0, f"the file holds {'several graphs' if graphs else 'no graph'}", "Save one.")
    nodes, edges = {}, []
    for element in _structure(graphs[0]):
        if element.tag == "hyperedge":
            raise findings.fatal(0, "hyperedges are not supported", "Save them as the elements of a mesh.")
        try:
            if element.tag == "node":
                nodes[element.attrib["id"]] = element
            elif element.tag == "edge":
                edges.append((element.attrib["source"], element.attrib["target"]))
        except KeyError as missing:
            raise findings.fatal(0, f"one <{element.tag}> has no attribute {missing}") from None
    return nodes, edges


def _structure(graph: Element) -> Iterator[Element]:
    pending = [graph]
    while pending:
        yield (element := pending.pop())
        pending += [child for child in reversed(element) if child.tag in STRUCTURE]
