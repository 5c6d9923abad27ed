"""What gives a format away in the first lines of a file, or in its name."""

import re
from itertools import islice

from kahipy._formats.words.text import content_lines, counts_in

START_BYTES = 4096
# Each regular expression is tried at the first line that is no comment, in lower case.
# A repeated line must match in only one way, or a miss takes exponential time.
XML = rb"(?s)<(?:.*<)?"
XML_OR_HTML = rb"<(?:\?xml|!doctype|!--|html|osm\b)"
NETWORK_MARKS = {
    "graphml": XML + rb"graphml\b",
    "gexf": XML + rb"gexf\b",
    "gml": rb'(?:(?:creator|version|comment)[ \t].*\n\s*)*graph\s*\[|creator "',
    "pajek": rb"\*(?:vertices|network)\b",
}
MODEL_MARKS = {
    "mps": rb"(?:\*.*\n\s*)*(?:name\b.*\n\s*(?:\*.*\n\s*)*(?:rows|objsense|objname)\s|rows\s+[nelg] )",
    "lp": rb"(?:\\.*\n\s*)*(?:min|max)(?:imi[sz]e|imum)?\s(?s:.*)\n\s*(?:subject to|such that|s\.?t\.?)\s",
}
MESH_MARKS = {
    "gmsh": rb"\$(?:meshformat|comments|nod)\s",
    "vtu": XML + rb"vtkfile\b",
    "xdmf": XML + rb"xdmf\b",
    "dolfin": XML + rb"dolfin\b",
    "abaqus": rb"(?:\*\*.*\n\s*)*\*(?:heading|node|part|preprint|include)[ \t]*[,\r\n]",
    "medit": rb"meshversionformatted\s",
    "ply": rb"ply\s+format\s",
    "off": rb"off[ \t\r]*\n(?:\s*#.*\n)*\s*\d+ +\d+ +\d+\s",
    "stl": rb"solid\b.*\n\s*facet normal\s",
    "obj": rb"(?:(?:mtllib|usemtl|o|g) .*\n\s*)*(?:v(?: +[-+.\de]+){3,}\s+){3}",
    "su2": rb"(?:ndime|nzone) *=",
    "fluent": rb'\([01] +"',
    "mdpa": rb"(?://.*\n\s*)*begin (?:modelpartdata|properties|nodes)\s",
    "nastran": rb"(?s)(?:.*\n)? *begin +bulk\s",
    "netgen": rb"mesh3d\s+dimension\s",
    "tecplot": rb"(?s)(?:title|variables) *=.*\bzone\b",
}
MESH_SUFFIXES = {
    "fluent": ".msh .cas",
    "vtk": ".vtk",
    "vtu": ".vtu .vtp .vti .vtr .vts .pvtu",
    "xdmf": ".xdmf .xmf",
    "abaqus": ".inp",
    "medit": ".meshb",
    "ply": ".ply",
    "off": ".off",
    "stl": ".stl",
    "obj": ".obj",
    "su2": ".su2",
    "nastran": ".bdf .fem .nas",
    "netgen": ".vol",
    "tecplot": ".tec",
    "exodus": ".exo .ex2",
    "med": ".med",
    "cgns": ".cgns",
    "h5m": ".h5m",
    "mdpa": ".mdpa",
    "flac3d": ".f3grid",
    "avsucd": ".avs",
    "permas": ".post .dato",
    "tetgen": ".ele",
    "ugrid": ".ugrid",
}
# A Nastran deck may open with pages of comments and controls, or be bulk data alone.
NASTRAN_SUFFIXES = (".dat", ".blk", ".bulk", ".pch", ".inc")
NASTRAN_LINE = rb"(?im)^(?: *begin +bulk\s| *cend\s*$|grid\*?[ ,\t]+\d+[ ,\t].*\d\.)"
NASTRAN_BYTES = 2**20
# Formats that we do not read, and that would pass for lists of oddly named nodes.
FOREIGN_MARKS = {
    "XML or HTML": XML_OR_HTML,
    "JSON": rb"\{|\[\s*[{\[]|\[\n",
    "DOT": rb'(?:(?://.*\n|/\*(?:[^*]|\*(?!/))*\*/)\s*)*(?:strict\s+)?(?:di)?graph(?:\s+(?:"[^"]*"|\w+))?\s*\{',
    "a Git LFS pointer": rb"version https://git-lfs",
    "a MATPOWER case": rb"function\s+(?:\w+|\[.*\])\s*=|mpc\.\w+\s*=",
    "an EPANET or SWMM network": rb"(?:;.*\n\s*)*\[(?:title|junctions|options)\]",
    "a Steiner tree problem": rb"33d32945 |section (?:graph|comment)\s",
    "a TSPLIB problem": rb"name *:.*\n\s*(?:type|comment|dimension) *:",
    "an MFEM mesh": rb"mfem (?:\w+ )?mesh v",
    "an LS-DYNA deck": rb"(?:\$.*\n\s*)*\*keyword\b",
    "a Gambit mesh": rb"control info .*\n\*\* gambit",
    "UCINET's DL format": rb"dl[\s,]+n[\s=]",
    "a LEDA graph": rb"leda\.graph\s",
    "a Tulip graph": rb"\(tlp\s",
    "a GDF graph": rb"nodedef>",
    "a Ligra graph": rb"(?:weighted)?(?:adjacencygraph|edgearray)\s",
    "graph6": rb">>(?:graph6|sparse6|digraph6)<<",
}
FOREIGN_SUFFIXES = {
    "an hMETIS hypergraph": ".hgr .hmetis .hmet",
    "a PaToH hypergraph": ".patoh",
    "an adjacency list": ".adjlist .adj .multiline_adjlist",
    "an I-DEAS universal file": ".unv",
    "the Trivial Graph Format": ".tgf",
    "graph6": ".g6 .s6",
    "DOT": ".dot .gv",
    "the points of a TetGen mesh, whose elements are in the .ele file": ".node",
}


def opening(text: bytes) -> bytes:
    """The start of the text for the marks. Most large files start with a number, which no mark does."""
    first = next(content_lines(text if text.endswith(b"\n") else text + b"\n"), None)
    start = text[first.start : first.start + START_BYTES].lstrip().lower() if first else b""
    return b"" if start[:1].isdigit() and not start.startswith(b"33d") else start


def marked(start: bytes, marks: dict[str, bytes]) -> str | None:
    return next((name for name, mark in marks.items() if re.match(mark, start)), None) if start else None


def named(suffix: str, suffixes: dict[str, str]) -> str | None:
    return next((name for name, listed in suffixes.items() if suffix in listed.split()), None)


def mesh_kind(text: bytes, suffix: str) -> str | None:
    """The mesh format of a file that starts like this; the text may be binary."""
    if text[:START_BYTES].lstrip()[:14].lower() == b"# vtk datafile":
        return "vtk"
    if suffix in (".e", ".g") and text.startswith((b"CDF", b"\x89HDF")):  # as text, .e is an edge list
        return "exodus"
    start = opening(text)
    if kind := marked(start, MESH_MARKS):
        return kind
    may_be_deck = start.startswith(b"$") or (start and suffix in NASTRAN_SUFFIXES)
    if may_be_deck and re.search(NASTRAN_LINE, text[:NASTRAN_BYTES]):
        return "nastran"
    kind = named(suffix, MESH_SUFFIXES)
    return None if kind is None or (kind == "abaqus" and marked(start, FOREIGN_MARKS)) else kind


def is_scotch(text: bytes) -> bool:
    """The version 0, the two counts, then the first id and three flags."""
    lines = [counts_in(line.text.split(maxsplit=2)) for line in islice(content_lines(text), 3)]
    if [len(counts) for counts in lines] != [1, 2, 2]:
        return False
    return lines[0] == [0] and lines[2][0] <= 1 and lines[2][1] in (0, 1, 10, 11, 100, 101, 110, 111)


def harwell_boeing_header(text: bytes) -> re.Match[bytes] | None:
    """The lines below the title: counts of lines, the type with the matrix's size, and Fortran formats."""
    if b"(" not in (start := text[:START_BYTES]):
        return None
    counts = rb"((?:[ \t]*\d+\b){3,5})[ \t]*\n"
    kind = rb"[ \t]*([rcpiq][suhzr][ae])((?:[ \t]+\d+){3,4})[ \t]*\n"
    return re.match(rb"(?i)(?:.*\n){0,3}?" + counts + kind + rb"[ \t]*(\(.*)\n", start)


def is_lgl(text: bytes) -> bool:
    """Lines "# name" between lines of one or two words, where the names are nodes too."""
    if not text[:START_BYTES].lstrip().startswith(b"# "):
        return False
    rows = [words for line in text[: 16 * START_BYTES].split(b"\n")[:-1] if (words := line.split())]
    tails, heads, tail, single = set(), set(), None, False
    for words in rows:
        if words[0] == b"#" and len(words) == 2:
            tails.add(tail := words[1])
        elif len(words) > 2 or words[0].startswith(b"#") or (words[0] == tail and len(words) == 2):
            return False
        else:
            heads.add(words[0])
            single |= len(words) == 1
    if single and len(tails) == 1:
        return all(len(words) == 1 for words in rows[1:])
    return len(tails) > 1 and bool(tails & heads or (single and 10 * len(tails) > len(rows) ** 0.5))
