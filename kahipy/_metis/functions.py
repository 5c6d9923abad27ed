"""METIS's two functions, in kahipy's terms. Each returns the line that KAHIPY_VERBOSE asks for."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from kahipy._api.ordering import DEFAULT_PRESET, node_ordering
from kahipy._api.separator import node_separator
from kahipy._errors import InputError
from kahipy._metis.caller import Argument, Caller
from kahipy._metis.environment import read_choices
from kahipy._metis.request import fetch
from kahipy._ordering.effort import Effort, separator_preset


def node_nd(caller: Caller) -> str:
    choices = read_choices(caller.environment)
    graph, first_id, seed, _ = fetch(caller, ("perm", "iperm"))
    result = node_ordering(
        graph,
        preconfiguration=choices.preconfiguration or DEFAULT_PRESET,
        factorizations=choices.factorizations,
        seed=seed,
        threads=choices.threads,
        progress=lambda *_: caller.check_presence(),  # with_kahipy's worker outlasts a caller that is killed
    )
    line = ""
    if choices.verbose:
        line = (
            f"{graph.n} nodes, {graph.m} edges, {result.factor_nonzeros} factor nonzeros, "
            f"{result.operations:.3g} operations, {result.seconds:.3f} s"
        )
    caller.write(Argument.perm, result.permutation + first_id)
    caller.write(Argument.iperm, result.inverse + first_id)
    return line


def vertex_separator(caller: Caller) -> str:
    choices = read_choices(caller.environment)
    graph, _, seed, ufactor = fetch(caller, ("sepsize", "part"))
    if ufactor <= 0:
        raise InputError(f"METIS_OPTION_UFACTOR must be at least 1, or -1, not {ufactor}.")
    separate = partial(
        node_separator, graph, imbalance=Fraction(ufactor, 1000), seed=seed, threads=choices.threads
    )
    results = [separate(preconfiguration=choices.preconfiguration or "fast")]
    if choices.factorizations:
        effort = Effort(choices.factorizations, graph.n, graph.m)
        stake = effort.expected_stake(results[0].weight, int(graph.node_weights.sum()))
        if (preset := separator_preset(stake)) != "fast":
            results.append(separate(preconfiguration=preset))
    best = min(results, key=lambda result: result.weight)
    if best.weight > np.iinfo(f"i{caller.index_bytes}").max:
        raise InputError(f"the separator weighs {best.weight}, which sepsize cannot hold. Scale vwgt down.")
    caller.write(Argument.sepsize, [best.weight])
    caller.write(Argument.part, best.labels)
    seconds = sum(result.seconds for result in results)
    line = f"{graph.n} nodes, {graph.m} edges, separator weight {best.weight}, {seconds:.3f} s"
    return line * choices.verbose


class Function(NamedTuple):
    name: str
    run: Callable[[Caller], str]


# By their numbers in library.c.
FUNCTIONS = (Function("METIS_NodeND", node_nd), Function("METIS_ComputeVertexSeparator", vertex_separator))
