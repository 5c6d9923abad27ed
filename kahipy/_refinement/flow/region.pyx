"""The region around a separator that a flow problem covers. Its cost follows its size, not the blocks'."""

cimport cython

from kahipy._core.distinct cimport place_among
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._refinement.flow.network cimport MAX_ARCS, SINK, SOURCE

# A network takes 24 bytes per arc. Each side of a frugal region may have this many arcs, and one more
# for every eight nodes of the graph, so that on a large graph the network stays smaller than the hierarchy.
cdef long long SIDE_ARCS = 1 << 18


cdef inline bint is_fixed(Separator separator, node_t v) noexcept nogil:
    return separator.graph.fixed_block(v) != NONE


@cython.final
cdef class Region:
    def __init__(self, Workspace workspace not None, bint frugal):
        self.side_arcs = SIDE_ARCS + workspace.capacity // 8 if frugal else MAX_ARCS
        self.workspace = workspace
        self.network = workspace.shared(Network)
        self.depth = workspace.flow_nodes

    cdef void begin(self, Separator separator, block_t a, block_t b, node_t[::1] seeds, node_t count) noexcept nogil:
        cdef node_t i
        self.blocks[SOURCE], self.blocks[SINK] = a, b
        self.outside[SOURCE], self.outside[SINK] = separator.weights[a], separator.weights[b]
        self.count = self.cut = self.cut_weight = self.arcs = 0
        for i in range(count):
            if self.arcs + separator.graph.degree(seeds[i]) < MAX_ARCS and not is_fixed(separator, seeds[i]):
                self._add(separator, seeds[i], 0)
                self.cut += separator.graph.node_costs[seeds[i]]
                self.cut_weight += separator.graph.node_weights[seeds[i]]
        self.cut_nodes = self.count
        self.total = separator.weights[a] + separator.weights[b] + self.cut_weight

    cdef inline node_t _place(self, Separator separator, node_t v) noexcept nogil:
        return place_among(&self.workspace.nodes[0], self.count, &separator.places[0], v)

    cdef void _add(self, Separator separator, node_t v, int32_t depth) noexcept nogil:
        separator.places[v] = self.count
        self.workspace.nodes[self.count] = v
        self.depth[self.count] = depth
        self.count += 1
        self.arcs += separator.graph.degree(v) + 1

    cdef void grow(self, Separator separator, int side, weight_t budget) noexcept nogil:
        """Add nodes of one block breadth first, up to a weight. At least one stays outside."""
        cdef block_t block = self.blocks[side]
        cdef node_t u, v, head = 0, start = self.count
        cdef arc_t e, most_arcs = min(self.arcs + self.side_arcs, MAX_ARCS)
        while head < self.count and budget > 0:
            v = self.workspace.nodes[head]
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if separator.labels[u] != block or self._place(separator, u) < self.count or is_fixed(separator, u):
                    continue
                if self.count - start + 1 == separator.sizes[block] or self.arcs >= most_arcs:
                    return
                if separator.graph.node_weights[u] <= budget and self.arcs + separator.graph.degree(u) < MAX_ARCS:
                    budget -= separator.graph.node_weights[u]
                    self.outside[side] -= separator.graph.node_weights[u]
                    self._add(separator, u, self.depth[head] + (1 if side == SOURCE else -1))
            head = start if head + 1 == self.cut_nodes else head + 1

    cdef int build_network(self, Separator separator) except -1 nogil:
        cdef node_t i, u, v, place
        cdef arc_t e
        cdef int side, sides
        self.network.reset(self.count, self.arcs)
        for i in range(self.count):
            v = self.workspace.nodes[i]
            self.network.add_node(separator.graph.node_costs[v], separator.graph.degree(v))
        for i in range(self.count):
            v = self.workspace.nodes[i]
            sides = 0
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                place = self._place(separator, u)
                if place == self.count:
                    sides |= (separator.labels[u] == self.blocks[0]) | (separator.labels[u] == self.blocks[1]) << 1
                elif place > i:
                    self.network.add_edge(i, place)
            # Node i has all its edges now, and no flow has moved that a later edge could carry back.
            for side in range(2):
                if sides >> side & 1:
                    self.network.add_terminal(2 * i + side, side)
        self.workspace.work += 4 * self.arcs
        return 0
