"""Run a command, and write its wall time and peak memory to a file: stopwatch.py FILE COMMAND...

A child's recorded peak starts from its parent's. So this parent is a process of its own that imports next to
nothing, not the harness, which may hold a graph of gigabytes.
"""

import os
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
    seconds = time.perf_counter() - start
    with open(sys.argv[1], "w") as report:
        print(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), file=report)
    code = os.waitstatus_to_exitcode(status)
    sys.exit(code if code >= 0 else f"killed by signal {-code}")
