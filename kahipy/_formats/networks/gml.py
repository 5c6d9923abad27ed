"""GML files: keys, each with a word, a string or a list in brackets."""

import html
import re
from collections.abc import Iterator
from typing import Any

from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Source
from kahipy._formats.networks.naming import graph_with_labels
from kahipy._graph import Graph

TOKEN = re.compile(r'#.*|"[^"]*"|[][]|[^\s"[\]]+|"')
ENTITY = re.compile(r"&(?:\w{1,30}|#\d{1,7}|#[xX][\da-fA-F]{1,6});")
WHOLE = re.compile(r"[-+]?\d{1,30}")
Record = dict[str, Any]


def read(source: Source, findings: Findings) -> Graph:
    text = source.data.decode()
    nodes: dict[Any, Record] = {}
    edges = []
    for kind, record, offset in _records(text, findings):
        missing = [key for key in (("id",) if kind == "node" else ("source", "target")) if key not in record]
        if missing or (kind == "node" and record["id"] in nodes):
            cause = f"has no {missing[0]}" if missing else "has the id of an earlier one"
            raise findings.fatal(text.count("\n", 0, offset) + 1, f"this {kind} {cause}")
        if kind == "node":
            nodes[record["id"]] = record
        else:
            edges.append((record["source"], record["target"]))
    keys = ("name", "label") if re.match(r'\s*Creator "igraph', text) else ("label", "name")
    attributes = {key: {v: node[key] for v, node in nodes.items() if key in node} for key in keys}
    return graph_with_labels(list(nodes), edges, attributes, findings)


def _records(text: str, findings: Findings) -> Iterator[tuple[str, Record, int]]:
    """Each node and edge of the graph, with its plain values and the offset of its end."""
    path: list[str] = []
    record: Record = {}
    key, graphs = None, 0
    for token in TOKEN.finditer(text):
        if (word := token[0])[0] == "#":
            continue
        if word == '"' or (word[0] in '"[' and key is None) or (word == "]" and (key or not path)):
            line = text.count("\n", 0, token.start()) + 1
            raise findings.fatal(line, f"{quoted(word)} is out of place", "Each key needs one value.")
        if word == "]":
            if len(path) == 2 and path[0] == "graph" and path[1] in ("node", "edge"):
                yield path[1], record, token.start()
            path.pop()
        elif key is None:
            key = word
            continue
        elif word == "[":
            path.append(key)
            graphs += path == ["graph"]
            record = {} if len(path) == 2 else record
        elif len(path) == 2 and key in ("id", "source", "target", "label", "name"):
            record[key] = _value(word)
        key = None
    if path or key:
        raise findings.fatal(0, "the file ends within a list, or after a key", "It may be cut short.")
    if graphs != 1:
        raise findings.fatal(0, f"the file holds {'several graphs' if graphs else 'no graph'}", "Save one.")


def _value(word: str) -> str | int:
    if word[0] == '"':
        return ENTITY.sub(lambda entity: html.unescape(entity[0]), word[1:-1])
    return int(word) if WHOLE.fullmatch(word) else word
