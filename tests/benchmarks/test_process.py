import fcntl
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.process import ToolError, measure

MEBIBYTE = 2**20


def python(code):
    return [sys.executable, "-S", "-c", code]


def test_peak_memory_is_the_commands_own(tmp_path):
    ballast = np.ones(200 * MEBIBYTE, dtype=np.uint8)
    small, large = measure([python("print('hello')"), python(f"b'x' * {100 * MEBIBYTE}")], tmp_path, None)
    assert small.output == "hello\n"
    assert small.peak_bytes < 50 * MEBIBYTE and 100 * MEBIBYTE < large.peak_bytes < ballast.nbytes


@pytest.mark.parametrize(
    ("code", "complaint"),
    [("raise SystemExit('no luck')", "no luck"), ("import os; os.kill(os.getpid(), 9)", "signal 9")],
)
def test_a_failure_says_why(code, complaint, tmp_path):
    with pytest.raises(ToolError, match=complaint):
        measure([python(code)], tmp_path, None)


def test_a_timeout_ends_the_command(tmp_path):
    lock = tmp_path / "lock"
    holder = f"import fcntl, time; fcntl.flock(f := open({str(lock)!r}, 'w'), fcntl.LOCK_EX); time.sleep(60)"
    with pytest.raises(subprocess.TimeoutExpired):
        measure([python(holder)], tmp_path, 0.5)
    with lock.open("w") as stream:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
