import numpy as np
import pytest

import kahipy
from kahipy import compat
from tests import oracle

GRID = oracle.grid(9, 14)
MODES = ["FAST", "ECO", "STRONG", "FASTSOCIAL", "ECOSOCIAL", "STRONGSOCIAL"]


@pytest.mark.parametrize(("mode", "name"), list(enumerate(MODES)))
def test_each_mode_is_its_preset(mode, name, capfd):
    xadj, adjncy = GRID.csr()
    answer = compat.node_separator([1] * GRID.n, xadj, [1] * len(adjncy), adjncy, 3, 0.03, False, 7, mode)
    result = kahipy.node_separator(GRID.graph(), 3, imbalance=0.03, seed=7, preconfiguration=name.lower())
    assert getattr(compat, name) == mode
    assert answer == (result.weight, result.separator.tolist())
    assert capfd.readouterr() == ("", "")


def test_weights_steer_the_separator_but_the_count_is_of_nodes():
    xadj, adjncy = map(np.array, oracle.path(5).csr())
    assert compat.node_separator([3, 3, 3, 2, 9], xadj, None, adjncy, 2, 0.2, True, 0, compat.ECO) == (1, [3])


@pytest.mark.parametrize("absent", [None, []])
def test_weights_may_be_absent(absent):
    xadj, adjncy = oracle.star(6).csr()
    assert compat.node_separator(absent, xadj, absent, adjncy, 2, 0.03, True, 0, compat.FAST) == (1, [0])


@pytest.mark.parametrize(("nparts", "mode", "name"), [(2, 6, "mode"), (2, -1, "mode"), (0, 0, "nparts")])
def test_bad_options_are_refused(nparts, mode, name):
    with pytest.raises(kahipy.ArgumentError, match=name):
        compat.node_separator(None, [0, 0], None, [], nparts, 0.03, True, 0, mode)


def test_bad_arrays_are_refused():
    with pytest.raises(kahipy.InputError):
        compat.node_separator(None, [0, 1, 2], None, [1, 7], 2, 0.03, True, 0, 0)
