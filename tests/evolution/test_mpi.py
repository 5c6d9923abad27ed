"""Real MPI jobs on this machine."""

import json
import os
import shutil
import signal
from collections import Counter

import pytest

from tests import oracle
from tests.evolution import jobs
from tests.evolution.jobs import faulty_program, mpirun, scenario
from tests.programs import command

pytestmark = jobs.needs_mpi
GRID = oracle.grid(16, 16)
IS_HYDRA = jobs.MPIRUN and shutil.which("hydra_pmi_proxy", path=os.path.dirname(jobs.MPIRUN))
only_hydra = pytest.mark.skipif(not IS_HYDRA, reason="needs the mpirun of MPICH")
OPEN_MPI = {"OMPI_COMM_WORLD_RANK": "0", "OMPI_COMM_WORLD_SIZE": "4"}
ENDLESS = f"--generations={10**12}"


@pytest.fixture
def output(tmp_path):
    return tmp_path / "separator"


@pytest.fixture
def arguments(tmp_path, output):
    return [GRID.write(tmp_path / "grid.graph"), "--k=4", "--preconfiguration=fast", f"--output={output}"]


def program(*args):
    return command("distributed_separator", *args)


def weight_in(output):
    return oracle.judge(GRID, oracle.read_labels(output), 4, 0.03)[0]


@pytest.mark.parametrize(("ranks", "threads"), [(1, None), (2, 2), (3, None), (16, None)])
def test_a_job_gives_one_result_and_one_log(ranks, threads, arguments, output, tmp_path):
    flags = ["--generations=6", "--json", f"--log={tmp_path / 'log.csv'}"]
    flags += [f"--threads={threads}", "--mh_enable_quickstart"] if threads else []
    job = jobs.run(mpirun(ranks, *program(*arguments, *flags)))
    assert job.returncode == 0, job.stderr
    record, rows, islands = (
        json.loads(job.stdout),
        jobs.read_log(tmp_path / "log.csv"),
        ranks * (threads or 1),
    )
    assert record["separator_weight"] == weight_in(output) == min(row[3] for row in rows)
    assert (record["islands"], record["offspring"], record["individuals"]) == (
        islands,
        6 * islands,
        len(rows),
    )
    assert Counter(row[1] for row in rows if row[2] != "create") == dict.fromkeys(range(islands), 6)
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)


@only_hydra
def test_rank_zero_alone_reads_and_prints(arguments, output):
    graph_file, *flags = arguments
    job = jobs.run(mpirun(2, *program("-", *flags, "--time_limit=0.2")), input=graph_file.read_text())
    assert job.returncode == 0, job.stderr
    assert job.stdout.count("graph has") == job.stdout.count(f"separator size {weight_in(output)}\n") == 1


@pytest.mark.parametrize("launcher", [{"PMI_RANK": "0", "PMI_SIZE": "1", "MPI_LOCALNRANKS": "1"}, OPEN_MPI])
def test_standard_input_that_mpirun_may_cut_short_is_refused(launcher, arguments, output):
    job = jobs.run(program("-", *arguments[1:]), input="1 2\n" * 2**14, **launcher)
    assert (job.returncode, output.exists()) == (2, False)
    assert "Name a file" in job.stderr


@only_hydra
@pytest.mark.parametrize("flag", ["--json", "--k=0"])
def test_a_launch_by_pmi_port_is_one_job(flag, arguments):
    job = jobs.run([jobs.MPIRUN, "-pmi-port", *mpirun(2, *program(*arguments, flag))[1:]])
    if flag == "--json":
        assert json.loads(job.stdout)["islands"] == 2
    else:
        assert (job.returncode, len(jobs.errors(job))) == (2, 1)


def test_help_is_printed_once():
    job = jobs.run(mpirun(2, *program("--help")))
    assert (job.returncode, job.stdout.count("Usage:")) == (0, 1)


def test_the_python_call_on_communicators():
    job = jobs.run(mpirun(3, *scenario("python_call")))
    assert job.returncode == 0, job.stderr


def test_genomes_of_megabytes_reach_every_island(tmp_path):
    job = jobs.run(mpirun(3, *scenario("large_messages", tmp_path)))
    assert job.returncode == 0, job.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["0", "1", "2"]


def test_an_exception_on_one_rank_ends_the_job_and_keeps_the_best(arguments, output):
    job = jobs.run(mpirun(3, *faulty_program("exception", *arguments, ENDLESS)))
    assert job.returncode == 1
    assert jobs.errors(job) == ["error: rank 2: island 2 failed: RuntimeError: the fault of this test"]
    assert "Traceback" not in job.stderr
    assert weight_in(output) > 0


def test_a_killed_rank_ends_the_job(arguments):
    job = jobs.run(mpirun(2, *faulty_program("SIGKILL", *arguments, ENDLESS)))
    assert "computing a node separator" in job.stdout
    assert job.returncode != 0


def test_a_signal_to_one_rank_ends_all_cleanly(arguments, output):
    job = jobs.run(mpirun(3, *faulty_program("SIGTERM", *arguments, ENDLESS, "--json")))
    assert job.returncode == 0, job.stderr
    record = json.loads(job.stdout)
    assert record["interrupted"]
    assert record["separator_weight"] == weight_in(output)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_to_the_launcher_leaves_the_best(number, arguments, output):
    with jobs.started(mpirun(2, *program(*arguments, ENDLESS))) as process:
        jobs.wait_until(output.exists)
        process.send_signal(number)
        job = jobs.finish(process)
    summary = f"separator size {weight_in(output)}\n"
    assert summary in job.stdout or not IS_HYDRA  # Open MPI 5 drops what is printed after a signal
    assert "Traceback" not in job.stderr


@pytest.mark.parametrize(
    ("text", "flag", "status", "message"),
    [("2 1\n2\nx\n", "--k=2", 1, "bad.graph:3"), ("2 1\n2\n1\n", "--k=0", 2, "--k")],
)
def test_bad_input_gives_one_message(text, flag, status, message, tmp_path, output):
    (tmp_path / "bad.graph").write_text(text)
    job = jobs.run(mpirun(3, *program(tmp_path / "bad.graph", flag, f"--output={output}")))
    assert job.returncode == status
    (error,) = jobs.errors(job)
    assert message in error
    assert not output.exists()


def test_a_missing_library_is_explained_once(arguments, tmp_path):
    job = jobs.run(mpirun(3, *program(*arguments)), MPI4PY_LIBMPI=str(tmp_path / "libmpi.so"))
    assert job.returncode != 0
    (error,) = jobs.errors(job)
    assert "pip install mpich" in error


def test_a_library_missing_on_one_rank_does_not_leave_the_others_waiting(arguments, tmp_path):
    without_library = ["env", f"MPI4PY_LIBMPI={tmp_path / 'libmpi.so'}", *program(*arguments)]
    job = jobs.run([*mpirun(1, *program(*arguments)), ":", *mpirun(1, *without_library)[1:]])
    assert job.returncode != 0
    (error,) = jobs.errors(job)
    assert "MPI is not available" in error


@pytest.mark.parametrize(
    "variables",
    [
        OPEN_MPI,
        {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4"},
    ],
)
def test_a_launcher_of_another_mpi_is_explained(variables, arguments, output):
    job = jobs.run(program(*arguments), **variables)
    assert job.returncode == 1
    (error,) = jobs.errors(job)
    assert "do not belong together" in error
    assert "4 processes" in error
    assert not output.exists()
