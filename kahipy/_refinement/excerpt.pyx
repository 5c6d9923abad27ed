"""A thread's copy of one stretch of a separator."""

cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memchr

from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport NONE, block_t
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.stretches cimport MOVABLE

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for


@cython.final
cdef class Excerpt:
    def __init__(self, Workspace workspace not None, Csr scratch not None):
        self.workspace = workspace
        self.graph = scratch
        self.part = Separator(scratch, Limits(workspace.blocks))
        self.nodes = room_for(workspace.capacity, NODE)

    def refine(self, Separator whole not None, Stretches stretches not None, int stretch, Refiner refiner not None):
        """Copy the stretch and refine the copy. `whole` is only read."""
        cdef node_t i
        with nogil:
            self._copy_graph(whole, stretches, stretch)
            self._copy_labels(whole, stretches, stretch)
            refiner.run(self.part)
            self.changes = 0
            for i in range(self.part.first_pinned):
                self.workspace.nodes[self.changes] = i
                self.changes += self.part.labels[i] != whole.labels[self.nodes[i]]

    cdef void apply(self, Separator whole) noexcept nogil:
        cdef node_t i, v
        for i in range(self.changes):
            v = self.workspace.nodes[i]
            whole.move(self.nodes[v], self.part.labels[v])

    cdef arc_t _list_nodes(self, Csr graph, Stretches stretches, int stretch) noexcept nogil:
        """Number the movable nodes in the order of their ids, which keeps locality. Returns their arcs."""
        cdef const uint8_t* owner = &stretches.owner[0]
        cdef const uint8_t* found
        cdef uint8_t own = MOVABLE + stretch + 1
        cdef node_t v = 0, count = 0
        cdef arc_t arcs = 0
        while v < graph.n:
            if owner[v] != own:
                found = <const uint8_t*>memchr(owner + v, own, graph.n - v)
                if found == NULL:
                    break
                v = found - owner
            self.nodes[count] = v
            stretches.workspace.local_ids[v] = count
            arcs += graph.degree(v)
            count += 1
            v += 1
        self.part.first_pinned = count
        return arcs

    cdef int _copy_graph(self, Separator whole, Stretches stretches, int stretch) except -1 nogil:
        cdef arc_t e, end = 0, arcs = self._list_nodes(whole.graph, stretches, stretch)
        cdef node_t i, u, v, count = self.part.first_pinned
        cdef block_t label
        self.graph.reserve(count + whole.k, arcs)
        self.graph.price_like(whole.graph)
        self.workspace.work += arcs + 6 * <arc_t>count
        for label in range(whole.k):
            self.workspace.block_order[label] = NONE  # the last node with an arc to the block's pinned one
        for i in range(count):
            v = self.nodes[i]
            self.graph.xadj[i] = end
            self.graph.node_weights[i] = whole.graph.node_weights[v]
            self.graph.node_costs[i] = whole.graph.node_costs[v]
            for e in range(whole.graph.xadj[v], whole.graph.xadj[v + 1]):
                u = whole.graph.adjncy[e]
                if stretches.owner[u] > MOVABLE:
                    self.graph.adjncy[end] = stretches.workspace.local_ids[u]
                    end += 1
                    continue
                label = whole.labels[u]
                if label != whole.k and self.workspace.block_order[label] != i:
                    self.workspace.block_order[label] = i
                    self.graph.adjncy[end] = count + label
                    end += 1
        for i in range(count, count + whole.k):
            self.graph.xadj[i] = end
            self.graph.node_weights[i] = whole.graph.heaviest_node
            self.graph.node_costs[i] = whole.graph.dearest_node
        self.graph.xadj[count + whole.k] = end
        self.graph.close(count + whole.k)
        if whole.graph.has_fixed:
            self.graph.reserve_fixed()
            for i in range(count):
                self.graph.fixed_blocks[i] = whole.graph.fixed_blocks[self.nodes[i]]
        return 0

    cdef int _copy_labels(self, Separator whole, Stretches stretches, int stretch) except -1 nogil:
        cdef node_t i, count = self.part.first_pinned
        cdef block_t block
        self.part.limits.k, self.part.limits.connected = whole.k, whole.limits.connected
        self.part.reserve()
        for i in range(count):
            self.part.labels[i] = whole.labels[self.nodes[i]]
        for block in range(whole.k):
            self.part.labels[count + block] = block
        self.part.recount()
        for block in range(whole.k):
            self.part.weights[block] = whole.weights[block]
            self.part.limits.maximum[block] = whole.weights[block] + stretches.share(stretch, block, whole.room(block))
            # One unit stays, or all stretches together could empty the block.
            self.part.limits.minimum[block] = whole.weights[block] - stretches.share(
                stretch, block, min(whole.surplus(block), whole.weights[block] - 1)
            )
        return 0
