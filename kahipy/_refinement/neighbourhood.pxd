# Questions about the blocks around one node.
from kahipy._core.chunks cimport Chunks, split
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t


cdef struct Touched:
    int count  # of adjacent blocks; 3 stands for any more than 2
    block_t first
    block_t second


cdef inline void split_members(Chunks* chunks, Separator separator) noexcept nogil:
    # For a loop that asks one of these questions about every separator node.
    split(chunks, separator.size(), separator.arcs() + 16 * <arc_t>separator.size())


cdef inline Touched touched_blocks(Separator separator, node_t v) noexcept nogil:
    cdef Touched touched = Touched(0, NONE, NONE)
    cdef arc_t e
    cdef block_t block
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        block = separator.labels[separator.graph.adjncy[e]]
        if (block == separator.k) | (block == touched.first) | (block == touched.second):
            continue
        touched.count += 1
        if touched.count == 1:
            touched.first = block
        elif touched.count == 2:
            touched.second = block
        else:
            break
    return touched


cdef inline bint lies_between(Separator separator, node_t v, block_t a, block_t b) noexcept nogil:
    # Whether v is a separator node that touches no block other than a and b.
    cdef arc_t e
    cdef block_t block
    if separator.labels[v] != separator.k:
        return False
    if separator.k > 2:
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            block = separator.labels[separator.graph.adjncy[e]]
            if (block != separator.k) & (block != a) & (block != b):
                return False
    return True


cdef inline weight_t pulled_weight(Separator separator, node_t v, block_t target) noexcept nogil:
    # What joins the separator when v joins the target.
    cdef arc_t e
    cdef node_t u
    cdef block_t block, k = separator.k
    cdef weight_t pulled = 0
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        u = separator.graph.adjncy[e]
        block = separator.labels[u]
        pulled += separator.graph.node_costs[u] & -<weight_t>((block != k) & (block != target))
    return pulled


cdef inline weight_t gain_of(Separator separator, node_t v, block_t target) noexcept nogil:
    return separator.graph.node_costs[v] - pulled_weight(separator, v, target)
