"""Nested dissection of a domain by one thread, without the GIL."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from kahipy._core.random cimport Random, scramble
from kahipy._core.stop cimport Stop
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._ordering.elimination cimport UNORDERED, Domain, Elimination
from kahipy._ordering.greedy cimport Greedy, Rule
from kahipy._ordering.splitter cimport Splitter

import numpy as np

cdef enum:
    MAX_DEPTH = 200  # a deeper domain is a leaf, whatever its size, so the recursion fits any stack


cdef packed struct Revision:
    double share
    int rule
    node_t most_nodes
    int period


@cython.final
cdef class Dissector:
    """See OrderingPreset for the settings. Python passes a domain as (start, end, depth).

    Each separator's seed comes from its domain's position, so no result depends on who computes it.
    """

    cdef Workspace workspace
    cdef Elimination elimination
    cdef Elimination best_run
    cdef Splitter splitter
    cdef readonly Greedy greedy
    cdef uint64_t seed
    cdef int run  # counts the repeats of a domain from 1; 0 outside them
    cdef node_t leaf_nodes, top_nodes, repeated_nodes
    cdef int tries, top_tries, repeats
    cdef int[::1] leaf_rules
    cdef Revision[::1] revisions

    def __init__(self, Elimination elimination not None, preset, seed, Stop stop not None):
        # One more than the nodes: the breadth-first searches write a node before they know it is new.
        self.workspace = Workspace(elimination.graph.n + 1, 2, Random(seed), stop)
        self.seed = self.workspace.rng.state
        self.elimination = elimination
        self.best_run = Elimination(elimination.graph) if preset.repeated_nodes else None
        self.splitter = Splitter(self.workspace, elimination, preset)
        self.greedy = Greedy(self.workspace, elimination.graph)
        self.leaf_nodes, self.tries = preset.leaf_nodes, preset.tries
        self.top_nodes, self.top_tries = int(preset.top_share * elimination.graph.n), preset.top_tries
        self.repeated_nodes, self.repeats = preset.repeated_nodes, preset.repeats
        self.leaf_rules = np.array(preset.leaf_rules, np.intc)
        self.revisions = np.array(list(preset.revisions), "f8,i4,i4,i4")

    def attempts(self, node_t start, node_t end, int depth):
        """How many separators a domain gets to choose from; 0 for a leaf."""
        return self._attempts(Domain(start, end, depth))

    def propose(self, node_t start, node_t end, int depth, int attempt):
        """The rating and the labels of one separator. The rating is infinite if a side is empty."""
        with nogil:
            self.splitter.load(Domain(start, end, depth))
            self._separate(attempt)
        return self.splitter.rating, np.array(self.splitter.labels[: end - start])

    def divide(self, node_t start, node_t end, int depth, const block_t[::1] labels=None):
        """Sort a domain into connected pieces and a proposed separator, and return where that starts."""
        cdef node_t middle
        with nogil:
            self.splitter.load(Domain(start, end, depth))
            if labels is not None:
                self.splitter.labels[: end - start] = labels
            middle = self.splitter.divide()
        return middle

    def order_pieces(self, node_t start, node_t end, int depth):
        with nogil:
            self._order_pieces(Domain(start, end, depth))

    def order_leaf(self, node_t start, node_t end, int depth):
        with nogil:
            self._order_leaf(Domain(start, end, depth))

    def finish(self, node_t start, node_t end, int depth):
        with nogil:
            self._finish(Domain(start, end, depth))

    cdef int _order_pieces(self, Domain pieces) except -1 nogil:
        cdef Domain piece = Domain(pieces.start, pieces.start, pieces.depth)
        while piece.end < pieces.end and not self.workspace.stopped():
            piece.start, piece.end = piece.end, self.elimination.piece_end[piece.end]
            if self.run == 0 and self.leaf_nodes < piece.end - piece.start <= self.repeated_nodes:
                self._order_repeatedly(piece)
            else:
                self._order(piece)
        return 0

    cdef int _order_repeatedly(self, Domain domain) except -1 nogil:
        """Keep the cheapest of several whole dissections."""
        cdef int run
        cdef node_t at
        for run in range(1, self.repeats + 1):
            self.run = run
            for at in range(domain.start, domain.end):
                self.elimination.subtree[self.elimination.order[at]] = UNORDERED
            self._order(domain)
            if run == 1 or self.elimination.cost(domain) < self.best_run.cost(domain):
                self.best_run.copy(self.elimination, domain)
        self.elimination.copy(self.best_run, domain)
        self.run = 0
        return 0

    cdef int _order(self, Domain domain) except -1 nogil:
        cdef int attempt, attempts = self._attempts(domain)
        if attempts:
            self.splitter.load(domain)
        for attempt in range(attempts):
            self._separate(attempt)
        if attempts and self.splitter.rating < INFINITY:
            self._order_pieces(Domain(domain.start, self.splitter.divide(), domain.depth + 1))
            self._finish(domain)
        else:
            self._order_leaf(domain)
        return 0

    cdef int _attempts(self, Domain domain) noexcept nogil:
        cdef node_t nodes = domain.end - domain.start
        if nodes <= self.leaf_nodes or domain.depth >= MAX_DEPTH:
            return 0
        return self.top_tries if nodes > self.top_nodes and self.run == 0 else self.tries

    cdef int _separate(self, int attempt) except -1 nogil:
        cdef uint64_t position = <uint64_t>self.splitter.domain.start << 32 | self.splitter.domain.end
        self.workspace.rng.state = scramble(scramble(self.seed + position) + (self.run << 16 | attempt))
        return self.splitter.separate(attempt + self.run)

    cdef void _order_leaf(self, Domain domain) noexcept nogil:
        cdef int i
        for i in range(self.leaf_rules.shape[0]):
            self.greedy.improve(self.elimination, domain, 0, <Rule>self.leaf_rules[i])

    cdef void _finish(self, Domain domain) noexcept nogil:
        """Order the separator of a domain whose pieces are ordered, then try the revisions."""
        cdef int i
        cdef node_t at, cutoff
        cdef weight_t weight = 0
        cdef Revision revision
        self.greedy.improve(self.elimination, domain, UNORDERED - 1, <Rule>self.leaf_rules[0])
        for at in range(domain.start, domain.end):
            weight += self.elimination.graph.node_weights[self.elimination.order[at]]
        for i in range(self.revisions.shape[0]):
            revision = self.revisions[i]
            if domain.end - domain.start <= revision.most_nodes and domain.depth % revision.period == 0:
                cutoff = <node_t>(revision.share * weight)
                self.greedy.improve(self.elimination, domain, cutoff, <Rule>revision.rule)
