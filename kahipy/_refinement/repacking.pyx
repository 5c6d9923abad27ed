"""For many small blocks: anneal the components under the block limit, and only then pack them."""

cimport cython

from kahipy._core.separator cimport Separator
from kahipy._refinement.components cimport ComponentRefiner

import numpy as np

from kahipy._core.dtypes import BLOCK
from kahipy._refinement.dismantling import Dismantler

cdef double MOST_HEAT = 4  # dense graphs must melt to change their pieces


@cython.final
cdef class Repacking(ComponentRefiner):
    """It knows nothing of fixed nodes or connected blocks."""

    cdef int refine(self, Separator separator) except -1 nogil:
        self.before = separator.cost()
        with gil:
            dismantler = Dismantler(self.workspace, separator.graph, separator.limits.maximum[0])
            start = (separator.label_array() == separator.k).astype(BLOCK)
            heat = 1 + (MOST_HEAT - 1) * self.workspace.rng.uniform()
            self.forest.open(separator)
            np.negative(dismantler.improved(start, self.allowance, heat), out=np.asarray(self.forest.parent))
        self.forest.grow(separator.graph)
        return self.settle(separator)
