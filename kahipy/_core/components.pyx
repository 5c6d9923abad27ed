"""Connected components, by a union-find forest that all threads grow at once.

A root only ever gets a lower parent. So the last roots are the same in whichever order the threads come.
"""

from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk, Chunks, add_to, split, split_rows
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Body

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.random import Random
from kahipy._core.stop import Stop

cdef extern from * nogil:
    bint __sync_bool_compare_and_swap(node_t* place, node_t expected, node_t wanted)
    node_t __atomic_load_n(node_t* place, int order)
    void __atomic_store_n(node_t* place, node_t value, int order)
    enum: __ATOMIC_RELAXED


cdef struct Sums:
    const node_t* groups
    const weight_t* amounts
    weight_t* totals


def component_roots(Csr graph not None, chosen):
    """Per chosen node, the first node of its component among the chosen ones. Any other node stands for itself."""
    cdef node_t[::1] roots = np.append(chosen, True).astype(NODE) - 1
    cdef Workspace workspace = Workspace(2, 2, Random(0), Stop())
    with nogil:
        find_roots(graph, &roots[0], workspace)
    return np.where(chosen, roots[: graph.n], np.arange(graph.n, dtype=NODE))


cdef int find_roots(Csr graph, node_t* roots, Workspace workspace) except -1 nogil:
    cdef Chunks chunks
    split_rows(&chunks, <const arc_t*>&graph.xadj[0], graph.n)
    workspace.loop(&chunks, <Body>plant, graph, None, roots)
    workspace.loop(&chunks, <Body>unite, graph, None, roots)
    workspace.loop(&chunks, <Body>flatten, graph, None, roots)
    workspace.work += graph.arcs() + 2 * <int64_t>graph.n
    return 0


cdef inline node_t root_of(node_t* parents, node_t v) noexcept nogil:
    cdef node_t parent = __atomic_load_n(&parents[v], __ATOMIC_RELAXED), grandparent
    while (grandparent := __atomic_load_n(&parents[parent], __ATOMIC_RELAXED)) != parent:
        __atomic_store_n(&parents[v], grandparent, __ATOMIC_RELAXED)
        v, parent = parent, grandparent
    return parent


cdef int64_t plant(Csr graph, subject, Chunk chunk, Workspace lane) except -1 nogil:
    """Unite the chunk's own nodes, which needs no care for other threads."""
    cdef node_t* parents = <node_t*>chunk.data
    cdef node_t u, v, root
    cdef arc_t e
    for v in range(chunk.first, chunk.last):
        if parents[v] != NONE:
            parents[v] = root = v
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if chunk.first <= u < v and parents[u] != NONE:
                    u = root_of(parents, u)
                    parents[max(u, root)] = min(u, root)
                    root = min(u, root)
    return 0


cdef int64_t unite(Csr graph, subject, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t* parents = <node_t*>chunk.data
    cdef node_t u, root, v = chunk.first
    cdef arc_t e
    for e in range(graph.xadj[chunk.first], graph.xadj[chunk.last]):
        if (u := graph.adjncy[e]) >= chunk.first:
            continue
        while graph.xadj[v + 1] <= e:
            v += 1
        while parents[u] != NONE and parents[v] != NONE:
            u, root = root_of(parents, u), root_of(parents, v)
            if u == root or __sync_bool_compare_and_swap(&parents[max(u, root)], max(u, root), min(u, root)):
                break
    return 0


cdef int64_t flatten(Csr graph, subject, Chunk chunk, Workspace lane) except -1 nogil:
    """It shortens no other path, which might undo what another chunk has finished."""
    cdef node_t* parents = <node_t*>chunk.data
    cdef node_t v, root
    for v in range(chunk.first, chunk.last):
        if (root := parents[v]) != NONE:
            while parents[root] != root:
                root = parents[root]
            __atomic_store_n(&parents[v], root, __ATOMIC_RELAXED)
    return 0


cdef int add_by_group(
    node_t nodes, const node_t* groups, const weight_t* amounts, weight_t* totals, Workspace workspace
) except -1 nogil:
    cdef Chunks chunks
    cdef Sums sums = Sums(groups, amounts, totals)
    split(&chunks, nodes, nodes // 2)
    workspace.loop(&chunks, <Body>add_chunk, None, None, &sums)
    return 0


cdef int64_t add_chunk(owner, subject, Chunk chunk, Workspace lane) except -1 nogil:
    """A run of one group adds once, since threads would take turns at a large group's total."""
    cdef Sums sums = (<Sums*>chunk.data)[0]
    cdef weight_t run = 0
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        run += sums.amounts[v]
        if run and (v + 1 == chunk.last or sums.groups[v + 1] != sums.groups[v]):
            if sums.groups[v] != NONE:
                add_to(&sums.totals[sums.groups[v]], run, chunk.is_shared)
            run = 0
    return 0
