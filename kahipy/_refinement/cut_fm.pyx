"""k-way FM for the edge cut of a partition."""

from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk, Chunks, pack, split, split_rows
from kahipy._core.separator cimport Cost, cut_cost, cut_room
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._refinement.overdue cimport is_overdue

cdef enum:
    HUB_DEGREE = 256  # such a node is rated once per pass, not after each neighbour's move


def cut_costs(Separator partition not None):
    """The overload and the edge cut."""
    cdef Cost cost
    with nogil:
        cost = cut_cost(partition)
    return cost.overload, cost.weight


cdef inline bint overloaded(Separator partition) noexcept nogil:
    cdef block_t block
    for block in range(partition.k):
        if cut_room(partition, block) < 0:
            return True
    return False


cdef int64_t list_boundary(Workspace workspace, Separator partition, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v, end = chunk.first
    cdef arc_t e
    cdef block_t differs
    for v in range(chunk.first, chunk.last):
        differs = 0
        for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
            differs |= partition.labels[partition.graph.adjncy[e]] ^ partition.labels[v]
        workspace.nodes[end] = v
        end += differs != 0
    return end - chunk.first


cdef class CutFM(Refiner):
    def __init__(self, Workspace workspace not None, int rounds, int patience, bint strict=False):
        super().__init__(workspace)
        self.rounds = rounds
        self.patience = patience
        self.strict = strict

    cdef int refine(self, Separator partition) except -1 nogil:
        cdef Chunks chunks
        cdef node_t i
        cdef block_t drains = partition.k if self.strict or partition.k == 2 else 0
        split_rows(&chunks, <const arc_t*>&partition.graph.xadj[0], partition.graph.n)
        self.workspace.loop(&chunks, <Body>list_boundary, self.workspace, partition, NULL)
        self.candidates = pack(&chunks, &self.workspace.nodes[0])
        self.workspace.marks.clear()
        self.workspace.work += partition.graph.arcs()
        for i in range(self.candidates):
            self.workspace.marks.add(self.workspace.nodes[i])
        if overloaded(partition):
            self._drain(partition, False)
        for _ in range(drains):
            if not overloaded(partition):
                break
            self._drain(partition, True)
        for _ in range(self.rounds):
            if self.workspace.stopped() or not self._improve(partition) or is_overdue(self.workspace):
                break
        return 0

    cdef void _begin_pass(self) noexcept nogil:
        self.workspace.locked.clear()
        self.workspace.queue.clear()

    cdef bint _next_move(self, Separator partition, node_t* v, weight_t* gain, block_t fallback) noexcept nogil:
        cdef weight_t bound
        while self.workspace.queue.size:
            bound = self.workspace.queue.top_gain()
            v[0] = self.workspace.queue.pop()
            gain[0] = rate(partition, v[0], fallback, self.workspace, &self.target)
            if self.target == NONE or not partition.can_spare(partition.labels[v[0]], v[0]):
                continue
            if gain[0] >= bound:
                return True
            if partition.graph.degree(v[0]) < HUB_DEGREE:
                self.workspace.queue.push(v[0], gain[0])
        return False

    cdef void _move(self, Separator partition, node_t v, block_t target) noexcept nogil:
        cdef block_t block, source = partition.labels[v]
        cdef arc_t e
        cdef node_t u
        cdef weight_t gain, factor
        partition.move(v, target)
        self.workspace.locked.add(v)
        self.workspace.work += 3 * partition.graph.degree(v)
        for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
            u = partition.graph.adjncy[e]
            block = partition.labels[u]
            if self.workspace.queue.contains(u):
                factor = 2 if block == source else 1 if block != target else -2 if partition.k == 2 else -1
                self.workspace.queue.add(u, factor * partition.graph.edge_weight(e))
            elif block != target and not self.workspace.locked.has(u):
                if self.workspace.marks.add(u):
                    self.workspace.nodes[self.candidates] = u
                    self.candidates += 1
                elif partition.graph.degree(u) >= HUB_DEGREE:
                    continue
                gain = rate(partition, u, NONE, self.workspace, &self.target)
                if self.target != NONE:
                    self.workspace.queue.push(u, gain)

    cdef void _drain(self, Separator partition, bint anywhere) noexcept nogil:
        """Move nodes out of overloaded blocks: to adjacent blocks, or also to the one with most room."""
        cdef block_t fallback = partition.roomiest_block() if anywhere else NONE
        cdef node_t i, v, count = partition.graph.n if anywhere else self.candidates
        cdef weight_t gain
        self._begin_pass()
        for i in range(count):
            v = i if anywhere else self.workspace.nodes[i]
            if cut_room(partition, partition.labels[v]) < 0:
                self.workspace.queue.push(v, rate(partition, v, fallback, self.workspace, &self.target))
        while self._next_move(partition, &v, &gain, fallback):
            if cut_room(partition, partition.labels[v]) < 0:
                self._move(partition, v, self.target)
        partition.commit()

    cdef int _improve(self, Separator partition) except -1 nogil:
        cdef Chunks chunks
        cdef node_t i, v, turn, fruitless = 0, patience
        cdef weight_t gain, total = 0, best = 0
        cdef block_t source, target
        self._begin_pass()
        split(&chunks, self.candidates, self.candidates * (16 + partition.graph.arcs() // (partition.graph.n + 1)))
        self.workspace.loop(&chunks, <Body>rate_chunk, self.workspace, partition, NULL)
        self.workspace.rng.permutation(self.workspace.local_ids, self.candidates)
        for turn in range(self.candidates):
            i = self.workspace.local_ids[turn]
            if self.workspace.links[i] != NONE:
                self.workspace.queue.push(self.workspace.nodes[i], self.workspace.sums[i])
        patience = min(self.patience, max(15, min(self.workspace.queue.size, partition.graph.n // 8)))
        while fruitless < patience and self._next_move(partition, &v, &gain, NONE):
            source, target = partition.labels[v], self.target
            self._move(partition, v, target)
            total += gain
            fruitless = 0 if total > best else fruitless + 1
            if total > best or (total == best and partition.room(target) >= partition.room(source)):
                best = total
                partition.commit()
        partition.rollback()
        return best > 0


cdef weight_t rate(Separator partition, node_t v, block_t fallback, Workspace lane, block_t* target) noexcept nogil:
    """Set target to the best adjacent block with room for v, else the fallback; return the gain."""
    cdef arc_t e
    cdef block_t i, block, own = partition.labels[v], touched = 0
    cdef weight_t inside, best = 0, weight = partition.graph.node_weights[v]
    lane.work += partition.graph.degree(v) + 10
    if partition.k == 2:
        inside = 0
        for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
            inside += partition.graph.edge_weight(e)
            best += partition.graph.edge_weight(e) * (partition.labels[partition.graph.adjncy[e]] ^ own)
        target[0] = 1 - own if (best or fallback != NONE) and cut_room(partition, 1 - own) >= weight else NONE
        return 2 * best - inside
    for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
        block = partition.labels[partition.graph.adjncy[e]]
        lane.block_order[touched] = block
        touched += lane.connection[block] == 0
        lane.connection[block] += partition.graph.edge_weight(e)
    inside = lane.connection[own]
    target[0] = fallback if fallback != NONE and cut_room(partition, fallback) >= weight else NONE
    for i in range(touched):
        block = lane.block_order[i]
        if block != own and lane.connection[block] > best and cut_room(partition, block) >= weight:
            target[0], best = block, lane.connection[block]
        lane.connection[block] = 0
    return best - inside


cdef int64_t rate_chunk(Workspace workspace, Separator partition, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i
    for i in range(chunk.first, chunk.last):
        workspace.sums[i] = rate(partition, workspace.nodes[i], NONE, lane, &workspace.links[i])
    return 0
