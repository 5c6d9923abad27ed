"""The top of the dissection, cut into jobs for threads. The jobs are the same for any number of threads."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from kahipy._core.dtypes import NodeIds
from kahipy._core.stop import Stop
from kahipy._ordering.dissector import Dissector
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.greedy import Rule
from kahipy._ordering.presets import OrderingPreset
from kahipy._parallel.pool import ThreadPool

# A domain with at most this share of the nodes, or this few, is one job.
JOB_SHARE = 1 / 32
JOB_NODES = 2000
# A greedy order pays this much for each percent by which it is too tall, up to 50.
PRICE_OF_HEIGHT = 0.4
# If the first greedy rule costs this many times more than the dissection, the others are not tried.
CLOSE_RACE = 1.05
ARCS_PER_NODE = 8  # a search spends as much time on a node as on this many arcs
MOST_TRIES_FOR_THICKNESS = 8

ANY_HEIGHT = 2**31 - 1
SEPARATOR = 2

Job = Callable[[], int]  # returns the plain height of what it has ordered


class Domain(NamedTuple):
    """See elimination.pxd."""

    start: int
    end: int
    depth: int = 0
    above: int = 0


class Choice(NamedTuple):
    """The best separator of a domain after some attempts."""

    attempts: int = 0
    rating: float = math.inf
    labels: NodeIds | None = None
    weight: int = 0


class Dissectors(threading.local):
    """One for each thread that asks."""

    def __init__(self, build: Callable[[], Dissector]) -> None:
        self.own = build()


class Dissection:
    """`on_progress` is called from any thread with a number of nodes that have found their place."""

    def __init__(
        self,
        elimination: Elimination,
        preset: OrderingPreset,
        seed: int,
        stop: Stop,
        on_progress: Callable[[int], None],
    ) -> None:
        self._seed = seed
        self._stop = stop
        self._on_progress = on_progress
        self._dissected = elimination
        self._job_nodes = max(JOB_NODES, int(JOB_SHARE * elimination.free))
        self._divided: Domain | None = None
        self._surveyed: dict[Domain, Choice] = {}
        self._preset = preset
        self._used = False

    def survey(self, pool: ThreadPool) -> int:
        """The weight of the first separator of the largest piece, or 0 if that piece is small."""
        if self._dissected.free <= self._job_nodes:
            return 0
        self._begin(pool, self._preset)
        largest = max(self._batches(self._components()), key=lambda batch: batch.end - batch.start)
        if largest.end - largest.start <= self._job_nodes:
            return 0
        self._surveyed[largest] = self._attempt(largest, Choice(), self._dissectors.own.attempts(largest))
        return self._surveyed[largest].weight

    def run(self, pool: ThreadPool, preset: OrderingPreset | None = None) -> Elimination:
        """The better of nested dissection and greedy elimination. After a stop it is unfinished.

        Each run makes a new order. It goes on from a survey's attempts if it would make the same.
        """
        graph, free = self._dissected.graph, self._dissected.free
        if self._used:
            self._dissected = Elimination(graph, self._dissected.objective, graph.n - free)
            self._divided = None
        self._used = True
        self._begin(pool, preset or self._preset)
        greedy = Elimination(graph, self._dissected.objective, graph.n - free)
        rules = self._preset.rival_rules
        plain_height = self._run([self._dissect_graph, partial(self._eliminate_greedily, greedy, rules[:1])])
        if not plain_height or not 0 < greedy.cost(0, free) < CLOSE_RACE * self._dissected.cost(0, free):
            return self._dissected
        self._eliminate_greedily(greedy, rules[1:])
        excess = min(max(greedy.height(0, free) / (self._preset.stretch * plain_height) - 1, 0), 0.5)
        wins = greedy.cost(0, free) * (1 + PRICE_OF_HEIGHT * excess) < self._dissected.cost(0, free)
        return greedy if wins else self._dissected

    def _begin(self, pool: ThreadPool, preset: OrderingPreset) -> None:
        if preset.methods != self._preset.methods:
            self._surveyed.clear()
        self._pool, self._preset = pool, preset
        self._dissectors = Dissectors(partial(Dissector, self._dissected, preset, self._seed, self._stop))

    def _run(self, jobs: list[Job]) -> int:
        return max(self._pool.map([partial(self._unless_stopped, job) for job in jobs]), default=0)

    def _unless_stopped(self, job: Job) -> int:
        return 0 if self._stop.requested else job()

    def _eliminate_greedily(self, greedy: Elimination, rules: Sequence[Rule]) -> int:
        for rule in rules:
            # With a ceiling, however high, a rule that takes too long gives up.
            self._dissectors.own.greedy(greedy, rule, 0, ANY_HEIGHT - 1)
        return 0

    def _components(self) -> Domain:
        self._divided = self._divided or Domain(*self._dissectors.own.divide(Domain(0, self._dissected.free)))
        return self._divided

    def _dissect_graph(self) -> int:
        return self._order_pieces(self._components())

    def _batches(self, pieces: Domain) -> Iterator[Domain]:
        """Large pieces one by one, and small ones together."""
        start = pieces.start
        while start < pieces.end:
            middle = self._dissected.end_of_pieces(start, pieces.end, self._job_nodes)
            yield pieces._replace(start=start, end=middle)
            start = middle

    def _order_pieces(self, pieces: Domain) -> int:
        return self._run([partial(self._order_batch, batch) for batch in self._batches(pieces)])

    def _order_batch(self, pieces: Domain) -> int:
        if pieces.end - pieces.start > self._job_nodes:
            return self._dissect(pieces)
        height = self._dissectors.own.order_pieces(pieces)
        self._on_progress(pieces.end - pieces.start)
        return height

    def _dissect(self, domain: Domain) -> int:
        labels = self._choose_separator(domain).labels
        if self._stop.requested:
            return 0
        if labels is None:
            height = self._dissectors.own.order_leaf(domain)
            self._on_progress(domain.end - domain.start)
            return height
        pieces = Domain(*self._dissectors.own.divide(domain, labels))
        del labels
        height = self._order_pieces(pieces) + pieces.above - domain.above
        if not self._stop.requested:
            height = self._dissectors.own.finish(domain, height)
            self._on_progress(domain.end - pieces.end)
        return height

    def _choose_separator(self, domain: Domain) -> Choice:
        """A separator is a dense block of the factor. If that dwarfs the domain, it gets more attempts."""
        known = self._surveyed.pop(domain, Choice())
        choice = self._attempt(domain, known, self._dissectors.own.attempts(domain))
        graph = self._dissected.graph
        size = (domain.end - domain.start) * (2 * graph.m / graph.n + ARCS_PER_NODE)
        return self._attempt(domain, choice, min(int(choice.weight**2 / size), MOST_TRIES_FOR_THICKNESS))

    def _attempt(self, domain: Domain, choice: Choice, attempts: int) -> Choice:
        """Go on up to that many. Each thread takes a share, so that it prepares the domain only once."""

        def propose(first: int) -> tuple[float, int, NodeIds]:
            return self._dissectors.own.propose(domain, range(first, attempts, self._pool.threads))

        firsts = range(choice.attempts, attempts)[: self._pool.threads]
        if not firsts:
            return choice
        proposals = self._pool.map([partial(propose, first) for first in firsts])
        rating, _, labels = min(proposals, key=lambda proposal: proposal[:2])
        if rating >= choice.rating:
            return choice._replace(attempts=attempts)
        nodes = self._dissected.order_array()[domain.start : domain.end][labels == SEPARATOR]
        return Choice(attempts, rating, labels, int(self._dissected.graph.arrays()[2][nodes].sum()))
