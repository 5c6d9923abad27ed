import gzip
import shutil
import subprocess
from pathlib import Path

import pytest

import kahipy
from tests.io.support import INPUTS, PATH_FILES, edges, read_with_warnings, save
from tests.programs import call

CORRECT = "The graph format seems correct."
KAHIP_ACCEPTS = {"tabs", "comments_anywhere", "isolated_nodes", "format_011"}
UNREADABLE = {"truncated", "header_lies", "float_node_weights", "two_constraints"}
FILES = sorted(INPUTS.glob("[a-z]*"))


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_status_is_kahips_verdict(path):
    done = call("graphchecker", path)
    assert (done.returncode, CORRECT in done.stdout) == (
        (0, True) if path.stem in KAHIP_ACCEPTS else (1, False)
    )


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_repaired_file_is_clean_and_the_same_graph(path):
    done = call("graphchecker", path, "--repair", "--output_filename=clean.graph")
    assert (done.returncode == 0) == Path("clean.graph").exists() == (path.stem not in UNREADABLE)
    if path.stem in UNREADABLE:
        return
    before, after = read_with_warnings(path, repair=True)[0], kahipy.read_graph("clean.graph")
    assert edges(after) == edges(before) and after.node_weights.tolist() == before.node_weights.tolist()
    if path.stem == "huge_weights":
        assert "KaHIP still rejects" in done.stdout
        return
    assert call("graphchecker", "clean.graph").returncode == 0
    if shutil.which("graphchk"):
        assert (
            "is correct" in subprocess.run(["graphchk", "clean.graph"], capture_output=True, text=True).stdout
        )


def test_every_kind_is_listed_with_its_first_line():
    done = call("graphchecker", save("% faults\n4 9 1\n1 1 2 1\n1 3 3 0 3 0\n2 0 4 1\n\n\n", "g.graph"))
    assert [line.split(" (")[0].split(". ")[0] for line in done.stdout.splitlines()[:-1]] == [
        "warning: g.graph:2: the header announces 9 edges, but the lists hold 3",
        "warning: g.graph:3: node 1 lists itself",
        "warning: g.graph:3: nodes 1 and 2 give their edge different weights",
        "note: g.graph:4: KaHIP takes only whole edge weights from 1 up, not '0'",
        "warning: g.graph:4: node 2 lists 3 more than once",
        "error: g.graph:5: node 3 lists 4, but node 4 does not list 3",
        "note: g.graph:7: KaHIP counts an empty line after the last node as a node.",
    ]


def test_several_fatal_kinds_are_listed():
    lines = call("graphchecker", save("4 1 10\n1 x\n0.5 9\n\n", "g.graph")).stdout.splitlines()
    assert [line.split(": ")[1] for line in lines[:-1]] == [f"g.graph:{line}" for line in (2, 3, 3, 4, 4)]


@pytest.mark.parametrize("name", PATH_FILES)
def test_conversion(name):
    assert call("graphchecker", save(PATH_FILES[name], name), "--repair", "--output=out").returncode == 0
    assert Path("out").read_text() == "4 3\n2\n1 3\n2 4\n3\n"


def test_only_a_plain_metis_file_is_cleaned_in_place():
    files = {name: text.encode() for name, text in PATH_FILES.items()}
    files["g.graph.gz"] = gzip.compress(files["g.graph"])
    for name, content in files.items():
        done = call("graphchecker", save(content, name), "--repair", f"--output=./{name}")
        expected = (0, b"4 3\n2\n1 3\n2 4\n3\n") if name == "g.graph" else (2, content)
        assert (done.returncode, Path(name).read_bytes()) == expected


@pytest.mark.parametrize(
    ("content", "written"),
    [
        ("3 2 11\n5 2 7\n0 3 2 1 7\n4 2 2\n", "3 2 11\n5 2 7\n0 1 7 3 2\n4 2 2\n"),
        ("3 2 1\n2 0\n1 0 3 2.6\n2 2.6\n", "3 2 1\n2 1\n1 1 3 3\n2 3\n"),
        ("2 1 1\n2 1e300\n1 1e300\n", "2 1 1\n2 2147483646\n1 2147483646\n"),
        ("Süd,Ost\n", "2 1\n2\n1\n% node 1 is Süd\n% node 2 is Ost\n"),
    ],
)
def test_weights_and_names_are_kept(content, written):
    call("graphchecker", save(content), "--repair", "--output_filename=out")
    assert Path("out").read_text(encoding="utf-8") == written


def test_an_ambiguous_file_is_not_written_unasked():
    done = call("graphchecker", INPUTS / "one_way_arc.graph", "--output_filename=out")
    assert done.returncode == 1 and not Path("out").exists()


def test_a_missing_file():
    done = call("graphchecker", "missing")
    assert (done.returncode, done.stdout) == (1, "") and done.stderr.startswith("error: missing: cannot read")
