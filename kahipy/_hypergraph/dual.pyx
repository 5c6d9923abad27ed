"""The dual hypergraph of a graph: edges become vertices, and nodes the nets that join them.

The edges of a clique lie in one block whatever the separator, so they make one vertex. That keeps the dual of
a dense graph small, and gives the rows of a linear program their columns back.
"""

cimport cython
from libc.math cimport log2
from libc.stdint cimport int64_t, uint32_t

from kahipy._core.chunks cimport Chunk, Chunks, add_to
from kahipy._core.csr cimport Csr
from kahipy._core.distinct cimport Distinct, number_of
from kahipy._core.team cimport COARSENING
from kahipy._core.typedefs cimport LARGE, NONE, arc_t, block_t
from kahipy._core.workspace cimport Body
from kahipy._hypergraph.hypergraph cimport pin_t

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_to_fill

cdef enum:
    MOST_VERTICES = 1 << 29
    # A chunk returns its vertices and their pins as one number.
    VERTEX = 32
cdef int64_t PINS = (1LL << VERTEX) - 1


@cython.final
cdef class Dual:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace

    def __call__(self, GraphLevel level not None, int most_vertices):
        """The dual of the level's graph."""
        with nogil:
            self.build(level, most_vertices)
        return self.hypergraph

    cdef int _allocate(self, GraphLevel level) except -1 with gil:
        if self.hypergraph is None or self.hypergraph.limits is not level.limits:
            self.hypergraph = Hypergraph(level.limits)
        self.ranks, self.highers = level.labels, level.separator.slot
        self.net_of, self.vertices = level.image, room_to_fill(level.n, np.uint8)
        self.higher, self.groups = room_to_fill(level.size() + 1, NODE), room_to_fill(level.size() + 1, np.uint8)
        return 0

    cdef int build(self, GraphLevel level, int most_vertices) except -1 nogil:
        cdef Chunks chunks, by_nets
        cdef int64_t total, nets
        cdef bint has_entered = self.workspace.enter(COARSENING)
        self.most_vertices = most_vertices if level.size() // 2 + level.n < MOST_VERTICES else 1
        self.flip, self.mass_shift = <node_t>-self.workspace.rng.below(2), 0
        while level.total_weight >> self.mass_shift >= MOST_VERTICES:
            self.mass_shift += 1
        self._allocate(level)
        level.split_vertices(&chunks)
        self.workspace.loop(&chunks, <Body>rank_nodes, self, level.graph, NULL)
        self.workspace.loop(&chunks, <Body>orient_edges, self, level.graph, NULL)
        total = self.workspace.loop(&chunks, <Body>group_edges, self, level.graph, NULL)
        by_nets = chunks
        nets = self.workspace.loop(&by_nets, <Body>count_nets, self, level.graph, NULL)
        self.hypergraph.reserve_vertices(<node_t>(total >> VERTEX))
        self.hypergraph.reserve_nets(<node_t>nets, total & PINS, level.graph.has_costs)
        self.hypergraph.first_net[0], self.hypergraph.sheds = 0, level.n >= LARGE and not level.limits.connected
        if level.graph.has_fixed:
            self.hypergraph.reserve_fixed()
        self.hypergraph.total_weight, self.hypergraph.price = level.total_weight, level.price
        self.hypergraph.total_mass = level.total_weight >> self.mass_shift
        self.workspace.loop(&by_nets, <Body>write_nets, self, level.graph, NULL)
        self.workspace.loop(&chunks, <Body>write_vertices, self, level.graph, NULL)
        with gil:
            self.higher = self.groups = self.ranks = self.highers = None
            if level.n >= LARGE:  # until `label_nodes`, their memory serves the hierarchy
                level.separator.release()
                level.labels = None
        self.hypergraph.close(self.workspace, False)
        self.workspace.loop(&chunks, <Body>add_masses, self, level.graph, NULL)
        self.workspace.work += 4 * level.size() + 20 * <arc_t>level.n
        self.workspace.leave(has_entered)
        return 0

    cdef int label_nodes(self, GraphLevel level) except -1 nogil:
        cdef Chunks chunks
        level.reserve()
        level.split_vertices(&chunks)
        self.workspace.loop(&chunks, <Body>label_chunk, self, level, NULL)
        level.is_partition = False
        if level.n >= LARGE:
            with gil:
                self.hypergraph = self.net_of = self.vertices = None
        return level.recount(self.workspace)


cdef int64_t rank_nodes(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    """A cut edge falls to its higher end. A protected node ranks lowest, so it is one vertex and no net."""
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        if not graph.has_costs:
            dual.ranks[v] = <int32_t>graph.degree(v)
        elif graph.is_protected(v):
            dual.ranks[v] = 0
        else:
            dual.ranks[v] = <int32_t>(1024 * (64 + log2((graph.degree(v) + 1) / (graph.node_costs[v] + 0.01))))
    return 0


cdef inline int64_t rank(Dual dual, node_t v) noexcept nogil:
    return (<int64_t>dual.ranks[v] << 32) + (v ^ dual.flip)


cdef int64_t orient_edges(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t u, v
    cdef arc_t e, end
    cdef int64_t own
    for v in range(chunk.first, chunk.last):
        end, own = graph.xadj[v], rank(dual, v)
        for e in range(graph.xadj[v], graph.xadj[v + 1]):
            u = dual.higher[end] = graph.adjncy[e]
            end += rank(dual, u) > own
        dual.highers[v] = <node_t>(end - graph.xadj[v])
    return 0


cdef inline bint is_net(Dual dual, Csr graph, node_t v) noexcept nogil:
    return dual.vertices[v] + graph.degree(v) - dual.highers[v] > 1


cdef int64_t group_edges(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    """A higher neighbour is a net, unless this is its only edge."""
    cdef node_t v
    cdef arc_t e
    cdef int64_t vertices = 0, pins = 0
    for v in range(chunk.first, chunk.last):
        dual.vertices[v] = (dual.highers[v] > 0) | (graph.degree(v) == 0)
        if dual.most_vertices > 1 and dual.highers[v] > 1 and not graph.is_protected(v):
            dual.vertices[v] = find_cliques(dual, graph, v, lane)
        vertices += dual.vertices[v]
        pins += dual.highers[v] + dual.vertices[v] * is_net(dual, graph, v)
        if graph.has_costs or graph.degree(v) == 1:
            for e in range(graph.xadj[v], graph.xadj[v] + dual.highers[v]):
                pins -= graph.degree(dual.higher[e]) == 1
    return (vertices << VERTEX) + pins


cdef int find_cliques(Dual dual, Csr graph, node_t v, Workspace lane) noexcept nogil:
    """Each vertex takes the lowest neighbour that is left, and those adjacent to it. The last takes all."""
    cdef arc_t e, start = graph.xadj[v], end = start + dual.highers[v]
    cdef node_t lowest, left = dual.highers[v]
    cdef int group = 0
    cdef uint32_t adjacent
    cdef Distinct seen
    for e in range(start, end):
        dual.groups[e] = 0
    while left > 1 and group + 1 < dual.most_vertices:
        lowest = NONE
        for e in range(start, end):
            if dual.groups[e] == group and (lowest == NONE or rank(dual, dual.higher[e]) < rank(dual, lowest)):
                lowest = dual.higher[e]
        seen = lane.distinct(<arc_t>dual.highers[lowest] + dual.highers[v] + 1)
        number_of(&seen, lowest)
        for e in range(graph.xadj[lowest], graph.xadj[lowest] + dual.highers[lowest]):
            number_of(&seen, dual.higher[e])
        adjacent = seen.count
        lane.work += left + dual.highers[lowest]
        left = 0
        for e in range(start, end):
            dual.groups[e] += (dual.groups[e] == group) & (<uint32_t>number_of(&seen, dual.higher[e]) >= adjacent)
            left += dual.groups[e] > group
        group += left > 0
    return group + 1


cdef int64_t count_nets(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v, nets = 0
    for v in range(chunk.first, chunk.last):
        nets += is_net(dual, graph, v)
    return nets


cdef int64_t write_nets(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v, net = <node_t>chunk.offset
    for v in range(chunk.first, chunk.last):
        dual.net_of[v] = NONE
        if is_net(dual, graph, v):
            dual.net_of[v] = net
            dual.hypergraph.costs[net], dual.hypergraph.net_weights[net] = graph.node_costs[v], graph.node_weights[v]
            net += 1
    return 0


cdef int64_t write_vertices(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v, vertex = <node_t>(chunk.offset >> VERTEX)
    cdef arc_t e, end = chunk.offset & PINS
    cdef int group
    for v in range(chunk.first, chunk.last):
        for group in range(dual.vertices[v]):
            dual.hypergraph.weights[vertex] = 0
            dual.hypergraph.masses[vertex] = 0
            if group + 1 == dual.vertices[v]:
                dual.hypergraph.masses[vertex] = graph.node_weights[v] >> dual.mass_shift
            end = add_member(dual, graph, v, vertex, end)
            for e in range(graph.xadj[v], graph.xadj[v] + dual.highers[v]):
                if dual.vertices[v] == 1 or dual.groups[e] == group:
                    end = add_member(dual, graph, dual.higher[e], vertex, end)
            dual.hypergraph.first_net[vertex + 1] = <pin_t>end
            if graph.has_fixed:
                dual.hypergraph.fixed[vertex] = graph.fixed_blocks[v]
            vertex += 1
    return chunk.size


cdef inline arc_t add_member(Dual dual, Csr graph, node_t v, node_t vertex, arc_t end) noexcept nogil:
    if dual.net_of[v] >= 0:
        dual.hypergraph.incident[end] = dual.net_of[v]
        return end + 1
    dual.net_of[v] = ~vertex
    dual.hypergraph.weights[vertex] += graph.node_weights[v]
    return end


cdef int64_t add_masses(Dual dual, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    """Of the nodes that have no vertex. Any other node's mass lies in its last one."""
    cdef node_t v, net, home
    for v in range(chunk.first, chunk.last):
        if dual.vertices[v] == 0:
            net = dual.net_of[v]
            home = ~net if net < 0 else dual.hypergraph.pins[dual.hypergraph.first_pin[net + 1] - 1]
            add_to(&dual.hypergraph.masses[home], graph.node_weights[v] >> dual.mass_shift, chunk.is_shared)
    return 0


cdef int64_t label_chunk(Dual dual, GraphLevel level, Chunk chunk, Workspace lane) except -1 nogil:
    cdef const block_t* labels = &dual.hypergraph.labels[0]
    cdef node_t v, net
    cdef block_t block, differs
    cdef arc_t p
    for v in range(chunk.first, chunk.last):
        net, differs = dual.net_of[v], 0
        block = labels[~net if net < 0 else dual.hypergraph.pins[dual.hypergraph.first_pin[net]]]
        if net >= 0:
            for p in range(dual.hypergraph.first_pin[net] + 1, dual.hypergraph.first_pin[net + 1]):
                differs |= labels[dual.hypergraph.pins[p]] ^ block
        level.labels[v] = level.limits.k if differs else block
    return 0
