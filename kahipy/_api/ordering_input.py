"""What an ordering needs of a matrix beside its graph: the diagonal."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import ArgumentError
from kahipy._graph import Graph


def required_zero_diagonal(source: Any, graph: Graph, pattern: str | None) -> NDArray[np.bool_]:
    from kahipy._formats.matrices.diagonal import zero_diagonal

    if pattern is not None:
        raise ArgumentError("saddle_point needs the matrix's own diagonal, so it does not go with pattern.")
    if (zero := zero_diagonal(source, graph.n)) is None:
        raise ArgumentError(
            "saddle_point needs a matrix with its diagonal: a scipy sparse matrix, a Matrix Market file, or "
            "with scipy installed an .npz file. The file is read twice, so it cannot be a pipe."
        )
    return zero
