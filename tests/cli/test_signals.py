"""What a signal or a lack of memory leaves behind."""

import os
import signal
from pathlib import Path

import pytest

from kahipy._api import separator
from kahipy._cli.signals import handling_signals
from tests import oracle
from tests.evolution import jobs
from tests.programs import call, command

GRID = oracle.grid(10, 20)
FOREVER = ("grid", "--k=4", "--time_limit=1e6")


@pytest.fixture(autouse=True)
def in_a_folder_with_the_grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GRID.write("grid")


def weight_on_disk():
    return oracle.judge(GRID, oracle.read_labels("tmpseparator4"), 4, 0.2)[0]


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_a_search_that_is_ended_leaves_a_separator(number):
    with jobs.started(command("node_separator", *FOREVER)) as process:
        jobs.wait_until(Path("tmpseparator4").exists)
        process.send_signal(number)
        done = jobs.finish(process)
    assert weight_on_disk() > 0
    if number == signal.SIGHUP:
        assert done.returncode == 0 and f"separator size {weight_on_disk()}\n" in done.stdout


def test_running_out_of_memory_leaves_the_best(monkeypatch):
    weights, solve = [], separator.solve

    def solve_until_there_is_a_best(problem, *args, on_best, **options):
        def fail(labels):
            on_best(labels)
            weights.append(problem.weight_of(labels()))
            raise MemoryError

        return solve(problem, *args, on_best=fail, **options)

    monkeypatch.setattr(separator, "solve", solve_until_there_is_a_best)
    done = call("node_separator", "grid", "--k=4")
    assert done.stderr == "error: out of memory. tmpseparator4 holds the best separator so far.\n"
    assert (done.returncode, weight_on_disk()) == (1, weights[-1])


@pytest.mark.parametrize(
    ("program", "number"),
    [
        ("node_separator", signal.SIGTERM),
        ("distributed_separator", signal.SIGTERM),
        ("node_separator", signal.SIGHUP),
    ],
)
def test_a_signal_while_reading_gives_130(program, number):
    os.mkfifo("pipe")
    with jobs.started(command(program, "pipe", "--k=2")) as process:
        with open("pipe", "w"):
            process.send_signal(number)
        done = jobs.finish(process)
    assert (done.returncode, jobs.errors(done)) == (130, ["error: interrupted before there was a result."])


def test_nohup_is_respected():
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with handling_signals(signal.default_int_handler):
        during = signal.getsignal(signal.SIGHUP)
    signal.signal(signal.SIGHUP, before)
    assert during == signal.SIG_IGN


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_the_imports_gives_130(number):
    os.mkfifo("pipe")
    Path("numpy.py").write_text("import time\nopen('pipe').close()\ntime.sleep(100)\n")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with jobs.started(command("node_separator", "grid"), PYTHONPATH=os.getcwd()) as process:
        signal.signal(signal.SIGINT, before)
        with open("pipe", "w"):
            process.send_signal(number)
        done = jobs.finish(process)
    assert (done.returncode, done.stderr) == (130, "error: interrupted before there was a result.\n")
