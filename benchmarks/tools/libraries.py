"""The tools that are library calls, each made in a worker process."""

import sys
from dataclasses import replace

import numpy as np

from benchmarks.checker import block_limit
from benchmarks.tools.base import Job
from benchmarks.tools.packing import pack_components
from instances.metis_file import Integers


def call(name: str, job: Job, mode: str = "strong") -> Integers:
    case, output = job.case, job.file("answer.npz")
    arguments = (name, job.workspace.arrays_file, output, case.k, case.imbalance / 100, case.seed, mode)
    job.measure([sys.executable, "-m", "benchmarks.tools.worker", *map(str, arguments)])
    with np.load(output) as stored:
        job.run.seconds = float(stored["seconds"])
        return np.asarray(stored["answer"], dtype=np.int32)


def ablation(job: Job) -> Integers:
    return call("ablation", job, f"{job.case.preset}-{job.case.without}")


def kahip_separator(job: Job) -> Integers:
    case, graph = job.case, job.workspace.graph
    mode = case.tool.removeprefix("kahip-")
    separator = call("kahip-separator", job, mode)
    labels = pack_components(
        graph, separator, case.k, block_limit(int(graph.weights.sum()), case.k, case.imbalance)
    )
    if labels is None:
        # For k > 2 the separator covers the cut of this partition. Its time goes to a copy of the run.
        labels = call("kahip-partition", replace(job, run=replace(job.run)), mode)
        labels[separator] = case.k
    return labels
