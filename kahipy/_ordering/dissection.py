"""The top of the dissection, cut into jobs for threads. The order does not depend on the cut."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from kahipy._core.dtypes import NodeIds
from kahipy._core.workspace import Workspace
from kahipy._ordering.dissector import Dissector
from kahipy._ordering.elimination import Elimination, Objective
from kahipy._ordering.geometry import is_spatial
from kahipy._ordering.greedy import Rule
from kahipy._ordering.presets import OrderingPreset

# A domain is large, and more than one job, with over this share of the nodes and over this many.
LARGE_SHARE = 1 / 32
LARGE_NODES = 2000
JOB_SHARE = 1 / 4  # of that size: the largest job for over two threads. Fewer only pay for the cutting.
# A greedy order pays this much for each percent by which it is too tall, up to 50.
PRICE_OF_HEIGHT = 0.4
# If the first greedy rule costs this many times more than the dissection, the others are not tried.
CLOSE_RACE = 1.05
ALWAYS_RACED = 10_000  # up to this many nodes a greedy order can win on a mesh too
ARCS_PER_NODE = 8  # a search spends as much time on a node as on this many arcs
MOST_TRIES_FOR_THICKNESS = 8

ANY_HEIGHT = 2**31 - 1
SEPARATOR = 2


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


class Dissection:
    """`on_progress` is called from any thread with a number of nodes that have found their place.

    A job gets the workspace of its thread, its lane, and returns the plain height of what it has ordered.
    """

    def __init__(
        self,
        elimination: Elimination,
        preset: OrderingPreset,
        seed: int,
        workspace: Workspace,
        on_progress: Callable[[int], None],
    ) -> None:
        self._seed = seed
        self._workspace = workspace
        self._on_progress = on_progress
        self._dissected = elimination
        self._large = self._job_nodes = max(LARGE_NODES, int(LARGE_SHARE * elimination.free))
        # For the height, the cut would count: the pieces of one job know each other's heights.
        if (
            workspace.threads > 2
            and elimination.free > self._large
            and elimination.objective != Objective.HEIGHT
        ):
            self._job_nodes = int(JOB_SHARE * self._large)
        self._divided: Domain | None = None
        self._surveyed: dict[Domain, Choice] = {}
        self._preset = preset
        self._used = False

    def survey(self) -> int:
        """The weight of the first separator of the largest piece, or 0 if that piece is small."""
        if self._dissected.free <= self._large:
            return 0
        lane = self._workspace
        largest = max(self._batches(self._components(lane)), key=lambda batch: batch.end - batch.start)
        if largest.end - largest.start <= self._large:
            return 0
        self._surveyed[largest] = self._attempt(largest, Choice(), self._own(lane).attempts(largest), lane)
        return self._surveyed[largest].weight

    def run(self, preset: OrderingPreset) -> Elimination:
        """The better of nested dissection and greedy elimination. After a stop it is unfinished.

        Each run makes a new order. It goes on from a survey's attempts if it would make the same.
        """
        graph, free = self._dissected.graph, self._dissected.free
        if self._divided:
            self._workspace.release()
        if self._used:
            self._dissected = Elimination(graph, self._dissected.objective, graph.n - free)
            self._divided = None
        if preset.methods != self._preset.methods:
            self._surveyed.clear()
        self._used, self._preset = True, preset
        greedy = Elimination(graph, self._dissected.objective, graph.n - free)
        jobs: list[Callable[[Workspace], int]] = [self._dissect_graph, partial(self._begin_race, greedy)]
        plain_height, _ = self._workspace.map(jobs)
        if not plain_height or not greedy.cost(0, free):
            return self._dissected

        def is_within(factor: float) -> bool:
            excess = min(max(greedy.height(0, free) / (preset.stretch * plain_height) - 1, 0), 0.5)
            return greedy.cost(0, free) * (1 + PRICE_OF_HEIGHT * excess) < factor * self._dissected.cost(
                0, free
            )

        if is_within(CLOSE_RACE):
            self._eliminate_greedily(greedy, preset.rival_rules[1:], self._workspace)
        return greedy if is_within(1) else self._dissected

    def _own(self, lane: Workspace) -> Dissector:
        return lane.kernel(Dissector, self._dissected, self._preset, self._seed)

    def _begin_race(self, greedy: Elimination, lane: Workspace) -> int:
        rules = self._preset.rival_rules[:1]
        if rules and (greedy.free <= ALWAYS_RACED or not is_spatial(greedy.graph, greedy.free, lane)):
            self._eliminate_greedily(greedy, rules, lane)
        return 0

    def _eliminate_greedily(self, greedy: Elimination, rules: Sequence[Rule], lane: Workspace) -> None:
        for rule in rules:
            # With a ceiling, however high, a rule that takes too long gives up.
            self._own(lane).greedy(greedy, rule, 0, ANY_HEIGHT - 1)

    def _components(self, lane: Workspace) -> Domain:
        self._divided = self._divided or Domain(*self._own(lane).divide(Domain(0, self._dissected.free)))
        return self._divided

    def _dissect_graph(self, lane: Workspace) -> int:
        return self._order_pieces(self._components(lane), lane)

    def _batches(self, pieces: Domain) -> Iterator[Domain]:
        """Large pieces one by one, and small ones together."""
        start = pieces.start
        while start < pieces.end:
            middle = self._dissected.end_of_pieces(start, pieces.end, self._job_nodes)
            yield pieces._replace(start=start, end=middle)
            start = middle

    def _order_pieces(self, pieces: Domain, lane: Workspace) -> int:
        return max(lane.map([partial(self._order_batch, each) for each in self._batches(pieces)]), default=0)

    def _order_batch(self, pieces: Domain, lane: Workspace) -> int:
        if lane.stop.requested:
            return 0
        if pieces.end - pieces.start > self._job_nodes:
            return self._dissect(pieces, lane)
        height = self._own(lane).order_pieces(pieces)
        self._on_progress(pieces.end - pieces.start)
        return height

    def _dissect(self, domain: Domain, lane: Workspace) -> int:
        labels = self._choose_separator(domain, lane).labels
        if lane.stop.requested:
            return 0
        if labels is None:
            height = self._own(lane).order_leaf(domain)
            self._on_progress(domain.end - domain.start)
            return height
        pieces = Domain(*self._own(lane).divide(domain, labels))
        del labels
        height = self._order_pieces(pieces, lane) + pieces.above - domain.above
        if not lane.stop.requested:
            height = self._own(lane).finish(domain, height)
            self._on_progress(domain.end - pieces.end)
        return height

    def _choose_separator(self, domain: Domain, lane: Workspace) -> Choice:
        """A separator is a dense block of the factor. If it dwarfs a large domain, try more often."""
        known = self._surveyed.pop(domain, Choice())
        choice = self._attempt(domain, known, self._own(lane).attempts(domain), lane)
        if domain.end - domain.start <= self._large:
            return choice
        graph = self._dissected.graph
        size = (domain.end - domain.start) * (2 * graph.m / graph.n + ARCS_PER_NODE)
        attempts = min(int(choice.weight**2 / size), MOST_TRIES_FOR_THICKNESS)
        return self._attempt(domain, choice, attempts, lane)

    def _attempt(self, domain: Domain, choice: Choice, attempts: int, lane: Workspace) -> Choice:
        """Go on up to that many. Each thread takes a share, so that it prepares the domain only once."""

        def propose(first: int, lane: Workspace) -> tuple[float, int, NodeIds]:
            return self._own(lane).propose(domain, range(first, attempts, lane.threads))

        firsts = range(choice.attempts, attempts)[: lane.threads]
        if not firsts:
            return choice
        proposals = lane.map([partial(propose, first) for first in firsts])
        rating, _, labels = min(proposals, key=lambda proposal: proposal[:2])
        if rating >= choice.rating:
            return choice._replace(attempts=attempts)
        nodes = self._dissected.order_array()[domain.start : domain.end][labels == SEPARATOR]
        return Choice(attempts, rating, labels, int(self._dissected.graph.arrays()[2][nodes].sum()))
