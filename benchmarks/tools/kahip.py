"""KaHIP's separator, through the chszlablib package."""

import numpy as np

from benchmarks.cases import KAHIP
from benchmarks.checker import block_limit
from benchmarks.tools.base import Job, narrowed
from benchmarks.tools.packing import pack_components
from instances.metis_file import Integers


def separate(job: Job) -> Integers:
    from chszlablib import _kahip  # the public wrapper copies the graph twice around these calls

    case, graph = job.case, narrowed(job.graph)
    arrays = (graph.weights, graph.xadj, np.ones_like(graph.adjncy), graph.adjncy)
    arguments = (*arrays, case.k, case.imbalance / 100, True, case.seed, KAHIP.index(case.tool))
    separator = np.asarray(job.timed(_kahip.node_separator, *arguments)[1], dtype=np.int32)
    limit = block_limit(int(graph.weights.sum()), case.k, case.imbalance)
    labels = pack_components(graph, separator, case.k, limit)
    if labels is None:
        # For k > 2 the separator covers the cut of this partition.
        labels = np.array(_kahip.kaffpa(*arguments)[1], dtype=np.int32)
        labels[separator] = case.k
    return labels
