"""The control groups by which a container or a batch system limits this process on Linux."""

import os
from collections.abc import Iterator

MEMBERSHIPS = "/proc/self/cgroup"
MOUNTS = "/proc/self/mountinfo"
UNIFIED = ""  # version 2 has one hierarchy, which names no controller


def memory_limits() -> Iterator[int]:
    """In bytes, one for each group that sets a limit."""
    for folder in _groups("memory"):
        yield from _numbers(folder, "memory.max") or _numbers(folder, "memory.limit_in_bytes")


def cpu_limits() -> Iterator[float]:
    """In cores, one for each group that sets a quota."""
    for folder in _groups("cpu"):
        match _numbers(folder, "cpu.max") or _numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            case [quota, period]:
                yield quota / period


def _groups(controller: str) -> Iterator[str]:
    """The folders of this process's groups and of their ancestors, whose limits bind it too."""
    memberships = {
        name: fields[2]
        for fields in (line.split(":", 2) for line in _text(MEMBERSHIPS).splitlines())
        if len(fields) == 3
        for name in fields[1].split(",")
    }
    for mount in _text(MOUNTS).splitlines():
        match mount.split(" "):
            case [_, _, _, root, top, *_, "-", "cgroup2", _, _]:
                group = memberships.get(UNIFIED)
            case [_, _, _, root, top, *_, "-", "cgroup", _, options] if controller in options.split(","):
                group = memberships.get(controller)
            case _:
                continue
        # A container may mount its own group as the top, or see no path from there to itself.
        steps = os.path.relpath(group or root, root).split("/")
        for depth in range(1 if steps[0] in (".", "..") else len(steps) + 1):
            yield os.path.join(top, *steps[:depth])


def _numbers(folder: str, *files: str) -> list[int]:
    """Empty where a file is missing or sets no limit, which is spelled "max" or -1."""
    words = [word for file in files for word in _text(os.path.join(folder, file)).split()]
    return [int(word) for word in words] if all(word.isdecimal() for word in words) else []


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
