"""Labels in fewer bytes, for the wire."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import BLOCK, Labels


def pack(labels: Labels) -> NDArray[Any]:
    """The labels in their narrowest type or, if shorter, two rows: the label and length of each run."""
    narrow = labels.astype(np.min_scalar_type(labels.max(initial=0)))
    starts = np.flatnonzero(narrow[1:] != narrow[:-1]) + 1
    if 2 * (len(starts) + 1) * labels.itemsize >= narrow.nbytes:
        return narrow
    starts = np.append(0, starts)
    return np.array([labels[starts], np.diff(starts, append=len(labels))], BLOCK)


def unpack(packed: NDArray[Any]) -> Labels:
    return np.repeat(*packed) if packed.ndim == 2 else packed.astype(BLOCK)
