"""Which code ran, and on what."""

import hashlib
import os
import platform
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def machine() -> str:
    """Runs are compared only when this is equal, so it holds nothing that an update would change."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def system() -> str:
    gibibytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{gibibytes:.0f} GiB, {platform.system()}, Python {platform.python_version()}"


def commit() -> str:
    """The checkout's commit, with a plus if the package differs from it."""
    try:
        head, changes = (
            subprocess.run(["git", *words], cwd=ROOT, capture_output=True, text=True, check=True).stdout
            for words in (
                ["rev-parse", "--short=10", "HEAD"],
                ["status", "--porcelain", "kahipy", "setup.py"],
            )
        )
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return head.strip() + ("+" if changes else "")


def source_digest() -> str:
    """Changes with the package's code, but not with a commit that touches only docs or results."""
    sources = sorted(path for path in (ROOT / "kahipy").rglob("*") if path.suffix in (".py", ".pyx", ".pxd"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in [*sources, ROOT / "setup.py"])).hexdigest()[
        :10
    ]


def stale_modules() -> list[Path]:
    """Cython sources newer than their compiled module, whose runs would be credited to the wrong code."""
    stale = []
    for source in sorted((ROOT / "kahipy").rglob("*.pyx")):
        modules = source.parent.glob(f"{source.stem}.*.so")
        if all(module.stat().st_mtime < source.stat().st_mtime for module in modules):
            stale.append(source.relative_to(ROOT))
    return stale
