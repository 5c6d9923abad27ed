"""The island loop on threads, with a fake search."""

import math
import threading
import time
import weakref
from collections import Counter

import numpy as np
import pytest

from kahipy._errors import KahipyError
from kahipy._evolution import run, tuning
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.schedule import ALGORITHMS, Founding, Schedule
from tests.evolution import fake
from tests.evolution.jobs import read_log, wait_until


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log.csv"


def operators(log):
    return [row[2] for row in read_log(log)]


def test_a_population_is_founded_and_then_bred(log):
    journal = fake.run(generations=400, log=log)
    founders = Schedule(ALGORITHMS["advevo"], generations=400).founding(1, 201).size
    names = operators(log)
    assert names[:founders] == ["create"] * founders
    bred = Counter(names[founders:])
    assert bred["combine"] + bred["mutate"] == journal.tally.offspring == 400
    assert journal.tally.individuals == len(names) == founders + 400
    assert bred["mutate"] == pytest.approx(400 * fake.Search.mutation_rate, rel=0.3)
    assert journal.tally.tries == bred
    assert 0 < journal.tally.improvements["combine"] < bred["combine"]
    assert journal.best.weight == min(row[3] for row in read_log(log)) < fake.Search.needless_nodes / 4


def test_the_seed_fixes_the_run_of_one_island():
    first, again, other = (fake.run(generations=3, seed=seed).best.labels for seed in (5, 5, 6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_without_limits_each_island_makes_one_individual_of_its_own(log):
    made = []

    class Recording(fake.Search):
        def create(self):
            made.append(super().create())
            return made[-1]

    fake.run(Recording, threads=3, log=log)
    assert sorted(row[1:3] for row in read_log(log)) == [(0, "create"), (1, "create"), (2, "create")]
    assert len({each.genome.tobytes() for each in made}) == 3


def test_repetitions_neither_breed_nor_communicate(log):
    journal = fake.run(algorithm="advreps", threads=2, generations=5, log=log)
    assert operators(log) == ["create"] * 10
    assert journal.tally.offspring == journal.tally.communication_seconds == 0


def test_a_starting_separator_joins_the_population(log):
    start = np.array([0] * 100 + [2] + [1] * 100, dtype=np.int32)
    fake.run(problem=fake.path_problem(start=start), generations=30, log=log)
    rows = read_log(log)
    assert rows[0][2:] == ("adopt", 1)
    assert ("combine", 1) in [row[2:] for row in rows]


def test_the_best_of_one_island_becomes_a_parent_on_the_others():
    reached = set()

    class Lucky(fake.Search):
        def create(self):
            return self.with_nodes([] if self.island == 2 else [0, self.rng.randrange(1, 50)])

        def combine(self, better, other):
            return self.mutate(better)

        def mutate(self, parent):
            if parent.weight == 1:
                reached.add(self.island)
            if len(reached) == 4:
                self.stop.request()
            return self.create()

    fake.run(Lucky, threads=4, time_limit=60)
    assert reached == {0, 1, 2, 3}


def test_quickstart_divides_the_founding_among_the_islands(monkeypatch):
    monkeypatch.setattr(Schedule, "founding", lambda *_: Founding(math.inf, 8))
    sent, send = [], Mailboxes.send
    monkeypatch.setattr(Mailboxes, "send", lambda *args: (sent.append(args[1:]), send(*args)))
    made = []

    class Recording(fake.Search):
        def create(self):
            made.append(super().create())
            return made[-1]

    fake.run(Recording, threads=4, generations=1, quickstart=True)
    assert 4 <= len(made) <= 8
    for founder in made:
        assert len({island for island, migrant in sent if migrant.genome is founder.genome}) >= 3


def test_the_quick_answer_stands_when_nothing_else_finishes_in_time(log):
    class Slow(fake.Search):
        def create(self):
            wait_until(self.stop.reached)

    journal = fake.run(Slow, threads=2, time_limit=0.05, log=log)
    assert operators(log) == ["quick"]
    assert journal.best.weight == 201


def test_on_a_crowded_machine_the_quick_answer_comes_before_other_work(log, monkeypatch):
    monkeypatch.setattr(run, "allowed_cores", lambda: {0})
    islands_at_first = []

    class Watchful(fake.Search):
        def quick(self):
            time.sleep(0.05)
            islands_at_first.extend(t.name for t in threading.enumerate() if t.name.startswith("island"))
            return super().quick()

    fake.run(Watchful, threads=3, time_limit=60, generations=10, log=log)
    assert islands_at_first == ["island 0"]
    assert operators(log)[0] == "quick"
    assert {row[1] for row in read_log(log)} == {0, 1, 2}


def test_weight_zero_ends_all_islands():
    problem = fake.path_problem()
    problem.graph._arrays.node_weights[:] = 0
    journal = fake.run(problem=problem, threads=2, generations=10**12)
    assert journal.best.weight == 0


def test_a_failing_island_ends_the_others():
    class Failing(fake.Search):
        def combine(self, better, other):
            if self.island == 1:
                raise MemoryError
            return super().combine(better, other)

    threads_before = threading.active_count()
    journal = fake.run(Failing, threads=3, generations=10**12)
    assert isinstance(journal.failure, KahipyError)
    assert str(journal.failure) == "island 1 failed: out of memory."
    assert threading.active_count() == threads_before


def test_the_genomes_alive_stay_bounded(monkeypatch):
    monkeypatch.setattr(tuning, "MAX_POPULATION", 5)
    alive, counts = weakref.WeakValueDictionary(), []

    class Counting(fake.Search):
        def revive(self, genome):
            alive[id(genome)] = genome
            counts.append(len(alive))
            return super().revive(genome)

    fake.run(Counting, threads=2, generations=2000)
    assert len(counts) > 4000
    assert max(counts) < 40
