"""How many islands a machine can run at once."""

import math
import os

from kahipy._files import cgroups


def allowed_cores() -> set[int]:
    """The cores that this process may run on."""
    return set(os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1))


def usable_cores(cores: set[int] | None = None) -> int:
    """How many of these cores, by default the allowed ones, a container's quota lets work at once."""
    return min([len(cores or allowed_cores()), *map(math.ceil, cgroups.cpu_limits())])
