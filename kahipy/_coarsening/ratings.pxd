from libc.math cimport log, sqrt

cdef enum Rating:
    EDGE_WEIGHT
    GEOMETRIC_DEGREE
    MAXIMUM_DEGREE
    LOGARITHMIC_DEGREE
    RATINGS  # their number


cdef inline double rate(Rating rating, double edge_weight, double degree_u, double degree_v) noexcept nogil:
    # How much an edge deserves contraction. Nodes of high degree are likely separator nodes, so
    # the degree ratings keep them apart.
    if rating == GEOMETRIC_DEGREE:
        return 1 / sqrt(degree_u * degree_v)
    if rating == MAXIMUM_DEGREE:
        return 1 / max(degree_u, degree_v)
    if rating == LOGARITHMIC_DEGREE:
        return 1 / log(1 + degree_u * degree_v)
    return edge_weight
