"""Which format a file is in. A mark in the content decides first, then the name, then the shape."""

import re
from itertools import islice

from kahipy._files.findings import Findings
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats import marks
from kahipy._formats.metis import graph as metis
from kahipy._formats.metis.header import header_counts
from kahipy._formats.words.text import Line, content_lines, counts_in

EDGE_LIST_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el", ".snap", ".ncol")
SUFFIXES = {
    "metis": ".graph .metis .chaco",
    "mtx": ".mtx",
    "lgl": ".lgl",
    "hb": ".hb .rb .rua .rsa .rra .pua .psa .pra .cua .csa .cha .rza .rse .pse",
    "graphml": ".graphml",
    "gexf": ".gexf",
    "gml": ".gml",
    "mps": ".mps .qps",
    "lp": ".lp",
}
SAMPLE_LINES = 1000


def detect_format(source: Source, findings: Findings, is_table: bool = False) -> str:
    """`is_table` says that the user has chosen columns."""
    if source.is_npz:
        return "npz"
    text = source.data
    if format := _by_mark(text):
        return format
    start = marks.opening(text)
    if (is_table or source.suffix in EDGE_LIST_SUFFIXES) and not re.match(marks.XML_OR_HTML, start):
        return "metis" if not is_table and _is_misnamed_metis(text) else "edgelist"
    if marks.mesh_kind(text, source.suffix):
        return "mesh"
    if foreign := marks.marked(start, marks.FOREIGN_MARKS) or marks.named(
        source.suffix, marks.FOREIGN_SUFFIXES
    ):
        raise findings.fatal(
            1,
            f"this looks like {foreign}, which is not supported",
            "Convert the graph to an edge list, or pass it in Python. If it is one, use --format=edgelist.",
        )
    if format := marks.named(source.suffix, SUFFIXES):
        return format
    text = with_plain_blanks(text)
    if marks.is_lgl(text):
        return "lgl"
    if source.suffix == ".grf" and next(content_lines(text), Line(0, 0, 0, b"")).text.split()[:1] == [b"0"]:
        return "scotch"
    if _is_metis_mesh(text, source.suffix, findings):
        return "mesh"
    return _metis_or_edge_list(text, findings)


def _by_mark(text: bytes) -> str | None:
    top = with_plain_blanks(text[: marks.START_BYTES])
    if any(line.lstrip(b"% ").startswith(b"matrixmarket matrix") for line in _spaced_lines(top.lower())):
        return "mtx"
    if marks.harwell_boeing_header(top):
        return "hb"
    if _has_problem_line(text):
        return "dimacs"
    if marks.is_scotch(top):
        return "scotch"
    if marks.mesh_kind(text, ""):
        return "mesh"
    return marks.marked(with_plain_blanks(marks.opening(text)), marks.NETWORK_MARKS | marks.MODEL_MARKS)


def _is_misnamed_metis(text: bytes) -> bool:
    """Lines of unequal length that add up as a METIS graph are one, whatever the file is called."""
    lines = list(islice(content_lines(text[: marks.START_BYTES]), SAMPLE_LINES))
    is_ragged = len({len(line.text.split()) for line in lines}) > 1
    return is_ragged and bool(header_counts(lines[0])) and metis.is_sound(text)


def _is_metis_mesh(text: bytes, suffix: str, findings: Findings) -> bool:
    """A count above rows of ids. Under another name, that could as well be a list of weighted edges."""
    rows = [line.text.split(maxsplit=SAMPLE_LINES) for line in islice(content_lines(text), SAMPLE_LINES)]
    if len(rows) < 2 or not (header := counts_in(rows[0])) or len(header) > 2:
        return False
    # The second number is small: a type, or the weights per element. That of a graph counts its edges.
    if len(header) == 2 and (header[1] > 4 or min(map(len, rows[1:])) < 3):
        return False
    if suffix == ".mesh":
        return len(header) == 1 or not metis.is_sound(text)
    if len(header) == 1 and len(rows) > 2 and all(len(row) > 2 and counts_in(row) for row in rows[1:]):
        from kahipy._formats.tables.column_values import Values

        cells = [[word.decode() for word in row] for row in rows[1:]]
        if Values(cells, min(map(len, cells)), partial=False).look_like_elements():
            raise findings.fatal(
                0,
                "the file makes sense both as a METIS mesh and as an edge list with further columns",
                "Choose with --format=mesh or --format=edgelist.",
            )
    return False


def _spaced_lines(start: bytes) -> list[bytes]:
    return [b" ".join(line.split()) for line in start.split(b"\n") if line.lstrip().startswith(b"%")]


def _has_problem_line(text: bytes) -> bool:
    """Whether a line like 'p edge 5 4' comes before anything but comments."""
    line = next(content_lines(text, (b"c", b"C", b"%", b"#")), None)
    words = with_plain_blanks(line.text).split(maxsplit=4) if line else []
    return len(words) >= 4 and words[0] in (b"p", b"P") and words[1].isalpha() and bool(counts_in(words[2:4]))


def _metis_or_edge_list(text: bytes, findings: Findings) -> str:
    """Both are rows of numbers. Those of an edge list are equally long, and a METIS file adds up."""
    lines = list(islice(content_lines(text), SAMPLE_LINES))
    if not lines or not (counts := header_counts(lines[0])):
        return "edgelist"
    rows = [line.text.partition(b"#")[0].partition(b"%")[0].split(maxsplit=SAMPLE_LINES) for line in lines]
    widths = {len(row) for row in rows}
    if len(widths) == 1:
        if len(rows) > counts[0] + 1 or not metis.is_sound(text):
            return "edgelist"
        if counts[1] == 0 and len(rows) == 1:
            return "metis"
        raise findings.fatal(
            0,
            "the file makes sense both as a METIS graph and as an edge list",
            "Choose with --format=metis or --format=edgelist.",
        )
    if 2 * sum(bool(row) and _is_number(row[0]) for row in rows[1:]) <= len(rows) - 1:
        return "edgelist"
    # Far more lines than a METIS header allows.
    if not counts[0] or (len(rows) > 2 * counts[0] + 1 and max(widths) <= 3):
        return "edgelist"
    if len({len(row) for row in rows[1:]}) > 1 or len(rows[1]) not in (2, 3):
        return "metis"
    # Pairs below a line of counts: only their number tells edges from the lists of a graph of low degree.
    lines_below = text.count(b"\n") - lines[0].number
    counts_pairs = counts[0] == counts[-2] and counts[-1] == lines_below
    return "metis" if (lines_below <= counts[0] and not counts_pairs) or metis.is_sound(text) else "edgelist"


def _is_number(word: bytes) -> bool:
    return word.lstrip(b"+-.")[:1].isdigit() and not word.strip(b"0123456789+-.eE")
