"""How many islands a machine can run at once."""

import math
import os
from contextlib import suppress
from pathlib import Path

CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def allowed_cores() -> set[int]:
    """The cores that this process may run on."""
    return set(os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1))


def usable_cores(cores: set[int] | None = None) -> int:
    """How many of these cores, by default the allowed ones, a container's quota lets work at once."""
    count = len(cores or allowed_cores())
    with suppress(OSError, ValueError):
        quota, period = map(int, CPU_QUOTA.read_text().split())
        return min(count, math.ceil(quota / period))
    return count
