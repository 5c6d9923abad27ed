"""Making every separator node directly separating."""

from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk, Chunks
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t
from kahipy._core.workspace cimport Body
from kahipy._refinement.neighbourhood cimport Touched, split_members, touched_blocks


def make_directly_separating(Separator separator not None, Workspace workspace not None):
    """The paper's preprocessing on its own. It may overload blocks."""
    release_idle_nodes(separator, workspace, True)
    separator.commit()


cdef block_t roomiest_block(Separator separator, Workspace workspace) noexcept nogil:
    """workspace.other_queue is empty, or holds the blocks by a room that may have shrunk since."""
    cdef block_t block
    if workspace.other_queue.size == 0:
        for block in range(separator.k):
            workspace.other_queue.push(block, separator.room(block))
    while True:
        block = workspace.other_queue.top()
        if workspace.other_queue.top_gain() == separator.room(block):
            return block
        workspace.other_queue.add(block, separator.room(block) - workspace.other_queue.top_gain())


cdef int64_t count_blocks(Workspace workspace, Separator separator, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i
    for i in range(chunk.first, chunk.last):
        lane.work += separator.graph.degree(separator.members[i]) + 5
        workspace.local_ids[i] = touched_blocks(separator, separator.members[i]).count
    return 0


cdef int release_idle_nodes(Separator separator, Workspace workspace, bint may_overload) except -1 nogil:
    # Nodes beside one block go first, so that blocks grow from their rims. The key is the number of
    # adjacent blocks, or 1 after any neighbour has left; a node is looked at again when its turn comes.
    cdef node_t i, u, v
    cdef arc_t e
    cdef Touched touched
    cdef Chunks chunks
    cdef block_t target, empty = 0
    workspace.queue.clear()
    workspace.marks.clear()
    split_members(&chunks, separator)
    workspace.loop(&chunks, <Body>count_blocks, workspace, separator, NULL)
    for i in range(separator.size()):
        if workspace.local_ids[i] < 2:
            workspace.queue.push(separator.members[i], workspace.local_ids[i])
        if workspace.local_ids[i] == 1:
            workspace.marks.add(separator.members[i])
    workspace.other_queue.clear()
    while workspace.queue.size:
        v = workspace.queue.pop()
        touched = touched_blocks(separator, v)
        if touched.count > 1:
            continue
        target = touched.first
        if target == NONE and separator.limits.connected:
            while empty < separator.k and separator.sizes[empty]:
                empty += 1
            if empty == separator.k:
                continue
            target = empty
        elif target == NONE:
            target = roomiest_block(separator, workspace)
        if not separator.graph.may_join(v, target):
            continue
        if not may_overload and separator.graph.node_weights[v] > separator.room(target):
            continue
        separator.move(v, target)
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if workspace.queue.contains(u):
                if workspace.marks.add(u):
                    workspace.queue.add(u, 1)
            elif separator.limits.connected and separator.labels[u] == separator.k and workspace.marks.add(u):
                workspace.queue.push(u, 1)
    return 0
