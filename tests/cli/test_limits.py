"""The flags that state limits, on the programs. tests/api/test_limits.py judges the results."""

import json
from pathlib import Path

import pytest

from tests.oracle import path, read_labels
from tests.programs import call

either_program = pytest.mark.parametrize("program", ["node_separator", "distributed_separator"])
FAST = ("--preconfiguration=fast", "--threads=1")


@pytest.fixture(autouse=True)
def graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path(99).write("path.graph")


def evaluated(labels, *flags):
    Path("labels").write_text("".join(f"{label}\n" for label in labels))
    done = call("separator_evaluator", "path.graph", "labels", "--json", *flags)
    return done.returncode, json.loads(done.stdout)


@either_program
def test_a_percentage_is_rounded_down_and_the_file_resumes(program):
    flags = ("path.graph", "--k=auto", "--block_limit=5%", *FAST)
    lines = call(program, *flags).stdout.splitlines()
    assert {"block limit is set to 4", "blocks 20", "separator size 19"} <= set(lines)
    labels = read_labels("tmpseparatorauto")
    assert evaluated(labels, "--k=auto", "--block_limit=4")[0] == 0
    assert evaluated(labels, "--k=AUTO", "--block_limit=4")[0] == 0
    assert evaluated(labels, "--k=auto", "--block_limit=3")[0] == 1
    report = json.loads(call(program, *flags, "--input_separator=tmpseparatorauto", "--json").stdout)
    assert (report["k"], report["block_limit"], read_labels("tmpseparatorauto")) == (20, 4, labels)


@either_program
def test_a_limit_that_fits_no_node(program):
    done = call(program, "path.graph", "--k=auto", "--block_limit=1%", *FAST)
    assert done.returncode == 0 and "no node fits" in done.stderr and "blocks 0" in done.stdout


def test_a_full_block_is_not_called_light():
    done = call("node_separator", "path.graph", "--k=2", "--block_limit=3", *FAST)
    assert "block weights 3 3" in done.stdout and "note:" not in done.stdout


def test_the_evaluator_takes_k_from_the_labels():
    status, report = evaluated([0] * 49 + [-1] + [1] * 49, "--k=auto")
    assert (status, report["k"], report["separator_size"]) == (0, 2, 1)
    status, report = evaluated([0] * 49 + [1] + [0] * 49, "--k=auto")
    assert status == 1 and report["faults"][0].startswith("breaks --k=auto: block 0 has 2 components")


def test_the_evaluator_leaves_the_separator_out_of_even_blocks():
    labels = [0] * 50 + [2] * 9 + [1] * 40
    assert evaluated(labels, "--k=2", "--imbalance=3")[0] == 0
    status, report = evaluated(labels, "--k=2", "--imbalance=3", "--even_blocks")
    assert (status, report["block_limit"], report["balance"]) == (1, 46, 50 / 45)


@pytest.mark.parametrize("program", ["node_separator", "distributed_separator", "separator_evaluator"])
@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--k=2 --block_limit=9 --imbalance=20", "block_limit contradicts imbalance"),
        ("--k=auto --block_limit=9 --even_blocks", "k=auto contradicts even_blocks"),
        *[(f"--k=2 --block_limit={limit}", "--block_limit") for limit in ("-1", "101%", "nan", "", "x%")],
        ("--k=any", "--k"),
    ],
)
def test_wrong_usage(program, flags, message):
    files = ["path.graph"] + ["labels"] * (program == "separator_evaluator")
    done = call(program, *files, *flags.split())
    assert done.returncode == 2 and message in done.stderr
