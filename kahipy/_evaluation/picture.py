"""Drawing a separator: the graph by block, beside its matrix in bordered block-diagonal form."""

from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels, NodeIds
from kahipy._evaluation.layout import Points
from kahipy._evaluation.verdict import SeparatorEvaluation
from kahipy._files.findings import counted
from kahipy._files.output import atomic_write
from kahipy._graph import Graph
from kahipy._graph.edges import arc_tails

# Blocks are light and never red, so that the separator and any fault stand out.
BLOCK_COLOURS = (
    *("#4e9ad6", "#f2a541", "#5bb974", "#b084d1", "#3fc1c0", "#d9c034"),
    *("#ee92bd", "#b08968", "#8fa3f0", "#a5c94f", "#8aa1ab", "#f5b78f"),
)
SEPARATOR_COLOUR, BORDER_COLOUR, FAULT_COLOUR = "#111111", "#8c8c8c", "#e3120b"
COLOURS = (*BLOCK_COLOURS, BORDER_COLOUR, SEPARATOR_COLOUR, FAULT_COLOUR)
BORDER, SEPARATOR, FAULT = range(len(BLOCK_COLOURS), len(COLOURS))
# More than this many lines of one colour only fill the area that a sample of them fills.
MOST_LINES = 50_000
# Beyond this an SVG holds the drawing as an image, or viewers would crawl.
MOST_VECTOR_SHAPES = 30_000
MATRIX_PIXELS = 400


def draw(
    path: str, file_type: str, graph: Graph, labels: Labels, verdict: SeparatorEvaluation, points: Points
) -> None:
    tails, heads = arc_tails(graph._arrays.xadj), graph._arrays.adjncy
    node_colours = _block_colours(labels, tails, heads, verdict.k)[labels]
    arc_colours = np.where(labels[tails] == labels[heads], node_colours[tails], FAULT)
    arc_colours[(labels[tails] == verdict.k) != (labels[heads] == verdict.k)] = BORDER
    shape = np.ptp(points, axis=0) if graph.n else np.ones(2)
    aspect = float(np.clip(shape[0] / shape[1], 1, 2)) if shape[1] else 2.0
    figure = Figure(figsize=(4.4 * (1 + aspect), 4.8), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[aspect, 1])
    once = tails < heads
    _draw_edges(left, points[tails[once]], points[heads[once]], arc_colours[once])
    _draw_nodes(left, points, node_colours)
    _draw_matrix(right, labels, tails, heads, node_colours, arc_colours, verdict)
    _annotate(figure, left, verdict)
    # Without a date and with a fixed salt, the same input gives the same file.
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_type)
    with rc_context({"svg.hashsalt": "kahipy", "agg.path.chunksize": 10_000}), atomic_write(path) as stream:
        figure.savefig(stream, format=file_type, dpi=120, metadata=metadata)


def _block_colours(labels: Labels, tails: Labels, heads: Labels, k: int) -> NDArray[np.intp]:
    """A colour for each label. Blocks on two sides of a separator node differ as long as colours last."""
    colours = np.append(np.arange(k) % len(BLOCK_COLOURS), SEPARATOR)
    border = (labels[tails] == k) & (labels[heads] < k)
    nodes, blocks = tails[border], labels[heads[border]]
    facing = (nodes[1:] == nodes[:-1]) & (blocks[1:] != blocks[:-1])
    earlier: dict[int, set[int]] = {}
    for pair in set(zip(blocks[1:][facing].tolist(), blocks[:-1][facing].tolist(), strict=True)):
        earlier.setdefault(max(pair), set()).add(min(pair))
    for block in sorted(earlier):
        taken = {colours[other] for other in earlier[block]}
        choices = ((block + step) % len(BLOCK_COLOURS) for step in range(len(BLOCK_COLOURS)))
        colours[block] = next((colour for colour in choices if colour not in taken), colours[block])
    return colours


def _draw_edges(axes: Axes, starts: Points, ends: Points, colours: NDArray[Any]) -> None:
    width = float(np.clip(60 / np.sqrt(len(starts) + 1), 0.15, 1.5))
    for colour in np.unique(colours).tolist():
        edges = np.flatnonzero(colours == colour)
        edges = edges[:: -(-len(edges) // MOST_LINES)]
        # One line with gaps draws far faster than many lines.
        path = np.stack([starts[edges], ends[edges], np.full((len(edges), 2), np.nan)], axis=1).reshape(-1, 2)
        axes.plot(
            *path.T,
            color=COLOURS[colour],
            linewidth=width * {SEPARATOR: 2, FAULT: 3}.get(colour, 1),
            zorder={BORDER: 1, SEPARATOR: 4, FAULT: 6}.get(colour, 2),
            rasterized=len(starts) > MOST_VECTOR_SHAPES,
        )


def _draw_nodes(axes: Axes, points: Points, colours: NDArray[Any]) -> None:
    size = float(np.clip(110 / np.sqrt(len(points) + 1), 0.6, 9))
    separator_size = max(1.4 * size, np.clip(30 / np.sqrt(np.sum(colours == SEPARATOR) + 1), 1.5, 4.5))
    for colour in np.unique(colours).tolist():
        axes.plot(
            *points[colours == colour].T,
            "o",
            color=COLOURS[colour],
            markersize=separator_size if colour == SEPARATOR else size,
            markeredgewidth=0,
            zorder=5 if colour == SEPARATOR else 3,
            rasterized=len(points) > MOST_VECTOR_SHAPES,
        )
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.03)
    axes.set_axis_off()


def _draw_matrix(
    axes: Axes,
    labels: Labels,
    tails: NodeIds,
    heads: NodeIds,
    node_colours: NDArray[Any],
    arc_colours: NDArray[Any],
    verdict: SeparatorEvaluation,
) -> None:
    n = max(len(labels), 1)
    side = min(n, MATRIX_PIXELS)
    order = np.argsort(labels, kind="stable")
    pixel = np.empty(len(labels), dtype=np.int64)
    pixel[order] = np.arange(len(labels)) * side // n
    # Where several entries share a pixel, the highest colour wins: a fault, then the separator.
    shown = np.full((side, side), -1)
    np.maximum.at(shown, (pixel, pixel), node_colours)
    np.maximum.at(
        shown, (pixel[tails], pixel[heads]), np.where(arc_colours == BORDER, SEPARATOR, arc_colours)
    )
    palette = np.array([*map(to_rgb, COLOURS), (1, 1, 1)])
    image = palette[shown]
    # A tint marks each diagonal block, however few entries it has.
    first = np.searchsorted(labels[order], np.arange(verdict.k + 1))
    for start, end in zip(first[:-1][np.diff(first) > 0], first[1:][np.diff(first) > 0], strict=True):
        square = slice(pixel[order[start]], pixel[order[end - 1]] + 1)
        image[square, square][shown[square, square] < 0] = 0.85 + 0.15 * palette[node_colours[order[start]]]
    axes.imshow(image, extent=(0, n, n, 0), interpolation="nearest")
    axes.set(xticks=[], yticks=[], xlim=(-0.01 * n, 1.01 * n), ylim=(1.01 * n, -0.01 * n))
    axes.spines[:].set_color("#cccccc")
    axes.set_title("matrix, block by block, separator last", fontsize=11)


def _annotate(figure: Figure, axes: Axes, verdict: SeparatorEvaluation) -> None:
    axes.set_title(f"{counted(verdict.nodes, 'node')} in {counted(verdict.k, 'block')}", fontsize=11)
    separator = f"separator: {counted(verdict.separator_size, 'node')}"
    if verdict.separator_weight != verdict.separator_size:
        separator += f" of weight {verdict.separator_weight}"
    handles = [Line2D([], [], color=SEPARATOR_COLOUR, marker="o", markersize=4, label=separator)]
    if not verdict.valid:
        faults = f"{counted(verdict.crossing_edges, 'edge')} between blocks"
        handles.append(Line2D([], [], color=FAULT_COLOUR, linewidth=2, label=faults))
    figure.legend(handles=handles, loc="outside lower left", ncols=2, frameon=False)
