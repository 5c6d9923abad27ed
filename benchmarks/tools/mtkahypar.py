"""Mt-KaHyPar's default preset on the dual hypergraph, whose cut nets are a node separator."""

from itertools import pairwise

import numpy as np

from benchmarks.tools.base import Job
from instances.metis_file import Csr, Integers

# The library takes integer weights with a 32-bit sum, so the shares of the nodes are scaled up to this.
TOTAL_WEIGHT = 2**29


def dual(graph: Csr) -> tuple[Integers, Integers, Integers]:
    """Each node's net as offsets and pins, and the weights of the hypernodes.

    A hypernode is an edge uv, which weighs w(u) / deg u + w(v) / deg v, or an isolated node.
    """
    degrees = np.diff(graph.xadj)
    isolated = degrees == 0
    heads = np.insert(graph.adjncy, graph.xadj[:-1][isolated], np.flatnonzero(isolated)).astype(np.int64)
    degrees = degrees + isolated
    tails = np.repeat(np.arange(graph.n), degrees)
    pins = np.unique(np.minimum(tails, heads) * graph.n + np.maximum(tails, heads), return_inverse=True)[1]
    shares = np.bincount(pins, (graph.weights / degrees)[tails]) * TOTAL_WEIGHT / graph.weights.sum()
    return np.cumsum([0, *degrees]), pins, np.maximum(np.rint(shares), 1).astype(np.int64)


def separate(job: Job) -> Integers:
    import mtkahypar

    case, graph = job.case, job.graph
    library = mtkahypar.initialize(case.threads, False)
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(case.k, case.imbalance / 100, mtkahypar.Objective.CUT)
    context.logging = False
    mtkahypar.set_seed(case.seed)
    starts, pins, weights = dual(graph)
    listed = pins.tolist()
    nets = [listed[start:end] for start, end in pairwise(starts.tolist())]
    hypergraph = library.create_hypergraph(
        context, len(weights), graph.n, nets, weights.tolist(), graph.weights.tolist()
    )
    blocks = np.array(job.timed(hypergraph.partition, context).get_partition())[pins]
    lowest, highest = (extreme.reduceat(blocks, starts[:-1]) for extreme in (np.minimum, np.maximum))
    return np.where(lowest == highest, lowest, case.k)
