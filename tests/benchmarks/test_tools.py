"""Each adapter against its real tool. Peers that are not installed are skipped."""

import shutil

import pytest
from click.testing import CliRunner

from benchmarks import results
from benchmarks.__main__ import main
from benchmarks.tools import libraries
from benchmarks.tools.ablation import refiner_names, without
from benchmarks.tools.registry import TOOLS
from kahipy._search.presets import preset_named

# A 20 x 20 grid: one row separates it.
GRID, SIDE = "--graphs=mesh2d-400", 20


@pytest.fixture
def bench(tmp_path):
    def run_suite(*words, needs="fast"):
        if not TOOLS[needs].version():
            pytest.skip(f"{needs} is not installed")
        result = CliRunner().invoke(main, [*words, f"--results={tmp_path / 'results'}"])
        runs = results.load(tmp_path / "results")
        assert result.exit_code == 0 and {run.status for run in runs} == {"ok"}, result.output
        return runs

    return run_suite


@pytest.mark.parametrize("tool", ["fast", "simple", "metis", "scotch", "kahip-fast"])
def test_a_separator_tool(tool, bench):
    flags = ["--k=2,3", "--imbalance=20", "--seeds=1", "--peer-seeds=1"]
    for run in bench("peers", GRID, f"--tools={tool}", *flags, needs=tool):
        assert SIDE / 2 < run.weight < run.case.k * SIDE and run.lightest > 0
        assert 0 < run.seconds < run.process_seconds


def test_kahips_blocks_come_from_its_partition_when_packing_fails(bench, monkeypatch):
    monkeypatch.setattr(libraries, "pack_components", lambda *arguments: None)
    (run,) = bench("peers", GRID, "--tools=kahip-fast", "--k=8", needs="kahip-fast")
    assert run.lightest > 0


def test_the_edge_partitioners(bench):
    for run in bench("cuts", GRID, "--k=2"):
        assert SIDE < run.weight < 3 * SIDE


def test_an_ablation_run(bench):
    whole, *reduced = bench("ablation", GRID, "--k=4", "--preset=fast")
    assert whole.case.tool == "fast" and [run.case.without for run in reduced] == refiner_names("fast")


@pytest.mark.parametrize("preset", ["eco", "paper"])
def test_an_ablation_removes_one_refiner_everywhere_and_nothing_else(preset):
    whole = preset_named(preset)
    assert repr(without(whole, "Nothing")) == repr(whole) and len(refiner_names(preset)) > 1
    for name in refiner_names(preset):
        shown = repr(without(whole, name))
        assert [other for other in refiner_names(preset) if f".{other}'" not in shown] == [name]


def test_startup(bench):
    imports, program = bench("startup", "--repetitions=1")
    assert imports.process_seconds > 0 and program.weight == 1


@pytest.mark.skipif(not shutil.which("mpirun"), reason="no MPI launcher")
def test_islands_and_independent_processes(bench):
    runs = bench("evolution", GRID, "--k=4", "--time=0.3", "--preset=fast")
    assert [run.islands for run in runs] == [2, 2, 1, 2]
    assert all(run.weight <= run.trace[-1][1] for run in runs)
