"""Opening HDF5 and netCDF files."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings
from kahipy._files.limits import check_memory
from kahipy._formats.extras import imported

# The C libraries behind both are not safe for threads.
_ONE_AT_A_TIME = threading.Lock()


@contextmanager
def hdf5_file(path: str, findings: Findings) -> Iterator[Any]:
    with _ONE_AT_A_TIME, imported("h5py", "a mesh in HDF5", findings).File(path, "r") as file:
        yield file


@contextmanager
def netcdf_file(path: str, findings: Findings) -> Iterator[Any]:
    with _ONE_AT_A_TIME, imported("netCDF4", "an Exodus mesh", findings).Dataset(path) as file:
        file.set_auto_mask(False)
        yield file


def loaded(dataset: Any) -> NDArray[Any]:
    """A small file can announce an array of any size."""
    check_memory(8 * int(dataset.size), "reading this file")
    return np.asarray(dataset[...])
