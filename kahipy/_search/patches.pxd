from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t


# Give nodes[:count] these labels, if the separator stays valid and costs less, or with `ties` no more.
cdef bint try_labels(
    Separator separator, const node_t[::1] nodes, const block_t[::1] labels, node_t count, bint ties
) noexcept nogil
