"""The quotient graph of minimum degree methods, with approximate degrees."""

cimport cython

from kahipy._core.typedefs cimport NONE

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    # A list is scanned when it is no longer than SHORT_LIST plus CREDIT for each element that it has
    # joined since its last scan. Without that, a hub costs the square of its degree.
    SHORT_LIST = 128
    CREDIT = 10

_COUNTS = "kind length elements weight degree outside stamp subtree height ring absorber credit".split()
VERTEX = np.dtype(
    [("start", "i8"), *[(name, "i4") for name in _COUNTS], ("hash", "u4"), ("next_in_bucket", "i4")],
    align=True,
)


@cython.final
cdef class QuotientGraph:
    def __init__(self, node_t nodes, arc_t arcs):
        self.vertices = np.empty(nodes, VERTEX)
        self.links = np.empty(arcs + 1, NODE)
        self.cliques = np.empty(2 * arcs + 2 * <arc_t>nodes + 1, NODE)
        self.pivots = np.empty(nodes, NODE)
        self.buckets = np.empty(2 * <arc_t>nodes + 2, NODE)
        self.seen_by = np.empty(nodes, NODE)

    cdef node_t add(self, Kind kind, node_t weight) noexcept nogil:
        self.vertices[self.count] = Vertex(0, kind, 0, 0, weight, 0, 0, 0, 0, 0, self.count, NONE, 0, 0, NONE)
        self.seen_by[self.count] = NONE
        self.count += 1
        return self.count - 1

    cdef void begin(self, arc_t arcs) noexcept nogil:
        cdef node_t v
        cdef arc_t e
        cdef Vertex* vertex
        self.cliques_used = self.pivot_count = self.remaining = 0
        # The live elements never have more than `arcs` entries, so compaction frees half of this.
        self.cliques_limit = 2 * arcs + self.count
        for v in range(self.count):
            vertex = &self.vertices[v]
            self.remaining += vertex.weight
            for e in range(vertex.start, vertex.start + vertex.length):
                vertex.degree += self.vertices[self.links[e]].weight

    cdef node_t eliminate(self, node_t pivot) noexcept nogil:
        cdef Vertex* element = &self.vertices[pivot]
        cdef Vertex* vertex
        cdef arc_t e
        cdef node_t weight
        if self.cliques_used > self.cliques_limit:
            self._compact_cliques()
        if element.credit:
            self._refresh(element, pivot)
        self._gather(pivot)
        self._measure_overlaps(pivot)
        for e in range(element.start, element.start + element.length):
            if self.vertices[self.cliques[e]].credit == 0:
                self._prune(self.cliques[e], pivot)
        self._merge_twins(element)
        weight, element.weight = element.weight, 0
        element.subtree += weight
        element.height += weight
        self.remaining -= weight
        for e in range(element.start, element.start + element.length):
            vertex = &self.vertices[self.cliques[e]]
            vertex.degree = min(<weight_t>vertex.outside + element.degree, self.remaining) - vertex.weight
            vertex.height = max(vertex.height, element.height)
        self.cliques_used = element.start + element.length
        return weight

    cdef void _gather(self, node_t pivot) noexcept nogil:
        """Make the pivot an element of all its neighbours, absorbing the elements it was in."""
        cdef Vertex* element = &self.vertices[pivot]
        cdef Vertex* other
        cdef arc_t e, f, end = self.cliques_used
        self.pivots[self.pivot_count] = pivot
        self.pivot_count += 1
        element.stamp = self.pivot_count
        element.degree = 0
        for e in range(element.start, element.start + element.elements):
            other = &self.vertices[self.links[e]]
            if other.kind == ELEMENT:
                for f in range(other.start, other.start + other.length):
                    end = enlist(self, element, self.cliques[f], end)
                absorb(element, pivot, other)
        for e in range(element.start + element.elements, element.start + element.length):
            end = enlist(self, element, self.links[e], end)
        element.kind = ELEMENT
        element.start = self.cliques_used
        element.length = <node_t>(end - element.start)

    cdef void _measure_overlaps(self, node_t pivot) noexcept nogil:
        """Set `outside` for every older element that meets the new one. Skipped hubs count as outside."""
        cdef Vertex* element = &self.vertices[pivot]
        cdef arc_t e, f, credit
        cdef Vertex* vertex
        cdef Vertex* other
        cdef node_t weight, stamp = element.stamp
        for e in range(element.start, element.start + element.length):
            vertex = &self.vertices[self.cliques[e]]
            credit = vertex.credit + CREDIT
            if vertex.length > SHORT_LIST + credit:
                vertex.credit = <node_t>credit
                vertex.outside = vertex.degree
                continue
            if vertex.credit:
                self._refresh(vertex, pivot)
            weight = vertex.weight
            self.work += 2 * <arc_t>vertex.length + 10
            for f in range(vertex.start, vertex.start + vertex.elements):
                other = &self.vertices[self.links[f]]
                other.outside = (other.outside if other.stamp == stamp else other.degree) - weight
                other.stamp = stamp

    cdef void _refresh(self, Vertex* vertex, node_t pivot) noexcept nogil:
        """Bring a stale list up to date, but leave the pivot out."""
        cdef arc_t e, first_variable = vertex.start, end = vertex.start
        cdef node_t u
        for e in range(vertex.start, vertex.start + vertex.length):
            u = self.links[e] = final_absorber(self, self.links[e])
            self.seen_by[u] = NONE
        for e in range(vertex.start, vertex.start + vertex.length):
            u = self.links[e]
            if u == pivot or self.vertices[u].kind == GONE or self.seen_by[u] == pivot:
                continue
            self.seen_by[u] = pivot
            self.links[end] = u
            if self.vertices[u].kind == ELEMENT:
                self.links[end] = self.links[first_variable]
                self.links[first_variable] = u
                first_variable += 1
            end += 1
        vertex.elements = <node_t>(first_variable - vertex.start)
        vertex.length = <node_t>(end - vertex.start)
        vertex.credit = 0

    cdef void _prune(self, node_t v, node_t pivot) noexcept nogil:
        """Replace by the new element whatever it covers in v's list, and weigh the rest."""
        cdef Vertex* vertex = &self.vertices[v]
        cdef Vertex* element = &self.vertices[pivot]
        cdef Vertex* other
        cdef arc_t e, first_variable, end = vertex.start
        cdef weight_t outside = 0
        cdef uint32_t total = 0
        cdef node_t u, keep, stamp = element.stamp
        for e in range(vertex.start, vertex.start + vertex.elements):
            u = self.links[e]
            other = &self.vertices[u]
            if other.kind != ELEMENT:
                continue
            if other.outside == 0:
                absorb(element, pivot, other)
                continue
            outside += other.outside
            total += u
            self.links[end] = u
            end += 1
        first_variable = end
        for e in range(vertex.start + vertex.elements, vertex.start + vertex.length):
            u = self.links[e]
            other = &self.vertices[u]
            keep = (other.weight != 0) & (other.stamp != stamp)
            outside += other.weight & -keep
            total += u & -keep
            self.links[end] = u
            end += keep
        if outside == 0 and vertex.kind == FREE:
            element.degree -= vertex.weight
            self._merge(v, pivot)
            return
        # There is room: v has lost the pivot, or an element that held the pivot.
        self.links[end] = self.links[first_variable]
        self.links[first_variable] = pivot
        vertex.elements = <node_t>(first_variable + 1 - vertex.start)
        vertex.length = <node_t>(end + 1 - vertex.start)
        vertex.outside = min(outside, vertex.degree)
        vertex.hash = total

    cdef void _merge_twins(self, Vertex* element) noexcept nogil:
        """Merge the element's variables that have equal lists, and drop from its list those that are gone."""
        cdef arc_t e, end = element.start, size = 2
        cdef node_t u, v
        cdef Vertex* vertex
        while size < element.length:
            size *= 2
        for e in range(size):
            self.buckets[e] = NONE
        for e in range(element.start, element.start + element.length):
            v = self.cliques[e]
            vertex = &self.vertices[v]
            if vertex.kind == GONE:
                continue
            if vertex.credit:
                self.cliques[end] = v
                end += 1
                continue
            u = vertex.next_in_bucket = self.buckets[vertex.hash & (size - 1)]
            while u != NONE and not (self.vertices[u].hash == vertex.hash and self._same_lists(u, v)):
                u = self.vertices[u].next_in_bucket
            if u == NONE:
                self.buckets[vertex.hash & (size - 1)] = self.cliques[end] = v
                end += 1
            else:
                self._merge(v, u)
        element.length = <node_t>(end - element.start)

    cdef bint _same_lists(self, node_t u, node_t v) noexcept nogil:
        cdef Vertex* first = &self.vertices[u]
        cdef Vertex* second = &self.vertices[v]
        cdef arc_t e
        if first.kind != second.kind or first.length != second.length:
            return False
        for e in range(second.start, second.start + second.length):
            self.seen_by[self.links[e]] = NONE
        for e in range(first.start, first.start + first.length):
            self.seen_by[self.links[e]] = u
        for e in range(second.start, second.start + second.length):
            if self.seen_by[self.links[e]] != u:
                return False
        return True

    cdef void _merge(self, node_t v, node_t into) noexcept nogil:
        cdef Vertex* vertex = &self.vertices[v]
        cdef Vertex* keeper = &self.vertices[into]
        keeper.weight += vertex.weight
        keeper.height = max(keeper.height, vertex.height - 1)  # the keeper goes first
        keeper.ring, vertex.ring = vertex.ring, keeper.ring
        vertex.weight = 0
        vertex.kind = GONE

    cdef void _compact_cliques(self) noexcept nogil:
        cdef node_t i
        cdef arc_t e
        cdef Vertex* element
        self.cliques_used = 0
        for i in range(self.pivot_count):
            element = &self.vertices[self.pivots[i]]
            if element.kind == ELEMENT:
                for e in range(element.length):
                    self.cliques[self.cliques_used + e] = self.cliques[element.start + e]
                element.start = self.cliques_used
                self.cliques_used += element.length


cdef inline void absorb(Vertex* element, node_t pivot, Vertex* older) noexcept nogil:
    older.kind = GONE
    older.absorber = pivot
    element.subtree += older.subtree


cdef inline node_t final_absorber(QuotientGraph graph, node_t v) noexcept nogil:
    """v itself if it was not absorbed. Halves the path."""
    cdef node_t above
    while graph.vertices[v].absorber != NONE:
        above = graph.vertices[graph.vertices[v].absorber].absorber
        if above != NONE:
            graph.vertices[v].absorber = above
        v = graph.vertices[v].absorber
    return v


cdef inline arc_t enlist(QuotientGraph graph, Vertex* element, node_t v, arc_t end) noexcept nogil:
    """Append v to the element's list unless it is there or is no variable; return the list's end."""
    cdef Vertex* vertex = &graph.vertices[v]
    cdef node_t new = (vertex.weight != 0) & (vertex.stamp != element.stamp)
    graph.cliques[end] = v
    vertex.stamp = element.stamp if new else vertex.stamp
    element.degree += vertex.weight & -new
    return end + new
