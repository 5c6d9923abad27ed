import numpy as np

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.separator import Limits
from kahipy._refinement.packing import Repacking
from tests.kernels import Case, csr_of, union, workspace_for
from tests.oracle import path


def test_components_that_fit_are_packed_without_a_separator():
    sample = union(*map(path, [1, 2, 3, 4, 5, 6]))
    case = Case(sample, [3] * sample.n, k=3, maximum=7)
    assert Repacking(case.workspace).pack_components(case.separator)
    assert case.recount() == (0, 0, 0)


def test_a_component_beyond_the_limit_is_refused():
    case = Case(union(path(2), path(8)), [2] * 10, k=2, maximum=7)
    assert not Repacking(case.workspace).pack_components(case.separator)


def test_a_component_follows_its_fixed_node():
    sample, fixed = union(*map(path, [4, 3, 2, 1])), np.full(10, -1, np.int32)
    fixed[[2, 8]] = 1
    level = GraphLevel(csr_of(sample).with_costs(np.where(fixed < 0, 1, 100), 100, fixed), Limits(2, 6, 0))
    assert Repacking(workspace_for(sample)).pack_components(level.separator)
    assert level.separator.label_array().tolist() == [1, 1, 1, 1, 0, 0, 0, 1, 1, 0]
