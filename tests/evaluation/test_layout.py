import numpy as np
import pytest

from kahipy._evaluation.layout import spectral_layout
from tests import oracle


def test_a_grid_lies_along_its_fiedler_vector():
    points = spectral_layout(oracle.grid(20, 30).graph())
    rows, columns = np.divmod(np.arange(600), 30)
    assert abs(np.corrcoef(points[:, 0], np.cos(np.pi * (columns + 0.5) / 30))[0, 1]) > 0.99
    assert abs(np.corrcoef(points[:, 1], np.cos(np.pi * (rows + 0.5) / 20))[0, 1]) > 0.99


@pytest.mark.parametrize(
    "sample", [oracle.clique(40), oracle.star(500), oracle.path(5), oracle.Sample(9, [])]
)
def test_odd_graphs_get_finite_points(sample):
    points = spectral_layout(sample.graph())
    assert points.shape == (sample.n, 2) and np.isfinite(points).all() and np.ptp(points) > 0


def test_components_do_not_overlap():
    edges = [(10 * part + v, 10 * part + (v + 1) % 10) for part in range(7) for v in range(10)]
    parts = spectral_layout(oracle.Sample(70, edges).graph()).reshape(7, 10, 2)
    low, high = parts.min(axis=1), parts.max(axis=1)
    assert all((high[i] < low[j]).any() or (high[j] < low[i]).any() for i in range(7) for j in range(i))
