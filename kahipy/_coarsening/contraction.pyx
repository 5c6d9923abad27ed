"""Building the graph of the clusters."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport MOST_CHUNKS, Chunk, Chunks, split
from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Body, Workspace

from kahipy._core.dtypes import ARC
from kahipy._core.memory import sparse_zeros


cdef class GraphClustering(Clustering):
    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.ring = workspace.links

    cdef int cluster(self, Level level, double share) except -1 nogil:
        memset(&self.ring[0], NONE, level.n * sizeof(node_t))
        return self.link(<GraphLevel>level, <weight_t>min(share * max(level.total_weight, 1), level.total_weight))

    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil:
        cdef node_t u, v, leader, leaders = 0
        for v in range(chunk.first, chunk.last):
            u = self.ring[v]
            if u == NONE:
                u = self.ring[v] = v
            leader = min(u, v)
            while self.ring[u] != v:
                u = self.ring[u]
                leader = min(leader, u)
            level.image[v] = leader
            leaders += leader == v
        return leaders

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        contract_graph(self, <GraphLevel>level, (<GraphLevel>level.coarser).graph, clusters)
        self.workspace.work += 2 * level.size()
        return (<GraphLevel>level.coarser).reserve()


@cython.final
cdef class Rows:
    """What a thread needs to write coarse rows."""

    # Per cluster, the last arc that led to it, counted from `base`. That only grows, so no entry needs clearing.
    cdef arc_t[::1] arc_to
    cdef arc_t base
    cdef Csr draft  # for all chunks of a contraction that this thread shares out

    def __init__(self, Workspace workspace not None):
        self.arc_to = sparse_zeros(workspace.capacity, ARC)
        self.base = 1
        self.draft = Csr()


cdef int contract_graph(GraphClustering clustering, GraphLevel fine, Csr coarse, node_t clusters) except -1 with gil:
    """A chunk cannot know where its rows begin. So chunks write a draft with gaps, and then copy it."""
    cdef Workspace workspace = clustering.workspace
    cdef Chunks chunks, drafted
    cdef Csr draft = (<Rows>workspace.kernel(Rows)).draft
    cdef void* context[2]
    cdef node_t v
    with nogil:
        split(&chunks, clusters, fine.size() if workspace.threads > 1 else 0)
        coarse.reserve(clusters, fine.size())
        coarse.price_like(fine.graph)
        coarse.xadj[0] = 0
        context[0] = context[1] = <void*>coarse
        if chunks.count == 1:
            chunks.offsets[1] = fine.size() + 1
            workspace.loop(&chunks, <Body>write_rows, clustering, fine, context)
        else:
            draft.reserve(0, fine.size() + MOST_CHUNKS)
            context[1] = <void*>draft
            workspace.loop(&chunks, <Body>count_fine_arcs, clustering, fine, NULL)
            drafted = chunks
            workspace.loop(&chunks, <Body>write_rows, clustering, fine, context)
            workspace.loop(&chunks, <Body>copy_rows, draft, coarse, &drafted)
        if coarse.has_costs:
            memset(&coarse.node_costs[0], 0, clusters * sizeof(weight_t))
            for v in range(fine.n):
                coarse.node_costs[fine.image[v]] += fine.graph.node_costs[v]
        coarse.close(clusters)
    return 0


cdef int64_t count_fine_arcs(GraphClustering clustering, GraphLevel fine, Chunk chunk, Workspace lane) except -1 nogil:
    """With one to spare."""
    cdef node_t cluster, v
    cdef arc_t arcs = 1
    for cluster in range(chunk.first, chunk.last):
        v = clustering.workspace.nodes[cluster]
        while True:
            arcs += fine.graph.degree(v)
            v = clustering.ring[v]
            if v == clustering.workspace.nodes[cluster]:
                break
    return arcs


cdef int64_t write_rows(GraphClustering clustering, GraphLevel fine, Chunk chunk, Workspace lane) except -1 with gil:
    """The chunk's data are the graph for the nodes and that for the arcs."""
    cdef Rows rows = lane.kernel(Rows)
    cdef Csr coarse = <Csr>(<void**>chunk.data)[0], target = <Csr>(<void**>chunk.data)[1]
    cdef node_t cluster, leader, v
    cdef arc_t start, end = chunk.offset, spare = chunk.offset + chunk.size - 1
    cdef weight_t weight
    with nogil:
        for cluster in range(chunk.first, chunk.last):
            start, weight = end, 0
            # Edges inside the cluster add up in the spare arc, which saves a branch per arc.
            rows.arc_to[cluster] = rows.base + spare
            target.edge_weights[spare] = 0
            v = leader = clustering.workspace.nodes[cluster]
            while True:
                weight += fine.graph.node_weights[v]
                end = merge_arcs(rows, fine, target, v, start, end)
                v = clustering.ring[v]
                if v == leader:
                    break
            rows.arc_to[cluster] = 0
            coarse.node_weights[cluster] = weight
            coarse.xadj[cluster + 1] = end
        rows.base += spare + 1
    return end - chunk.offset


cdef int64_t copy_rows(Csr draft, Csr coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef arc_t start = (<Chunks*>chunk.data).offsets[chunk.index]
    cdef node_t cluster
    for cluster in range(chunk.first, chunk.last):
        coarse.xadj[cluster + 1] += chunk.offset - start
    memcpy(&coarse.adjncy[chunk.offset], &draft.adjncy[start], chunk.size * sizeof(node_t))
    memcpy(&coarse.edge_weights[chunk.offset], &draft.edge_weights[start], chunk.size * sizeof(node_t))
    return 0


cdef inline arc_t merge_arcs(Rows rows, GraphLevel fine, Csr coarse, node_t v, arc_t start, arc_t end) noexcept nogil:
    """Add v's arcs to the coarse arcs start..end-1, and return the new end."""
    cdef arc_t e, at, new, base = rows.base
    cdef node_t neighbour
    for e in range(fine.graph.xadj[v], fine.graph.xadj[v + 1]):
        neighbour = fine.image[fine.graph.adjncy[e]]
        at = rows.arc_to[neighbour] - base
        new = at < start
        at += (end - at) & -new
        coarse.edge_weights[end] = 0
        coarse.edge_weights[at] += fine.graph.edge_weight(e)
        coarse.adjncy[at] = neighbour
        rows.arc_to[neighbour] = at + base
        end += new
    return end
