"""The report on made-up runs whose figures can be worked out in the head."""

import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks import results
from benchmarks.__main__ import main
from benchmarks.cases import ALGORITHMS, Case
from benchmarks.report import ablation, page, paper, targets
from benchmarks.results import Run
from instances.manifest import manifest, members, published

ISLANDS = {"preset": "strong", "ranks": 2, "time_limit": 30}


def run(tool, graph, k, weight, seconds=1.0, seed=0, case=None, **fields):
    nodes = manifest()[graph].nodes if graph in manifest() else 1
    return Run(
        Case(tool, graph, k, seed, **case or {}), nodes=nodes, weight=weight, seconds=seconds, **fields
    )


def verdict(table, what):
    """Measured value, verdict and cases."""
    (line,) = [line for line in table.splitlines() if line.startswith(f"| {what}")]
    return line.strip("| ").split(" | ")[2:]


def fast_and_metis():
    return [
        each
        for graph in members("table")
        for each in (run("fast", graph, 2, 90, 3), run("metis", graph, 2, 100, 2))
    ]


def test_targets_are_met_missed_or_not_measured():
    table = targets.presets(fast_and_metis(), None)
    assert verdict(table, "fast, k = 2: weight") == ["0.900", "met", "16"]
    assert verdict(table, "fast, k = 2: time") == ["1.500", "**missed**", "16"]
    assert verdict(table, "eco, k = 2: weight") == ["-", "not measured", "-"]


def test_a_subset_is_called_one():
    table = targets.presets(fast_and_metis()[:7], None)
    assert verdict(table, "fast, k = 2: weight") == ["0.900", "met on a subset", "3 of 16"]


def test_other_settings_do_not_leak_into_a_target():
    strays = [run("fast", "uk", 2, 1, case={"imbalance": 20}), run("fast", "uk", 2, 1, case={"threads": 2})]
    assert targets.presets(fast_and_metis() + strays, None) == targets.presets(fast_and_metis(), None)


def test_a_peers_overweight_result_is_not_counted_and_ours_misses_the_target():
    runs = fast_and_metis()
    runs[1] = replace(runs[1], status="overweight", weight=1)
    found = verdict(targets.presets(runs, None), "fast, k = 2: weight")
    assert found == ["0.900", "met", "16, 1 without a result of the peer"]
    runs[2] = replace(runs[2], status="invalid", weight=1)
    assert verdict(targets.presets(runs, None), "fast, k = 2: weight")[:2] == ["0.900", "**missed**"]


def test_the_published_tables_allow_only_the_budget():
    runs = [run("advevo", *key, weight, case=ISLANDS) for key, weight in published().items()]
    runs += [run("advevo", "uk", 64, 1, case=ISLANDS | more) for more in ({"time_limit": 60}, {"ranks": 4})]
    runs.append(run("advevo", "uk", 64, 2 * 360, case=ISLANDS | {"min_block_size": 40}))
    table = targets.published_tables(runs, None)
    assert verdict(table, "all k") == ["1.000", "**missed**", "96, 30 s a run"]
    assert verdict(table, "k = 8")[:2] == ["1.000", "met"]
    assert verdict(table, "cases matched")[:2] == ["100", "met"]
    assert verdict(table, "`--min_block_size=40`, k = 64")[:2] == ["2.000", "**missed** on a subset"]


def evolution_runs():
    return [
        run("advevo", "uk", 16, 95, 30, case=ISLANDS, offspring=150, islands=2, communication_seconds=0.6),
        run("advreps", "uk", 16, 100, case=ISLANDS),
        run("advevo", "uk", 16, 97, case=ISLANDS | {"ranks": 1}, offspring=100),
        run("advevo", "uk", 16, 97, case=ISLANDS | {"ranks": 1, "copies": 2}, offspring=125),
    ]


def test_evolution_targets():
    table = targets.evolution(evolution_runs(), None)
    assert verdict(table, "weight") == ["0.950", "met on a subset", "1 of 12, 30 s a run"]
    assert verdict(table, "offspring")[:2] == ["1.500", "**missed** on a subset"]
    assert verdict(table, "or else")[0] == "1.200"
    assert verdict(table, "communication")[0] == "1"


def test_runs_too_short_for_offspring_meet_no_target():
    runs = [replace(each, offspring=0) for each in evolution_runs()]
    assert verdict(targets.evolution(runs, None), "or else")[:2] == ["-", "not measured"]


def scale_runs():
    return [
        run(tool, f"mesh2d-1e{power}", 2, 9, seconds, peak_bytes=peak)
        for tool, power, seconds, peak in (
            ("fast", 6, 2, 10),
            ("fast", 7, 24, 160),
            ("metis", 6, 1, 10),
            ("metis", 7, 9, 100),
        )
    ]


def test_scale_threads_startup_and_best_peer():
    runs = [
        *scale_runs(),
        run("strong", "uk", 8, 9, 3), run("strong", "uk", 8, 9, 2, case={"threads": 2}),
        run("startup", "tiny", 2, 1, process_seconds=0.12), run("imports", "tiny", 2, 0, process_seconds=0.1),
        run("eco", "power", 2, 10), run("metis", "power", 2, 20), run("scotch", "power", 2, 8),
        run("eco", "power", 8, 10), run("metis", "power", 8, 20),
    ]  # fmt: skip
    table = targets.further(runs, None)
    assert verdict(table, "fast: time")[:2] == ["12", "met"]
    assert verdict(table, "fast: peak memory")[:2] == ["1.600", "**missed**"]
    assert verdict(table, "strong, k = 8")[0] == "1.500"
    assert verdict(table, "a process")[:2] == ["1.200", "met"]
    assert verdict(table, "eco on power") == [
        "1.250",
        "**missed** on a subset",
        "2 of 3, against metis, scotch",
    ]


@pytest.mark.parametrize(
    ("weights", "ending"),
    [
        ((1, 2, 3, 4), "SimpleReps came out."),
        ((2, 1, 4, 3), "did not come out: the order here is AdvReps < AdvEvo < SimpleReps < SimpleEvo."),
        ((1, 1, 3, 4), "did not come out: the order here is AdvEvo = AdvReps < SimpleEvo < SimpleReps."),
    ],
)
def test_the_ranking_sentence(weights, ending):
    columns = {tool: {("uk", 2): weight} for tool, weight in zip(ALGORITHMS, weights, strict=True)}
    assert paper.ranking(columns).endswith(ending)


def test_an_ablation_is_compared_on_its_own_seeds():
    reduced = run("ablation", "uk", 8, 110, 1, case={"preset": "eco", "without": "Flow"})
    table = ablation.section([reduced, run("eco", "uk", 8, 100, 4), run("eco", "uk", 8, 50, seed=1)], None)
    assert table.endswith("| eco | Flow | 8 | 1 | +10.0 % | 0.250 |")


def report(folder, runs):
    (folder / "results").write_text("")
    for each in runs:
        results.append(folder / "results", each)
    return CliRunner().invoke(
        main, ["report", f"--results={folder / 'results'}", f"--page={folder / 'page.md'}"]
    )


def test_the_command_rewrites_only_marked_sections_and_their_plots(tmp_path):
    four = [
        run(
            tool,
            "uk",
            8,
            80 + rank,
            case=ISLANDS | {"preset": "paper"},
            islands=2,
            trace=[(1, 99), (5, 80 + rank)],
        )
        for rank, tool in enumerate(ALGORITHMS)
    ]
    cuts = [run("edges", "uk", 8, 103), run("kaffpa", "uk", 8, 100)]
    runs = [*fast_and_metis(), *evolution_runs(), *scale_runs(), *four, *cuts, run("paper", "uk", 8, 90)]
    assert report(tmp_path, runs).exit_code == 0
    text = (tmp_path / "page.md").read_text()
    assert "SimpleReps came out." in text and "| 8 | 1 | 80.0 | +1.2 %" in text
    shown = re.findall(r"\]\(images/(.*?)\)", text)
    assert len(shown) == 6 and sorted(shown) == sorted(path.name for path in (tmp_path / "images").iterdir())
    assert page.MARKED.sub("", text) == page.MARKED.sub("", page.PAGE.read_text())
    assert set(page.MARKED.findall(text)) == set(page.SECTIONS)

    (tmp_path / "images" / "example.png").touch()
    assert report(tmp_path, []).exit_code == 0
    assert "| met" not in (tmp_path / "page.md").read_text()
    assert [path.name for path in (tmp_path / "images").iterdir()] == ["example.png"]


def test_a_section_without_an_end_leaves_the_page_alone(tmp_path):
    text = "<!-- generated: setup -->\nprose\n<!-- generated: cuts -->\n<!-- end -->\n"
    (tmp_path / "page.md").write_text(text)
    assert report(tmp_path, []).exit_code == 1
    assert (tmp_path / "page.md").read_text() == text
