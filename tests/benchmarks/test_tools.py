"""Each adapter against its real tool. Peers that are not installed are skipped."""

import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

from benchmarks import results
from benchmarks.provenance import ROOT
from benchmarks.tools import kahip
from benchmarks.tools.ablation import part_names, without
from benchmarks.tools.mtkahypar import dual
from benchmarks.tools.registry import TOOLS
from instances.generators import generate
from instances.metis_file import from_edges, write_metis
from kahipy._search.presets import preset_named
from tests.evolution.jobs import MPIRUN, needs_mpi

# A 20 x 20 grid: one row separates it.
GRID, SIDE = "--graphs=mesh2d-400", 20


@pytest.fixture
def bench(suite, tmp_path):
    def run_suite(*words, needs="fast"):
        if not TOOLS[needs].version():
            pytest.skip(f"{needs} is not installed")
        result = suite("run", *words, GRID)
        runs = results.load(tmp_path / "r.jsonl")
        assert result.exit_code == 0 and {run.status for run in runs} == {"ok"}, result.output
        return runs

    return run_suite


@pytest.mark.parametrize("tool", ["fast", "simple", "metis", "scotch", "kahip-fast", "mtkahypar"])
def test_a_separator_tool(tool, bench):
    for run in bench("quick", f"--tools={tool}", "--k=2,3", "--imbalance=20", needs=tool):
        assert SIDE / 2 < run.weight < run.case.k * SIDE and run.lightest > 0
        assert 0 < run.seconds < run.process_seconds + 0.001


def test_kahips_blocks_come_from_its_partition_when_packing_fails(bench, monkeypatch):
    monkeypatch.setattr(kahip, "pack_components", lambda *arguments: None)
    (run,) = bench("quick", "--tools=kahip-fast", "--k=8", needs="kahip-fast")
    assert run.lightest > 0


def test_the_dual_hypergraph_shares_each_node_among_its_edges():
    starts, pins, weights = dual(from_edges(5, np.array([0, 1, 1]), np.array([1, 3, 4])))
    assert [net.tolist() for net in np.split(pins, starts[1:-1])] == [[0], [0, 1, 2], [3], [1], [2]]
    assert weights * 5 / weights.sum() == pytest.approx([4 / 3, 4 / 3, 4 / 3, 1])


def test_an_ablation_run(bench):
    runs = bench("ablation", "--k=4", "--preset=fast")
    assert {run.case.without for run in runs} == {"", *part_names("fast")}
    assert len({(run.weight, run.lightest, run.heaviest) for run in runs}) > 1


@pytest.mark.parametrize("preset", ["eco", "paper"])
def test_an_ablation_removes_one_part_everywhere(preset):
    whole = preset_named(preset)
    assert repr(without(whole, "Nothing")) == repr(whole) and len(part_names(preset)) > 1
    for name in part_names(preset):
        assert re.search(rf"\b{name}\b", repr(whole)) and not re.search(
            rf"\b{name}\b", repr(without(whole, name))
        )


@needs_mpi
def test_a_distributed_run(bench):
    alone, joint = sorted(
        bench("evolution", "--tools=advevo", "--k=4", "--time=0.3", "--preset=fast", f"--mpirun={MPIRUN}"),
        key=lambda run: run.case.ranks,
    )
    assert (alone.islands, joint.islands, joint.jobs, joint.trace[-1][1]) == (1, 2, 1, joint.weight)


def test_one_lineage_neither_founds_others_nor_combines(tmp_path):
    def operators(*program):
        flags = [
            "instances/mesh.graph",
            "--k=8",
            "--generations=60",
            "--threads=1",
            f"--log={tmp_path / 'log'}",
        ]
        command = [sys.executable, *program, *flags, f"--output_filename={tmp_path / 'out'}"]
        subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
        names = [line.split(",")[2] for line in (tmp_path / "log").read_text().splitlines()[1:]]
        return set(names[names.index("mutate") :])

    assert operators("-m", "benchmarks.tools.lineage") == {"mutate"}
    assert operators("bin/distributed_separator") == {"create", "mutate", "combine"}


@pytest.mark.skipif(not shutil.which("ndmetis"), reason="METIS's programs are not installed")
def test_ndmetis_confirms_the_count_of_metis_order(bench, tmp_path):
    runs = {
        (run.case.tool, run.case.objective): run for run in bench("ordering", "--tools=ndmetis,order-eco")
    }
    write_metis(tmp_path / "grid", generate("mesh2d", SIDE**2).graph)
    log = subprocess.run(["ndmetis", tmp_path / "grid"], capture_output=True, text=True).stdout
    nonzeros = float(re.search(r"Nonzeros:\s+(\S+)", log)[1])
    assert runs["ndmetis", "fill"].factor_nonzeros == pytest.approx(nonzeros, rel=0.05)
    assert all(SIDE < run.height < 5 * SIDE and run.search_space > run.height for run in runs.values())
