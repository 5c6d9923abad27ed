from libc.math cimport INFINITY, fabs

from kahipy._core.separator cimport Separator


cdef struct Price:
    # Surcharges for imbalance. Up to a constant, a separator costs its weight over the product of the
    # blocks' shares if `product` is 1, and its weight over the smaller share if `minimum` is 1.
    double product
    double minimum


cdef inline double priced_weight(Separator separator, Price price) noexcept nogil:
    cdef double left = separator.weights[0], right = separator.weights[1], gap = fabs(left - right)
    if left * right == 0:
        return INFINITY
    cdef double surcharge = gap * (price.product * gap + 2 * price.minimum * max(left, right))
    return separator.weight() * (1 + surcharge / (4 * left * right))
