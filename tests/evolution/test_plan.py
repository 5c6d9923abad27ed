import pytest

from kahipy._evolution import tuning
from kahipy._evolution.plan import ALGORITHMS, Plan


@pytest.fixture(autouse=True)
def round_numbers(monkeypatch):
    monkeypatch.setattr(tuning, "POPULATION_FRACTION", 0.125)
    monkeypatch.setattr(tuning, "MIN_POPULATION", 3)
    monkeypatch.setattr(tuning, "MAX_POPULATION", 100)
    monkeypatch.setattr(tuning, "POPULATION_BYTES", 4_000_000)


@pytest.mark.parametrize(
    ("limits", "first_seconds", "genome_length", "size"),
    [
        ({"time_limit": 800}, 5, 100, 20),
        ({"time_limit": 800}, 500, 100, 3),
        ({"time_limit": 800}, 0.001, 100, 100),
        ({"time_limit": 800}, 0, 0, 100),
        ({"time_limit": 800}, 5, 100_000, 10),
        ({"time_limit": 800}, 5, 10_000_000, 3),
        ({"generations": 80}, 0.001, 100, 10),
        ({"generations": 80}, 1000, 100, 10),
        ({"generations": 8000, "time_limit": 800}, 5, 100, 20),
    ],
)
def test_population_size(limits, first_seconds, genome_length, size):
    assert Plan(ALGORITHMS["advevo"], **limits).population_size(first_seconds, genome_length) == size
