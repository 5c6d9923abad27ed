import json
import os
import pty
import re
import select
import signal
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

import kahipy
from kahipy._cli.common import ERASE_LINE
from kahipy._cli.progress import ProgressLine
from kahipy._search.gauge import Gauge
from tests import oracle
from tests.evolution.jobs import wait_until
from tests.programs import TIMEOUT, call, command, run

GRID = oracle.grid(10, 20)
FOREVER = "--time_limit=1e6"


@pytest.fixture(autouse=True)
def in_a_folder_with_the_grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GRID.write("grid")


def separate(*args, file="grid"):
    done = call("node_separator", file, "--preconfiguration=fast", *args)
    assert done.returncode == 0, done.stderr
    return done


def test_the_defaults_print_kahips_lines_and_then_ours():
    done = run("node_separator", "grid")
    weight, blocks = oracle.judge(GRID, oracle.read_labels("tmpseparator2"), 2, 0.2)
    assert (done.returncode, done.stderr, weight) == (0, "", 10)
    assert re.sub(r"(time.* )\d+\.\d+", r"\1T", done.stdout).splitlines() == [
        "io time: T",
        "imbalance is set to 20%",
        "graph has 200 nodes and 740 edges",
        "computing a node separator",
        "time spent to compute vertex separator T",
        f"balance {max(blocks) / 100:g}",
        "separator size 10",
        "writing partition to tmpseparator2 ...",
        "separator weight 10",
        f"block weights {blocks[0]} {blocks[1]}",
        f"lightest block {min(blocks)}, heaviest block {max(blocks)}, limit 120",
    ]


def test_the_shortest_prefixes_of_kahip_keep_their_meaning():
    done = call("node_separator", "--i", "2.5", "--p=eco", "--s", "4", "grid", "--o=out", "--k=3")
    expected = kahipy.node_separator("grid", 3, imbalance=0.025, preconfiguration="eco", seed=4)
    assert "imbalance is set to 2.5%\n" in done.stdout
    assert oracle.read_labels("out") == expected.labels.tolist()


@pytest.mark.parametrize(
    "flag",
    [
        *(f"--preconfig={name}" for name in ["fsocial", "esocial", "ssocial", "paper"]),
        *(f"--preconfig={name}social" for name in ["fast", "eco", "strong"]),
        "--algorithm=simple",
        "--threads=2",
        "--time_limit=0.1",
        "--format=metis",
    ],
)
def test_each_way_of_searching(flag):
    separate("--k=4", "--imbalance=3", flag)
    assert oracle.judge(GRID, oracle.read_labels("tmpseparator4"), 4, 0.03)[0] <= 36


def test_json_is_all_that_is_printed():
    record = json.loads(separate("--json", "--k=3", "--imbalance=15", "--seed=5").stdout)
    weight, blocks = oracle.judge(GRID, oracle.read_labels("tmpseparator3"), 3, 0.15)
    assert record.pop("seconds") >= 0
    assert record == {
        "separator_cost": record["separator_weight"],
        "block_limits": [record["block_limit"]] * 3,
        "weight_precision": 1,
        "cost_precision": 1,
        "nodes": 200,
        "edges": 370,
        "k": 3,
        "separator_size": weight,
        "separator_weight": weight,
        "block_weights": blocks,
        "block_limit": 77,
        "balance": max(blocks) / 67,
        "output_filename": "tmpseparator3",
        "seed": 5,
        "interrupted": False,
    }


def test_standard_output_can_take_the_separator_in_place_of_the_summary():
    assert (
        oracle.judge(GRID, run("node_separator", "grid", "--output=-").stdout.splitlines(), 2, 0.2)[0] == 10
    )
    assert call("node_separator", "grid", "--output=-", "--json").returncode == 2


def test_the_limit_is_exact_in_percent_too():
    assert json.loads(separate("--json", "--imbalance=15").stdout)["block_limit"] == 115


def test_a_large_percentage_is_not_mistaken_for_a_mistake():
    assert separate("--imbalance=300").stderr == ""


def test_quiet_leaves_only_warnings():
    done = separate("--quiet", file=oracle.clique(6).write("clique"))
    assert done.stdout == ""
    assert done.stderr.startswith("warning: 1 of 2 blocks is empty")


def test_size_counts_nodes_and_weight_sums_them():
    lines = separate(file=oracle.path(3, [4, 3, 4]).write("path")).stdout.splitlines()
    assert {"separator size 1", "separator weight 3"} <= set(lines)


def test_a_tiny_block_is_pointed_out_and_can_be_forbidden():
    oracle.Sample(103, [*oracle.grid(10, 10).edges, (100, 101), (101, 102)]).write("lopsided")
    assert "--min_block_size" in separate("--imbalance=100", file="lopsided").stdout
    assert "--min_block_size" not in separate("--imbalance=100", "--min_block=50", file="lopsided").stdout
    assert min(map(oracle.read_labels("tmpseparator2").count, (0, 1))) >= 26


def test_an_empty_graph_gives_an_empty_file():
    assert "separator size 0\n" in separate(file=oracle.Sample(0, []).write("empty")).stdout
    assert Path("tmpseparator2").read_bytes() == b""


def test_the_same_seed_gives_the_same_file_in_another_process():
    separate("--k=5", "--seed=3", "--output=a")
    run(
        "node_separator", "-", "--pre=fast", "--k=5", "--seed=3", "--output=b", input=Path("grid").read_text()
    )
    assert Path("a").read_bytes() == Path("b").read_bytes()


def test_a_separator_is_improved_in_place():
    Path("thick").write_text("".join(f"{0 if v % 20 < 8 else 2 if v % 20 < 12 else 1}\n" for v in range(200)))
    separate("--input_separator=thick", "--output=thick")
    assert oracle.judge(GRID, oracle.read_labels("thick"), 2, 0.2)[0] == 10


def test_names_come_back_and_are_read_again():
    Path("edges.csv").write_text("ant,bee\nbee,cat\n")
    separate(file="edges.csv")
    separate("--input_separator=tmpseparator2", file="edges.csv")
    assert "bee\t2" in Path("tmpseparator2").read_text().splitlines()


def test_repair_mends_what_is_otherwise_an_error():
    Path("one_way").write_text("3 2\n2\n1 3\n\n")
    assert call("node_separator", "one_way").returncode == 1
    assert "3 nodes and 4 edges" in separate("--repair", file="one_way").stdout


@pytest.mark.parametrize(
    "flag",
    [
        *["--k=0", "--k=-2", "--k=two", "--k=2000000000", f"--k={10**30}"],
        *["--imbalance=-1", "--imbalance=nan", "--imbalance=inf", "--imbalance="],
        *["--min_block_size=101", "--time_limit=-1", "--time_limit=nan", "--threads=0", "--seed=x"],
        *["--preconfiguration=best", "--algorithm=best", "--format=best", "--output_filename=./grid"],
    ],
)
def test_nonsense_is_a_usage_error(flag):
    done = call("node_separator", "grid", flag)
    assert (done.returncode, done.stdout) == (2, "")
    assert flag[2:].partition("=")[0] in done.stderr
    assert os.listdir() == ["grid"]


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["absent"], "absent"),
        (["grid", "--input_separator=absent"], "absent"),
        (["grid", "--input_separator=partition"], "partition: not a separator for k = 2: node 81 in block 0"),
        (["grid", "--output=absent/out"], "absent"),
        (["grid", "--output=."], "directory"),
    ],
)
def test_bad_files_are_reported_before_the_search_and_cost_no_earlier_result(args, message):
    Path("partition").write_text("0\n" * 100 + "1\n" * 100)
    Path("tmpseparator2").write_text("earlier")
    done = call("node_separator", *args, FOREVER)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert Path("tmpseparator2").read_text() == "earlier"


def test_a_closed_pipe_does_not_cost_the_file():
    reader, writer = os.pipe()
    os.close(reader)
    done = run("node_separator", "grid", capture_output=False, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")
    assert oracle.judge(GRID, oracle.read_labels("tmpseparator2"), 2, 0.2)[0] == 10


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "w") as full:
        done = run(
            "node_separator", "grid", "--json", capture_output=False, stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr) == (1, "error: standard output: No space left on device.\n")


def test_a_name_that_standard_output_cannot_encode_is_escaped():
    done = run("node_separator", "grid", "--output=\u03b5", env=os.environ | {"PYTHONIOENCODING": "latin-1"})
    assert "writing partition to \\u03b5 ...\n" in done.stdout


@pytest.mark.parametrize(("number", "threads"), [(signal.SIGINT, 1), (signal.SIGTERM, 2)])
def test_a_terminal_shows_progress_and_a_signal_writes_the_best_so_far(number, threads):
    screen, terminal = pty.openpty()
    arguments = command("node_separator", "grid", "--k=4", "--json", f"--threads={threads}", FOREVER)
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
        try:
            shown = b""
            while b"best separator weight" not in shown:
                assert select.select([screen], [], [], TIMEOUT)[0]
                shown += os.read(screen, 1024)
            process.send_signal(number)
            record = json.loads(process.communicate(timeout=TIMEOUT)[0])
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
    assert (process.returncode, record["interrupted"]) == (0, True)
    assert oracle.judge(GRID, oracle.read_labels("tmpseparator4"), 4, 0.2)[0] == record["separator_weight"]


def test_an_interrupt_before_any_separator_writes_nothing(monkeypatch):
    monkeypatch.setattr("kahipy._api.separator.solve", lambda *_, **__: None)
    assert call("node_separator", "grid").returncode == 130
    assert os.listdir() == ["grid"]


def test_the_progress_line():
    assert ProgressLine().text(1.23) == "1.2 s  searching"
    gauge = Gauge()
    assert ProgressLine(gauge=gauge).text(1.23) == "1.2 s  preparing"
    gauge.follow(SimpleNamespace(phase=1, work=25), 100)
    assert ProgressLine(gauge=gauge).text(2) == "2.0 s, about 6 s left  coarsening"
    assert ProgressLine(gauge=gauge).text(200) == "200.0 s, about 10 min left  coarsening"
    limited = ProgressLine(time_limit=8)
    limited(1, 43)
    assert limited.text(2) == "[######------------------] 2.0 of 8 s  best separator weight 43"


@pytest.mark.parametrize("columns", [50, 30, 10])
def test_the_progress_line_fits_a_narrow_terminal(columns, monkeypatch, capsys):
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((columns, 24)))
    monkeypatch.setattr("sys.stderr.fileno", lambda: 2)
    shown = []
    with ProgressLine(time_limit=3600) as line:
        line(1, 12345)
        wait_until(lambda: shown.extend(capsys.readouterr().err.split(ERASE_LINE)) or any(shown))
    assert max(map(len, shown)) < columns
    assert columns < 30 or "12345" in "".join(shown)


def test_control_characters_of_a_name_do_not_reach_the_terminal():
    name = "a\x1b]0;title\x07\n\x9b"
    GRID.write(name)
    for args in ([name, f"--output={name}2"], [name, f"--output={name}"], ["grid", f"--output={name}/x"]):
        done = call("node_separator", "--preconfiguration=fast", *args)
        assert r"a\x1b]0;title\x07" in done.stdout + done.stderr
        assert (done.stdout + done.stderr).replace("\n", "").isprintable()
