"""The base of all refiners."""


cdef class Refiner:
    """On its own, the refiner that does nothing."""

    # A local refiner may be given an Excerpt in place of the whole separator. It needs a band of about
    # this many nodes per separator node. 0: it is not local.
    reach = 0

    def __init__(self, Workspace workspace not None):
        self.workspace = workspace

    def __call__(self, Separator separator not None):
        with nogil:
            self.run(separator)

    cdef int refine(self, Separator separator) except -1 nogil:
        return 0

    cdef int run(self, Separator separator) except -1 nogil:
        self.refine(separator)
        if self.successor is not None:
            self.successor.run(separator)
        return 0
