"""Nested dissection of a domain by one thread, without the GIL. Only its cycles use the other threads."""

cimport cython
from libc.math cimport INFINITY, sqrt
from libc.stdint cimport uint64_t

from kahipy._core.random cimport Random, scramble
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._ordering.elimination cimport ANY_HEIGHT, HEIGHT, UNORDERED, Domain, Elimination
from kahipy._ordering.greedy cimport Greedy, Rule
from kahipy._ordering.splitter cimport Splitter

import numpy as np

cdef enum:
    MAX_DEPTH = 200  # a deeper domain is a leaf, whatever its size, so the recursion fits any stack
    RECOVERY = 2  # what the revisions above may yet take off a height
    # Above this mean degree at the end of an arc, coarse graphs stay dense, and a domain gets fewer tries.
    CROWDED = 30


cdef packed struct Revision:
    double share
    int rule
    node_t most_nodes
    int period


REVISION = np.dtype("f8,i4,i4,i4")


cdef struct Goal:
    # For the objective HEIGHT, where only the tallest piece counts.
    node_t enough  # a lower tree gains nothing
    node_t most  # a taller one is of no use, and may be left unfinished


cdef Goal NO_GOAL = Goal(0, ANY_HEIGHT)


@cython.final
cdef class Dissector:
    """See OrderingPreset for the settings. Python passes a domain as a tuple.

    Each separator's seed comes from its domain's position, so no result depends on who computes it.
    What orders a domain returns the height that it would have without revisions, its plain height.
    """

    cdef Workspace workspace
    cdef readonly Elimination elimination
    cdef readonly Greedy greedy
    cdef Splitter splitter
    cdef uint64_t seed
    cdef uint64_t run  # tells the dissections of one domain apart
    cdef int chosen  # the attempt that found the splitter's separator
    cdef node_t leaf_nodes
    cdef int tries, top_tries
    cdef double stretch, loan
    cdef int[::1] leaf_rules
    cdef Revision[::1] revisions

    def __init__(self, Workspace workspace not None, Elimination elimination not None, preset, seed):
        """The workspace needs room for one more node: the searches write a node before they know it is new."""
        self.workspace = workspace
        self.seed = Random(seed).state
        self.elimination = elimination
        if elimination.free <= preset.leaf_nodes:  # building the methods would take longer than the order
            preset = preset._replace(methods=preset.methods[:1])
        self.splitter = Splitter(self.workspace, elimination, preset)
        self.greedy = Greedy(self.workspace, elimination.graph, preset.patience)
        self.leaf_nodes = max(preset.leaf_nodes, int(preset.leaf_share * elimination.free))
        self.tries, self.top_tries = preset.tries, preset.top_tries
        self.stretch, self.loan = preset.stretch, preset.loan
        self.leaf_rules = np.array(preset.leaf_rules, np.intc)
        self.revisions = np.array(list(preset.revisions), REVISION)

    def attempts(self, domain):
        """How many separators a domain gets to choose from; 0 for a leaf."""
        return self._attempts(as_domain(domain))

    def propose(self, domain, attempts):
        """The rating, attempt and labels of the best separator of a range of attempts, or an infinite rating."""
        cdef Domain whole = as_domain(domain)
        cdef int first = attempts.start, end = attempts.stop, step = attempts.step
        with nogil:
            self._find_separator(whole, first, end, step)
        return self.splitter.rating, self.chosen, np.array(self.splitter.labels[: whole.end - whole.start])

    def divide(self, domain, const block_t[::1] labels=None):
        """Sort a domain into connected pieces and a proposed separator, and return the pieces."""
        cdef Domain pieces, whole = as_domain(domain)
        with nogil:
            if labels is None or self.splitter.domain.start != whole.start or self.splitter.domain.end != whole.end:
                self.splitter.load(whole)
            if labels is not None:
                self.splitter.labels[: whole.end - whole.start] = labels
            pieces = self.splitter.divide()
            self.splitter.domain.end = whole.start  # its nodes have moved, so it is no longer loaded
        return pieces.start, pieces.end, pieces.depth, pieces.above

    def order_pieces(self, domain):
        cdef Domain pieces = as_domain(domain)
        cdef node_t height
        with nogil:
            height = self._order_pieces(pieces, NO_GOAL)
        return height

    def order_leaf(self, domain):
        cdef Domain leaf = as_domain(domain)
        cdef node_t height
        with nogil:
            height = self._order_leaf(leaf)
        return height

    def finish(self, domain, node_t plain_height):
        cdef Domain whole = as_domain(domain)
        with nogil:
            plain_height = self._finish(whole, plain_height)
        return plain_height

    def reorder(self, domain, uint64_t run, node_t enough, node_t most):
        """Order a connected domain from scratch. False if it was left unfinished; see Goal."""
        cdef Domain whole = as_domain(domain)
        cdef node_t at, height
        with nogil:
            self.run = run
            for at in range(whole.start, whole.end):
                self.elimination.columns[self.elimination.order[at]].subtree = UNORDERED
            height = self._order(whole, Goal(enough, most))
        return height != ANY_HEIGHT and not self.workspace.poll()

    cdef node_t _order_pieces(self, Domain pieces, Goal goal) except -1 nogil:
        """The largest goes first. It is likely the tallest, and the others need only match it."""
        cdef Domain piece = pieces, largest = pieces
        largest.end = piece.end = pieces.start
        while piece.end < pieces.end:
            piece.start, piece.end = piece.end, self.elimination.piece_end[piece.end]
            if piece.end - piece.start > largest.end - largest.start:
                largest = piece
        cdef node_t height = self._order(largest, goal)
        piece.end = pieces.start
        while piece.end < pieces.end and height != ANY_HEIGHT and not self.workspace.stopped():
            if piece.end == largest.start:
                piece.end = largest.end
            else:
                piece.start, piece.end = piece.end, self.elimination.piece_end[piece.end]
                height = max(height, self._order(piece, Goal(max(goal.enough, height), goal.most)))
        return height

    cdef node_t _order(self, Domain domain, Goal goal) except -1 nogil:
        cdef bint for_height = self.elimination.objective == HEIGHT
        if for_height and goal.enough > 0:
            if self.greedy.improve(self.elimination, domain, 0, <Rule>self.leaf_rules[0], goal.enough):
                return self.elimination.height(domain.start, domain.end)
        if not self._find_separator(domain, 0, self._attempts(domain), 1):
            return self._order_leaf(domain)
        cdef Domain pieces = self.splitter.divide()
        cdef node_t separator = pieces.above - domain.above
        cdef node_t height = self._order_pieces(pieces, Goal(goal.enough - separator, goal.most - separator))
        if height == ANY_HEIGHT:
            return height
        height = self._finish(domain, height + separator)
        return ANY_HEIGHT if for_height and height - RECOVERY > goal.most else height

    cdef int _find_separator(self, Domain domain, int first, int attempts, int step) except -1 nogil:
        """Make every `step`th attempt from `first`, below `attempts`. Returns whether there is a separator."""
        cdef int attempt = first
        cdef bint exact = self.elimination.objective == HEIGHT and domain.end - domain.start > 2
        if not (attempts or exact):
            return False
        self.splitter.load(domain)
        self.chosen = first
        if exact and self.splitter.separate_tree():
            return True
        while attempt < attempts:
            if self._separate(attempt):
                self.chosen = attempt
            attempt += step
        return self.splitter.rating < INFINITY

    cdef int _attempts(self, Domain domain) noexcept nogil:
        cdef node_t at, nodes = domain.end - domain.start
        if nodes <= self.leaf_nodes or domain.depth >= MAX_DEPTH:
            return 0
        if nodes < domain.above:  # the halo, which no separator sees, decides the cost
            return 1
        cdef double degree, arcs = 0, squares = 0, share = <double>nodes / self.elimination.free
        for at in range(domain.start, domain.end):
            degree = self.elimination.graph.degree(self.elimination.order[at])
            arcs += degree
            squares += degree * degree
        cdef double tries = max(self.top_tries * sqrt(share), self.tries)
        return max(<int>(0.5 + tries * sqrt(min(CROWDED * arcs / max(squares, 1), 1))), min(self.tries, 2))

    cdef int _separate(self, int attempt) except -1 nogil:
        cdef uint64_t position = <uint64_t>self.splitter.domain.start << 32 | self.splitter.domain.end
        self.workspace.rng.state = scramble(scramble(self.seed + position) + (self.run << 16 | attempt))
        return self.splitter.separate(attempt)

    cdef node_t _order_leaf(self, Domain domain) noexcept nogil:
        cdef int i
        for i in range(self.leaf_rules.shape[0]):
            self.greedy.improve(self.elimination, domain, 0, <Rule>self.leaf_rules[i], ANY_HEIGHT)
        return self.elimination.height(domain.start, domain.end)

    cdef node_t _finish(self, Domain domain, node_t plain_height) noexcept nogil:
        """Order the separator of a domain whose pieces are ordered, then try the revisions."""
        cdef int i
        cdef node_t at, cutoff, weight = 0
        cdef double ceiling = min(self.stretch * plain_height + self.loan * domain.above, ANY_HEIGHT)
        cdef Revision revision
        self.greedy.improve(self.elimination, domain, UNORDERED - 1, <Rule>self.leaf_rules[0], ANY_HEIGHT)
        for at in range(domain.start, domain.end):
            weight += self.elimination.graph.node_weights[self.elimination.order[at]]
        for i in range(self.revisions.shape[0]):
            revision = self.revisions[i]
            if domain.end - domain.start <= revision.most_nodes and domain.depth % revision.period == 0:
                cutoff = <node_t>(revision.share * weight)
                self.greedy.improve(self.elimination, domain, cutoff, <Rule>revision.rule, <node_t>ceiling)
        if self.elimination.objective == HEIGHT:
            return self.elimination.height(domain.start, domain.end)
        return plain_height


cdef Domain as_domain(domain) except *:
    return Domain(domain[0], domain[1], domain[2], domain[3])
