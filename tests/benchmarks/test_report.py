"""The page and the reports, from made-up runs whose figures are known."""

import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks import results, suites
from benchmarks.__main__ import main
from benchmarks.cases import Case
from benchmarks.report import page
from benchmarks.report.columns import yardstick
from benchmarks.report.plots import Plots
from benchmarks.results import Run
from tests.release.surface import FILES

# Weight in percent of the yardstick, and seconds. Any other tool has 100 and 6.
FIGURES = {"fast": (130, 1), "eco": (110, 12), "metis": (120, 2), "ndmetis": (125, 2), "simplereps": (150, 6)}
RIVALS = {"advreps": 125, "lineage": 80}  # of evolution with strong
YARDSTICK = yardstick()


def made_up(case):
    percent, seconds = FIGURES.get(case.tool, (100, 6))
    percent = RIVALS.get(case.tool, percent) if case.preset == "strong" else percent
    weight = YARDSTICK.get((case.graph, case.k), 1000) * percent / 100
    run = Run(
        case, nodes=10**5, weight=weight, lightest=800, seconds=case.time_limit or seconds / case.threads
    )
    if "order" in case.tool or case.tool == "ndmetis":
        run.factor_nonzeros = run.height = run.search_space = percent
    if case.alone and case.tool != "kaminpar":
        run.phases, run.digest = {"other": [1, 1], "coarsening": [4, 4 / case.threads]}, 7
    run.trace = [(0.1, 3000), (20, 2000), (47, weight)] if case.ranks == 16 else [(0.1, weight)]
    return replace(run, commit="abc", machine="m", cores=2, jobs=2)


def runs_of(grids):
    return [made_up(case) for grid in grids for case in grid.cases()]


PAGE_RUNS = runs_of(grid for grids in suites.page(2).values() for grid in grids)


@pytest.fixture
def written(tmp_path):
    def write(runs):
        (path := tmp_path / "page.md").write_text(page.PAGE.read_text())
        page.write(path, runs)
        return path.read_text()

    return write


@pytest.fixture
def no_plots(monkeypatch):
    monkeypatch.setattr(Plots, "_save", lambda *arguments: "")


def row(text, start):
    """Its cells, without the intervals."""
    line = next(line for line in text.splitlines() if line.startswith(f"| {start} |"))
    return [re.sub(r" \([\d.]+-[\d.]+\)", "", cell) for cell in line[2:-2].split(" | ")]


def test_the_whole_page_is_short_and_right(written, tmp_path):
    text = written(PAGE_RUNS)
    assert len(text.splitlines()) <= 220 and "not made" not in text
    assert "commit `abc`" in text and "ran 2 at once" in text and "gives each 6 core-seconds" in text
    eco = row(text, "eco")
    assert eco[1:6] + eco[-3:] == ["42 x 3", "1.100", "1.100", "1.100", "1.100", "1.000", "6", "12"]
    assert row(text, "fast | METIS")[2] == "90 of 90" and row(text, "eco | METIS")[2:] == ["0 of 90", "-"]
    assert row(text, "eco | 2")[2:4] == row(text, "KaMinPar | 2")[2:4] == ["14", "0.5"]
    assert row(text, "fast | 16")[2:] == ["14", "-", "-", "-", "4", "-", "14 of 14"]
    assert row(text, "NY, k = 64 | 16")[2:] == ["48", "3000", "2000", "987", "-", "-", "987.0", "1.000"]
    assert row(text, "repeated runs")[1:4] == ["0.800", "14", "0"]
    assert row(text, "one lineage")[1:4] == ["1.250", "0", "14"]
    assert row(text, "eco | `fill`")[2:6] == ["21", "0.800", "0.800", "0.800"]
    assert sorted(path.name for path in tmp_path.glob("images/*")) == [
        "bench-evolution.png",
        "bench-phases.png",
        "bench-quality-time.png",
        "bench-ranks.png",
    ]


def test_a_partial_run_leaves_out_tables_and_says_so(written, no_plots):
    text = written(PAGE_RUNS[:2])
    assert "field (418 of 420)" in text and "**Field set.**" in text
    assert "**Table set.**" not in text and "## Threads" not in text and "## Ranks" not in text
    for count in range(1, len(PAGE_RUNS), 199):
        assert "not made" in written(PAGE_RUNS[:count])


def test_a_run_that_does_not_count_is_in_no_mean(written, no_plots):
    good, bad = (made_up(Case("metis", "NY", 2, seed)) for seed in (0, 1))
    text = written([good, replace(bad, status="overweight", weight=1)])
    assert row(text, "METIS")[2] == "1.200" and "METIS: 1 x overweight" in text


@pytest.mark.parametrize("other", [{"commit": "def"}, {"machine": "other"}])
def test_a_mix_is_refused_until_one_origin_is_chosen(other, tmp_path, no_plots):
    for run in (PAGE_RUNS[0], replace(PAGE_RUNS[1], **other)):
        results.append(tmp_path / "r", run)
    words = ["report", f"--results={tmp_path / 'r'}", f"--page={tmp_path / 'report.md'}"]
    assert "The runs mix" in CliRunner().invoke(main, words).output and not (tmp_path / "report.md").exists()
    assert CliRunner().invoke(main, [*words, *(f"--{name}={other[name]}" for name in other)]).exit_code == 0


def test_another_file_is_not_overwritten(tmp_path):
    (tmp_path / "notes").write_text("mine")
    result = CliRunner().invoke(
        main, ["report", f"--results={FILES / 'results.jsonl'}", f"--page={tmp_path / 'notes'}"]
    )
    assert result.exit_code == 1 and (tmp_path / "notes").read_text() == "mine"


def test_the_releases_results_make_a_report(tmp_path):
    page.write(tmp_path / "report.md", results.load(FILES / "results.jsonl"))
    text = (tmp_path / "report.md").read_text()
    assert "commit `a18f956a47`" in text and row(text, "eco | `fill`")[3:5] == [f"{325 / 358:.3f}", "-"]


def test_the_papers_tables_and_plots(tmp_path):
    grids = [suites.varied(grid, graphs=["uk", "crack"], ks=[8]) for grid in suites.SUITES["paper"]]
    page.write(tmp_path / "paper.md", runs_of(grids))
    text = (tmp_path / "paper.md").read_text()
    assert row(text, "all")[2:] == ["1.000", "1.000", "1.500", "1.000"] and row(text, "simplereps")[1:] == [
        "0",
        "0",
    ]
    assert len(list(tmp_path.glob("images/paper-*.png"))) == 2


def test_the_page_holds_the_committed_results(written, no_plots):
    def without_plots(text):
        return re.sub(r"\n\n!\[.*", "", text)

    if runs := results.latest(results.load(results.COMMITTED)):
        assert written(runs) == without_plots(page.PAGE.read_text())
    else:
        assert "|" not in page.GENERATED.search(page.PAGE.read_text())[0]
