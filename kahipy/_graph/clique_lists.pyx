"""The neighbours of each node in a union of cliques, in no more memory than the result takes."""

import numpy as np

from kahipy._core.dtypes import ARC, NODE

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from kahipy._core.typedefs cimport NONE, arc_t, node_t

# Members visited between two looks at the memory limit and at Ctrl-C.
cdef arc_t WORK_PER_LOOK = 1 << 24


@cython.final
cdef class CliqueLists:
    """Clique i is members[starts[i]:starts[i + 1]]. A clique may list a node several times."""

    cdef node_t n
    cdef const arc_t[::1] starts
    cdef const node_t[::1] members
    cdef arc_t[::1] first_clique, cliques  # the cliques of each node, as offsets and entries
    cdef node_t[::1] seen_by
    cdef arc_t work

    def __init__(self, node_t n, const arc_t[::1] starts, const node_t[::1] members):
        cdef arc_t clique, i
        self.n, self.starts, self.members = n, starts, members
        self.first_clique = np.cumsum(np.bincount(members, minlength=n + 1), dtype=ARC)
        self.cliques = np.empty(members.shape[0], dtype=ARC)
        self.seen_by = np.empty(n, dtype=NODE)
        with nogil:
            for clique in range(starts.shape[0] - 1):
                for i in range(starts[clique], starts[clique + 1]):
                    self.first_clique[members[i]] -= 1
                    self.cliques[self.first_clique[members[i]]] = clique

    def distinct_members(self):
        """The size of each clique."""
        sizes = np.zeros(self.starts.shape[0] - 1, dtype=ARC)
        cdef arc_t[::1] size = sizes
        cdef arc_t i
        cdef node_t v
        with nogil:
            for v in range(self.n):
                for i in range(self.first_clique[v], self.first_clique[v + 1]):
                    size[self.cliques[i]] += not self._repeats(v, i)
        return sizes

    def offsets(self, check):
        """The graph's xadj. `check` gets the number of arcs so far, and may raise."""
        offsets = np.zeros(self.n + 1, dtype=ARC)
        cdef arc_t[::1] xadj = offsets
        cdef node_t[::1] scratch = np.empty(self.n, dtype=NODE)
        cdef node_t v
        self.seen_by[:] = NONE
        for v in range(self.n):
            xadj[v + 1] = xadj[v] + self._gather(v, scratch, 0)
            if self._is_time_to_look() or v == self.n - 1:
                check(xadj[v + 1])
        return offsets

    def neighbours(self, const arc_t[::1] xadj):
        """The adjncy for these offsets; each list is unsorted."""
        neighbours = np.empty(xadj[self.n], dtype=NODE)
        cdef node_t[::1] adjncy = neighbours
        cdef node_t v
        self.seen_by[:] = NONE
        for v in range(self.n):
            self._gather(v, adjncy, xadj[v])
            self._is_time_to_look()
        return neighbours

    cdef inline bint _repeats(self, node_t v, arc_t i) noexcept nogil:
        return i > self.first_clique[v] and self.cliques[i] == self.cliques[i - 1]

    cdef bint _is_time_to_look(self) except -1:
        if self.work < WORK_PER_LOOK:
            return False
        self.work = 0
        PyErr_CheckSignals()
        return True

    cdef arc_t _gather(self, node_t v, node_t[::1] found, arc_t start) noexcept nogil:
        cdef arc_t i, j, clique, end = start
        cdef node_t u
        self.seen_by[v] = v
        for i in range(self.first_clique[v], self.first_clique[v + 1]):
            if self._repeats(v, i):
                continue
            clique = self.cliques[i]
            self.work += self.starts[clique + 1] - self.starts[clique]
            for j in range(self.starts[clique], self.starts[clique + 1]):
                u = self.members[j]
                if self.seen_by[u] != v:
                    self.seen_by[u] = v
                    found[end] = u
                    end += 1
        return end - start
