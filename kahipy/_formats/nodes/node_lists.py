"""Reading files that list nodes: an ordering in either of our formats, and the nodes to order last."""

import csv
import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._files.fields import without_apostrophe
from kahipy._files.findings import Findings, counted, quoted
from kahipy._files.source import Path, display_name, load_text
from kahipy._formats.words.text import whole_number
from kahipy._graph import Graph

SHAPES = "An ordering has n and then lines 'node position' from 1, or a position from 0 on each line."


class Word(NamedTuple):
    line: int
    text: str


def read_ordering(path: Path, graph: Graph) -> NDArray[np.intp]:
    """The permutation."""
    findings = Findings(display_name(path))
    rows = _rows(path, graph, findings)
    paired = len(rows[-1]) > 1 if graph.n and rows else bool(rows)
    if paired and len(rows[0]) == 1:
        line, count = rows.pop(0)[0]
        if whole_number(count) != graph.n:
            cause = f"the file announces {quoted(count)} nodes, but the graph has {graph.n}"
            raise findings.fatal(line, cause, "Check that it belongs to this graph.")
    for row in rows:
        if len(row) != 1 + paired:
            raise findings.fatal(row[0].line, f"the line has {counted(len(row), 'field')}", SHAPES)
    if len(rows) != graph.n:
        cause = f"the file has {counted(len(rows), 'position')}, but the graph has {counted(graph.n, 'node')}"
        raise findings.fatal(0, cause, SHAPES)
    positions = _numbers([row[-1] for row in rows], "position", int(paired), graph.n, findings, SHAPES)
    permutation = np.empty(graph.n, np.intp)
    permutation[positions] = _nodes([row[0] for row in rows], graph, findings) if paired else range(graph.n)
    return permutation


def read_nodes(path: Path, graph: Graph) -> NodeIds:
    """Numbers from 1 between blanks or commas, or if the nodes have names, one of them on each line."""
    findings = Findings(display_name(path))
    return _nodes([word for row in _rows(path, graph, findings) for word in row], graph, findings)


def _rows(path: Path, graph: Graph, findings: Findings) -> list[list[Word]]:
    text = load_text(path, findings).decode(errors="replace")
    if graph.names is None:
        lines = enumerate(text.replace(",", " ").split("\n"), 1)
        rows = [[Word(number, word) for word in line.split()] for number, line in lines]
        return [row for row in rows if row and row[0].text[0] not in "%#"]
    reader = csv.reader(io.StringIO(text), delimiter="\t")
    try:
        return [[Word(reader.line_num, field) for field in fields] for fields in reader if fields]
    except csv.Error as error:
        raise findings.fatal(reader.line_num, str(error), "Check the quotes.") from None


def _nodes(words: list[Word], graph: Graph, findings: Findings) -> NodeIds:
    if graph.names is None:
        return _numbers(words, "node", 1, graph.n, findings, "Nodes are counted from 1.")
    ids = {str(name): v for v, name in enumerate(graph.names)}
    nodes = [ids.get(word.text, ids.get(without_apostrophe(word.text.strip()), -1)) for word in words]
    if -1 in nodes:
        line, name = words[nodes.index(-1)]
        raise findings.fatal(line, f"the graph has no node {quoted(name)}", "Put each name on its own line.")
    return _distinct(nodes, words, "node", findings)


def _numbers(words: list[Word], what: str, first: int, n: int, findings: Findings, remedy: str) -> NodeIds:
    values = []
    for line, text in words:
        if (value := whole_number(text)) is None or not first <= value < first + n:
            cause = f"the {what} {quoted(text)} is not a whole number from {first} to {first + n - 1}"
            raise findings.fatal(line, cause, remedy)
        values.append(value - first)
    return _distinct(values, words, what, findings)


def _distinct(values: list[int], words: list[Word], what: str, findings: Findings) -> NodeIds:
    seen: dict[int, Word] = {}
    for value, word in zip(values, words, strict=True):
        if (earlier := seen.setdefault(value, word)) is not word:
            raise findings.fatal(
                word.line, f"the {what} {quoted(word.text)} is already on line {earlier.line}"
            )
    return np.array(values, NODE)
