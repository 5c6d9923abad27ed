"""Separator and partition files: one label per line, or `name<TAB>label` where nodes have names."""

import numpy as np

from kahipy._core.dtypes import BLOCK, Labels
from kahipy._files.findings import Findings
from kahipy._files.output import atomic_write
from kahipy._files.rows import format_rows, parse_column
from kahipy._files.source import Path, display_name, load_text
from kahipy._graph import Graph


def read_labels(
    path: Path, graph: Graph, largest_label: int, *, minus_one_is_largest: bool = False
) -> Labels:
    """One label from 0 to `largest_label` for each node, in the graph's order.

    Scotch labels its separator -1, which `minus_one_is_largest` accepts.
    """
    findings = Findings(display_name(path))
    text = load_text(path, findings)
    allowed = range(-1 if minus_one_is_largest else 0, largest_label + 1)
    labels = parse_column(text)
    if (
        labels is None
        or len(labels) != graph.n
        or np.any((labels < allowed.start) | (labels > largest_label))
    ):
        from kahipy._formats.label_table import read_label_table

        labels = read_label_table(text, graph, allowed, findings)
    return np.where(labels < 0, largest_label, labels).astype(BLOCK)


def write_labels(path: Path, graph: Graph, labels: Labels) -> None:
    if graph.names is None:
        text = format_rows(np.arange(graph.n + 1, dtype=np.int64), labels.astype(np.int64))
    else:
        rows = zip(map(as_field, graph.names), labels.tolist(), strict=True)
        text = "".join(f"{name}\t{label}\n" for name, label in rows).encode(errors="backslashreplace")
    with atomic_write(path) as stream:
        stream.write(text)


def as_field(name: object) -> str:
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
