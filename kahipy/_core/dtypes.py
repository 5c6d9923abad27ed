"""The NumPy type for each C type of typedefs.pxd."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

NODE: TypeAlias = np.int32
BLOCK: TypeAlias = np.int32
ARC: TypeAlias = np.int64
WEIGHT: TypeAlias = np.int64
EDGE_WEIGHT: TypeAlias = np.int32

Labels: TypeAlias = NDArray[BLOCK]  # per node its block, or k in the separator
NodeIds: TypeAlias = NDArray[NODE]
