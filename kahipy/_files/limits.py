"""How large a graph may be. Readers ask here before they allocate."""

import os

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import InputError
from kahipy._files import cgroups

MOST_NODES = 2**30 - 1
MOST_EDGES = 2**31 - 1
MOST_WEIGHT = 2**60 - 1
# Less than any search needs, so that no graph is refused that could have been separated.
BYTES_PER_NODE, BYTES_PER_EDGE = 64, 16
# Any machine has this much, so small inputs skip the look at the system.
ALWAYS_AVAILABLE = 2**26


class TooLarge(InputError):
    """Raised without a place; a reader of files adds it."""


def check_size(nodes: int, edges: int) -> None:
    for count, most, what in ((nodes, MOST_NODES, "nodes"), (edges, MOST_EDGES, "edges")):
        if count > most:
            raise TooLarge(f"{count} {what} are more than the limit of {most}.")
    graph = f"a graph of {nodes} nodes" + (f" and {edges} edges" if edges else "")
    check_memory(nodes * BYTES_PER_NODE + edges * BYTES_PER_EDGE, graph)


def check_memory(needed: int, what: str) -> None:
    if needed > ALWAYS_AVAILABLE and needed > (limit := memory_limit()):
        raise TooLarge(
            f"{what} needs at least {needed / 1e9:.1f} GB of memory, "
            f"and this process can have {limit / 1e9:.1f} GB."
        )


def check_total_weight(weights: NDArray[np.int64]) -> None:
    """For weights that are at least 0. The rough sum comes first, as the exact one could wrap around."""
    if weights.sum(dtype=np.float64) > 2 * MOST_WEIGHT or weights.sum() > MOST_WEIGHT:
        raise TooLarge("the node weights sum to 2^60 or more, which is over the limit. Scale them down.")


def memory_limit() -> int:
    """The least of the machine's memory, its control groups' and `ulimit -v` and `-d`, in bytes."""
    import resource

    ulimits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    machine = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min([machine, *cgroups.memory_limits(), *(ulimits - {resource.RLIM_INFINITY})])
