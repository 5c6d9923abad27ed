"""From what the user asks to the problem that the search gets."""

from kahipy._core.balance import Share
from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop
from kahipy._graph import Graph
from kahipy._search.constraints import Constraints
from kahipy._search.presets import FAST
from kahipy._search.problem import Problem
from kahipy._search.search import MultilevelSearch

_MOST_PILOTS = 6
# The forecast of the separator's weight may miss by this part of the room that the imbalance leaves.
_TOLERANCE = 0.3
_LEAST_ROOM = 0.01
# The search is given the limits for a separator that is this much lighter than the pilots', up to a share
# of the blocks' weight. It mostly gets there, and evening its result costs less than too tight limits do.
_HOPE = 0.07
_MOST_HOPE = 0.0175


def new_problem(
    graph: Graph,
    k: int,
    imbalance: Share,
    min_block_size: Share,
    start: Labels | None,
    constraints: Constraints,
    stop: Stop,
) -> Problem:
    """The same on every rank: neither a seed nor the clock has a say."""
    if constraints.any_k:
        from kahipy._search.dismantling import Dismantling

        return Dismantling(graph, start, constraints)
    problem = Problem(graph, k, imbalance, min_block_size, start, constraints=constraints)
    if not constraints.even or problem.is_tiny:
        return problem
    cut = _forecast_cut(problem, _TOLERANCE * max(float(imbalance), _LEAST_ROOM), stop)
    cut -= int(min(_HOPE * cut, _MOST_HOPE * (problem.input.total_weight - cut)))
    if problem.incumbent is not None:
        cut = min(cut, int(graph._arrays.node_weights[problem.incumbent.labels == k].sum()))
    return problem.expecting(cut)


def _forecast_cut(problem: Problem, tolerance: float, stop: Stop) -> int:
    """About the least weight of a separator that quick runs reach under the even limits for that weight."""
    too_light, enough, cut = 0, None, 0
    for _ in range(_MOST_PILOTS):
        pilot = MultilevelSearch(problem.expecting(cut), FAST, 0, stop).quick()
        if pilot is None:
            break
        found = problem.cut_weight(pilot.genome)
        if abs(found - cut) <= tolerance * (problem.input.total_weight - found):
            return found
        too_light, enough = (cut, enough) if found > cut else (too_light, cut)
        cut = found if enough is None else (too_light + enough) // 2
    return cut if enough is None else enough
