"""Cuts around dense cores, on graphs whose best separator is known by construction."""

from itertools import combinations, product

import pytest

from kahipy._refinement.flow.cores import CoreCut
from tests.kernels import Case
from tests.oracle import Sample

CORE = 60


def core_with_pockets(sizes):
    """A clique, and per size a pocket that hangs on it by two gates, which touch all its other nodes."""
    edges, n = list(combinations(range(CORE), 2)), CORE
    for size in sizes:
        edges += product((n, n + 1), range(n + 2, n + size))
        edges += [(gate, (7 * gate + step) % CORE) for gate in (n, n + 1) for step in range(3)]
        n += size
    return Sample(n, edges)


def dumbbell(widths):
    """Two cliques, joined by a tube of fully connected layers. Also gives each node's layer."""
    layers = [layer for layer, width in enumerate([CORE, *widths, CORE]) for _ in range(width)]
    edges = [(u, v) for u, v in combinations(range(len(layers)), 2) if layers[v] - layers[u] <= 1]
    return Sample(len(layers), edges), layers


@pytest.mark.parametrize("unit", [1, 2**48])
@pytest.mark.parametrize("seed", range(5))
def test_an_overload_is_shed_with_the_largest_pockets(seed, unit):
    sample = core_with_pockets([6, 6, 6, 40, 12] * 10)
    sample = sample._replace(weights=[unit] * sample.n)
    case = Case(sample, [0] * sample.n, 2, unit * (sample.n - 370), seed=seed)
    CoreCut(case.workspace)(case.separator)
    assert case.recount() == (0, 0, unit * 2 * 10)


@pytest.mark.parametrize("seed", range(5))
def test_the_narrowest_place_that_fits_is_found_far_away(seed):
    widths = [8] * 40
    widths[2], widths[11] = 1, 2  # the first leaves the other side too heavy
    sample, layers = dumbbell(widths)
    case = Case(sample, [2 if layer == 25 else int(layer > 25) for layer in layers], 2, 300, seed=seed)
    assert case.recount() == (0, 0, 8)
    CoreCut(case.workspace, 3_000_000)(case.separator)
    assert case.recount() == (0, 0, 2)


def test_a_thick_separator_is_left_alone():
    sample, layers = dumbbell([8, 2, 8, 20, 8])
    case = Case(sample, [2 if layer == 4 else int(layer > 4) for layer in layers], 2, 120)
    CoreCut(case.workspace, 1_000_000)(case.separator)
    assert case.recount() == (0, 0, 20)
