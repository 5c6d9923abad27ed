"""The files of scipy.sparse.save_npz."""

import io

import numpy as np

from kahipy._errors import InputError
from kahipy._files.findings import Findings
from kahipy._files.source import Source
from kahipy._graph import Graph
from kahipy._graph.records import Pattern
from kahipy._graph.sparse import LAYOUTS, graph_from_parts


def read(source: Source, findings: Findings, pattern: Pattern | None = None) -> Graph:
    try:
        # Unpickling would run code from the file.
        with np.load(io.BytesIO(source.data), allow_pickle=False) as archive:
            return _graph(archive, pattern)._numbered_from(0)
    except Warning:
        raise
    except InputError as error:
        raise findings.fatal(0, str(error)) from None
    except Exception as error:  # numpy, zipfile and zlib each have several for damaged data
        raise findings.fatal(0, f"cannot read the matrix: {error}", "The file may be damaged.") from error


def _graph(archive: np.lib.npyio.NpzFile, pattern: Pattern | None) -> Graph:
    layout = archive["format"].astype(str).item() if "format" in archive and "shape" in archive else None
    if layout not in LAYOUTS:
        raise InputError("the archive holds no sparse matrix. Write one with scipy.sparse.save_npz.")
    shape = tuple(int(length) for length in archive["shape"])
    if "coords" in archive:
        return graph_from_parts(
            layout, shape, lambda name: archive["coords"][("row", "col").index(name)], pattern
        )
    return graph_from_parts(layout, shape, archive.__getitem__, pattern)
