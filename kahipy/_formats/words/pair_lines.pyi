from typing import final

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds
from kahipy._files.findings import Tally
from kahipy._formats.words.text import Line

@final
class PairLines:
    tails: NodeIds
    heads: NodeIds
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
