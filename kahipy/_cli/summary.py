"""The lines on standard output. Scripts written for KaHIP grep them, so their wording is fixed."""

from fractions import Fraction
from typing import Any

from kahipy._api.result import SeparatorResult
from kahipy._cli.common import say
from kahipy._core.balance import average_block, balance
from kahipy._files.source import printable
from kahipy._graph import Graph

# Blocks this many times lighter than the average are probably not what the user had in mind.
TINY_BLOCK_RATIO = 10
# Up to this many block weights make a readable line; --json has them all.
MOST_BLOCKS_LISTED = 64


def graph_lines(graph: Graph, io_seconds: float, imbalance: Fraction | None = None) -> list[str]:
    setting = [] if imbalance is None else [f"imbalance is set to {float(100 * imbalance):.15g}%"]
    return [f"io time: {io_seconds:.6f}", *setting, f"graph has {graph.n} nodes and {2 * graph.m} edges"]


def opening_lines(graph: Graph, io_seconds: float, imbalance: Fraction) -> list[str]:
    """What a separator program prints before its search."""
    return [*graph_lines(graph, io_seconds, imbalance), "computing a node separator"]


def closing_lines(result: SeparatorResult, path: str) -> list[str]:
    """What a separator program prints after its search."""
    lines = [
        f"time spent to compute vertex separator {result.seconds:.6f}",
        f"balance {_balance(result):g}",
        f"separator size {result._size}",
        *written_lines(result, path),
    ]
    if TINY_BLOCK_RATIO * int(result.block_weights.min()) < _average_block(result):
        lines.append(
            f"note: the lightest block is under a tenth of the average, {_average_block(result)}; "
            "--min_block_size=PERCENT sets a lower bound"
        )
    return lines


def written_lines(result: SeparatorResult, path: str) -> list[str]:
    """KaHIP's last line, then ours."""
    weights = result.block_weights
    lines = [f"writing partition to {printable(path)} ...", f"separator weight {result.weight}"]
    if result.k <= MOST_BLOCKS_LISTED:
        lines.append("block weights " + " ".join(map(str, weights.tolist())))
    limit = "" if result.block_limit is None else f", limit {result.block_limit}"
    return [*lines, f"lightest block {weights.min()}, heaviest block {weights.max()}{limit}"]


def json_line(result: SeparatorResult, path: str, **extra: Any) -> str:
    """The object that --json prints. Each program adds its own keys, such as `seed`."""
    import json

    record = {
        "nodes": result._graph.n,
        "edges": result._graph.m,
        "k": result.k,
        "separator_size": result._size,
        "separator_weight": result.weight,
        "block_weights": result.block_weights.tolist(),
        "block_limit": result.block_limit,
        "balance": _balance(result),
        "seconds": result.seconds,
        "output_filename": path,
    }
    return json.dumps(record | extra)


def print_lines(lines: list[str]) -> None:
    say("\n".join(lines))


def _total_weight(result: SeparatorResult) -> int:
    return int(result.block_weights.sum()) + result.weight


def _average_block(result: SeparatorResult) -> int:
    return average_block(_total_weight(result), result.k)


def _balance(result: SeparatorResult) -> float:
    return balance(int(result.block_weights.max()), _total_weight(result), result.k)
