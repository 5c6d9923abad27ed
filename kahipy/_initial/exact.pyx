"""The best separator of a tiny graph, by dynamic programming over sets of nodes."""

from libc.stdint cimport INT64_MAX

from kahipy._core.separator cimport Cost, Separator, cheaper
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT

MOST_NODES = 13  # a block takes 3^n steps

cdef weight_t IMPOSSIBLE = INT64_MAX


def solve_exactly(Separator separator not None):
    """Label a graph of up to MOST_NODES nodes at the least cost. A set of nodes is a number, with a bit for each."""
    cdef node_t nodes, free, sets = 1 << separator.graph.n
    cdef block_t block
    cdef weight_t[::1] weights = np.zeros(sets, WEIGHT)
    cdef weight_t[::1] costs = np.zeros(sets, WEIGHT), block_weights = np.zeros(sets, WEIGHT)
    cdef node_t[::1] neighbours = np.zeros(sets, NODE)
    # In row b: the least shortfall of making b blocks of exactly these nodes, and the nodes of the last block.
    cdef weight_t[:, ::1] shortfalls = np.full((separator.k + 1, sets), IMPOSSIBLE, WEIGHT)
    cdef node_t[:, ::1] last = np.zeros((separator.k + 1, sets), NODE)
    with nogil:
        tabulate(separator, weights, costs, neighbours)
        shortfalls[0, 0] = 0
        for block in range(separator.k):
            for nodes in range(sets):
                block_weights[nodes] = weights[nodes] if is_allowed(separator, block, nodes, neighbours) else IMPOSSIBLE
            for nodes in range(sets):
                if shortfalls[block, nodes] != IMPOSSIBLE:
                    free = ~(nodes | neighbours[nodes]) & (sets - 1)
                    add_block(separator, block, nodes, free, block_weights, shortfalls, last)
        label(separator, costs, shortfalls[separator.k], last)


cdef bint is_allowed(Separator separator, block_t block, node_t nodes, node_t[::1] neighbours) noexcept nogil:
    cdef node_t v, reached = nodes & -nodes
    if separator.graph.has_fixed:
        for v in range(separator.graph.n):
            if nodes >> v & 1 and not separator.graph.may_join(v, block):
                return False
    while separator.limits.connected and neighbours[reached] & nodes & ~reached:
        reached |= neighbours[reached] & nodes
    return reached == nodes or not separator.limits.connected


cdef void tabulate(
    Separator separator, weight_t[::1] weights, weight_t[::1] costs, node_t[::1] neighbours
) noexcept nogil:
    cdef node_t v, nodes, around
    cdef arc_t e
    for v in range(separator.graph.n):
        around = 0
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            around |= 1 << separator.graph.adjncy[e]
        for nodes in range(1 << v):
            weights[nodes | 1 << v] = weights[nodes] + separator.graph.node_weights[v]
            costs[nodes | 1 << v] = costs[nodes] + separator.graph.node_costs[v]
            neighbours[nodes | 1 << v] = neighbours[nodes] | around


cdef void add_block(
    Separator separator,
    block_t block,
    node_t nodes,
    node_t free,
    weight_t[::1] weights,
    weight_t[:, ::1] shortfalls,
    node_t[:, ::1] last,
) noexcept nogil:
    """Try every subset of the free nodes as the block after those that hold `nodes`."""
    cdef node_t chosen = free
    cdef weight_t shortfall
    while True:
        if weights[chosen] <= separator.limits.maximum[block]:
            shortfall = shortfalls[block, nodes] + max(separator.limits.minimum[block] - weights[chosen], 0)
            shortfall += chosen == 0 and not separator.limits.may_be_empty
            if shortfall < shortfalls[block + 1, nodes | chosen]:
                shortfalls[block + 1, nodes | chosen] = shortfall
                last[block + 1, nodes | chosen] = chosen
        if chosen == 0:
            return
        chosen = (chosen - 1) & free


cdef void label(
    Separator separator, weight_t[::1] costs, weight_t[::1] shortfalls, node_t[:, ::1] last
) noexcept nogil:
    cdef node_t v, nodes, best = 0
    cdef block_t block
    cdef weight_t cut
    cdef Cost cost, least = Cost(IMPOSSIBLE, 0, 0)
    for nodes in range(costs.shape[0]):
        cut = separator.graph.total_cost - costs[nodes]
        cost = Cost(cut // separator.graph.penalty, shortfalls[nodes], cut)
        if shortfalls[nodes] != IMPOSSIBLE and not cheaper(least, cost):
            best, least = nodes, cost
    for v in range(separator.graph.n):
        separator.labels[v] = separator.k
    for block in range(separator.k, 0, -1):
        for v in range(separator.graph.n):
            if last[block, best] >> v & 1:
                separator.labels[v] = block - 1
        best ^= last[block, best]
    separator.recount()
