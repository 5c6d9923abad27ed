import json
import random
from pathlib import Path

import matplotlib.image
import networkx
import numpy as np
import pytest
from matplotlib.colors import to_rgb

from kahipy._evaluation.picture import BLOCK_COLOURS, FAULT_COLOUR
from tests import oracle
from tests.io.support import save
from tests.programs import call


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def evaluate(sample, labels, *flags):
    return call(
        "separator_evaluator", sample.write("g.graph"), save("".join(f"{x}\n" for x in labels)), *flags
    )


def test_the_report():
    done = evaluate(oracle.path(5, [1, 7, 2, 1, 3]), [0, 2, 1, 2, 0], "--k=2", "--imbalance=0")
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        "nodes 5, edges 4, k 2",
        "valid yes",
        "balanced yes, limit 7",
        "balance 0.571429",
        "separator size 2",
        "separator weight 8",
        "lightest block 2, heaviest block 4",
        "block  weight  nodes  components",
        "    0       4      2           2",
        "    1       2      1           1",
    ]


@pytest.mark.parametrize("seed", range(10))
def test_the_figures_match_networkx(seed):
    rng, network = random.Random(seed), networkx.gnm_random_graph(30, 25, seed)
    labels, weights = rng.choices(range(4), [4, 1, 1, 5], k=30), rng.choices(range(5), k=30)
    done = evaluate(oracle.Sample(30, list(network.edges), weights), labels, "--k=3", "--json")
    report = json.loads(done.stdout)
    blocks = [[v for v in network if labels[v] == block] for block in range(3)]
    crossing = sum(labels[u] != labels[v] and 3 not in (labels[u], labels[v]) for u, v in network.edges)
    assert (report["crossing_edges"], report["valid"], done.returncode) == (
        crossing,
        not crossing,
        bool(crossing),
    )
    assert report["block_weights"] == [sum(weights[v] for v in block) for block in blocks]
    assert report["block_components"] == [
        networkx.number_connected_components(network.subgraph(b)) for b in blocks
    ]


def test_the_limit_is_exact_and_judged_only_on_request():
    sample, labels = oracle.path(3, [115, 1, 84]), [0, 2, 1]
    flags = [[], ["--imbalance=15"], ["--imbalance=14.9"]]
    runs = [evaluate(sample, labels, "--k=2", *flag) for flag in flags]
    assert [done.returncode for done in runs] == [0, 0, 1]
    assert "block 0 weighs 115, and the limit is 114" in runs[2].stderr


def test_an_invalid_separator_names_an_edge():
    done = evaluate(oracle.path(3), [0, 0, 1], "--k=2")
    assert done.returncode == 1 and "node 2 in block 0 and node 3 in block 1" in done.stderr


def test_a_file_from_scotch():
    done = evaluate(oracle.path(3), [3, "1\t0", "2\t-1", "3\t1"], "--k=2", "--json")
    assert done.returncode == 0 and json.loads(done.stdout)["separator_size"] == 1


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        ([], 2, "--k"),
        (["--k=1"], 1, "check k"),
        (["--k=99999999999"], 2, "only 3 nodes"),
        (["--k=2", "--plot=a.doc"], 2, ".png"),
        (["--k=2", "--plot=missing/a.png"], 1, "cannot write"),
        (["--k=2", "--coordinates=xy"], 2, "--plot"),
    ],
)
def test_wrong_usage(flags, status, message):
    done = evaluate(oracle.path(3), [0, 2, 1], *flags)
    assert (done.returncode, done.stdout) == (status, "") and message in done.stderr


def shows(colour, half):
    image = np.array_split(matplotlib.image.imread("a.png")[:-40, :, :3], 2, axis=1)[half]
    return bool((abs(image - to_rgb(colour)).max(axis=2) < 0.01).any())


@pytest.mark.parametrize("middle", [2, 0])
def test_both_panels_show_the_blocks_and_any_fault(middle):
    evaluate(oracle.grid(5, 5), [0] * 10 + [middle] * 5 + [1] * 10, "--k=2", "--plot=a.png")
    for half in (0, 1):
        assert [shows(colour, half) for colour in BLOCK_COLOURS[:3]] == [True, True, False]
        assert shows(FAULT_COLOUR, half) == (middle == 0)


@pytest.mark.parametrize("n", [0, 1, 3])
def test_an_svg_of_a_tiny_graph_on_a_line(n):
    coordinates = save("".join(f"{v}.5 7\n" for v in range(n)), "xy")
    flags = ["--coordinates", coordinates] if n > 1 else []
    done = evaluate(oracle.path(n), [0, 2, 1][:n], "--k=2", "--plot=a.svg", *flags)
    assert (done.returncode, done.stderr) == (0, "") and "<svg" in Path("a.svg").read_text()
