"""KaHIP's library call for separators, for code written against the `kahip` package."""

from collections.abc import Sized

from numpy.typing import ArrayLike

from kahipy._api import options as _options
from kahipy._api.separator import node_separator as _node_separator
from kahipy._graph import Graph as _Graph

__all__ = ["ECO", "ECOSOCIAL", "FAST", "FASTSOCIAL", "STRONG", "STRONGSOCIAL", "node_separator"]

FAST, ECO, STRONG, FASTSOCIAL, ECOSOCIAL, STRONGSOCIAL = range(6)
_PRESETS = ("fast", "eco", "strong", "fastsocial", "ecosocial", "strongsocial")


def node_separator(
    vwgt: ArrayLike | None,
    xadj: ArrayLike,
    adjcwgt: ArrayLike | None,
    adjncy: ArrayLike,
    nparts: int,
    imbalance: float,
    suppress_output: bool,
    seed: int,
    mode: int,
) -> tuple[int, list[int]]:
    """Compute a separator, with the arguments of `kahip.kaffpa` in their order.

    Parameters
    ----------
    vwgt : array_like or None
        Node weights; None or an empty list gives each node the weight 1.
    xadj, adjncy : array_like
        The neighbours of node v, counted from 0, are `adjncy[xadj[v]:xadj[v + 1]]`.
    adjcwgt : array_like or None
        Ignored: edge weights are no part of a separator's cost.
    nparts : int
        The number of blocks.
    imbalance : float
        A fraction: 0.03 is 3 %.
    suppress_output : bool
        Ignored: the call is always silent.
    seed : int
        Seed of the random generator.
    mode : int
        FAST, ECO, STRONG, FASTSOCIAL, ECOSOCIAL or STRONGSOCIAL of this module, which are 0 to 5.

    Returns
    -------
    count : int
        The number of separator nodes.
    separator : list of int
        Their ids, in ascending order.
    """
    k = _options.checked_integer("nparts", nparts, least=1)
    preset = _PRESETS[_options.checked_integer("mode", mode, least=FAST, most=STRONGSOCIAL)]
    unweighted = vwgt is None or (isinstance(vwgt, Sized) and len(vwgt) == 0)
    graph = _Graph.from_csr(xadj, adjncy, node_weights=None if unweighted else vwgt)
    result = _node_separator(graph, k, imbalance=imbalance, preconfiguration=preset, seed=seed)
    separator = [int(v) for v in result.separator]
    return len(separator), separator
