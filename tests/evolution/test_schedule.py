import pytest

from kahipy._evolution import tuning
from kahipy._evolution.schedule import ALGORITHMS, Schedule
from kahipy._search import Breeding


@pytest.fixture(autouse=True)
def round_numbers(monkeypatch):
    monkeypatch.setattr(tuning, "FOUNDERS_PER_GENERATION", 0.125)
    monkeypatch.setattr(tuning, "RACE_FOUNDERS_POWER", 0.5)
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
    schedule = Schedule(ALGORITHMS["advevo"], **limits)
    founding = schedule.founding(Breeding(founding_share=0.125), first_seconds, genome_length)
    assert (founding.size, founding.effort) == (size, 1)


@pytest.mark.parametrize(("first_seconds", "size", "effort"), [(4, 10, 10), (100, 3, 4 / 3), (1000, 3, 1)])
def test_a_race_spends_its_founding_time_on_fewer_founders(first_seconds, size, effort):
    schedule = Schedule(ALGORITHMS["advevo"], time_limit=800)
    assert schedule.founding(Breeding(founding_share=0.5, races=True), first_seconds, 100) == (
        400,
        size,
        effort,
    )
