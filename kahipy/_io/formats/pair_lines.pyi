import numpy as np
from numpy.typing import NDArray

from kahipy._io.scanner import Tally
from kahipy._io.text import Line

class PairLines:
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    lines: NDArray[np.int64]
    largest_id: int
    not_numbers: Tally
    bad_ids: Tally
    zero_ids: Tally
    missing_ids: Tally
    missing_values: Tally
    bad_node_weights: Tally
    skipped_lines: Tally
    def __init__(
        self,
        text: bytes,
        header: Line,
        n: int,
        values: int = 0,
        lettered: bool = False,
        node_weights: NDArray[np.int64] | None = None,
    ) -> None: ...
