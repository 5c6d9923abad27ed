"""Rewrite the marked sections of docs/benchmarks.md."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import click

from benchmarks.provenance import ROOT
from benchmarks.report import ablation, distributed, markdown, ordering, paper, peers, targets
from benchmarks.report.plots import Plots
from benchmarks.results import OK, Run
from benchmarks.tools.registry import OURS

PAGE = ROOT / "docs" / "benchmarks.md"
MARKED = re.compile(r"<!-- generated: ([\w-]+) -->\n(?:(?!<!-- generated).)*?<!-- end -->", re.DOTALL)


def _setup(runs: list[Run], plots: Plots) -> str:
    if not runs:
        return ""
    commits = Counter(run.commit for run in runs if run.case.tool in OURS)
    dates = sorted({run.date for run in runs})
    facts = [
        ("Machine", f"{runs[0].machine}; {'; '.join(sorted({run.system for run in runs}))}"),
        ("Dates", " to ".join(dict.fromkeys((dates[0], dates[-1])))),
        ("kahipy", ", ".join(f"`{commit}` ({count} runs)" for commit, count in commits.most_common())),
        ("Peers", ", ".join(sorted({run.version for run in runs if run.case.tool not in OURS}))),
    ]
    return markdown.paragraphs(
        "\n".join(f"- {name}: {text}" for name, text in facts if text),
        "\n".join(
            ["```sh", *dict.fromkeys(run.command for run in runs), "python -m benchmarks report", "```"]
        ),
    )


def _faults(runs: list[Run], plots: Plots) -> str:
    rows = [[run.case, run.status, run.detail.replace("|", "/")] for run in runs if run.status != OK]
    if not rows:
        return f"All {len(runs)} runs count." if runs else ""
    table = markdown.table(["Run", "Status", "Reason"], rows, text_columns=3)
    return markdown.folded(f"{len(rows)} of {len(runs)} runs do not count", table)


SECTIONS: dict[str, Callable[[list[Run], Plots], str]] = {
    "preset-targets": targets.presets,
    "published-targets": targets.published_tables,
    "evolution-targets": targets.evolution,
    "further-targets": targets.further,
    "baseline-targets": targets.baseline,
    "table-set": peers.table_set,
    "other-kinds": peers.other_kinds,
    "further-settings": peers.further,
    "scale": peers.scale,
    "ablation": ablation.section,
    "published": distributed.against_published,
    "evolution": distributed.evolution,
    "paper": paper.section,
    "cuts": peers.cuts,
    "ordering-targets": ordering.targets,
    "ordering": ordering.comparison,
    "faults": _faults,
    "setup": _setup,
}


def rewrite(path: Path, runs: list[Run]) -> None:
    """Replace each marked section, and the plots. A page that does not exist yet starts as a copy of ours."""
    text = (path if path.exists() else PAGE).read_text(encoding="utf-8")
    names = MARKED.findall(text)
    if not names or len(names) != text.count("<!-- generated") or not set(names) <= set(SECTIONS):
        raise click.ClickException(
            f"{path}: each section needs `<!-- generated: NAME -->` and `<!-- end -->`, "
            f"with NAME one of {', '.join(SECTIONS)}."
        )
    plots = Plots(path.parent / "images")

    def section(match: re.Match[str]) -> str:
        body = SECTIONS[match[1]](runs, plots) or "Not measured."
        return markdown.paragraphs(f"<!-- generated: {match[1]} -->", body, "<!-- end -->")

    text = MARKED.sub(section, text)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)
    plots.remove_stale()


def summary(runs: list[Run]) -> str:
    """The comparison with the peers as text, for a terminal."""
    columns = peers.tool_columns(runs)
    return markdown.paragraphs(
        peers.overview(columns), "Weight @ solver seconds:", peers.per_instance(columns)
    )
