"""Which format a file is in. A mark in the content decides first, then the name, then the shape."""

from itertools import islice

from kahipy._errors import InputError
from kahipy._files.findings import AMBIGUOUS, Findings
from kahipy._files.source import Source, with_plain_blanks
from kahipy._files.text import content_lines, counts_in
from kahipy._formats import metis
from kahipy._formats.metis_header import header_counts

METIS_SUFFIXES = (".graph", ".metis", ".chaco")
EDGE_LIST_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el", ".snap", ".ncol")
# The starts of files that would otherwise pass for lists of oddly named nodes.
UNSUPPORTED = {
    "XML or HTML": (b"<?xml", b"<graphml", b"<gexf", b"<!doctype", b"<html"),
    "JSON": (b"{", b"[{", b"[[", b"[\n"),
    "GML": (b"graph [", b"graph\n[", b'creator "'),
    "DOT": (b"graph {", b"graph g {", b"digraph ", b"strict graph", b"strict digraph"),
    "Pajek": (b"*vertices", b"*network"),
    "a Git LFS pointer": (b"version https://git-lfs",),
}
SAMPLE_LINES = 1000
START_BYTES = 4096


def detect_format(source: Source, findings: Findings) -> str:
    if source.is_npz:
        return "npz"
    text = source.data
    start = with_plain_blanks(text[:START_BYTES]).lstrip().lower()
    if any(line.lstrip(b"% ").startswith(b"matrixmarket matrix") for line in _spaced_lines(start)):
        return "mtx"
    if _has_problem_line(text):
        return "dimacs"
    if source.suffix in EDGE_LIST_SUFFIXES and not start.startswith(UNSUPPORTED["XML or HTML"]):
        return "edgelist"
    for name, starts in UNSUPPORTED.items():
        if start.startswith(starts):
            raise findings.fatal(
                1,
                f"this looks like {name}, which is not supported",
                "Convert the graph to an edge list, or load it with networkx and pass it in Python.",
            )
    if source.suffix in METIS_SUFFIXES:
        return "metis"
    if source.suffix == ".mtx":
        return "mtx"
    return _metis_or_edge_list(with_plain_blanks(text), source, findings)


def _spaced_lines(start: bytes) -> list[bytes]:
    return [b" ".join(line.split()) for line in start.split(b"\n") if line.lstrip().startswith(b"%")]


def _has_problem_line(text: bytes) -> bool:
    """Whether a line like 'p edge 5 4' comes before anything but comments."""
    line = next(content_lines(text, (b"c", b"C", b"%", b"#")), None)
    words = with_plain_blanks(line.text).split(maxsplit=4) if line else []
    return len(words) >= 4 and words[0] in (b"p", b"P") and words[1].isalpha() and bool(counts_in(words[2:4]))


def _metis_or_edge_list(text: bytes, source: Source, findings: Findings) -> str:
    """Both are rows of numbers. Those of an edge list are equally long, and a METIS file adds up."""
    lines = list(islice(content_lines(text), SAMPLE_LINES))
    if not lines or not (counts := header_counts(lines[0])):
        return "edgelist"
    rows = [line.text.partition(b"#")[0].partition(b"%")[0].split(maxsplit=SAMPLE_LINES) for line in lines]
    widths = {len(row) for row in rows}
    if len(widths) == 1:
        if not _is_sound_metis(source):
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
    if len(rows) > 2 * counts[0] + 1 and max(widths) <= 3:  # far more lines than a METIS header allows
        return "edgelist"
    if len({len(row) for row in rows[1:]}) > 1 or len(rows[1]) not in (2, 3):
        return "metis"
    # Pairs below a line of counts: only their number tells edges from the lists of a graph of low degree.
    lines_below = text.count(b"\n") - lines[0].number
    counts_pairs = counts[0] == counts[-2] and counts[-1] == lines_below
    return (
        "metis" if (lines_below <= counts[0] and not counts_pairs) or _is_sound_metis(source) else "edgelist"
    )


def _is_number(word: bytes) -> bool:
    return word.lstrip(b"+-.")[:1].isdigit() and not word.strip(b"0123456789+-.eE")


def _is_sound_metis(source: Source) -> bool:
    trial = Findings("")
    try:
        graph = metis.read(source, trial)
    except InputError:
        return False
    counts = header_counts(next(content_lines(with_plain_blanks(source.data))))
    return trial.worst < AMBIGUOUS and counts[1] in (graph.m, 2 * graph.m)
