from typing import final

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Tally

SPREADSHEET_ERRORS: tuple[bytes, ...]

@final
class TableLines:
    names: dict[bytes, int]
    ends: NDArray[np.int64]
    lines: NDArray[np.int64]
    lone_keys: list[int]
    fullest: int
    narrowest: int
    half_edges: Tally
    ragged_rows: Tally
    comments: Tally
    open_quotes: Tally
    def __init__(self, text: bytes, delimiter: str, start: int = 0, line: int = 1) -> None: ...
    def sample(self, most: int) -> list[tuple[int, int, bool, list[str]]]: ...
    def read_edges(self, tail_column: int, head_column: int) -> None: ...
