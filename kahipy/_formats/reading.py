"""From a path to a graph."""

import importlib

from kahipy._errors import ArgumentError
from kahipy._files.findings import FOREIGN, Findings
from kahipy._files.source import Path, display_name, load
from kahipy._formats.detection import detect_format
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph

# The name that --format takes, the module, and what messages call it.
FORMATS = {
    "metis": ("metis", "a METIS file"),
    "mtx": ("matrix_market", "a Matrix Market file"),
    "edgelist": ("edge_list", "an edge list"),
    "dimacs": ("dimacs", "a DIMACS or PACE file"),
    "npz": ("npz", "a scipy .npz file"),
}
SYNONYMS = {
    "matrixmarket": "mtx",
    "edges": "edgelist",
    "snap": "edgelist",
    "csv": "edgelist",
    "tsv": "edgelist",
    "pace": "dimacs",
    "gr": "dimacs",
}


def read_graph(
    path: Path,
    *,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
) -> Graph:
    """Read a graph file, plain or compressed.

    Parameters
    ----------
    path : str or path-like
        "-" stands for standard input.
    format : {"metis", "mtx", "edgelist", "dimacs", "npz"}, optional
        By default the content and the name decide.
    repair : bool
        Apply the obvious remedy to an ambiguous fault, such as an edge that only one end lists,
        and count the changes in a warning.
    columns : str or pair, optional
        The columns of a table that hold the ends of the edges, by name or counted from 1:
        "from_bus,to_bus" or (2, 3). By default the header and the content decide.
    pattern : {"aat", "ata"}, optional
        For a matrix A of any shape, take the graph of A A^T, whose nodes are the rows, or that of
        A^T A, whose nodes are the columns. By default A must be square, and gives that of A + A^T.

    Raises
    ------
    InputError
        If the file is unreadable, faulty or too large. The message gives the line and a remedy.

    Warns
    -----
    KahipyWarning
        Of faults that cannot change a separator, such as loops and duplicate edges.
    """
    return read_file(path, ReadOptions.checked(format, repair, columns, pattern))


def read_file(path: Path, options: ReadOptions) -> Graph:
    findings = Findings(display_name(path), options.repair)
    graph = examine(path, options, findings)
    findings.settle()
    return graph


def examine(path: Path, options: ReadOptions, findings: Findings) -> Graph:
    """The graph with every remedy applied. Only a fault without one raises; the rest is in `findings`."""
    format = None if options.format is None else _format_named(options.format)
    with findings.naming_the_file():
        source = load(path, findings)._replace(format_given=format is not None)
        if not source.data or source.data.isspace():
            raise findings.fatal(0, "the file is empty")
        format = format or detect_format(source, findings)
        module, description = FORMATS[format]
        if source.is_npz != (format == "npz"):
            raise findings.fatal(0, f"this is not {description}", "Leave out --format.")
        options.only(None, description)
        if format != "metis":
            findings.defects = [defect for defect in findings.defects if defect.severity != FOREIGN]
            findings.add(FOREIGN, 0, f"this is {description}, and KaHIP reads only METIS files")
        graph: Graph = importlib.import_module(f"kahipy._formats.{module}").read(source, findings)
    return graph


def _format_named(name: str) -> str:
    plain = str(name).lower().replace("_", "").replace("-", "")
    if (format := SYNONYMS.get(plain, plain)) not in FORMATS:
        raise ArgumentError(f"format must be one of {', '.join(FORMATS)}, not {name!r}.")
    return format
