"""What `distributed_separator` is asked to do, checked on each rank before any of them waits for another."""

import math
import os
import sys
import zlib
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from kahipy._api import options
from kahipy._api.options import AUTO, BlockCount
from kahipy._api.progress import Progress
from kahipy._api.separator import Settings, starting_labels
from kahipy._api.start import LabelSource, given_partition, given_separator
from kahipy._core.dtypes import Labels
from kahipy._errors import ArgumentError, InputError
from kahipy._evaluation.terms import Terms
from kahipy._evolution.schedule import ALGORITHMS, Schedule
from kahipy._files.source import Path
from kahipy._graph import Graph
from kahipy._mpi.launcher import find_launcher
from kahipy._parallel.cores import usable_cores
from kahipy._search.simple import cover_partition


@dataclass(frozen=True)
class Job:
    """`output`, `log` and `progress` are None on every rank but 0, which alone writes and reports."""

    settings: Settings
    schedule: Schedule
    graph: Graph
    terms: Terms
    start: Labels | None
    output: Path | None = None
    log: Path | None = None
    progress: Progress | None = None
    output_format: str = "default"

    def fingerprint(self) -> dict[str, object]:
        """All that ranks must agree on, or one could not use the individuals of another."""
        constraints = self.terms.constraints
        return {
            "graph": ([_checksum(array) for array in self.graph._arrays], self.terms.weight_unit),
            "k": self.settings.k,
            "imbalance": self.settings.imbalance,
            "min_block_size": self.settings.min_block_size,
            "algorithm": self.schedule.algorithm,
            "starting separator": _checksum(self.start),
            "connected": constraints.connected,
            "fixed_nodes": _checksum(constraints.fixed),
            "protected_nodes": _checksum(constraints.protected),
            "node_costs": (_checksum(constraints.costs), self.terms.cost_unit),
            "block_shares": constraints.shares,
            "block_limit": constraints.block_limit,
            "even_blocks": constraints.even,
            "allow_empty_blocks": constraints.may_be_empty,
        }


def _checksum(array: NDArray[Any] | None) -> int | None:
    return None if array is None else zlib.crc32(array.data)


def checked_search(
    ranks: int,
    no_mpi: bool = False,
    *,
    algorithm: Any,
    generations: Any,
    mh_enable_quickstart: Any,
    threads: Any,
    **shared: Any,
) -> tuple[Settings, Schedule]:
    """`shared` holds the options that `node_separator` has too."""
    chosen = ALGORITHMS[options.checked_choice("algorithm", algorithm, list(ALGORITHMS))]
    if threads is None:
        is_launched = ranks > 1 or (not no_mpi and find_launcher() is not None)
        threads = 1 if is_launched else min(usable_cores(), options.MOST_THREADS)
    settings = Settings.checked(algorithm=chosen.search, threads=threads, **shared)
    count = math.inf
    if generations is not None:
        count = options.checked_integer("generations", generations, least=1, most=sys.maxsize)
    return settings, Schedule(chosen, settings.time_limit, count, bool(mh_enable_quickstart), settings.seed)


def check_files(output: Any, log: Any, graph_source: Any, tables: list[Path], *start_sources: Any) -> None:
    """Refuse files that cannot be written, or that would overwrite one another or an input."""
    if output is not None:
        options.check_output(output, graph_source, *tables)
    if log is None:
        return
    if not isinstance(log, str | os.PathLike):
        raise ArgumentError(f"log must be a path, not {log!r}.")
    for other in (output, graph_source, *tables, *start_sources):
        if isinstance(other, str | os.PathLike) and _is_same_file(log, other):
            raise ArgumentError(f"the log would overwrite {other}. Choose another name for the log.")
    options.check_output(log, None)


def _is_same_file(one: Path, other: Path) -> bool:
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def starting_separator(
    graph: Graph, k: BlockCount, separator: LabelSource | None, partition: LabelSource | None, terms: Terms
) -> Labels | None:
    """kaffpaE resumes from its own output by `input_partition`, so that takes a separator as well."""
    if partition is None:
        return starting_labels(graph, k, separator, terms)
    if separator is not None:
        raise ArgumentError("give either input_separator or input_partition, not both.")
    if k == AUTO:
        raise ArgumentError(
            "k=auto contradicts input_partition, which needs a number k. Use input_separator."
        )
    labels = given_partition(partition, graph, options.checked_k(k, graph) + 1)
    if not (labels == k).any():
        return cover_partition(graph, labels, k)
    try:
        return given_separator(labels, graph, k)
    except InputError:
        raise InputError(
            f"input_partition has the label {k}, so it is no partition into {k} blocks, and it has edges "
            "between blocks, so it is no separator either. Check k."
        ) from None
