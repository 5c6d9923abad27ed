"""The library inside hosts that thread, fork, close files, die, or run out of memory."""

import os
import signal
import subprocess
import sys
import textwrap
import time
import uuid

import pytest

from tests.metis.client import workers
from tests.programs import ROOT, TIMEOUT

PREAMBLE = """
import ctypes, os, signal, sys, threading, time
from tests.metis.client import *
library, tag = ctypes.CDLL(sys.argv[1]), os.environ["HOST_TAG"]
"""


@pytest.fixture
def host(library_path):
    """Runs a script, and returns its standard error. No worker may outlive it."""

    def run(script, status=0, **environment):
        tag = uuid.uuid4().hex
        done = subprocess.run(
            [sys.executable, "-E", "-c", PREAMBLE + textwrap.dedent(script), library_path],
            env=os.environ | {"HOST_TAG": tag} | environment,
            cwd=ROOT,
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
        )
        assert (done.returncode, done.stdout) == (status, ""), done.stderr
        deadline = time.monotonic() + TIMEOUT
        while workers(tag):
            assert time.monotonic() < deadline
            time.sleep(0.01)
        return done.stderr

    return run


def test_threads_share_one_worker_and_a_forked_child_gets_its_own(host):
    script = """
        statuses = []
        threads = [threading.Thread(target=lambda: statuses.append(order_a_cycle(library))) for _ in range(8)]
        [thread.start() for thread in threads], [thread.join() for thread in threads]
        assert statuses == [OK] * 8 and len(workers(tag)) == 1
        if (child := os.fork()) == 0:
            os._exit(order_a_cycle(library) != OK or len(workers(tag)) != 2)
        assert order_a_cycle(library) == OK and os.waitpid(child, 0)[1] == 0
    """
    assert host(script) == ""


def test_the_host_keeps_its_signals_children_and_files_whatever_python_it_is(host):
    script = """
        def signals():
            return [line for line in open("/proc/self/status") if line[:6] in ("SigBlk", "SigIgn", "SigCgt")]

        signal.signal(signal.SIGCHLD, lambda *_: os._exit(3))
        signal.signal(signal.SIGALRM, lambda *_: None)
        signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
        reader, writer = os.pipe()
        os.set_inheritable(writer, True)
        before = signals()
        os.close(0)
        assert order_a_cycle(library) == OK and signals() == before and os.dup(1) == 0
        signal.setitimer(signal.ITIMER_REAL, 0)
        os.close(writer)
        assert os.read(reader, 1) == b""
        try:
            os.wait()
        except ChildProcessError:
            os.kill(os.getpid(), signal.SIGKILL)
    """
    assert host(script, -signal.SIGKILL, PYTHONHOME="/another/python") == ""


def test_a_host_may_close_all_files_and_reuse_their_numbers(host, tmp_path):
    script = """
        assert order_a_cycle(library) == OK
        os.closerange(3, 100)
        files = [open(os.environ["OWN_FILE"], "a") for _ in range(5)]
        assert order_a_cycle(library) == OK
        assert [os.fstat(file.fileno()).st_size for file in files] == [0] * 5
    """
    assert host(script, OWN_FILE=str(tmp_path / "own")) == ""


def test_a_worker_that_dies_fails_its_call_and_is_replaced(host):
    script = """
        assert order_a_cycle(library) == OK
        (worker,) = workers(tag)
        os.kill(worker, signal.SIGSTOP)
        tasks = f"/proc/{worker}/task"
        while not all("T (stopped)" in open(f"{tasks}/{each}/status").read() for each in os.listdir(tasks)):
            time.sleep(0.01)
        files, statuses = len(os.listdir("/proc/self/fd")), []
        (thread := threading.Thread(target=lambda: statuses.append(order_a_cycle(library)))).start()
        while len(os.listdir("/proc/self/fd")) != files + 1:
            time.sleep(0.01)
        os.kill(worker, signal.SIGKILL)
        thread.join()
        assert statuses == [ERROR] and order_a_cycle(library) == OK
    """
    (line,) = host(script).splitlines()
    assert line.startswith("kahipy: error: the worker process has ended")


def test_a_worker_that_cannot_start_says_why(host):
    (line,) = host("assert order_a_cycle(library) == ERROR", KAHIPY_PYTHON="/no/python").splitlines()
    assert "/no/python" in line


def test_too_little_memory(host):
    script = """
        import resource
        assert order_a_cycle(library) == OK
        (worker,) = workers(tag)
        size = int(open(f"/proc/{worker}/statm").read().split()[0]) * resource.getpagesize()
        resource.prlimit(worker, resource.RLIMIT_AS, (size + 2**25,) * 2)
        assert order_isolated_nodes(library, 50_000_000) == ERROR_MEMORY
        assert order_a_cycle(library) == OK
    """
    (line,) = host(script).splitlines()
    assert "memory" in line
