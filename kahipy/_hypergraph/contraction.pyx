"""Building the hypergraph of the clusters."""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from kahipy._core.chunks cimport Chunk, Chunks, add_to, split_rows
from kahipy._core.components cimport add_by_group
from kahipy._core.distinct cimport Distinct, number_of
from kahipy._core.random cimport scale_down, scramble
from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport NONE, arc_t, weight_t
from kahipy._core.workspace cimport Body
from kahipy._hypergraph.hypergraph cimport pin_t

cdef enum:
    # A chunk returns its nets and its pins as one number.
    NET = 32
cdef int64_t PINS = (1LL << NET) - 1


cdef int contract_hypergraph(Hypergraph fine, Hypergraph coarse, Workspace workspace) except -1 nogil:
    cdef Chunks chunks
    cdef node_t v
    coarse.total_weight, coarse.total_mass, coarse.price = fine.total_weight, fine.total_mass, fine.price
    add_by_group(fine.n, &fine.image[0], &fine.weights[0], &coarse.weights[0], workspace)
    for v in range(fine.n if fine.holds_fixed else 0):
        if fine.fixed[v] != NONE:
            coarse.fix(fine.image[v], fine.fixed[v])
    if fine.sheds:
        with gil:
            fine.is_bare, fine.incident, fine.first_net, fine.masses, fine.weights = True, None, None, None, None
    split_rows(&chunks, <const pin_t*>&fine.first_pin[0], fine.nets)
    if chunks.count == 1:
        coarse.reserve_nets(fine.nets, fine.size(), fine.has_costs)
        coarse.nets = <node_t>(workspace.loop(&chunks, <Body>write_nets, fine, coarse, <void*>coarse) >> NET)
    else:
        write_by_draft(fine, coarse, &chunks, workspace)
    if fine.sheds:
        with gil:
            fine.costs = fine.net_weights = None
    workspace.work += 4 * fine.size()
    return coarse.close(workspace, True)


cdef int write_by_draft(Hypergraph fine, Hypergraph coarse, Chunks* chunks, Workspace workspace) except -1 with gil:
    """A chunk cannot know where its nets begin. So chunks write them where the fine ones are, and then copy them."""
    cdef Hypergraph draft = Hypergraph(Limits(1))
    cdef int64_t total
    with nogil:
        draft.reserve_nets(fine.nets, fine.size(), fine.has_costs)
        total = workspace.loop(chunks, <Body>write_nets, fine, coarse, <void*>draft)
        coarse.reserve_nets(<node_t>(total >> NET), total & PINS, fine.has_costs)
        workspace.loop(chunks, <Body>copy_nets, fine, coarse, <void*>draft)
    return 0


cdef int64_t write_nets(Hypergraph fine, Hypergraph coarse, Chunk chunk, Workspace lane) except -1 nogil:
    return merge_nets(fine, coarse, <Hypergraph>chunk.data, chunk, lane)


cdef inline int64_t merge_nets(
    Hypergraph fine, Hypergraph coarse, Hypergraph target, Chunk chunk, Workspace lane
) except -1 nogil:
    """A net inside one cluster adds to its weight. The chunk's nets with the same pins become one."""
    cdef node_t v, net, twin, nets = 0, slots = (chunk.last - chunk.first) // 2 * 3 + 2
    cdef arc_t p, slot, start, end = fine.first_pin[chunk.first]
    cdef uint64_t hash
    cdef Distinct pins
    lane.fit(max(fine.n, slots))
    memset(&lane.links[0], NONE, slots * sizeof(node_t))
    for net in range(chunk.first, chunk.last):
        start, pins = end, lane.distinct(fine.net_size(net))
        for p in range(fine.first_pin[net], fine.first_pin[net + 1]):
            v = target.pins[start + pins.count] = fine.image[fine.pins[p]]
            number_of(&pins, v)
        end += pins.count
        if end - start == 1:
            add_to(&coarse.weights[target.pins[start]], fine.net_weights[net], chunk.is_shared)
            end = start
            continue
        # Equal hashes are trusted. A collision would mislead the search, but labels are read off the finest level.
        hash = 0
        for p in range(start, end):
            hash += scramble(target.pins[p] + 1)
        slot = scale_down(<uint32_t>hash, slots)
        while lane.links[slot] != NONE and <uint64_t>lane.sums[lane.links[slot]] != hash:
            slot = slot + 1 if slot + 1 < slots else 0
        if lane.links[slot] != NONE:
            twin = chunk.first + lane.links[slot]
            target.costs[twin] += fine.costs[net]
            if fine.has_costs:
                target.net_weights[twin] += fine.net_weights[net]
            end = start
            continue
        lane.links[slot], lane.sums[nets] = nets, <int64_t>hash
        twin = chunk.first + nets
        target.costs[twin], target.net_weights[twin] = fine.costs[net], fine.net_weights[net]
        target.first_pin[twin + 1] = <pin_t>end
        nets += 1
    return <int64_t>nets << NET | end - fine.first_pin[chunk.first]


cdef int64_t copy_nets(Hypergraph fine, Hypergraph coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i, first = <node_t>(chunk.offset >> NET), nets = <node_t>(chunk.size >> NET)
    cdef arc_t source = fine.first_pin[chunk.first], place = chunk.offset & PINS
    memcpy(&coarse.pins[place], &(<Hypergraph>chunk.data).pins[source], (chunk.size & PINS) * sizeof(node_t))
    memcpy(&coarse.costs[first], &(<Hypergraph>chunk.data).costs[chunk.first], nets * sizeof(weight_t))
    if fine.has_costs:
        memcpy(&coarse.net_weights[first], &(<Hypergraph>chunk.data).net_weights[chunk.first], nets * sizeof(weight_t))
    for i in range(1, nets + 1):
        coarse.first_pin[first + i] = <pin_t>((<Hypergraph>chunk.data).first_pin[chunk.first + i] + place - source)
    return 0
