from kahipy._refinement.quotient import Quotient
from tests.kernels import odd_case


def test_edges_hold_the_nodes_that_touch_exactly_two_blocks():
    for seed in range(200):
        case, expected = odd_case(seed), {}
        for v, blocks in case.touched_blocks().items():
            if len(blocks) == 2:
                expected.setdefault(tuple(sorted(blocks)), []).append(v)
        quotient = Quotient(case.workspace)
        assert {pair: sorted(nodes) for pair, nodes in quotient.edges(case.separator).items()} == expected
        assert quotient.count == len(expected)
