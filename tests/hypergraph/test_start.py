import random
from itertools import combinations, pairwise

import pytest

from kahipy._multilevel.config import on_dual
from tests.kernels import Case, odd_case, union
from tests.oracle import Sample, grid


def start(case, vertices_per_block=100, **effort):
    """The start alone, without any refinement on the graph."""
    on_dual(vertices_per_block, split_tries=3, **effort)(case.workspace).run_on(case.level)
    return case.recount()


def unsolved(sample, k, imbalance, seed=0):
    maximum = int((1 + imbalance) * -(-sum(sample.node_weights) // k))
    return Case(sample, [k] * sample.n, k, maximum, seed=seed)


@pytest.mark.parametrize("most_vertices", [1, 3])
def test_the_cut_nets_are_a_separator_of_any_graph(most_vertices):
    for seed in range(150):
        start(odd_case(seed), vertices_per_block=3, regrouping=1, most_vertices=most_vertices, window=4)


def test_towns_are_parted_at_their_bridges():
    # Eight towns in a ring, each joined to the next by two bridges.
    towns = union(*[grid(14, 14)] * 8)
    bridges = [
        (196 * a + 14 * row + 13, 196 * b + 14 * row) for a, b in pairwise([*range(8), 0]) for row in (3, 9)
    ]
    sample = Sample(towns.n, towns.edges + bridges)
    assert [start(unsolved(sample, 8, 0.03, seed), regrouping=1) for seed in range(3)] == [(0, 0, 16)] * 3


def test_the_linking_rows_of_a_linear_program_are_found():
    # Four groups of 150 rows. A column is a clique of rows of one group, and a fifth also have a linking row.
    rng, edges = random.Random(0), set()
    for column in range(1600):
        rows = rng.sample(range(150 * (column % 4), 150 * (column % 4 + 1)), 4)
        edges |= set(combinations(sorted(rows + [600 + rng.randrange(10)] * (column % 5 == 0)), 2))
    case = unsolved(Sample(610, sorted(edges)), 4, 0.03)
    assert start(case) == (0, 0, 10)
    assert sorted(case.separator.member_array()) == list(range(600, 610))


def test_a_node_between_two_hubs_can_be_cut():
    # Two dense halves whose hubs share one neighbour, the only light node.
    halves = [edge for first in (0, 20) for edge in combinations(range(first, first + 20), 2)]
    sample = Sample(41, [*halves, (0, 40), (20, 40)], [5] * 40 + [1])
    assert start(unsolved(sample, 2, 0.03)) == (0, 0, 1)
