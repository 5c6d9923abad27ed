"""The elimination tree, and the column counts of the factor in near-linear time, after Gilbert, Ng and Peyton.

Nodes are named by their positions. Row i of the factor is a subtree of the elimination tree, and a
column's count is the number of such subtrees that it lies in.
"""

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT


def parents(Csr graph not None, const node_t[::1] order):
    """The elimination tree, with NONE at the roots. Nodes that `order` lacks are left out of the graph."""
    cdef node_t[::1] parent = np.full(len(order), NONE, NODE), link = np.empty(len(order), NODE)
    cdef node_t[::1] position = positions(graph, order)
    with nogil:
        find_parents(graph, order, position, parent, link)
    return np.asarray(parent)


def postorder(const node_t[::1] parent):
    """The positions in an order with the same tree and fill, in which each subtree is a range."""
    cdef node_t[::1] ordered = np.empty(len(parent), NODE)
    cdef node_t[:, ::1] scratch = np.empty((2, len(parent)), NODE)
    with nogil:
        find_postorder(parent, ordered, scratch[0], scratch[1])
    return np.asarray(ordered)


def column_counts(Csr graph not None, const node_t[::1] order, const node_t[::1] parent):
    """The nonzeros of each column, with the diagonal. Each counts with the weight of its row's node."""
    cdef node_t[::1] position = positions(graph, order), ordered = postorder(parent)
    cdef node_t[:, ::1] scratch = np.empty((2, graph.n), NODE)
    cdef weight_t[::1] marks = np.zeros(graph.n, WEIGHT)
    with nogil:
        mark_row_subtrees(graph, order, position, parent, ordered, marks, scratch[0], scratch[1])
    return subtree_sums(parent, marks)


def subtree_sums(const node_t[::1] parent, values):
    cdef weight_t[::1] sums = np.array(values, WEIGHT)
    cdef node_t v
    for v in range(parent.shape[0]):
        if parent[v] != NONE:
            sums[parent[v]] += sums[v]
    return np.asarray(sums)


def path_sums(const node_t[::1] parent, values):
    """The sum from each node up to its root."""
    cdef weight_t[::1] sums = np.array(values, WEIGHT)
    cdef node_t v
    for v in range(parent.shape[0] - 1, -1, -1):
        if parent[v] != NONE:
            sums[v] += sums[parent[v]]
    return np.asarray(sums)


def heights(const node_t[::1] parent, const weight_t[::1] weights):
    """The weight of the heaviest path from each node down."""
    cdef weight_t[::1] height = np.zeros(len(parent), WEIGHT)
    cdef node_t v
    for v in range(parent.shape[0]):
        height[v] += weights[v]
        if parent[v] != NONE:
            height[parent[v]] = max(height[parent[v]], height[v])
    return np.asarray(height)


cdef positions(Csr graph, const node_t[::1] order):
    position = np.full(graph.n, graph.n, NODE)
    position[order] = np.arange(len(order), dtype=NODE)
    return position


cdef void find_parents(
    Csr graph,
    const node_t[::1] order,
    const node_t[::1] position,
    node_t[::1] parent,
    node_t[::1] link,
) noexcept nogil:
    cdef node_t row, root
    cdef arc_t e
    for row in range(order.shape[0]):
        link[row] = row
        for e in range(graph.xadj[order[row]], graph.xadj[order[row] + 1]):
            if position[graph.adjncy[e]] < row:
                root = find_root(link, position[graph.adjncy[e]])
                if root != row:
                    parent[root] = link[root] = row


cdef void find_postorder(
    const node_t[::1] parent, node_t[::1] ordered, node_t[::1] size, node_t[::1] free_end
) noexcept nogil:
    """Each subtree gets a range, with its root last. Parents follow their children: no stack is needed."""
    cdef node_t v, end, n = parent.shape[0], roots_end = n
    size[:] = 1
    for v in range(n):
        if parent[v] != NONE:
            size[parent[v]] += size[v]
    for v in range(n - 1, -1, -1):
        if parent[v] == NONE:
            end = roots_end
            roots_end -= size[v]
        else:
            end = free_end[parent[v]]
            free_end[parent[v]] -= size[v]
        ordered[end - 1] = v
        free_end[v] = end - 1


cdef void mark_row_subtrees(
    Csr graph,
    const node_t[::1] order,
    const node_t[::1] position,
    const node_t[::1] parent,
    node_t[::1] ordered,
    weight_t[::1] marks,
    node_t[::1] link,
    node_t[::1] latest,
) noexcept nogil:
    """Leave marks whose sum over a column's subtree is its count.

    A row adds its weight at each of its entries, and takes it off where two consecutive ones meet and above
    itself.
    """
    cdef node_t i, row, column
    cdef arc_t e
    cdef weight_t own
    for i in range(graph.n):
        link[i] = i
        latest[i] = NONE
    for i in range(graph.n):
        column = ordered[i]
        own = graph.node_weights[order[column]]
        if latest[column] == NONE:  # any other diagonal entry is on the path from an earlier one
            marks[column] += own
        for e in range(graph.xadj[order[column]], graph.xadj[order[column] + 1]):
            row = position[graph.adjncy[e]]
            if row > column:
                marks[column] += graph.node_weights[graph.adjncy[e]]
                if latest[row] != NONE:
                    marks[find_root(link, latest[row])] -= graph.node_weights[graph.adjncy[e]]
                latest[row] = column
        if parent[column] != NONE:
            marks[parent[column]] -= own
            link[column] = parent[column]


cdef inline node_t find_root(node_t[::1] link, node_t v) noexcept nogil:
    while link[v] != v:
        link[v] = link[link[v]]
        v = link[v]
    return v
