"""Matrix Market files."""

from typing import NamedTuple

import numpy as np

from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.words import pairs
from kahipy._formats.words.numbers import nonzero_words
from kahipy._formats.words.pair_lines import PairLines
from kahipy._formats.words.text import Line, content_lines, counts_in, lines_of
from kahipy._graph import Graph
from kahipy._graph.records import Pattern
from kahipy._graph.sparse import Entries, Shape, graph_from_entries, not_square

VALUES_PER_ENTRY = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


class Banner(NamedTuple):
    dense: bool
    values: int
    symmetry: str


def read(source: Source, findings: Findings, pattern: Pattern | None = None) -> Graph:
    text = with_plain_blanks(source.data)
    size_line = next(content_lines(text), None)
    if size_line is None:
        raise findings.fatal(0, "the file has only comments", "It needs the line 'rows columns entries'.")
    banner = _banner(text[: size_line.start], findings)
    shape, announced = _size(size_line, banner, pattern, findings)
    if banner.dense:
        rows, columns = _dense_entries(text, size_line, shape, banner, findings)
    else:
        parsed = PairLines(text, size_line, max(shape), banner.values)
        first_id = pairs.first_id(text, parsed, max(shape), findings)
        pairs.note_line_count(size_line, announced, len(parsed.tails), "entries", findings)
        rows, columns = parsed.tails - first_id, parsed.heads - first_id
        if shape[0] != shape[1] and (outside := (rows >= shape[0]) | (columns >= shape[1])).any():
            cause = f"the entry lies outside the matrix of {shape[0]} x {shape[1]}"
            raise findings.fatal(parsed.lines[outside.argmax()], cause, "Check the header.")
    return graph_from_entries(shape, rows, columns, pattern, banner.symmetry != "general", 1)


def _banner(comments: bytes, findings: Findings) -> Banner:
    """A file without a banner is a list of entries, whatever their values."""
    for line in lines_of(comments):
        words = line.text.decode().lower().lstrip("% \t").split()
        if words[:2] not in (["matrixmarket", "matrix"], ["matrixmarket", "vector"]):
            continue
        kind, layout, field, symmetry = [*words, "", "", ""][1:5]
        if (
            kind != "matrix"
            or layout not in ("coordinate", "array")
            or field not in VALUES_PER_ENTRY
            or symmetry not in (*SYMMETRIES, "")
            or (layout, field) == ("array", "pattern")
        ):
            raise findings.fatal(
                line.number,
                f"the banner describes no known kind of matrix: {quoted(' '.join(words[1:]))}",
                "It should read like '%%MatrixMarket matrix coordinate real general'.",
            )
        return Banner(layout == "array", VALUES_PER_ENTRY[field], symmetry or "general")
    return Banner(False, 0, "general")


def _size(line: Line, banner: Banner, pattern: Pattern | None, findings: Findings) -> tuple[Shape, int]:
    expected = "rows columns" if banner.dense else "rows columns entries"
    counts = counts_in(line.text.partition(b"%")[0].split(maxsplit=3))
    if len(counts) != len(expected.split()):
        raise findings.fatal(
            line.number,
            f"expected '{expected}', not {quoted(line.text)}",
            "Start a comment with %. If this is no Matrix Market file, name its format with --format.",
        )
    if counts[0] != counts[1] and banner.symmetry != "general" and pattern is not None:
        raise findings.fatal(line.number, f"a {banner.symmetry} matrix must be square", "Check the banner.")
    if counts[0] != counts[1] and pattern is None:
        raise findings.fatal(line.number, not_square(tuple(counts[:2])))
    findings.check_announced_nodes(line.number, max(counts[:2]))
    return (counts[0], counts[1]), counts[-1]


def _dense_entries(text: bytes, size_line: Line, shape: Shape, banner: Banner, findings: Findings) -> Entries:
    """An array stores every position, so here only its nonzeros are edges."""
    nonzero, not_numbers = nonzero_words(text, size_line.end, size_line.number + 1)
    if not_numbers["times"]:
        raise findings.fatal(not_numbers["line"], "a value is not a number", "Write decimals with a point.")
    # Columns follow each other; those of a symmetric array start on the diagonal, or just below it.
    n, width = shape
    gap = int(banner.symmetry == "skew-symmetric")
    expected = banner.values * (n * width if banner.symmetry == "general" else (n - gap) * (n - gap + 1) // 2)
    if len(nonzero) != expected:
        cause = f"this array needs {expected} numbers, but the file has {len(nonzero)}"
        raise findings.fatal(size_line.number, cause, "It was cut short, or its header is wrong.")
    positions = np.flatnonzero(nonzero) // banner.values
    first_rows = np.zeros(width, dtype=np.int64) if banner.symmetry == "general" else np.arange(n) + gap
    ends = np.cumsum(n - first_rows)
    columns = np.searchsorted(ends, positions, side="right")
    return n - (ends[columns] - positions), columns
