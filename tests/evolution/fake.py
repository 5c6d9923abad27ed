"""A stand-in for the multilevel search, whose behaviour the tests can predict.

The graph is a path. A separator is its middle node and some needless others, and offspring of `combine`
keep only the nodes that both parents have.
"""

import threading
from random import Random
from typing import NamedTuple

import numpy as np

import kahipy
from kahipy._core.stop import Stop
from kahipy._evolution.journal import Journal
from kahipy._evolution.run import run_islands
from kahipy._evolution.schedule import ALGORITHMS, Schedule
from kahipy._mpi.transport import ThreadTransport
from kahipy._search import Problem

K = 2


class Individual(NamedTuple):
    genome: np.ndarray
    separator: np.ndarray
    weight: int
    shortfall: int = 0

    @property
    def cost(self):
        return self.shortfall, self.weight


def individual(*separator, weight=None):
    nodes = np.array(sorted(separator), dtype=np.int32)
    return Individual(nodes, nodes, len(nodes) if weight is None else weight)


def path_problem(n=201, start=None):
    graph = kahipy.Graph.from_edges(np.column_stack([np.arange(n - 1), np.arange(1, n)]))
    return Problem(graph, K, 1, start=start)


class Search:
    mutation_rate = 0.25
    needless_nodes = 120

    def __init__(self, problem, seed, stop):
        self.problem, self.stop = problem, stop
        self.rng = Random(seed)
        self.n = problem.graph.n
        self.island = int(threading.current_thread().name.removeprefix("island "))

    def with_nodes(self, nodes):
        labels = (np.arange(self.n) > self.n // 2).astype(np.int32)
        labels[[self.n // 2, *nodes]] = K
        return self.revive(labels)

    def revive(self, genome):
        separator = np.flatnonzero(genome == K).astype(np.int32)
        return Individual(genome, separator, len(separator))

    def quick(self):
        return self.with_nodes(range(self.n))

    def create(self):
        return self.with_nodes(self.rng.sample(range(self.n), self.needless_nodes))

    def adopt(self):
        return self.revive(self.problem.start)

    def combine(self, better, other):
        assert better.cost <= other.cost
        return self.with_nodes(np.intersect1d(better.separator, other.separator))

    def mutate(self, parent):
        return self.with_nodes([*parent.separator[1:], self.rng.randrange(self.n)])

    def labels(self, individual):
        return individual.genome


def run(search=Search, *, problem=None, threads=1, algorithm="advevo", log=None, transport=None, **limits):
    """Run islands of the given class of search, and return the journal."""
    problem, transport = problem or path_problem(), transport or ThreadTransport()
    schedule, journal = Schedule(ALGORITHMS[algorithm], **limits), Journal(Stop())
    journal.start_clock(schedule.time_limit)

    def new_search(seed, team):
        return search(problem, seed, journal.stop)

    with transport:
        run_islands(problem, schedule, new_search, threads, transport, journal, log, watch=lambda: None)
    return journal
