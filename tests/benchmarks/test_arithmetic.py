import numpy as np
import pytest
from scipy.stats import ttest_1samp

from benchmarks.cases import ALGORITHMS
from benchmarks.report import arithmetic
from instances.manifest import published


def test_convergence_on_a_worked_example():
    # Graph A, first repetition: two islands. The 20 and the second 10 improve on nothing.
    first = arithmetic.running_minimum([(2, 18), (6, 10), (8, 10), (3, 20), (10, 2)])
    assert first == [(2, 18), (6, 10), (10, 2)]
    # With a second repetition: (18 + 14) / 2 twice, then (10 + 14) / 2, (10 + 6) / 2 and (2 + 6) / 2.
    a = arithmetic.mean_curve([first, [(4, 14), (8, 6)]])
    assert a == [(2, 16), (4, 16), (6, 12), (8, 8), (10, 4)]
    # A sequential run takes 2 s on A and 10 s on B, so B's events fall at 1.5, 3.5 and 4.5.
    b = [(15, 9), (35, 3), (45, 1)]
    times, means = zip(*arithmetic.event_based_mean([a, b], [2, 10]), strict=True)
    assert times == (1, 1.5, 2, 3, 3.5, 4, 4.5, 5)
    products = [16 * 9, 16 * 9, 16 * 9, 12 * 9, 12 * 3, 8 * 3, 8 * 1, 4 * 1]
    assert [mean**2 for mean in means] == pytest.approx(products)


def test_ties_are_best_but_not_strictly_best():
    columns = {"a": {1: 5, 2: 5, 3: 9}, "b": {1: 5, 2: 6, 3: 8}, "c": {1: 7, 2: 7}}
    assert arithmetic.best_counts(columns) == {"a": (2, 1), "b": (2, 1), "c": (0, 0)}


def test_a_missing_result_keeps_a_profile_below_one():
    profiles = arithmetic.performance_profiles({"a": {1: 10, 2: 30}, "b": {2: 20}}, [1, 2])
    assert profiles == {"a": [(1, 0.5), (1.5, 1)], "b": [(1, 0.5)]}


def test_ratios_use_only_shared_cases():
    assert arithmetic.ratios({1: 8, 2: 1, 3: 99}, {1: 1, 2: 2, 4: 1}) == {1: 8, 2: 0.5}


def test_the_interval_is_students_and_a_graph_is_one_observation():
    ratios = {"a": 1.0, "b": 1.1, "c": 1.5, "d": 0.9}
    expected = np.exp(ttest_1samp(np.log(list(ratios.values())), 0).confidence_interval(0.95))
    for ks in ([2], [2, 8, 64]):
        cases = {(graph, k): ratio for graph, ratio in ratios.items() for k in ks}
        assert arithmetic.confidence_interval(cases) == pytest.approx(expected)
    assert arithmetic.confidence_interval({("a", 2): 1, ("a", 8): 2}) is None


def test_the_papers_summary_follows_from_its_appendix():
    """Figures of its summary tables; a few others there differ slightly from what the appendix gives."""
    counts = arithmetic.best_counts({tool: published(f"{tool}_min") for tool in ALGORITHMS})
    assert (counts["advevo"][1], counts["simpleevo"], counts["simplereps"]) == (122, (33, 3), (29, 0))
    at_8 = [weight for (_, k), weight in published("advevo_avg").items() if k == 8]
    assert arithmetic.mean(at_8) == pytest.approx(664.4, abs=0.05)
