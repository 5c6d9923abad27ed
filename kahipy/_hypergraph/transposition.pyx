"""Turning lists inside out by counting, with a table of counts for each strip of rows."""

from libc.stdint cimport int64_t
from libc.string cimport memset

from kahipy._core.chunks cimport LEAST_CHUNK, Chunk, Chunks, split, split_into
from kahipy._core.typedefs cimport LARGE, arc_t
from kahipy._core.workspace cimport Body

import numpy as np

from kahipy._core.memory import room_to_fill

cdef enum:
    MOST_STRIPS = 6  # each costs as much as there are columns


cdef struct Plan:
    Lists rows
    Lists columns
    int strips
    uint32_t* counts  # per strip and column; later where its next row goes


cdef int transpose(Lists rows, Lists columns, Workspace workspace) except -1 nogil:
    cdef int strips = <int>min(workspace.threads, MOST_STRIPS, rows.first[rows.count] // (2 * LEAST_CHUNK))
    if strips > 1 or columns.count >= LARGE:
        return transpose_in_strips(Plan(rows, columns, max(strips, 1), NULL), workspace)
    workspace.fit(columns.count + 1)
    return follow(Plan(rows, columns, 1, <uint32_t*>&workspace.links[0]), workspace)


cdef int transpose_in_strips(Plan plan, Workspace workspace) except -1 with gil:
    cdef uint32_t[::1] counts = room_to_fill(plan.strips * <int64_t>plan.columns.count + 1, np.uint32)
    plan.counts = &counts[0]
    with nogil:
        return follow(plan, workspace)


cdef int follow(Plan plan, Workspace workspace) except -1 nogil:
    cdef Chunks strips, chunks
    split_into(&strips, plan.rows.count, plan.strips)
    plan.strips = strips.count
    split(&chunks, plan.columns.count, <int64_t>plan.columns.count * (plan.strips - 1))
    workspace.loop(&strips, <Body>count_strip, None, None, &plan)
    if chunks.count > 1:
        workspace.loop(&chunks, <Body>add_columns, None, None, &plan)
    workspace.loop(&chunks, <Body>place_columns, None, None, &plan)
    plan.columns.first[plan.columns.count] = plan.rows.first[plan.rows.count]
    workspace.loop(&strips, <Body>fill_strip, None, None, &plan)
    return 0


cdef int64_t count_strip(owner, subject, Chunk strip, Workspace lane) except -1 nogil:
    cdef Plan plan = (<Plan*>strip.data)[0]
    cdef uint32_t* counts = plan.counts + strip.index * <int64_t>plan.columns.count
    cdef arc_t at
    memset(counts, 0, plan.columns.count * sizeof(uint32_t))
    for at in range(plan.rows.first[strip.first], plan.rows.first[strip.last]):
        counts[plan.rows.items[at]] += 1
    return 0


cdef int64_t add_columns(owner, subject, Chunk chunk, Workspace lane) except -1 nogil:
    cdef Plan plan = (<Plan*>chunk.data)[0]
    cdef int64_t strip, total = 0
    cdef node_t column
    for strip in range(plan.strips):
        for column in range(chunk.first, chunk.last):
            total += plan.counts[strip * plan.columns.count + column]
    return total


cdef int64_t place_columns(owner, subject, Chunk chunk, Workspace lane) except -1 nogil:
    cdef Plan plan = (<Plan*>chunk.data)[0]
    cdef int64_t strip
    cdef uint32_t count, end = <uint32_t>chunk.offset
    cdef node_t column
    for column in range(chunk.first, chunk.last):
        plan.columns.first[column] = end
        for strip in range(plan.strips):
            count = plan.counts[strip * plan.columns.count + column]
            plan.counts[strip * plan.columns.count + column] = end
            end += count
    return 0


cdef int64_t fill_strip(owner, subject, Chunk strip, Workspace lane) except -1 nogil:
    cdef Plan plan = (<Plan*>strip.data)[0]
    cdef uint32_t* places = plan.counts + strip.index * <int64_t>plan.columns.count
    cdef node_t row, column
    cdef arc_t at
    for row in range(strip.first, strip.last):
        for at in range(plan.rows.first[row], plan.rows.first[row + 1]):
            column = plan.rows.items[at]
            plan.columns.items[places[column]] = row
            places[column] += 1
    return 0
