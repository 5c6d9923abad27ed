import os
import re
import subprocess
import sys
import warnings

import click
import pytest

import kahipy
from kahipy._cli.common import Program
from kahipy._cli.prefixes import FLAGS_BY_AGE
from tests.programs import ROOT, call, call_command, run

PROGRAMS = sorted(launcher.name for launcher in ROOT.glob("bin/[!_]*"))


@pytest.fixture(autouse=True)
def ages_of_the_flags(monkeypatch):
    monkeypatch.setitem(FLAGS_BY_AGE, "echo", ("imbalance seed size", "input input_separator"))


@click.command("echo", cls=Program)
@click.argument("file")
@click.option("--imbalance")
@click.option("--input")
@click.option("--input_separator")
@click.option("--seed")
@click.option("--size")
@click.option("--input_partition")
@click.option("--verbose", is_flag=True)
def echo(**given):
    click.echo(" ".join(f"{name}:{value}" for name, value in sorted(given.items()) if value))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("g --seed=1", "file:g seed:1"),
        ("--seed 1 g", "file:g seed:1"),
        ("--se -1 g", "file:g seed:-1"),
        ("--i=3 g", "file:g imbalance:3"),
        ("--input x g", "file:g input:x"),
        ("--input_=a=b g", "file:g input_separator:a=b"),
        ("--input_p=a g", "file:g input_partition:a"),
        ("--input --se g", "file:g input:--se"),
        ("--verb g --se=1", "file:g seed:1 verbose:True"),
        ("-- --se", "file:--se"),
        ("- --se=1", "file:- seed:1"),
        ("--v", f"echo (kahipy) {kahipy.__version__}"),
    ],
)
def test_flags_and_their_prefixes(words, expected):
    done = call_command(echo, *words.split())
    assert (done.returncode, done.stdout) == (0, expected + "\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("g --s=1", "--s is ambiguous: it could be --seed or --size"),
        ("g --in=1", "--in is ambiguous"),
        ("g --sead=1", "--sead"),
        ("g --se", "requires an argument"),
        ("g h", "extra argument"),
        ("", "FILE"),
    ],
)
def test_wrong_usage(words, message):
    done = call_command(echo, *words.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("error: ")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("error", "status", "line"),
    [
        (kahipy.InputError("g:2: broken."), 1, "error: g:2: broken."),
        (kahipy.ArgumentError("k is odd."), 2, "error: k is odd."),
        (OSError(28, "No space left on device", "out"), 1, "error: out: No space left on device."),
        (MemoryError(), 1, "error: out of memory."),
        (KeyboardInterrupt(), 130, "error: interrupted before there was a result."),
    ],
)
def test_errors_and_warnings_become_lines_on_standard_error(error, status, line):
    @click.command("failing", cls=Program)
    def failing():
        warnings.warn("careful", kahipy.KahipyWarning, stacklevel=1)
        raise error

    done = call_command(failing)
    assert (done.returncode, done.stdout) == (status, "")
    assert done.stderr.splitlines()[0] == "warning: careful"
    assert line in done.stderr.splitlines()


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_launcher_works_from_any_directory(program, tmp_path):
    done = run(program, "--version", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, f"{program} (kahipy) {kahipy.__version__}\n")


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_program_has_help(program):
    done = call(program, "--h")
    assert done.returncode == 0
    assert done.stdout.startswith(f"Usage: {program} ")


def test_each_launcher_is_also_installed_as_a_script():
    scripts = re.findall(r'^(\w+) = "_kahipy_programs:\1"$', (ROOT / "pyproject.toml").read_text(), re.M)
    assert sorted(scripts) == PROGRAMS


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux lists them")
@pytest.mark.parametrize("given", [{}, {"OPENBLAS_NUM_THREADS": "1"}])
def test_loading_a_program_starts_no_thread_and_leaves_the_environment_alone(given):
    script = """if True:
        import os, _kahipy_programs
        before = dict(os.environ)
        _kahipy_programs.load("node_separator")
        print(len(os.listdir("/proc/self/task")), os.environ == before)"""
    others = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    printed = subprocess.check_output([sys.executable, "-c", script], env=others | given, cwd=ROOT, text=True)
    assert printed.split() == ["1", "True"]
