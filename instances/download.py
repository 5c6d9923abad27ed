"""Fetch a graph of the manifest from the SuiteSparse Matrix Collection and store it in METIS format."""

import io
import shutil
import tarfile
import tempfile
import zlib
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

import numpy as np

from instances.manifest import Instance
from instances.metis_file import Csr, from_edges, induced, read_metis, write_metis

SUITESPARSE = "https://sparse.tamu.edu/MM"
SILENCE_SECONDS = 60


class DownloadError(Exception):
    """The graph could not be had, or is not the one in the manifest."""


def fetch(instance: Instance, folder: Path, mirror: str) -> bool:
    """Make sure that the folder holds the graph, and say whether it had to be downloaded."""
    path = folder / f"{instance.name}.graph"
    present = path.exists()
    if not present and not instance.matrix:
        raise DownloadError("no download is set up for it; instances/README.md says where it comes from")
    source = str(path) if present else f"{mirror.rstrip('/')}/{instance.matrix}.tar.gz"
    try:
        graph = read_metis(path) if present else _download(source, instance)
        if graph.n != instance.nodes:
            raise ValueError(f"{graph.n} nodes where the manifest has {instance.nodes}")
        if not present:
            folder.mkdir(parents=True, exist_ok=True)
            write_metis(path, graph)
    except (OSError, ValueError, EOFError, HTTPException, tarfile.TarError, zlib.error) as error:
        raise DownloadError(f"{source}: {str(error).splitlines()[0].rstrip(':')}") from None
    return not present


def _download(url: str, instance: Instance) -> Csr:
    from scipy.io import mmread

    name = instance.matrix.split("/")[1]
    with tempfile.TemporaryFile() as stored:
        with urlopen(url, timeout=SILENCE_SECONDS) as response:
            shutil.copyfileobj(response, stored)
        stored.seek(0)
        with tarfile.open(fileobj=stored) as archive:
            member = f"{name}/{name}.mtx"
            stream = archive.extractfile(member) if member in archive.getnames() else None
            if stream is None:
                raise ValueError(f"the archive holds no {member}")
            matrix = mmread(io.BytesIO(stream.read()))
    if isinstance(matrix, np.ndarray) or matrix.shape[0] != matrix.shape[1]:
        raise ValueError("not a square sparse matrix")
    graph = from_edges(matrix.shape[0], matrix.row, matrix.col)
    # The paper counts cop20k_A without its empty rows.
    return induced(graph, np.diff(graph.xadj) > 0) if graph.n > instance.nodes else graph
