"""From a path to a graph."""

import codecs
import importlib
import os
import stat
from contextlib import suppress
from typing import NamedTuple

from kahipy._errors import ArgumentError
from kahipy._files.findings import FOREIGN, Findings
from kahipy._files.magic import is_packed
from kahipy._files.source import Path, display_name, load
from kahipy._formats.detection import detect_format
from kahipy._formats.marks import START_BYTES, mesh_kind
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph


class Format(NamedTuple):
    reader: str  # a module of this package and its function, loaded on first use
    description: str
    option: str | None = None  # the field of ReadOptions that the reader takes
    synonyms: str = ""
    default_pattern: str | None = None


# By the name that --format takes.
FORMATS = {
    "metis": Format("metis.graph.read", "a METIS file"),
    "mtx": Format("matrices.matrix_market.read", "a Matrix Market file", "pattern", "matrixmarket"),
    "edgelist": Format("tables.edge_list.read", "an edge list", "columns", "edges snap csv tsv konect"),
    "dimacs": Format("networks.dimacs.read", "a DIMACS or PACE file", None, "pace gr"),
    "npz": Format("matrices.npz.read", "a scipy .npz file", "pattern"),
    "hb": Format(
        "matrices.harwell_boeing.read",
        "a Harwell-Boeing file",
        "pattern",
        "rb harwellboeing rutherfordboeing",
    ),
    "scotch": Format("networks.scotch.read", "a Scotch graph", None, "grf"),
    "mesh": Format("meshes.reading.read", "a mesh", None, "metismesh meshio gmsh vtk abaqus medit nastran"),
    "graphml": Format("networks.markup.read_graphml", "a GraphML file"),
    "gexf": Format("networks.markup.read_gexf", "a GEXF file"),
    "gml": Format("networks.gml.read", "a GML file"),
    "pajek": Format("networks.pajek.read", "a Pajek file", None, "net"),
    "lgl": Format("networks.lgl.read", "an LGL file"),
    "mps": Format("models.highs.read_mps", "an MPS file", "pattern", "", "aat"),
    "lp": Format("models.highs.read_lp", "an LP file", "pattern", "", "aat"),
}
BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def read_graph(
    path: Path,
    *,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    dense_limit: int | None = None,
) -> Graph:
    """Read a graph file, plain or compressed.

    Parameters
    ----------
    path : str or path-like
        "-" stands for standard input.
    format : str, optional
        "metis", "mtx", "edgelist", "dimacs", "npz", "hb", "scotch", "mesh", "graphml", "gexf", "gml",
        "pajek", "lgl", "mps" or "lp". By default the content and the name decide.
    repair : bool
        Apply the obvious remedy to an ambiguous fault, such as an edge that only one end lists,
        and count the changes in a warning.
    columns : str or pair, optional
        The columns of a table that hold the ends of the edges, by name or counted from 1:
        "from_bus,to_bus" or (2, 3). By default the header and the content decide.
    pattern : {"aat", "ata"}, optional
        For a matrix A of any shape, take the graph of A A^T, whose nodes are the rows, or that of
        A^T A, whose nodes are the columns. By default A must be square, and gives that of A + A^T.
        An MPS or LP file gives that of its constraints, or with "ata" that of its variables.
    dense_limit : int, optional
        Columns ("aat") or rows ("ata") with more entries are set aside as linking, and make no edges.

    Raises
    ------
    InputError
        If the file is unreadable, faulty or too large. The message gives the line and a remedy.

    Warns
    -----
    KahipyWarning
        Of faults that cannot change a separator, such as loops and duplicate edges.
    """
    return read_file(path, ReadOptions.checked(format, repair, columns, pattern, dense_limit))


def read_file(path: Path, options: ReadOptions) -> Graph:
    findings = Findings(display_name(path), options.repair)
    graph = examine(path, options, findings)
    findings.settle()
    return graph


def examine(path: Path, options: ReadOptions, findings: Findings) -> Graph:
    """The graph with every remedy applied. Only a fault without one raises; the rest is in `findings`."""
    name = None if options.format is None else _format_named(options.format)
    with findings.naming_the_file():
        if name in (None, "mesh") and (kind := _plain_mesh_kind(path)):
            from kahipy._formats.meshes.reading import read_path

            _announce(FORMATS["mesh"], options, findings)
            return read_path(os.fsdecode(path), kind, findings)
        source = load(path, findings)._replace(
            format_given=name is not None, needs_weights=options.needs_weights
        )
        if not source.data or source.data.isspace():
            raise findings.fatal(0, "the file is empty")
        name = name or detect_format(source, findings, is_table=options.columns is not None)
        format = FORMATS[name]
        if source.is_npz != (name == "npz"):
            raise findings.fatal(0, f"this is not {format.description}", "Leave out --format.")
        keywords = _announce(format, options, findings)
        module, function = format.reader.rsplit(".", 1)
        reader = getattr(importlib.import_module(f"{__package__}.{module}"), function)
        graph: Graph = reader(source, findings, **keywords)
    return graph._numbered_from(1) if graph._first_id is None else graph


def _announce(format: Format, options: ReadOptions, findings: Findings) -> dict[str, object]:
    """Note the format, and give the keywords for its reader."""
    if format is not FORMATS["metis"]:
        findings.defects = [defect for defect in findings.defects if defect.severity != FOREIGN]
        findings.add(FOREIGN, 0, f"this is {format.description}, and KaHIP reads only METIS files")
    options = options._replace(pattern=options.pattern or format.default_pattern)
    return options.only(format.option, format.description)


def _plain_mesh_kind(path: Path) -> str | None:
    """Such a file may be binary, so it must not be decoded before its format is known."""
    name = os.fsdecode(path)
    with suppress(OSError):  # `load` explains it
        if name != "-" and stat.S_ISREG(os.stat(name).st_mode):
            with open(name, "rb") as file:
                start = os.pread(file.fileno(), START_BYTES, 0)
            is_plain = not start.startswith(BYTE_ORDER_MARKS) and not is_packed(start)
            is_plain = is_plain and (b"\n" in start or b"\0" in start)  # not the line ends of old Macs
            suffix = os.path.splitext(name)[1].lower()
            return mesh_kind(start, suffix) if is_plain else None
    return None


def _format_named(name: str) -> str:
    plain = str(name).lower().replace("_", "").replace("-", "")
    for known, format in FORMATS.items():
        if plain == known or plain in format.synonyms.split():
            return known
    raise ArgumentError(f"format must be one of {', '.join(FORMATS)}, not {name!r}.")
