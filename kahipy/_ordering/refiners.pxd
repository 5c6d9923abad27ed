from libc.math cimport INFINITY

from kahipy._core.separator cimport Separator


cdef inline double priced_weight(Separator separator, double price) noexcept nogil:
    # The weight with a surcharge for imbalance. At price 1 it is the weight over the product of the
    # blocks' shares, up to a constant.
    cdef double left = separator.weights[0], right = separator.weights[1]
    if left * right == 0:
        return INFINITY
    return separator.weight() * (1 + price * (left - right) * (left - right) / (4 * left * right))
