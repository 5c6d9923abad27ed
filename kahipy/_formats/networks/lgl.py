"""LGL files: a line "# name" opens the neighbours of that node, each on a line with an optional weight."""

import numpy as np

from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.tables.node_names import number_nodes
from kahipy._formats.tables.sample import NUMBER
from kahipy._formats.words import pairs
from kahipy._graph import Graph


def read(source: Source, findings: Findings) -> Graph:
    keys: dict[str, int] = {}
    tail, edges = None, []
    for number, line in enumerate(with_plain_blanks(source.data).split(b"\n"), 1):
        opens = line.lstrip().startswith(b"#")
        words = [word.decode() for word in line.lstrip().removeprefix(b"#").split(maxsplit=2)]
        if opens and len(words) == 1:
            tail = keys.setdefault(words[0], len(keys))
        elif words:
            if opens or tail is None or len(words) > 2 or not all(map(NUMBER.fullmatch, words[1:])):
                cause = f"expected '# name', or below it 'name [weight]', not {quoted(line)}"
                raise findings.fatal(number, cause, "If this is no LGL file, name its format with --format.")
            edges.append((tail, keys.setdefault(words[0], len(keys)), number))
    nodes, names = number_nodes(-1 - np.arange(len(keys)), list(keys))
    tails, heads, lines = np.array(edges, dtype=np.int64).reshape(-1, 3).T
    return Graph(pairs.join_and_note(len(names), nodes[tails], nodes[heads], lines, findings), names)
