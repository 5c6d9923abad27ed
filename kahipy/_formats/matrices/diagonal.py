"""Which rows of a matrix have a zero diagonal. A Graph does not know, so the source is asked again."""

import io
import os
import re
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings
from kahipy._files.source import display_name, load, with_plain_blanks
from kahipy._formats.words.numbers import nonzero_words
from kahipy._formats.words.text import content_lines

# A line whose two ids are the same, with its values.
DIAGONAL_ENTRY = re.compile(rb"\n[ \t]*\+?0*(\d+)[ \t]+\+?0*\1(?!\S)([^\n%#]*)")
NONZERO_VALUE = re.compile(rb"(?i)(?<!\S)[-+]?[0.]*[1-9in]")  # also inf and nan
BANNER = re.compile(rb"(?i)%\s*MatrixMarket\s+matrix\s+(\w+)\s+(\w+)[ \t]*([\w-]*)")
OPENING_BYTES = 200


def zero_diagonal(source: Any, n: int) -> NDArray[np.bool_] | None:
    """For a scipy matrix, or a Matrix Market or .npz file that has been read without error. Else None."""
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        return np.asarray(source.diagonal() == 0)
    if not (isinstance(source, str | os.PathLike) and _may_hold_matrix(os.fsdecode(source))):
        return None
    content = load(source, Findings(display_name(source)))
    if not content.is_npz:
        return _of_matrix_market(with_plain_blanks(content.data), n)
    try:
        from scipy.sparse import load_npz

        return zero_diagonal(load_npz(io.BytesIO(content.data)), n)
    except (ImportError, KeyError, ValueError):
        return None


def _may_hold_matrix(path: str) -> bool:
    if path == "-" or not os.path.isfile(path):  # a pipe can be read only once
        return False
    with open(path, "rb") as file:
        opening = file.read(OPENING_BYTES)
    return bool(BANNER.search(opening) or re.search(r"(?i)\.(mtx|mm|npz|tar|tgz)\b", os.path.basename(path)))


def _of_matrix_market(text: bytes, n: int) -> NDArray[np.bool_] | None:
    size_line = next(content_lines(text), None)
    if size_line is None or not (banner := BANNER.search(text, 0, size_line.start)):
        return None
    layout, field, symmetry = (word.lower() for word in banner.groups())
    zero = np.ones(n, bool)
    if layout != b"array":
        entries = DIAGONAL_ENTRY.findall(text, size_line.end - 1)
        rows = [int(row) for row, values in entries if field == b"pattern" or NONZERO_VALUE.search(values)]
        from_one = re.compile(rb"\n[ \t]*(0|\d+[ \t]+0)(?!\S)").search(text, size_line.end - 1) is None
        zero[np.array(rows, np.int64) - from_one] = False
    elif symmetry != b"skew-symmetric":
        nonzero = nonzero_words(text, size_line.end, size_line.number + 1)[0]
        column = np.arange(n, dtype=np.int64)
        skipped = 0 if symmetry in (b"general", b"") else column * (column + 1) // 2
        zero = nonzero.reshape(-1, 1 + (field == b"complex"))[column * (n + 1) - skipped].sum(axis=1) == 0
    return zero
