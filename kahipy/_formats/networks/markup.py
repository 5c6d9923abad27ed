"""GraphML, GEXF and GML files, which networkx reads."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

from kahipy._errors import InputError
from kahipy._files.findings import HARMLESS, Findings
from kahipy._files.source import Source
from kahipy._formats.extras import explained, imported
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_named_edges


def read_graphml(source: Source, findings: Findings) -> Graph:
    text = _undirected_xml(source.data)
    network = _parsed(
        "GraphML", lambda nx: nx.read_graphml(io.BytesIO(text), force_multigraph=True), findings
    )
    # networkx stops after the first graph, and skips most of those that are nested in a node.
    tags = re.findall(rb"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(graph|node)[\s>]", text)
    if tags.count(b"graph") > 1 and tags.count(b"node") != len(network):
        raise findings.fatal(0, "the file holds several graphs, or nested ones", "Save one flat graph.")
    # igraph numbers its nodes n0, n1, ... and keeps their names in an attribute.
    is_numbered = all(node == f"n{v}" for v, node in enumerate(network))
    return _graph(network, "name" if is_numbered else None, findings)


def read_gexf(source: Source, findings: Findings) -> Graph:
    # All versions spell nodes and edges alike, but networkx knows only some of the namespaces.
    namespace = b'xmlns="http://www.gexf.net/1.2draft"'
    text = re.sub(rb"""xmlns=["'][^"']*gexf[^"']*["']""", namespace, _undirected_xml(source.data), count=1)
    return _graph(_parsed("GEXF", lambda nx: nx.read_gexf(io.BytesIO(text)), findings), None, findings)


def read_gml(source: Source, findings: Findings) -> Graph:
    # networkx takes only ASCII, and a repeated edge only in a multigraph.
    text = source.data.decode().encode("ascii", "xmlcharrefreplace").decode()
    text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    return _graph(_parsed("GML", lambda nx: nx.parse_gml(text, label=None), findings), "label", findings)


def _undirected_xml(text: bytes) -> bytes:
    """The text is UTF-8 by now, whatever it declares. networkx refuses graphs with both kinds of edge."""
    text = re.sub(rb"\A\s*<\?xml[^>]*>", b"", text)
    return re.sub(
        rb"""\s(?:directed=["'](?:true|false)|type=["'](?:(?:un)?directed|mutual))["']""", b"", text
    )


def _parsed(what: str, parse: Callable[[Any], Any], findings: Findings) -> Any:
    networkx = imported("networkx", f"a {what} file", findings)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of attributes and ports, which are no part of the graph
            return parse(networkx)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # networkx has few errors of its own for damaged files
        raise findings.fatal(0, f"networkx cannot read this as {what}: {explained(error)}") from error


def _graph(network: Any, attribute: str | None, findings: Findings) -> Graph:
    """The attribute names the nodes if it tells them all apart."""
    graph = graph_of_named_edges(tuple(network), network.edges())
    labels = [] if attribute is None else [label for _, label in network.nodes(data=attribute)]
    if not labels or not all(isinstance(label, str | int) for label in labels):
        return graph
    if len(set(map(str, labels))) == graph.n:
        return Graph(graph._arrays, tuple(labels))
    findings.add(HARMLESS, 0, f"some nodes share a {attribute}", "The nodes are named by their ids.")
    return graph
