"""Which code ran, and on what."""

import hashlib
import os
import platform
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# What can change a measurement. Docs, tests, reports and results cannot.
MEASURED = ("kahipy", "setup.py", "benchmarks/checker.py", "benchmarks/tools")
DIRTY = "+"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def machine() -> str:
    """Runs are compared only when this is equal, so it holds nothing that an update would change."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"{model[1] if model else platform.machine()}, {cores()} cores"


def system() -> str:
    gibibytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{gibibytes:.0f} GiB, {platform.system()}, Python {platform.python_version()}"


def commit(root: Path = ROOT) -> str:
    """The last commit to the measured code. Uncommitted changes add a plus and their digest."""

    def git(*words: str) -> bytes:
        command = ["git", *words, "--", *MEASURED]
        return subprocess.run(command, cwd=root, capture_output=True, check=True).stdout

    try:
        last = git("log", "-1", "--format=%H").decode()[:10] or "unknown"
        changes = git("status", "--porcelain") + git("diff", "HEAD")
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return last + (DIRTY + hashlib.sha256(changes).hexdigest()[:4] if changes else "")


def is_committed(name: str) -> bool:
    return DIRTY not in name and name != "unknown"


def stale_modules() -> list[Path]:
    """Cython sources newer than their compiled module, whose runs would be credited to the wrong code."""
    stale = []
    for source in sorted((ROOT / "kahipy").rglob("*.pyx")):
        modules = source.parent.glob(f"{source.stem}.*.so")
        if all(module.stat().st_mtime < source.stat().st_mtime for module in modules):
            stale.append(source.relative_to(ROOT))
    return stale
