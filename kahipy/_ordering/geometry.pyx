"""Whether a graph spreads like a surface or a solid. Dissection beats any greedy order of such a graph."""

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t, node_t
from kahipy._core.workspace cimport Workspace

from math import log

import numpy as np

# The powers of the radius with which a ball may grow. Below lie bands, and above graphs with shortcuts.
DIMENSIONS = 1.5, 3.8
LEAST_RADIUS = 8  # a smaller ball shows only the stencil
WIDEST_LEVEL = 0.1  # of the nodes; a wider one is the mark of hubs or of a random part
LONGEST_TAIL = 3  # nine tenths of the nodes lie within this many times the radius that holds half


def is_spatial(Csr graph not None, node_t free, Workspace workspace not None):
    """Judged by the balls around one of the nodes below `free`, on every scale up to half of these."""
    balls = ball_sizes(graph, free, workspace)
    radius, reach = np.searchsorted(balls, [0.5 * free, 0.9 * free]).tolist()
    if reach == len(balls) or reach > LONGEST_TAIL * radius or np.diff(balls, prepend=0).max() > WIDEST_LEVEL * free:
        return False
    radii = [radius >> shift for shift in range(32) if radius >> shift >= LEAST_RADIUS]
    powers = [log(balls[r] / balls[r // 2], (r + 0.5) / (r // 2 + 0.5)) for r in radii]
    return bool(powers) and DIMENSIONS[0] < min(powers) and max(powers) < DIMENSIONS[1]


cdef ball_sizes(Csr graph, node_t free, Workspace workspace):
    cdef node_t u, v, head = 0, tail = 1, levels = 0
    cdef arc_t e
    with nogil:
        workspace.marks.clear()
        workspace.nodes[0] = free // 2
        workspace.marks.add(free // 2)
        while head < tail:
            workspace.sums[levels] = tail
            while head < workspace.sums[levels]:
                v = workspace.nodes[head]
                head += 1
                for e in range(graph.xadj[v], graph.xadj[v + 1]):
                    u = workspace.nodes[tail] = graph.adjncy[e]
                    tail += workspace.marks.add(u) & (u < free)
            levels += 1
    return np.array(workspace.sums[:levels])
