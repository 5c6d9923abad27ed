# Numbering the distinct ids of a short list, in a table that stays in the cache however large the graph is.

from libc.stdint cimport uint32_t

from kahipy._core.typedefs cimport node_t


cdef struct Entry:
    node_t id
    uint32_t ticket  # `base` plus its number. Each list has a higher base, so no entry needs clearing.


cdef struct Distinct:
    # Workspace.distinct begins one.
    Entry* table
    int shift
    uint32_t base
    uint32_t count


cdef inline node_t number_of(Distinct* ids, node_t id) noexcept nogil:
    # A new id gets the next number. The only branch is for a collision.
    cdef uint32_t slot = <uint32_t>id * 0x9E3779B1U >> ids.shift
    cdef uint32_t number = ids.table[slot].ticket - ids.base
    while <uint32_t>(ids.table[slot].id ^ id) & -<uint32_t>(number < ids.count):
        slot = (slot + 1) & (0xFFFFFFFFU >> ids.shift)
        number = ids.table[slot].ticket - ids.base
    number = min(number, ids.count)
    ids.count += number == ids.count
    ids.table[slot] = Entry(id, ids.base + number)
    return number


cdef inline node_t place_among(const node_t* items, node_t count, const node_t* places, node_t id) noexcept nogil:
    # The id's index in a list that is not empty, or `count`. Only the places of the list's items must be set. So
    # `places` is never cleared, and threads with disjoint lists can share it.
    cdef node_t place = <node_t>min(<uint32_t>places[id], <uint32_t>count - 1)
    return place if items[place] == id else count
