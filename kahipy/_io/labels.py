"""Separator and partition files: one label per line, or `name<TAB>label` where nodes have names."""

import numpy as np
from numpy.typing import NDArray

from kahipy._graph import Graph
from kahipy._io.findings import Findings
from kahipy._io.integers import format_rows, parse_column
from kahipy._io.output import atomic_write
from kahipy._io.source import Path, display_name, load


def read_labels(path: Path, graph: Graph, largest_label: int) -> NDArray[np.int32]:
    """One label from 0 to `largest_label` for each node, in the graph's order."""
    findings = Findings(display_name(path))
    with findings.limits_at(0):
        source = load(path, findings)
    if source.is_npz:
        raise findings.fatal(0, "this is an .npz archive", "Labels must be text, one per line.")
    labels = parse_column(source.data)
    if labels is None or len(labels) != graph.n or np.any((labels < 0) | (labels > largest_label)):
        from kahipy._io.label_table import read_label_table

        labels = read_label_table(source.data, graph, largest_label, findings)
    return labels.astype(np.int32)


def write_labels(path: Path, graph: Graph, labels: NDArray[np.int32]) -> None:
    if graph.names is None:
        text = format_rows(np.arange(graph.n + 1, dtype=np.int64), labels.astype(np.int64))
    else:
        rows = zip(map(_as_field, graph.names), labels.tolist(), strict=True)
        text = "".join(f"{name}\t{label}\n" for name, label in rows).encode(errors="backslashreplace")
    with atomic_write(path) as stream:
        stream.write(text)


def _as_field(name: object) -> str:
    """The name itself, in CSV's quotes if it would not survive being read back."""
    text = str(name)
    if (
        text
        and text == text.strip()
        and text[0] != '"'
        and not ("\t" in text or "\n" in text or "\r" in text)
    ):
        return text
    return '"' + text.replace('"', '""') + '"'
