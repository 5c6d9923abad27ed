"""Optimal ranking of a tree in linear time, after Schaeffer: between two equal ranks lies a higher one."""

from libc.stdint cimport int64_t

from kahipy._core.typedefs cimport NONE, arc_t


cdef node_t best_root(Csr tree, Workspace workspace) noexcept nogil:
    """Ranks are single bits. workspace.sums has those in a node's subtree that no higher one hides."""
    cdef node_t i, u, v, root = 0, tail = 1
    cdef arc_t e
    cdef int64_t seen, twice, rank, highest = 0
    workspace.nodes[0] = 0
    workspace.links[0] = NONE
    for i in range(tree.n):
        v = workspace.nodes[i]
        for e in range(tree.xadj[v], tree.xadj[v + 1]):
            u = tree.adjncy[e]
            if u != workspace.links[v]:
                workspace.links[u] = v
                workspace.nodes[tail] = u
                tail += 1
    for i in range(tree.n - 1, -1, -1):
        v = workspace.nodes[i]
        seen = twice = 0
        for e in range(tree.xadj[v], tree.xadj[v + 1]):
            u = tree.adjncy[e]
            if u != workspace.links[v]:
                twice |= seen & workspace.sums[u]
                seen |= workspace.sums[u]
        rank = 1
        while rank <= twice or rank & seen:
            rank <<= 1
        workspace.sums[v] = seen & -rank | rank
        if rank > highest:
            highest, root = rank, v
    return root
