"""Building the graph of the clusters, on one thread or by chunks of clusters."""

cimport cython

from kahipy._core.typedefs cimport weight_t

from functools import partial

from kahipy._core.dtypes import ARC
from kahipy._core.memory import sparse_zeros
from kahipy._parallel.scratch import ScratchGraphs


@cython.final
cdef class Contraction:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.arc_to = workspace.sums

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        cdef int chunks = self.workspace.shares(level.graph.arcs(), LEAST_CHUNK)
        cdef node_t cluster, v
        level.coarser.graph.reserve(clusters, level.graph.arcs())
        level.coarser.graph.price_like(level.graph)
        if chunks > 1:
            self._contract_in_chunks(level, clusters, chunks)
        else:
            for cluster in range(clusters):
                self.arc_to[cluster] = 0
            self._write_rows(level, 0, clusters, level.coarser.graph, level.graph.arcs())
        if level.graph.has_costs:
            for cluster in range(clusters):
                level.coarser.graph.node_costs[cluster] = 0
            for v in range(level.graph.n):
                level.coarser.graph.node_costs[level.coarse_node[v]] += level.graph.node_costs[v]
        level.coarser.graph.close(clusters)
        return 0

    cdef int _contract_in_chunks(self, Level level, node_t clusters, int chunks) except -1 with gil:
        """Only the first chunk knows where its rows begin. The others are written aside, and then copied."""
        cdef int chunk
        cdef Csr rows
        cdef arc_t offset = 0
        scratch, writes, copies = self.workspace.shared(ScratchGraphs), [], []
        bounds = [<arc_t>clusters * chunk // chunks for chunk in range(chunks + 1)]
        for chunk in range(chunks):
            rows = scratch[chunk] if chunk else level.coarser.graph
            writes.append(partial(write_chunk, self.workspace, level, bounds[chunk], bounds[chunk + 1], rows))
        self.workspace.pool.map(writes)
        for chunk in range(chunks):
            rows = scratch[chunk] if chunk else level.coarser.graph
            if chunk:
                copies.append(partial(copy_chunk, rows, level.coarser.graph, bounds[chunk], bounds[chunk + 1], offset))
            offset += rows.xadj[<node_t>(bounds[chunk + 1] - bounds[chunk])]
        self.workspace.pool.map(copies)
        return 0

    cdef arc_t _fine_arcs(self, Csr fine, node_t first, node_t last) noexcept nogil:
        cdef node_t cluster, v
        cdef arc_t arcs = 0
        for cluster in range(first, last):
            v = self.workspace.nodes[cluster]
            while True:
                arcs += fine.degree(v)
                v = self.workspace.links[v]
                if v == self.workspace.nodes[cluster]:
                    break
        return arcs

    cdef void _write_rows(self, Level level, node_t first, node_t last, Csr rows, arc_t spare) noexcept nogil:
        cdef node_t cluster, member, v
        cdef arc_t start, end = 0
        cdef weight_t weight
        rows.xadj[0] = 0
        for cluster in range(first, last):
            start = end
            weight = 0
            # Edges inside the cluster add up in the spare arc, which saves a branch per arc.
            self.arc_to[cluster] = spare + 1
            rows.edge_weights[spare] = 0
            v = member = self.workspace.nodes[cluster]
            while True:
                weight += level.graph.node_weights[v]
                end = merge_arcs(self, level, level.graph, rows, v, start, end)
                v = self.workspace.links[v]
                if v == member:
                    break
            self.arc_to[cluster] = 0
            rows.node_weights[cluster - first] = weight
            rows.xadj[cluster - first + 1] = end


def write_chunk(Workspace workspace not None, Level level not None, node_t first, node_t last, Csr rows not None):
    cdef Contraction contraction = Contraction(workspace)
    cdef arc_t arcs = level.graph.arcs()
    contraction.arc_to = sparse_zeros(level.graph.n, ARC)
    with nogil:
        if rows is not level.coarser.graph:
            arcs = contraction._fine_arcs(level.graph, first, last)
            rows.reserve(last - first, arcs)
        contraction._write_rows(level, first, last, rows, arcs)


def copy_chunk(Csr rows not None, Csr coarse not None, node_t first, node_t last, arc_t offset):
    cdef node_t i
    cdef arc_t e
    with nogil:
        for i in range(last - first):
            coarse.node_weights[first + i] = rows.node_weights[i]
            coarse.xadj[first + i + 1] = rows.xadj[i + 1] + offset
        for e in range(rows.xadj[last - first]):
            coarse.adjncy[offset + e] = rows.adjncy[e]
            coarse.edge_weights[offset + e] = rows.edge_weights[e]


cdef inline arc_t merge_arcs(
    Contraction contraction, Level level, Csr fine, Csr coarse, node_t v, arc_t start, arc_t end
) noexcept nogil:
    """Add v's arcs to the coarse arcs start..end-1, and return the new end."""
    cdef arc_t e, at, new
    cdef node_t neighbour
    for e in range(fine.xadj[v], fine.xadj[v + 1]):
        neighbour = level.coarse_node[fine.adjncy[e]]
        at = contraction.arc_to[neighbour] - 1
        new = at < start
        at += (end - at) & -new
        coarse.edge_weights[end] = 0
        coarse.edge_weights[at] += fine.edge_weight(e)
        coarse.adjncy[at] = neighbour
        contraction.arc_to[neighbour] = at + 1
        end += new
    return end
