import pytest

from kahipy._evolution import tuning
from kahipy._evolution.schedule import ALGORITHMS, Schedule
from kahipy._search import Problem
from kahipy._search.config import cycle_work
from tests.oracle import grid


@pytest.fixture(autouse=True)
def round_numbers(monkeypatch):
    monkeypatch.setattr(tuning, "FOUNDING_SHARE", 0.125)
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
    assert schedule.founding(first_seconds, genome_length).size == size


@pytest.mark.parametrize(
    ("individual_seconds", "limits", "teams"),
    [
        (10, {"time_limit": 15}, [7]),
        (10, {"time_limit": 50}, [2, 2, 3]),
        (10, {"time_limit": 1000}, [1] * 7),
        (10, {"generations": 5}, [1] * 7),
        (0.5, {"time_limit": 0.1}, [1] * 7),
    ],
)
def test_threads_share_an_island_where_one_individual_takes_long(
    individual_seconds, limits, teams, monkeypatch
):
    problem = Problem(grid(30, 30).graph(), 4, 0.03)
    work = tuning.INDIVIDUAL_CYCLES * cycle_work(problem)
    monkeypatch.setattr(tuning, "WORK_PER_SECOND", work / individual_seconds)
    assert Schedule(ALGORITHMS["advevo"], **limits).teams(problem, 7) == teams
