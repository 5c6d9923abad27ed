import numpy as np
import pytest

from kahipy._core.separator import Limits, Separator
from kahipy._refinement.annealing import Annealing
from tests.kernels import csr_of, workspace_for
from tests.oracle import grid, judge

SAMPLE = grid(40, 80)


def straight_cut():
    labels = np.tile(np.sign(np.arange(80) - 40), 40)
    separator = Separator(csr_of(SAMPLE), Limits(2, 1760))
    separator.load(np.int32([0, 2, 1])[labels + 1])
    return separator


@pytest.mark.parametrize("wanders", [False, True])
def test_only_a_wandering_run_gives_up_a_best_cut(wanders):
    separator = straight_cut()
    Annealing(workspace_for(SAMPLE), sweeps=5, heat=1, wanders=wanders)(separator)
    weight, _ = judge(SAMPLE, separator.label_array(), 2, 0.1)
    assert weight > 40 if wanders else weight == 40
