"""The statistics behind the tables and plots."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, geometric_mean
from typing import TypeVar

Key = TypeVar("Key")
# Times and weights, in order of time. Each weight holds until the next time.
Curve = list[tuple[float, float]]


def ratios(values: Mapping[Key, float], references: Mapping[Key, float]) -> dict[Key, float]:
    """On the keys that both have, except where the reference is 0."""
    return {key: value / references[key] for key, value in values.items() if references.get(key)}


def mean(values: Iterable[float]) -> float | None:
    """The geometric mean, if there are values."""
    listed = list(values)
    return None if not listed else geometric_mean(listed) if all(listed) else 0.0


def confidence_interval(values: Mapping[tuple[str, int], float]) -> tuple[float, float] | None:
    """Student's 95 % interval around the geometric mean. The cases of one graph count as one observation."""
    from scipy.special import stdtrit

    centre, residuals = mean(values.values()), dict.fromkeys((graph for graph, _ in values), 0.0)
    if not centre or (graphs := len(residuals)) < 2:
        return None
    for (graph, _), value in values.items():
        residuals[graph] += math.log(value / centre)
    error = math.sqrt(graphs / (graphs - 1) * sum(each**2 for each in residuals.values())) / len(values)
    factor = math.exp(stdtrit(graphs - 1, 0.975) * error)
    return centre / factor, centre * factor


def smallest(columns: Iterable[Mapping[Key, float]]) -> dict[Key, float]:
    best: dict[Key, float] = {}
    for column in columns:
        for key, value in column.items():
            best[key] = min(value, best.get(key, math.inf))
    return best


def best_counts(columns: Mapping[str, Mapping[Key, float]]) -> dict[str, tuple[int, int]]:
    """How often each column is no worse than all the others, and how often better than all."""
    counts = {}
    for name, column in columns.items():
        rivals = smallest(other for other_name, other in columns.items() if other_name != name)
        margins = [rivals.get(key, math.inf) - value for key, value in column.items()]
        counts[name] = (sum(margin >= 0 for margin in margins), sum(margin > 0 for margin in margins))
    return counts


def performance_profiles(columns: Mapping[str, Mapping[Key, float]], keys: Sequence[Key]) -> dict[str, Curve]:
    """The share of the keys on which a column is within each factor of the best. A missing value never is."""
    best = smallest(columns.values())
    profiles = {}
    for name, column in columns.items():
        factors = sorted(column[key] / best[key] for key in keys if key in column)
        profiles[name] = [
            (factor, bisect_right(factors, factor) / len(keys)) for factor in sorted({1.0, *factors})
        ]
    return profiles


def running_minimum(events: Iterable[tuple[float, float]]) -> Curve:
    """Merge the events of all islands, and keep those that set a new best."""
    curve: Curve = []
    for time, weight in sorted(events):
        if not curve or weight < curve[-1][1]:
            curve.append((time, weight))
    return curve


def _sweep(curves: Sequence[Curve]) -> Iterable[tuple[float, list[float]]]:
    """The weight of every curve at each event. Until its first event a curve has its first weight."""
    current = [curve[0][1] for curve in curves]
    events = [(time, index, weight) for index, curve in enumerate(curves) for time, weight in curve]
    for time, index, weight in sorted(events, key=lambda event: event[0]):
        current[index] = weight
        yield time, current


def mean_curve(repetitions: Sequence[Curve]) -> Curve:
    """The arithmetic mean of one instance's repetitions."""
    return [(time, fmean(weights)) for time, weights in _sweep(repetitions)]


def event_based_mean(curves: Sequence[Curve], time_units: Sequence[float]) -> Curve:
    """The geometric mean over instances, each with its times divided by its own unit."""
    normalised = [
        [(time / unit, max(weight, 1)) for time, weight in curve]
        for curve, unit in zip(curves, time_units, strict=True)
    ]
    return [(time, geometric_mean(weights)) for time, weights in _sweep(normalised)]
