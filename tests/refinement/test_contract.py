"""Every refiner leaves a valid, committed separator with true caches, at no higher cost."""

import math
import random
from functools import partial

import pytest

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._core.stop import Stop
from kahipy._multilevel.config import ALL_NODES, CycleConfig, bisecting
from kahipy._multilevel.cycle import Cycle
from kahipy._multilevel.regrouping import Regrouping
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing, Preprocessing
from kahipy._refinement.flow.cores import CoreCut
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.one_sided import OneSidedAnnealing
from kahipy._refinement.packing import Repacking
from kahipy._refinement.pair_fm import PairFM
from kahipy._refinement.refiner import build_refiners
from tests.kernels import Case, hub_graph, odd_case
from tests.oracle import block_limit, grid

FM = partial(KwayFM, rounds=8, patience=200)
PIERCING = partial(FlowSearch, rounds=3, oversize=1, layers=8, piercings=20)
CHAIN = (Balancing, FM, PIERCING)
BISECTION = CycleConfig((Balancing, FM), coarsest_nodes=20)
ALLOWANCE = 100_000


def on_separator(build):
    return lambda case: partial(build(case.workspace), case.separator)


def annealing_by_allowance(workspace):
    annealing = Annealing(workspace, sweeps=0, heat=0.08)
    annealing.allowance = ALLOWANCE
    return annealing


def one_sided_annealing(workspace):
    annealing = OneSidedAnnealing(workspace, heat=0.5)
    annealing.allowance = ALLOWANCE
    return annealing


def group_search(plan):
    def prepare(case):
        regrouping = Regrouping(case.workspace, plan, (2, 4), CHAIN)
        regrouping.allowance = ALLOWANCE
        return partial(regrouping.run_on, case.level)

    return prepare


def iterated_cycle(plan):
    def prepare(case):
        cycle = Cycle(case.workspace, plan)

        def improve():
            case.level.block_cut_edges(case.separator.label_array())
            cycle.run(case.level, False)

        return improve

    return prepare


# Each takes a case, and gives a function that refines it.
SEARCHES = {
    "k-way fm": on_separator(FM),
    "pair fm": on_separator(partial(PairFM, rounds=10, patience=200)),
    "localized pair fm": on_separator(partial(PairFM, rounds=10, patience=50, batch=3)),
    "shrinking flow": on_separator(partial(FlowSearch, rounds=10, oversize=1, layers=math.inf, piercings=0)),
    "piercing flow": on_separator(PIERCING),
    "annealing": on_separator(partial(Annealing, sweeps=100, heat=0.03)),
    "annealing by allowance": on_separator(annealing_by_allowance),
    "groups dissected": group_search(
        CycleConfig(CHAIN[:2], coarsest_nodes=ALL_NODES, initial=bisecting(BISECTION))
    ),
    "groups partitioned": group_search(
        CycleConfig(CHAIN[:2], coarsest_nodes=30, initial=bisecting(CycleConfig()))
    ),
    "cycle": iterated_cycle(CycleConfig(CHAIN, coarsest_nodes=10)),
    "cycle to the bottom": iterated_cycle(CycleConfig(CHAIN, clustering=GlobalPaths, coarsest_nodes=0)),
}
REPAIRS = {
    "balancing": on_separator(Balancing),
    "balancing without filling": on_separator(partial(Balancing, fills=False)),
    "preprocessing": on_separator(Preprocessing),
    "preprocessing without filling": on_separator(partial(Preprocessing, fills=False)),
    "repacking": on_separator(partial(Repacking, allowance=ALLOWANCE)),
}
TWO_WAY = {
    "core cut": on_separator(partial(CoreCut, allowance=ALLOWANCE)),
    "one-sided annealing": on_separator(one_sided_annealing),
}
REFINERS = SEARCHES | REPAIRS | TWO_WAY


def assert_contract(name, seeds, **options):
    for seed in seeds:
        case = odd_case(seed, **options)
        refine, cost = REFINERS[name](case), case.recount()
        for _ in range(2):  # the second run meets the scratch memory of the first
            refine()
            before, cost = cost, case.recount()
            assert cost <= before, seed
            case.assert_committed()


@pytest.mark.parametrize("name", REFINERS)
def test_contract(name):
    assert_contract(name, range(120))


@pytest.mark.parametrize("name", REFINERS)
def test_contract_on_overloaded_input(name):
    assert_contract(name, range(200, 240), balanced=False)


@pytest.mark.parametrize("name", REFINERS)
def test_contract_after_a_stop(name):
    assert_contract(name, range(300, 315), stop=Stop(0))


def striped_grid(k, spans):
    """Strips of 10 x 15 nodes. Each row's span is the separator's columns, counted from a border."""
    sample, labels = grid(10, 16 * k - 1), []
    for left, right in spans:
        row = [column // 16 for column in range(16 * k - 1)]
        for border in range(15, len(row), 16):
            row[border : border + right + 1] = [border // 16] * left + [k] * (right - left + 1)
        labels += row
    return Case(sample, labels, k, block_limit(sample, k, 0.2))


@pytest.mark.parametrize("k", [2, 4])
@pytest.mark.parametrize("name", SEARCHES)
def test_searches_straighten_a_detour(name, k):
    # Every separator node touches two blocks, so releasing idle nodes gains nothing.
    case = striped_grid(k, [(0, 0)] * 2 + [(1, 3)] + [(4, 4)] * 4 + [(1, 3)] + [(0, 0)] * 2)
    assert case.recount() == (0, 0, 14 * (k - 1))
    refine = SEARCHES[name](case)
    for _ in range(3):
        refine()
    assert case.recount() <= (0, 0, 10 * (k - 1))


@pytest.mark.parametrize("k", [2, 4])
@pytest.mark.parametrize("name", REPAIRS)
def test_repairs_thin_a_thick_separator(name, k):
    case = striped_grid(k, [(0, 1)] * 10)
    assert case.recount() == (0, 0, 20 * (k - 1))
    REPAIRS[name](case)()
    assert case.recount() <= (0, 0, 10 * (k - 1))


def test_repacking_beats_moves_of_single_nodes():
    sample = hub_graph(random.Random(0), 600)
    case = Case(sample, [8] * sample.n, 8, block_limit(sample, 8, 0.03))
    build_refiners((Balancing, FM), case.workspace)(case.separator)
    local_optimum = case.recount()[2]
    Repacking(case.workspace, 10 * ALLOWANCE)(case.separator)
    assert case.recount() <= (0, 0, 0.9 * local_optimum)
