"""Simulated annealing for the edge cut of a partition."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scale_down
from kahipy._core.separator cimport Separator, cut_room
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.annealing cimport exponential
from kahipy._refinement.refiner cimport Refiner

cdef enum:
    STAGE = 8  # sweeps at one temperature; the boundary is tidied after each stage


@cython.final
cdef class CutAnnealing(Refiner):
    """Temperatures are in units of the mean weight that a boundary node has in cut edges."""

    cdef int sweeps
    cdef double hot
    cdef double cold
    cdef node_t boundary  # workspace.nodes[:boundary], all marked, include every boundary node
    cdef weight_t loss  # since the last commit

    def __init__(self, Workspace workspace not None, int sweeps, double hot, double cold):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.hot = hot
        self.cold = cold

    cdef int refine(self, Separator partition) except -1 nogil:
        cdef int stage, stages = self.sweeps // STAGE
        cdef node_t v
        for v in range(partition.graph.n):
            self.workspace.nodes[v] = v
        self.boundary = partition.graph.n
        cdef double unit = self._tidy(partition, partition.graph)
        cdef int64_t proposals = STAGE * <int64_t>self.boundary
        self.loss = 0
        for stage in range(stages):
            if self.boundary == 0 or self.workspace.stopped():
                break
            self._propose(
                partition, partition.graph, proposals, unit * (self.hot + (self.cold - self.hot) * (stage + 1) / stages)
            )
            self._tidy(partition, partition.graph)
        partition.rollback()
        return 0

    cdef double _tidy(self, Separator partition, Csr graph) noexcept nogil:
        """Drop interior nodes from the list, and return the mean cut weight of the others."""
        cdef node_t i, v, count = 0
        cdef arc_t e
        cdef weight_t outside, total = 0
        self.workspace.marks.clear()
        for i in range(self.boundary):
            v = self.workspace.nodes[i]
            outside = 0
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                outside += graph.edge_weight(e) * (partition.labels[graph.adjncy[e]] != partition.labels[v])
            if outside:
                total += outside
                self.workspace.marks.add(v)
                self.workspace.nodes[count] = v
                count += 1
        self.boundary = count
        return <double>total / max(count, 1)

    cdef void _propose(self, Separator partition, Csr graph, int64_t count, double temperature) noexcept nogil:
        cdef uint64_t bits
        cdef node_t v
        cdef block_t block, own, target
        cdef arc_t e
        cdef weight_t loss
        self.workspace.work += 6 * count
        for _ in range(count):
            bits = self.workspace.rng.bits()
            v = self.workspace.nodes[scale_down(<uint32_t>bits, self.boundary)]
            own = partition.labels[v]
            target = partition.labels[graph.adjncy[graph.xadj[v] + scale_down(bits >> 32, graph.degree(v))]]
            if target == own or graph.node_weights[v] > cut_room(partition, target):
                continue
            loss = 0
            self.workspace.work += graph.degree(v)
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                block = partition.labels[graph.adjncy[e]]
                loss += graph.edge_weight(e) * (<int>(block == own) - <int>(block == target))
            if loss > temperature * exponential(bits >> 32) or not partition.can_spare(own, v):
                continue
            partition.move(v, target)
            self.loss += loss
            if self.loss <= 0:
                self.loss = 0
                partition.commit()
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                if self.workspace.marks.add(graph.adjncy[e]):
                    self.workspace.nodes[self.boundary] = graph.adjncy[e]
                    self.boundary += 1
