import fcntl
import os
import subprocess
import sys
import time
from multiprocessing import get_context

from benchmarks.processes import Task, each


def test_tasks_share_the_machine_unless_one_needs_it_alone():
    context = get_context("fork")
    pair, busy = context.Barrier(2), context.Value("i", 0)

    def company(alone):
        with busy.get_lock():
            busy.value += 1
        time.sleep(0.05) if alone else pair.wait(60)
        seen = busy.value
        alone or pair.wait(60)
        with busy.get_lock():
            busy.value -= 1
        return seen

    tasks = [Task(alone, alone) for alone in (False, False, True, False, False)]
    assert [seen for _, seen in each(company, tasks, jobs=2)] == [2, 2, 1, 2, 2]


def test_a_failure_says_why():
    def work(how):
        return int("x") if how == "raise" else os.kill(os.getpid(), 9)

    errors = dict(each(work, [Task("raise"), Task("die")], jobs=2))
    assert "invalid literal" in str(errors["raise"]) and "signal 9" in str(errors["die"])


def test_a_timeout_ends_the_task_and_what_it_started(tmp_path):
    def hold(path):
        fcntl.flock(lock := path.open("w"), fcntl.LOCK_EX)
        subprocess.run([sys.executable, "-S", "-c", "import time; time.sleep(60)"], stdin=lock)

    ((path, answer),) = each(hold, [Task(tmp_path / "lock", timeout=0.5)], jobs=1)
    assert isinstance(answer, TimeoutError)
    with path.open("w") as stream:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
