cimport cython
from libc.stdint cimport uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, block_t, node_t, weight_t
from kahipy._core.workspace cimport Marks, Workspace
from kahipy._refinement.splits cimport Splits


@cython.final
cdef class Assembly:
    # The components of a graph without its cut nodes, kept up to date while nodes are cut and put back.
    # Each such piece is a block of `state`, and `cut` is its label for the rest. The labels below `reserved`
    # are the caller's to give. Others are handed out to new pieces, and taken back from empty ones.
    cdef Workspace workspace
    cdef Csr graph
    cdef Separator state
    cdef Splits splits
    cdef block_t cut
    cdef block_t reserved
    cdef weight_t[::1] costs  # per label, of its nodes
    cdef node_t[::1] anchors  # per label, how many of its nodes are fixed; unset if none of the graph's are
    cdef block_t[::1] anchored_to  # and the block of the last that came
    cdef block_t[::1] spare  # spare[:spares] holds all labels that are free, and some that are in use again
    cdef block_t spares
    cdef uint8_t[::1] is_listed
    cdef node_t[::1] stack
    # After survey(v): around[:count] are the pieces beside v, and contact[piece] is what v's neighbours there cost.
    # The caller puts those that v is to join first; these are around[:joining].
    cdef Marks seen
    cdef block_t[::1] around
    cdef block_t count
    cdef block_t joining
    cdef weight_t[::1] contact

    cdef inline block_t new_label(self) noexcept nogil:
        while self.state.sizes[self.spare[self.spares - 1]]:
            self.spares -= 1
            self.is_listed[self.spare[self.spares]] = False
        return self.spare[self.spares - 1]

    cdef inline void move(self, node_t v, block_t label) noexcept nogil:
        cdef block_t source = self.state.labels[v]
        self.costs[source] -= self.graph.node_costs[v]
        self.costs[label] += self.graph.node_costs[v]
        if self.graph.fixed_block(v) != NONE:
            self.anchors[source] -= 1
            self.anchors[label] += 1
            self.anchored_to[label] = self.graph.fixed_block(v)
        self.state.move(v, label)
        if self.state.sizes[source] == 0 and self.reserved <= source < self.cut and not self.is_listed[source]:
            self.spare[self.spares], self.is_listed[source] = source, True
            self.spares += 1

    cdef inline void leave_out(self, block_t index) noexcept nogil:
        # Put around[index] just behind the pieces that v joins.
        self.joining -= 1
        self.around[index], self.around[self.joining] = self.around[self.joining], self.around[index]

    cdef inline void reprice(self, node_t v, weight_t change) noexcept nogil:
        # Only for a graph of the caller's own.
        self.graph.node_costs[v] += change
        self.costs[self.state.labels[v]] += change

    # Afterwards all nodes are cut.
    cdef void clear(self) noexcept nogil
    # Give v's piece another label.
    cdef void relabel(self, node_t v, block_t label) noexcept nogil
    # Make a piece of v's component among the cut nodes that `model` labels like v.
    cdef void take(self, node_t v, block_t label, const block_t[::1] model) noexcept nogil
    # Returns the weight of v and all pieces beside it, or more than any limit if they are fixed to different blocks.
    cdef weight_t survey(self, node_t v) noexcept nogil
    # Cut v's neighbours in the pieces that it does not join, and list them in state.pulled.
    cdef void pull(self, node_t v) noexcept nogil
    # With the label NONE, the piece keeps that of its largest part.
    cdef void join(self, node_t v, block_t label) noexcept nogil
    cdef void evict(self, node_t v) noexcept nogil
    # Return to the last commit of `state`.
    cdef void rollback(self) noexcept nogil

    cdef void _lift(self, node_t v) noexcept nogil
    cdef void _part(self) noexcept nogil
