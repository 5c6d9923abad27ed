"""Building the graph of the clusters."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk, Chunks, split
from kahipy._core.components cimport add_by_group
from kahipy._core.csr cimport Csr
from kahipy._core.distinct cimport Distinct, number_of
from kahipy._core.typedefs cimport NONE, arc_t, edge_weight_t
from kahipy._core.workspace cimport Body, Workspace


cdef class GraphClustering(Clustering):
    cdef int cluster(self, Level level, double share) except -1 nogil:
        memset(&self.states[0], NONE, level.n * sizeof(node_t))
        return self.link(<GraphLevel>level, <weight_t>min(share * max(level.total_weight, 1), level.total_weight))

    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil:
        cdef node_t u, v, leader, leaders = 0
        for v in range(chunk.first, chunk.last):
            u = self.states[v]
            if u == NONE:
                u = self.states[v] = v
            leader = min(u, v)
            while self.states[u] != v:
                u = self.states[u]
                leader = min(leader, u)
            level.image[v] = leader
            leaders += leader == v
        return leaders

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        cdef Chunks chunks
        split(&chunks, clusters, level.size())
        if chunks.count > 1:
            write_by_draft(self, <GraphLevel>level, &chunks)
        else:
            reserve((<GraphLevel>level.coarser).graph, (<GraphLevel>level).graph, clusters, level.size())
            chunks.offsets[1] = level.size() + 1
            self.workspace.loop(&chunks, <Body>write_rows, self, level, <void*>(<GraphLevel>level.coarser).graph)
        close((<GraphLevel>level.coarser).graph, <GraphLevel>level, clusters, self.workspace)
        self.workspace.work += 2 * level.size()
        return (<GraphLevel>level.coarser).reserve()


cdef int reserve(Csr coarse, Csr fine, node_t clusters, arc_t arcs) except -1 nogil:
    coarse.reserve(clusters, arcs)
    coarse.xadj[0] = 0
    return coarse.price_like(fine)


cdef int close(Csr coarse, GraphLevel fine, node_t clusters, Workspace workspace) except -1 nogil:
    if coarse.has_costs:
        memset(&coarse.node_costs[0], 0, clusters * sizeof(weight_t))
        add_by_group(fine.n, &fine.image[0], &fine.graph.node_costs[0], &coarse.node_costs[0], workspace)
    coarse.close(clusters)
    return 0


cdef int write_by_draft(GraphClustering clustering, GraphLevel fine, Chunks* chunks) except -1 with gil:
    """A chunk cannot know where its rows begin. So chunks write a draft with gaps, and then copy it."""
    cdef Csr draft = Csr(), coarse = (<GraphLevel>fine.coarser).graph
    cdef node_t clusters = chunks.bounds[chunks.count]
    cdef Chunks drafted
    cdef arc_t arcs
    with nogil:
        draft.reserve(clusters, clustering.workspace.loop(chunks, <Body>count_fine_arcs, clustering, fine, NULL))
        drafted = chunks[0]
        arcs = clustering.workspace.loop(chunks, <Body>write_rows, clustering, fine, <void*>draft)
        reserve(coarse, fine.graph, clusters, arcs)
        clustering.workspace.loop(chunks, <Body>copy_rows, draft, coarse, &drafted)
    return 0


cdef inline arc_t fine_arcs(GraphClustering clustering, Csr fine, node_t leader) noexcept nogil:
    cdef arc_t arcs = fine.degree(leader)
    cdef node_t v = clustering.states[leader]
    while v != leader:
        arcs += fine.degree(v)
        v = clustering.states[v]
    return arcs


cdef int64_t count_fine_arcs(GraphClustering clustering, GraphLevel fine, Chunk chunk, Workspace lane) except -1 nogil:
    """With one to spare."""
    cdef node_t cluster
    cdef arc_t arcs = 1
    for cluster in range(chunk.first, chunk.last):
        arcs += fine_arcs(clustering, fine.graph, clustering.listed[cluster])
    return arcs


cdef int64_t write_rows(GraphClustering clustering, GraphLevel fine, Chunk chunk, Workspace lane) except -1 nogil:
    """The data are the graph to write. Edges inside a cluster add up in the spare arc, which saves a branch."""
    cdef node_t* heads = &(<Csr>chunk.data).adjncy[0]
    cdef edge_weight_t* weights = &(<Csr>chunk.data).edge_weights[0]
    cdef const node_t* image = &fine.image[0]
    cdef node_t cluster, leader, v, neighbour, number
    cdef arc_t e, at, last = chunk.offset - 1, spare = chunk.offset + chunk.size - 1
    cdef weight_t weight
    cdef Distinct row
    for cluster in range(chunk.first, chunk.last):
        v = leader = clustering.listed[cluster]
        row, weight = lane.distinct(fine_arcs(clustering, fine.graph, leader) + 1), 0
        number_of(&row, cluster)
        weights[spare] = 0
        while True:
            weight += fine.graph.node_weights[v]
            for e in range(fine.graph.xadj[v], fine.graph.xadj[v + 1]):
                neighbour = image[fine.graph.adjncy[e]]
                weights[last + row.count] = 0
                number = number_of(&row, neighbour)
                at = last + number + (spare - last & -<arc_t>(number == 0))
                heads[at] = neighbour
                weights[at] += fine.graph.edge_weight(e)
            v = clustering.states[v]
            if v == leader:
                break
        last += row.count - 1
        (<Csr>chunk.data).node_weights[cluster], (<Csr>chunk.data).xadj[cluster + 1] = weight, last + 1
    return last + 1 - chunk.offset


cdef int64_t copy_rows(Csr draft, Csr coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef arc_t start = (<Chunks*>chunk.data).offsets[chunk.index]
    cdef node_t cluster
    for cluster in range(chunk.first, chunk.last):
        coarse.xadj[cluster + 1] = draft.xadj[cluster + 1] + chunk.offset - start
        coarse.node_weights[cluster] = draft.node_weights[cluster]
    memcpy(&coarse.adjncy[chunk.offset], &draft.adjncy[start], chunk.size * sizeof(node_t))
    memcpy(&coarse.edge_weights[chunk.offset], &draft.edge_weights[start], chunk.size * sizeof(node_t))
    return 0
