"""Draw the plots. Each has one panel per entry of its data, and returns the Markdown that shows it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.report.arithmetic import Curve
from benchmarks.report.columns import label

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

# Colours that colour-blind readers can tell apart, with a line style and a marker for each.
STYLES = {
    "fast": ("#56b4e9", "-", "o"),
    "eco": ("#0072b2", "-", "o"),
    "strong": ("#000000", "-", "o"),
    "paper": ("#777777", "-.", "P"),
    "simple": ("#bbbbbb", "-.", "X"),
    "metis": ("#009e73", "--", "s"),
    "scotch": ("#cc79a7", "--", "D"),
    "kahip-fast": ("#f0c842", ":", "v"),
    "kahip-eco": ("#e69f00", ":", "<"),
    "kahip-strong": ("#d55e00", "--", "^"),
    "mtkahypar": ("#882255", ":", "*"),
    "1 rank": ("#e69f00", "--", ""),
    "2 ranks": ("#0072b2", "-.", ""),
    "evolution": ("#000000", "-", ""),
    "repeated runs": ("#0072b2", "--", ""),
    "one lineage": ("#e69f00", "-.", ""),
    "advevo": ("#000000", "-", "o"),
    "advreps": ("#0072b2", "--", "s"),
    "simpleevo": ("#d55e00", "-", "^"),
    "simplereps": ("#e69f00", "--", "v"),
}
OTHER_STYLE = ("#000000", "-", "o")
PHASE_COLOURS = ("#777777", "#0072b2", "#e69f00", "#009e73", "#cc79a7")
PANELS_PER_ROW = 3
# A profile that went further would squeeze the close contests into its left edge.
LARGEST_FACTOR = 3.0
# An axis of ratios is linear up to about this far from 1, and logarithmic beyond.
LINEAR_EXCESS = 0.05

Panel = Mapping[str, Curve]
Panels = Mapping[str, Panel]


@dataclass
class Plots:
    folder: Path
    prefix: str
    written: set[Path] = field(default_factory=set)

    def convergence(self, name: str, panels: Panels) -> str:
        return self._save(
            name, panels, _draw_convergence, "time / time of one sequential run", "geometric mean weight"
        )

    def evolution(self, name: str, panels: Panels) -> str:
        return self._save(name, panels, _draw_evolution, "core-seconds", "weight / reference")

    def profiles(self, name: str, panels: Panels) -> str:
        return self._save(name, panels, _draw_profile, "weight / best weight", "share of cases")

    def quality_and_time(self, name: str, panels: Panels) -> str:
        return self._save(name, panels, _draw_quality, "time / METIS's", "weight / reference or published")

    def progress(self, name: str, panels: Panels) -> str:
        return self._save(name, panels, _draw_progress, "core-seconds per rank", "separator weight")

    def scaling(self, name: str, panels: Panels, quantity: str) -> str:
        return self._save(name, panels, _draw_growth, "nodes", quantity)

    def phases(self, name: str, panels: Mapping[str, Mapping[int, Mapping[str, float]]]) -> str:
        """Per panel and number of threads, a bar of the phases."""
        stacks = {
            title: {
                phase: [(float(threads), shares[phase]) for threads, shares in sorted(bars.items())]
                for phase in bars[1]
            }
            for title, bars in panels.items()
        }
        return self._save(name, stacks, _draw_stacks, "threads", "span / work")

    def _save(self, name: str, panels: Panels, draw: Callable[["Axes", Panel], None], x: str, y: str) -> str:
        from matplotlib.figure import Figure

        panels = {title: panel for title, panel in panels.items() if panel}
        if not panels:
            return ""
        rows, columns = math.ceil(len(panels) / PANELS_PER_ROW), min(len(panels), PANELS_PER_ROW)
        figure = Figure(figsize=(4 * columns + 1.6, 3.2 * rows), layout="constrained")
        legend: dict[str, Artist] = {}
        for index, (title, panel) in enumerate(panels.items()):
            axes = figure.add_subplot(rows, columns, index + 1)
            draw(axes, panel)
            axes.set(title=title, xlabel=x, ylabel="" if index % columns else y)
            axes.grid(alpha=0.25)
            drawn = [*axes.get_lines()] or [bars[0] for bars in axes.containers]
            legend |= {label(tool): line for tool, line in zip(panel, drawn, strict=False)}
        figure.legend(legend.values(), legend, loc="outside right center", frameon=False)
        path = self.folder / f"{self.prefix}-{name}.png"
        self.folder.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, dpi=100, metadata={"Software": None})
        self.written.add(path)
        return f"![{y} against {x}]({self.folder.name}/{path.name})"

    def remove_stale(self) -> None:
        for path in set(self.folder.glob(f"{self.prefix}-*.png")) - self.written:
            path.unlink()


def _draw_steps(axes: "Axes", panel: Panel, end: float) -> None:
    for tool, curve in panel.items():
        xs, ys = zip(*curve, (max(end, curve[-1][0]), curve[-1][1]), strict=True)
        colour, linestyle, _ = STYLES.get(tool, OTHER_STYLE)
        axes.step(xs, ys, where="post", color=colour, linestyle=linestyle)


def _draw_stacks(axes: "Axes", panel: Panel) -> None:
    bottom = np.zeros(len(next(iter(panel.values()))))
    for colour, bars in zip(PHASE_COLOURS, panel.values(), strict=False):
        heights = [height for _, height in bars]
        axes.bar([f"{threads:g}" for threads, _ in bars], heights, bottom=bottom, color=colour)
        bottom += heights


def _draw_convergence(axes: "Axes", panel: Panel) -> None:
    _draw_steps(axes, panel, max(curve[-1][0] for curve in panel.values()))
    axes.set_xscale("log")
    _label_logarithms(axes.xaxis)
    # The first answers are far worse than the final ones, whose differences are the point of the plot.
    finals = [curve[-1][1] for curve in panel.values()]
    spread = max(max(finals) - min(finals), 0.02 * min(finals))
    highest = max(curve[0][1] for curve in panel.values())
    axes.set_ylim(min(finals) - 0.1 * spread, min(highest + 0.1 * spread, max(finals) + 2 * spread))


def _draw_evolution(axes: "Axes", panel: Panel) -> None:
    """The first answers are left out: the searches differ later, and by little."""
    end = max(curve[-1][0] for curve in panel.values())
    _draw_steps(axes, panel, end)
    lightest, heaviest = (pick(curve[-1][1] for curve in panel.values()) for pick in (min, max))
    axes.set(xscale="log", xlim=(end / 60, end), ylim=(lightest - 0.005, heaviest + 0.06))
    _label_logarithms(axes.xaxis, axes.get_xlim())


def _draw_progress(axes: "Axes", panel: Panel) -> None:
    _draw_steps(axes, panel, 0)
    axes.set_xscale("log")
    _label_logarithms(axes.xaxis)
    lightest = min(curve[-1][1] for curve in panel.values())
    axes.set_ylim(
        0.98 * lightest, max(1.35 * lightest, *(1.02 * curve[-1][1] for curve in panel.values())) + 1
    )


def _draw_profile(axes: "Axes", panel: Panel) -> None:
    end = min(max(curve[-1][0] for curve in panel.values()), LARGEST_FACTOR) * 1.02
    _draw_steps(axes, panel, end)
    axes.set_xscale("function", functions=(_stretch, _unstretch))
    _label_ratios(axes.xaxis, end)
    axes.set(xlim=(1, end), ylim=(-0.02, 1.02))


def _stretch(factors: ArrayLike) -> NDArray[np.float64]:
    return np.arcsinh((np.asarray(factors, dtype=np.float64) - 1) / LINEAR_EXCESS)


def _unstretch(positions: ArrayLike) -> NDArray[np.float64]:
    return np.sinh(np.asarray(positions, dtype=np.float64)) * LINEAR_EXCESS + 1


def _draw_points(axes: "Axes", panel: Panel, linestyle: str) -> None:
    for tool, points in panel.items():
        colour, _, marker = STYLES[tool]
        axes.plot(*zip(*points, strict=True), color=colour, marker=marker, linestyle=linestyle)
    axes.set_xscale("log")


def _draw_quality(axes: "Axes", panel: Panel) -> None:
    _draw_points(axes, panel, "")
    axes.axhline(1, color="grey", linewidth=0.8)
    axes.set_yscale("function", functions=(_stretch, _unstretch))
    weights = [1, *(weight for points in panel.values() for _, weight in points)]
    _label_ratios(axes.yaxis, max(weights))
    axes.set_ylim(min(weights) - 0.01, 1 + 1.2 * (max(weights) - 1) + 0.01)
    axes.margins(x=0.08)
    _label_logarithms(axes.xaxis)


def _draw_growth(axes: "Axes", panel: Panel) -> None:
    _draw_points(axes, panel, "-")
    axes.set_yscale("log")
    _label_logarithms(axes.yaxis)


def _label_ratios(axis: "Axis", largest: float) -> None:
    ticks = (
        (0.9, 0.95, 1, 1.05, 1.2, 1.5, 2, 3)
        if largest > 1.7
        else (0.9, 0.95, 0.98, 1, 1.02, 1.05, 1.1, 1.2, 1.5)
    )
    axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])


def _label_logarithms(axis: "Axis", interval: tuple[float, float] | None = None) -> None:
    """Write 0.01 and 100 in place of powers, with more labels the shorter the axis is."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = interval or axis.get_data_interval()
    steps = (1,) if high > 300 * low else (1, 3) if high > 20 * low else (1, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
