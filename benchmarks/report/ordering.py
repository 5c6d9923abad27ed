"""node_ordering against METIS."""

from benchmarks.cases import NDMETIS, ORDERINGS
from benchmarks.report import markdown
from benchmarks.report.arithmetic import ratios
from benchmarks.report.columns import Column, Values, by_setting, column, label, seconds, values
from benchmarks.report.plots import Plots
from benchmarks.results import Run
from instances.manifest import manifest

# The figure that each objective is about.
FIGURES = {"fill": "factor_nonzeros", "height": "height", "search_space": "search_space"}


def _counts(cells: Column, figure: str) -> Values:
    """Older results files lack some of the figures."""
    return values({key: [run for run in cell if getattr(run, figure)] for key, cell in cells.items()}, figure)


def comparison(runs: list[Run], plots: Plots) -> str:
    metis, rows, notes = column(runs, NDMETIS), [], []
    best_heights = {(name, 2): instance.best_height for name, instance in manifest().items()}
    columns = by_setting(run for run in runs if run.case.tool in ORDERINGS and run.case.threads == 1)
    for setting in sorted(columns, key=lambda setting: (setting.objective, ORDERINGS.index(setting.tool))):
        cells, preset = columns[setting], label(setting.tool)
        counts = {name: ratios(_counts(cells, each), _counts(metis, each)) for name, each in FIGURES.items()}
        if times := ratios(seconds(cells), seconds(metis)):
            rows.append(
                [
                    preset,
                    f"`{setting.objective}`",
                    len(times),
                    *map(markdown.estimate, counts.values()),
                    markdown.largest(counts[setting.objective], with_k=False),
                    markdown.estimate(times, markdown.amount),
                    markdown.largest(times, with_k=False),
                ]
            )
        if setting.objective == "height" and (heights := ratios(values(cells, "height"), best_heights)):
            notes.append(
                f"With `height`, {preset}'s trees are {markdown.estimate(heights)} of PACE 2020's lowest."
            )
        if setting.objective == "search_space" and (spaces := values(cells, "search_space")):
            key = next(iter(spaces.keys() & {("NY", 2)} or spaces))
            notes.append(
                f"With `search_space`, {preset}'s mean search space on {key[0]} is {spaces[key]:.0f}."
            )
    header = ["Preset", "Objective", "Graphs", "Nonzeros", "Height", "Search space", "Worst in its objective"]
    return markdown.section(
        "node_ordering",
        rows and "All figures are multiples of those of `METIS_NodeND` with its default options.",
        markdown.table([*header, "Time", "Slowest"], rows, text_columns=2),
        " ".join(notes),
    )
