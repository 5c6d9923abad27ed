"""Compiled callers under the wrapper, and linked with the library."""

import ctypes.util
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.io
import scipy.sparse as sp

import kahipy
from tests import oracle
from tests.evolution.jobs import ENVIRONMENT, mpirun, needs_mpi
from tests.metis.client import workers
from tests.programs import TIMEOUT, call

GRID = oracle.grid(20, 20).graph()
# CHOLMOD's own interface to METIS. It is a Python host, which loads the solver late and privately.
CHOLMOD_HOST = """
import sys
from ctypes import *
libc, cholmod, common = CDLL(None), CDLL(sys.argv[1]), create_string_buffer(2**16)
libc.fopen.restype = cholmod.cholmod_read_sparse.restype = c_void_p
cholmod.cholmod_start(common)
matrix = cholmod.cholmod_read_sparse(c_void_p(libc.fopen(sys.argv[2].encode(), b"r")), common)
order = (c_int * int(sys.argv[3]))()
print(cholmod.cholmod_metis(c_void_p(matrix), None, c_size_t(0), 0, order, common), *order)
"""


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=TIMEOUT, **options)


def compiled(folder, *flags):
    done = run("cc", Path(__file__).with_name("caller.c"), "-o", folder / "caller", *flags)
    if "metis.h" in done.stderr and not os.environ.get("CI"):
        pytest.skip("no METIS; apt-get install libmetis-dev")
    assert done.returncode == 0, done.stderr
    return folder / "caller"


def line_of(**options):
    return " ".join(map(str, [1, *kahipy.node_ordering(GRID, **options).permutation])) + "\n"


@pytest.fixture(scope="module")
def caller(tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("caller"), "-DREAL_METIS", "-lmetis")


def test_the_order_is_kahipys_and_other_calls_reach_metis(wrapper, caller):
    done = run(*wrapper, caller)
    assert (done.returncode, done.stdout, done.stderr) == (0, line_of(factorizations=1, seed=7), "")
    assert run(caller).stdout != done.stdout


def test_flags_go_before_variables_and_reach_a_grandchild(wrapper, caller):
    flags = ["--preconf", "eco", "--threads=2", "--verbose"]
    done = run(
        *wrapper,
        *flags,
        "sh",
        "-c",
        f"{caller} --threads; :",
        env=os.environ | {"KAHIPY_FACTORIZATIONS": "3"},
    )
    assert done.stdout == line_of(seed=7)
    assert re.fullmatch(
        r"kahipy: METIS_NodeND: 400 nodes, 760 edges, \d+ factor nonzeros, .* s\n", done.stderr
    )


def test_a_linked_program_needs_no_wrapper(library_path, tmp_path):
    done = run(compiled(tmp_path, "-DINDEX=int32_t", library_path), cwd=tmp_path)
    assert (done.stdout, done.stderr) == (line_of(factorizations=1), "")


def test_wide_indices_get_their_own_library_or_a_refusal(wrapper, library_path, tmp_path):
    wide = compiled(tmp_path, "-DINDEX=int64_t", library_path)
    refused = run(wide)
    assert (refused.stdout, "--index_bits=64" in refused.stderr) == ("-2\n", True)
    assert run(*wrapper, "--index_bits=64", wide).stdout == line_of(factorizations=1)


@needs_mpi
def test_under_mpirun(wrapper, caller):
    done = run(*mpirun(2, *wrapper, "sh", "-c", f"{caller} | cut -c -99"), env=os.environ | ENVIRONMENT)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [line_of(factorizations=1, seed=7)[:99]] * 2


def test_cholmods_factor_shrinks(wrapper, tmp_path):
    if not (cholmod := ctypes.util.find_library("cholmod")):
        pytest.skip("no CHOLMOD; apt-get install libsuitesparse-dev")
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (15, 15))
    matrix = sp.kronsum(sp.kronsum(line, line), line)
    scipy.io.mmwrite(tmp_path / "cube.mtx", matrix, symmetry="symmetric")
    host = [sys.executable, "-c", CHOLMOD_HOST, cholmod, tmp_path / "cube.mtx", 15**3]
    metis, ours = (
        kahipy.evaluate_ordering(matrix, list(map(int, run(*prefix, *host).stdout.split()[1:])))
        for prefix in ([], [*wrapper, "--factorizations=100"])
    )
    assert ours.factor_nonzeros < 0.9 * metis.factor_nonzeros


def test_status_and_streams_pass_and_a_command_without_a_call_is_reported(wrapper):
    done = run(*wrapper, "sh", "-c", "cat; exit 42", input="words")
    assert (done.returncode, done.stdout) == (42, "words")
    assert re.fullmatch(r"warning: sh made no call .* private or static .*\n", done.stderr)


@pytest.mark.parametrize(("trap", "status"), [("trap 'exit 9' TERM;", 9), ("", -signal.SIGTERM)])
def test_signals_reach_the_command_and_its_fate_is_the_wrappers(wrapper, trap, status):
    script = f"{trap} echo ready; read never"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*wrapper, "sh", "-c", script], **pipes) as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait(TIMEOUT) == status


@pytest.mark.parametrize("folder", ["s", "too long for a socket" * 6])
def test_nothing_is_left_behind_and_a_call_does_without_the_wrappers_worker(folder, wrapper, caller):
    (scratch := caller.parent / folder).mkdir()
    python = {"KAHIPY_PYTHON": "/no/python"} if len(str(scratch)) < 75 else {}  # so no second worker starts
    done = run(*wrapper, caller, env=os.environ | python | {"TMPDIR": str(scratch), "HOST_TAG": str(scratch)})
    assert (done.stdout, done.stderr) == (line_of(factorizations=1, seed=7), "")
    assert not list(scratch.iterdir()) and not workers(scratch)


def test_a_missing_command(wrapper, tmp_path):
    done = run(*wrapper, tmp_path / "none")
    assert done.returncode == 127 and re.fullmatch("error: cannot run .*\n", done.stderr)


@pytest.mark.parametrize(
    "words",
    [
        "",
        "--library true",
        "--threads=0 true",
        "--factorizations=2 --preconfiguration=eco true",
        "--k=2 true",
    ],
)
def test_wrong_usage(words, monkeypatch):
    monkeypatch.delattr(os, "execve")  # it would replace the tests' process
    done = call("with_kahipy", *words.split())
    assert (done.returncode, done.stderr[:7]) == (2, "error: ")
