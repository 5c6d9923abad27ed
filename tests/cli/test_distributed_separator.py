"""The program without a launcher. Jobs under mpirun are in tests/evolution/test_mpi.py."""

import json
import os
import re
import signal
import sys
from pathlib import Path

import pytest

from kahipy._parallel.cores import usable_cores
from tests import oracle
from tests.evolution import jobs
from tests.programs import call, command

GRID = oracle.grid(16, 16)
BASICS = ("grid.graph", "--k=4", "--preconfiguration=fast")
ENDLESS = f"--generations={10**12}"


@pytest.fixture(autouse=True)
def folder_with_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GRID.write("grid.graph")


def evolve(*flags):
    return call("distributed_separator", *BASICS, *flags)


def weight_in(path="tmpseparator4"):
    return oracle.judge(GRID, oracle.read_labels(path), 4, 0.03)[0]


def test_defaults_summary_and_hint():
    process = evolve()
    assert process.returncode == 0
    lines = process.stdout.splitlines()
    assert "imbalance is set to 3%" in lines
    assert f"separator size {weight_in()}" in lines
    assert f"islands {usable_cores()}, individuals {usable_cores()}, offspring 0" in lines
    assert "evolution needs --time_limit" in process.stderr


def test_a_batch_log_has_a_line_per_improvement():
    process = evolve("--t=0.2", "--threads=2")
    weights = [
        int(re.fullmatch(r" *[\d.]+ s  best weight (\d+)", line)[1]) for line in process.stderr.splitlines()
    ]
    assert weights == sorted(set(weights), reverse=True)
    assert weights[-1] == weight_in()


def test_json_and_quiet_print_nothing_else():
    process = evolve("--generations=7", "--threads=3", "--json")
    record = json.loads(process.stdout)
    assert (record["islands"], record["offspring"], record["separator_weight"]) == (3, 21, weight_in())
    assert record["individuals"] > record["offspring"]
    assert record["communication_seconds"] > 0
    assert not record["interrupted"]
    quiet = evolve("--quiet")
    assert process.stderr == quiet.stdout == quiet.stderr == ""


def test_one_island_and_a_seed_give_the_same_file():
    for name, seed in ("a", 3), ("b", 3), ("c", 4):
        evolve("--generations=20", "--threads=1", f"--seed={seed}", f"--output={name}")
    assert oracle.read_labels("a") == oracle.read_labels("b") != oracle.read_labels("c")


def test_mh_print_log_names_the_log():
    evolve("--mh_print_log", "--threads=2", "--seed=9")
    assert sorted(row[1] for row in jobs.read_log("log_grid.graph_k4_seed9.csv")) == [0, 1]


def test_input_partition_takes_a_partition_or_an_earlier_result():
    quadrants = [2 * (v // 16 >= 8) + (v % 16 >= 8) for v in range(GRID.n)]
    Path("partition").write_text("".join(f"{block}\n" for block in quadrants))
    evolve("--input_partition=partition", "--threads=1", "--log=log.csv")
    assert [row[2] for row in jobs.read_log("log.csv")] == ["adopt"]
    assert (first := weight_in()) <= 32
    assert evolve("--input_partition=tmpseparator4").returncode == 0
    assert weight_in() <= first


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (["--log=grid.graph"], 2, "would overwrite grid.graph"),
        (["--log=./tmpseparator4"], 2, "would overwrite tmpseparator4"),
        (["--log=missing/log.csv"], 1, "missing"),
        (["--output=missing/out"], 1, "missing"),
        (["--input_separator=grid.graph"], 1, "grid.graph"),
        (["--generations=0"], 2, "generations"),
        (["--threads=0"], 2, "threads"),
        (["--mh"], 2, "ambiguous"),
    ],
)
def test_errors_come_before_the_search(flags, status, message):
    process = evolve(ENDLESS, *flags)
    assert process.returncode == status
    (error,) = jobs.errors(process)
    assert message in error
    assert os.listdir() == ["grid.graph"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_log_on_a_full_disk_ends_the_run():
    process = evolve(ENDLESS, "--log=/dev/full")
    assert process.returncode == 1
    assert jobs.errors(process) == ["error: cannot write the log /dev/full: No space left on device."]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_the_run_with_the_best_and_threads_need_no_mpi(number):
    endless = command("distributed_separator", *BASICS, ENDLESS, "--threads=2")
    with jobs.started(endless, MPI4PY_LIBMPI="missing.so") as process:
        jobs.wait_until(Path("tmpseparator4").exists)
        process.send_signal(number)
        job = jobs.finish(process)
    assert job.returncode == 0
    assert f"separator size {weight_in()}\n" in job.stdout
    assert "warning: interrupted" in job.stderr


STEP = {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4"}


@pytest.mark.parametrize(
    ("variables", "flag", "status", "line"),
    [
        (STEP, "--help", 0, "Usage:"),
        (STEP, "--k=0", 2, "error: Invalid value"),
        (STEP, "--seed=1", 1, "add --no_mpi"),
        (STEP, "--no_mpi", 0, f"islands {usable_cores()},"),
        (STEP | {"SLURM_PROCID": "3"}, "--no_", 0, "separator size"),
        (STEP | {"SLURM_PTY_PORT": "1"}, "--seed=1", 0, f"islands {usable_cores()},"),
    ],
)
def test_only_a_real_launch_with_sound_flags_needs_mpi(variables, flag, status, line, monkeypatch):
    monkeypatch.setitem(sys.modules, "mpi4py", None)
    monkeypatch.setattr(os, "isatty", lambda _: False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    process = evolve(flag)
    assert process.returncode == status
    assert line in process.stdout + process.stderr


def test_a_killed_run_resumes_from_its_output():
    with jobs.started(command("distributed_separator", *BASICS, ENDLESS, "--threads=1")) as process:
        jobs.wait_until(Path("tmpseparator4").exists)
        process.kill()
    saved = weight_in()
    assert evolve("--input_separator=tmpseparator4", "--generations=3").returncode == 0
    assert weight_in() <= saved
