"""Pajek networks.

networkx's reader is not used: it merges vertices of one label, takes only the first neighbour in
*Edgeslist, and fails where vertices have no lines, as in igraph's files.
"""

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.words import pairs
from kahipy._formats.words.text import Line, content_lines, counts_in, whole_number
from kahipy._graph import Graph

PAIRS, LISTS, MATRIX = (b"*edges", b"*arcs"), (b"*edgeslist", b"*arcslist"), b"*matrix"
# In a project file, these have a *Vertices line and a value per vertex of their own.
VALUES = (b"*partition", b"*vector", b"*permutation", b"*cluster", b"*hierarchy")


class Network:
    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.n: int | None = None
        self.first_mode = 0  # the vertices of the first kind, in a two-mode network
        self.labels: dict[int, str] = {}
        self.edges: list[tuple[int, int, int]] = []  # with their lines
        self._section = b""
        self._entries = 0  # of the matrix so far

    def read(self, line: Line) -> None:
        words = line.text.split()
        if words[0].startswith(b"*"):
            self._open(line, words[0].lower().partition(b":")[0], words[1:3])
        elif self._section == b"*vertices":
            rest = b"".join(line.text.split(maxsplit=1)[1:])
            label = rest[1:].partition(b'"')[0] if rest.startswith(b'"') else b"".join(words[1:2])
            self.labels[self._vertex(line, words[0])] = label.decode().replace("&#34;", '"')  # from igraph
        elif self._section in PAIRS and len(words) > 1:
            self.edges.append((self._vertex(line, words[0]), self._vertex(line, words[1]), line.number))
        elif self._section in LISTS:
            tail, *heads = (self._vertex(line, word.lstrip(b"-")) for word in words)
            self.edges += [(tail, head, line.number) for head in heads]
        elif self._section == MATRIX:
            self._read_row(line, words)
        elif self._section not in VALUES:
            raise self.findings.fatal(line.number, f"a Pajek file cannot have {quoted(line.text)} here")

    def check_end(self, line: int) -> None:
        rows, columns = self._shape
        if self._section == MATRIX and self._entries != rows * columns:
            raise self.findings.fatal(line, f"the matrix has {self._entries} of {rows * columns} entries")

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_mode or self.n or 0, (self.n or 0) - self.first_mode

    def _open(self, line: Line, section: bytes, words: list[bytes]) -> None:
        self.check_end(line.number)
        if section == b"*vertices" and self._section in VALUES:
            return
        if section == b"*vertices":
            if self.n is not None:
                raise self.findings.fatal(
                    line.number, "a second network starts", "Save each in its own file."
                )
            if not (counts := counts_in(words) or counts_in(words[:1])) or counts[-1] > counts[0]:
                raise self.findings.fatal(line.number, "expected the number of vertices after *Vertices")
            self.findings.check_announced_nodes(line.number, counts[0])
            self.n, self.first_mode = [*counts, 0][:2]
        elif section not in (*PAIRS, *LISTS, MATRIX, *VALUES, b"*network"):
            raise self.findings.fatal(line.number, f"the section {quoted(section)} is not supported")
        self._section, self._entries = section, 0

    def _vertex(self, line: Line, word: bytes) -> int:
        v = whole_number(word)
        if v is None or not 1 <= v <= (self.n or 0):
            remedy = f"Ids run from 1 to {self.n or 0}, the count after *Vertices."
            raise self.findings.fatal(line.number, f"the id {quoted(word)} is not a vertex", remedy)
        return v - 1

    def _read_row(self, line: Line, words: list[bytes]) -> None:
        rows, columns = self._shape
        if self._entries + len(words) > rows * columns or any(
            word.strip(b"0123456789+-.eE") for word in words
        ):
            raise self.findings.fatal(line.number, f"expected a matrix of {rows} x {columns} numbers")
        for entry, word in enumerate(words, self._entries):
            if whole_number(word) != 0:
                self.edges.append((entry // columns, self.first_mode + entry % columns, line.number))
        self._entries += len(words)


def read(source: Source, findings: Findings) -> Graph:
    network = Network(findings)
    for line in content_lines(with_plain_blanks(source.data)):
        network.read(line)
    network.check_end(0)
    if (n := network.n) is None:
        raise findings.fatal(0, "the file has no line '*Vertices count'")
    tails, heads, lines = np.array(network.edges, dtype=np.int64).reshape(-1, 3).T
    arrays = pairs.join_and_note(n, tails.astype(NODE), heads.astype(NODE), lines, findings)
    if not any(network.labels.values()):
        return Graph(arrays)
    names = tuple(network.labels.get(v) or str(v + 1) for v in range(n))
    if len(set(names)) == n:
        return Graph(arrays, names)
    findings.add(HARMLESS, 0, "some vertices share a label", "The nodes are named by their numbers.")
    return Graph(arrays, range(1, n + 1))
