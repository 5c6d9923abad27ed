from kahipy._refinement.packing import Repacking
from tests.kernels import Case, union
from tests.oracle import path


def test_components_that_fit_are_packed_without_a_separator():
    sample = union(*map(path, [1, 2, 3, 4, 5, 6]))
    case = Case(sample, [3] * sample.n, k=3, maximum=7)
    assert Repacking(case.workspace).pack_components(case.separator)
    assert case.recount() == (0, 0, 0)


def test_a_component_beyond_the_limit_is_refused():
    case = Case(union(path(2), path(8)), [2] * 10, k=2, maximum=7)
    assert not Repacking(case.workspace).pack_components(case.separator)
