"""Growing one block into the separator: the step behind k-way FM and balancing."""

from kahipy._core.typedefs cimport NONE, arc_t, weight_t
from kahipy._refinement.neighbourhood cimport gain_of, lies_between


cdef class Growth(Refiner):
    cdef void begin(self, block_t target, block_t source) noexcept nogil:
        self.target = target
        self.source = source
        self.offered = 0
        self.workspace.queue.clear()
        self.workspace.marks.clear()

    cdef void offer(self, Separator separator, node_t v) noexcept nogil:
        if separator.labels[v] != separator.k or not self.workspace.marks.add(v):
            return
        self.workspace.nodes[self.offered] = v
        self.offered += 1
        self.workspace.work += separator.graph.degree(v) + 10
        if self.source == NONE or lies_between(separator, v, self.source, self.target):
            self.workspace.queue.push(v, gain_of(separator, v, self.target))

    cdef bint step(self, Separator separator) noexcept nogil:
        cdef node_t i, u, v = self.workspace.queue.pop()
        cdef arc_t e
        cdef weight_t weight
        if separator.graph.node_weights[v] > separator.room(self.target):
            return False
        self.workspace.work += 2 * separator.graph.degree(v) + 10
        if not separator.absorb(v, self.target):
            return False
        for i in range(separator.pulls):
            u = separator.pulled[i]
            weight = separator.graph.node_weights[u]
            self.workspace.work += separator.graph.degree(u)
            for e in range(separator.graph.xadj[u], separator.graph.xadj[u + 1]):
                if self.workspace.queue.contains(separator.graph.adjncy[e]):
                    self.workspace.queue.add(separator.graph.adjncy[e], weight)
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            if separator.labels[separator.graph.adjncy[e]] == separator.k:
                Growth.offer(self, separator, separator.graph.adjncy[e])
        return True
