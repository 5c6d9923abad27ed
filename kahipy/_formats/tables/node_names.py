"""Numbering the nodes of an edge list: integer ids in ascending order, names in order of appearance."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._files.source import UNICODE_BLANKS

# 7, -7, 7.0, 7e+05 or 7.000e+00, as programs write integers. 007 and +4930 are codes, and 1e3 may be one.
INTEGER = re.compile(r"-?(0|[1-9]\d{0,30})(\.0*)?|-?\d(\.\d{1,30})?[eE]\+[01]\d", re.ASCII)
# A table over all ids up to the largest is the fastest way to rank them, as long as it is not mostly gaps.
MOST_SLOTS_PER_KEY = 4
AS_SPACE = dict.fromkeys(map(ord, UNICODE_BLANKS), " ")


def number_nodes(keys: NDArray[np.int64], spellings: list[str]) -> tuple[NodeIds, Sequence[Any]]:
    """The node of each key, and the name of each node. The key -1 - i stands for spellings[i]."""
    distinct, ranks = _ranked(keys)
    if not len(distinct) or distinct[0] >= 0:
        gapless = len(distinct) and distinct[-1] - distinct[0] == len(distinct) - 1
        return ranks, range(distinct[0], distinct[-1] + 1) if gapless else tuple(distinct.tolist())
    names = [key if key >= 0 else spellings[-1 - key] for key in distinct.tolist()]
    if all(_integer(name) is not None for name in names):
        identities: list[Any] = [_integer(name) for name in names]
        name_of = {number: number for number in sorted(identities)}
    else:
        # Composed and decomposed accents spell the same name, and so do all kinds of space.
        identities = [_identity(str(name)) for name in names]
        first_seen = np.full(len(distinct), len(keys))
        np.minimum.at(first_seen, ranks, np.arange(len(keys)))
        name_of = {}
        for rank in np.argsort(first_seen).tolist():
            name_of.setdefault(identities[rank], str(names[rank]))
    node_of = {identity: v for v, identity in enumerate(name_of)}
    nodes = np.array([node_of[identity] for identity in identities], dtype=NODE)
    return nodes[ranks], tuple(name_of.values())


def _ranked(keys: NDArray[np.int64]) -> tuple[NDArray[np.int64], NodeIds]:
    least = keys.min(initial=0)
    slots = keys.max(initial=0) - least + 1
    if slots > MOST_SLOTS_PER_KEY * len(keys):
        distinct, ranks = np.unique(keys, return_inverse=True)
        return distinct, ranks.astype(NODE)
    offsets = keys - least if least else keys
    present = np.zeros(slots, dtype=bool)
    present[offsets] = True
    return np.flatnonzero(present) + least, (np.cumsum(present, dtype=NODE) - 1)[offsets]


def _identity(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(AS_SPACE)


def _integer(name: int | str) -> int | None:
    if isinstance(name, int):
        return name
    name = unicodedata.normalize("NFKC", name).replace("\N{MINUS SIGN}", "-")
    value = Decimal(name) if INTEGER.fullmatch(name) else None
    return int(value) if value is not None and value == int(value) else None
