"""Separator and partition files: one label per line, `name<TAB>label` where nodes have names, or CSV."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kahipy._core.dtypes import BLOCK, Labels
from kahipy._files.fields import as_csv_field, as_field, is_like_formula
from kahipy._files.findings import Findings, quoted
from kahipy._files.output import atomic_write
from kahipy._files.rows import format_rows
from kahipy._files.source import Path, display_name, load_text
from kahipy._formats.words.numbers import parse_column
from kahipy._graph import Graph
from kahipy._warn import warn

CSV_HEADER = b"node,label\n"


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
        from kahipy._formats.nodes.label_table import read_label_table

        labels = read_label_table(text, graph, allowed, findings, CSV_HEADER)
        findings.settle()
    return np.where(labels < 0, largest_label, labels).astype(BLOCK)


def write_labels(path: Path, graph: Graph, labels: Labels, k: int, output_format: str = "default") -> None:
    names = graph.names
    if output_format == "epart":
        from kahipy._graph.elements import element_blocks

        assert graph._mesh is not None
        text = _column(element_blocks(graph._mesh.starts, graph._mesh.nodes, labels, k))
    elif output_format == "dec":
        from kahipy._formats.models.decomposition import decomposition_text

        assert graph._model is not None
        text = decomposition_text(graph._model, labels, k)
    elif output_format == "csv":
        fields = map(str, range(1, graph.n + 1)) if names is None else map(as_csv_field, names)
        text = CSV_HEADER + _named_rows(fields, ",", labels)
    else:
        text = _column(labels) if names is None else _named_rows(map(as_field, names), "\t", labels)
    with atomic_write(path) as stream:
        stream.write(text)
    if output_format == "default":
        warn_of_formulas(path, names, "With --output_format=csv it stays text.")


def warn_of_formulas(path: Path, names: Sequence[Any] | None, remedy: str) -> None:
    """A file with this suffix opens in a spreadsheet, where a comma or a semicolon begins a new cell."""
    if os.fsdecode(path).lower().endswith(".csv"):
        for name in names or ():
            if not isinstance(name, int) and any(map(is_like_formula, re.split("[,;]", str(name)))):
                warn(
                    f"{display_name(path)}: a spreadsheet would take the name {quoted(str(name))} for a "
                    f"formula. {remedy}"
                )
                return


def _column(labels: Labels) -> bytes:
    return format_rows(np.arange(len(labels) + 1, dtype=np.int64), labels.astype(np.int64))


def _named_rows(fields: Iterable[str], delimiter: str, labels: Labels) -> bytes:
    rows = zip(fields, labels.tolist(), strict=True)
    return "".join(f"{field}{delimiter}{label}\n" for field, label in rows).encode(errors="backslashreplace")
