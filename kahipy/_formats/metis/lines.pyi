from typing import final

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds
from kahipy._files.findings import Tally
from kahipy._formats.metis.header import Header

@final
class NodeLines:
    xadj: NDArray[np.int64]
    adjncy: NodeIds
    edge_weights: NDArray[np.float64] | None
    node_weights: NDArray[np.int64]
    lines: NDArray[np.int64]
    nodes: int
    arcs: int
    largest_id: int
    not_numbers: Tally
    bad_ids: Tally
    zero_ids: Tally
    bad_node_weights: Tally
    missing_node_weights: Tally
    missing_edge_weights: Tally
    odd_edge_weights: Tally
    odd_comments: Tally
    extra_lines: Tally
    extra_empty_lines: Tally
    decimals: Tally
    def __init__(self, text: bytes, header: Header, first_id: int) -> None: ...
