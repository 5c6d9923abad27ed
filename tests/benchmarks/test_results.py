import click
import pytest

from benchmarks import results
from benchmarks.cases import Case
from benchmarks.results import Run

# A line as format 1 wrote it. Every later release must still read it.
FORMAT_1 = (
    '{"format": 1, "tool": "advevo", "graph": "uk", "k": 16, "seed": 0, "imbalance": 20.0, '
    '"min_block_size": 40.0, '
    '"threads": 2, "preset": "strong", "ranks": 2, "time_limit": 30.0, "copies": 3, "status": "overweight", '
    '"detail": "why", "nodes": 4824, "weight": 150, "lightest": 130, "heaviest": 400, "block_limit": 362, '
    '"seconds": 30.1, "process_seconds": 30.5, "peak_bytes": 1000, "islands": 6, "offspring": 70, '
    '"individuals": 90, "communication_seconds": 0.2, "trace": [[0.1, 160], [2.5, 150]], "version": "v", '
    '"commit": "c", "machine": "m", "system": "s", "date": "d", "command": "x"}\n'
)
RUN = Run(Case("fast", "uk", 2, 0), weight=18, machine="m")


def test_format_1_is_read_and_written_back_unchanged(tmp_path):
    (tmp_path / "old").write_text(FORMAT_1)
    (run,) = results.load(tmp_path / "old")
    assert (run.case.graph, run.case.time_limit, run.trace) == ("uk", 30, [(0.1, 160), (2.5, 150)])
    results.append(tmp_path / "new", run)
    assert (tmp_path / "new").read_text() == FORMAT_1


def test_unknown_fields_are_ignored_and_missing_ones_default(tmp_path):
    line = '{"format": 1, "tool": "fast", "graph": "uk", "k": 2, "seed": 0, "weight": 18, "new": 1}'
    (tmp_path / "r").write_text(line)
    assert results.load(tmp_path / "r") == [Run(RUN.case, weight=18)]


def test_half_a_line_costs_no_other_run(tmp_path, capsys):
    (tmp_path / "r").write_text(FORMAT_1 + FORMAT_1[:50])
    results.append(tmp_path / "r", RUN)
    assert [run.weight for run in results.load(tmp_path / "r")] == [150, 18]
    assert ":2: skipping" in capsys.readouterr().err


@pytest.mark.parametrize(
    "text", ["3 2\n2\n", "[1]\n", '{"format": 1}\n', FORMAT_1.replace(": 1,", ": 99,", 1)]
)
def test_another_file_or_a_later_format_is_refused(text, tmp_path):
    (tmp_path / "r").write_text(text)
    with pytest.raises(click.ClickException, match=":1: not a benchmark result"):
        results.load(tmp_path / "r")


def test_the_last_run_of_each_origin_wins():
    runs = [RUN, Run(RUN.case, weight=17, machine="m"), Run(RUN.case, weight=1, machine="other")]
    assert [run.weight for run in results.latest(runs)] == [17, 1]
