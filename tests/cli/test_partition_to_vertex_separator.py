import json
import re
from pathlib import Path

import pytest

from tests import oracle
from tests.programs import call

GRID = oracle.grid(4, 12)
STRIPES = [(2, 0, 1)[v % 12 // 4] for v in range(GRID.n)]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def convert(sample, partition, *args):
    Path("partition").write_text("".join(f"{block}\n" for block in partition))
    return call("partition_to_vertex_separator", sample.write("graph"), "--i=partition", *args)


def test_blocks_keep_their_ids_and_kahips_lines_are_printed():
    done = convert(GRID, STRIPES, "--k=3", "--seed=1")
    labels = oracle.read_labels("tmpseparator3")
    assert (done.returncode, done.stderr, oracle.judge(GRID, labels, 3)[0]) == (0, "", 8)
    assert all(label in (block, 3) for label, block in zip(labels, STRIPES, strict=True))
    assert re.sub(r"\d+\.\d+", "T", done.stdout).splitlines()[:8] == [
        "io time: T",
        "graph has 48 nodes and 160 edges",
        "reading input partition",
        "separatorsize 8",
        "cut \t\t8",
        "time spent for conversion T",
        "writing partition to tmpseparator3 ...",
        "separator weight 8",
    ]


@pytest.mark.parametrize(("hub_weight", "labels"), [(2, [2, 1, 1, 1, 0, 1]), (4, [0, 2, 2, 2, 0, 1])])
def test_the_cover_is_the_lightest(hub_weight, labels):
    fan = oracle.Sample(6, [(0, 1), (0, 2), (0, 3), (0, 4), (3, 5)], [hub_weight, 1, 1, 1, 1, 1])
    record = json.loads(convert(fan, [0, 1, 1, 1, 0, 1], "--k=2", "--json", "--o=out").stdout)
    assert oracle.read_labels("out") == labels
    assert (record["cut"], record["separator_weight"], record["block_limit"]) == (3, min(hub_weight, 3), None)


def test_the_cut_is_weighted():
    Path("graph").write_text("3 2 1\n2 5\n1 5 3 7\n2 7\n")
    Path("partition").write_text("0\n0\n1\n")
    done = call("partition_to_vertex_separator", "graph", "--k=2", "--input_partition=partition")
    assert "cut \t\t7\n" in done.stdout


def test_an_unbalanced_partition_stays_as_it_is():
    done = convert(GRID, [1] * GRID.n, "--k=2", "--quiet")
    assert oracle.read_labels("tmpseparator2") == [1] * GRID.n
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr.startswith("warning: 1 of 2 blocks is empty")


@pytest.mark.parametrize(
    ("partition", "args", "status"),
    [
        (STRIPES, ["--k=2"], 1),
        (STRIPES[1:], ["--k=3"], 1),
        (STRIPES, ["--k=3", "--output=absent/out"], 1),
        (STRIPES, [], 2),
        (STRIPES, ["--k=4000000000"], 2),
    ],
)
def test_faults_end_in_an_error_and_no_file(partition, args, status):
    done = convert(GRID, partition, *args)
    assert (done.returncode, done.stdout) == (status, "")
    assert done.stderr.startswith("error: ")
    assert sorted(path.name for path in Path().iterdir()) == ["graph", "partition"]
