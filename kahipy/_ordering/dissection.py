"""The top of the dissection, cut into jobs for threads. The jobs are the same for any number of threads."""

import math
import threading
from collections.abc import Callable
from functools import partial

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds
from kahipy._core.stop import Stop
from kahipy._ordering.dissector import Dissector
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.presets import OrderingPreset
from kahipy._parallel.pool import ThreadPool

# A domain with at most this share of the nodes, or this few, is one job.
JOB_SHARE = 1 / 32
JOB_NODES = 2000

Job = Callable[[], None]


class Dissection:
    """`on_progress` is called from any thread with a number of nodes that have found their place."""

    def __init__(
        self,
        graph: Csr,
        preset: OrderingPreset,
        seed: int,
        stop: Stop,
        on_progress: Callable[[int], None],
    ) -> None:
        self._graph = graph
        self._preset = preset
        self._stop = stop
        self._on_progress = on_progress
        self._dissected = Elimination(graph)
        self._greedy = Elimination(graph)
        self._new_dissector = partial(Dissector, self._dissected, preset, seed, stop)
        self._per_thread = threading.local()
        self._job_nodes = max(JOB_NODES, preset.repeated_nodes, int(JOB_SHARE * graph.n))

    def run(self, threads: int) -> Elimination:
        """The better of nested dissection and greedy elimination. After a stop it is unfinished."""
        with ThreadPool(threads, self._stop) as self._pool:
            self._run([self._dissect_graph, self._eliminate_greedily])
        rivals = [self._greedy] if self._preset.rival_rules else []
        return min([self._dissected, *rivals], key=Elimination.total_nonzeros)

    @property
    def _dissector(self) -> Dissector:
        if not hasattr(self._per_thread, "dissector"):
            self._per_thread.dissector = self._new_dissector()
        dissector: Dissector = self._per_thread.dissector
        return dissector

    def _run(self, jobs: list[Job]) -> bool:
        """False if a requested stop may have left some undone."""
        self._pool.map([partial(self._unless_stopped, job) for job in jobs])
        return not self._stop.requested

    def _unless_stopped(self, job: Job) -> None:
        if not self._stop.requested:
            job()

    def _eliminate_greedily(self) -> None:
        for rule in self._preset.rival_rules:
            self._dissector.greedy(self._greedy, rule)

    def _dissect_graph(self) -> None:
        self._dissector.divide(0, self._graph.n, 0)
        self._run(self._piece_jobs(0, self._graph.n, 0))

    def _piece_jobs(self, start: int, end: int, depth: int) -> list[Job]:
        jobs: list[Job] = []
        while start < end:
            middle = self._dissected.end_of_pieces(start, end, self._job_nodes)
            job = self._dissect if middle - start > self._job_nodes else self._order_pieces
            jobs.append(partial(job, start, middle, depth))
            start = middle
        return jobs

    def _order_pieces(self, start: int, end: int, depth: int) -> None:
        self._dissector.order_pieces(start, end, depth)
        self._on_progress(end - start)

    def _dissect(self, start: int, end: int, depth: int) -> None:
        best: list[tuple[float, int, NodeIds]] = []
        lock = threading.Lock()

        def propose(attempt: int) -> None:
            rating, labels = self._dissector.propose(start, end, depth, attempt)
            with lock:
                if rating < math.inf:
                    best[:] = [min([*best, (rating, attempt, labels)])]

        attempts = range(self._dissector.attempts(start, end, depth))
        if not self._run([partial(propose, attempt) for attempt in attempts]):
            return
        if not best:
            self._dissector.order_leaf(start, end, depth)
            self._on_progress(end - start)
            return
        middle = self._dissector.divide(start, end, depth, best.pop()[2])
        if self._run(self._piece_jobs(start, middle, depth + 1)):
            self._dissector.finish(start, end, depth)
            self._on_progress(end - middle)
