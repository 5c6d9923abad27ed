"""The lines on standard output. Scripts written for KaHIP grep them, so their wording is fixed."""

from fractions import Fraction
from typing import Any

from kahipy._api.result import SeparatorResult
from kahipy._cli.common import say
from kahipy._evaluation.terms import Terms
from kahipy._files.source import printable
from kahipy._graph import Graph

# Blocks this many times lighter than the average are probably not what the user had in mind.
TINY_BLOCK_RATIO = 10
# Up to this many block weights make a readable line; --json has them all.
MOST_BLOCKS_LISTED = 64


def graph_lines(graph: Graph, io_seconds: float, imbalance: Fraction | None = None) -> list[str]:
    setting = [] if imbalance is None else [f"imbalance is set to {float(100 * imbalance):.15g}%"]
    return [f"io time: {io_seconds:.6f}", *setting, f"graph has {graph.n} nodes and {2 * graph.m} edges"]


def opening_lines(graph: Graph, io_seconds: float, imbalance: Fraction, terms: Terms) -> list[str]:
    """What a separator program prints before its search."""
    lines = graph_lines(graph, io_seconds, imbalance)
    if (limit := terms.constraints.block_limit) is not None:
        lines[1] = f"block limit is set to {terms.weight_unit.amount(limit)}"
    return [*lines, "computing a node separator"]


def closing_lines(result: SeparatorResult, path: str) -> list[str]:
    """What a separator program prints after its search."""
    lines = [
        f"time spent to compute vertex separator {result.seconds:.6f}",
        f"balance {_balance(result):g}",
        f"separator size {result._size}",
        *written_lines(result, path),
    ]
    terms, weights = result._terms, result._block_units
    if terms.constraints.any_k or terms.constraints.may_be_empty:
        return lines
    dues = terms.dues(result._graph, weights)
    limit = terms.constraints.block_limit
    fair = dues if limit is None else [min(due, limit) for due in dues]
    if tiny := [block for block in range(result.k) if TINY_BLOCK_RATIO * weights[block] < fair[block]]:
        fact = "the lightest block is under a tenth of the average"
        if terms.constraints.shares is not None:
            fact = f"block {tiny[0]} is under a tenth of its share"
        lines.append(
            f"note: {fact}, {terms.weight_unit.amount(dues[tiny[0]])}; "
            "--min_block_size=PERCENT sets a lower bound"
        )
    return lines


def written_lines(result: SeparatorResult, path: str) -> list[str]:
    """KaHIP's last line, then ours."""
    weights, terms = result.block_weights, result._terms
    has_shares = terms.constraints.shares is not None
    lines = [f"writing partition to {printable(path)} ...", f"separator weight {result.weight}"]
    lines += cost_lines(result.cost, terms)
    if terms.constraints.any_k:
        lines.append(f"blocks {result.k}")
    if 0 < result.k <= MOST_BLOCKS_LISTED:
        lines.append("block weights " + " ".join(map(str, weights.tolist())))
        if has_shares and result.block_limits is not None:
            lines.append("block limits " + " ".join(map(str, result.block_limits)))
    limit = "" if result.block_limit is None or has_shares else f", limit {result.block_limit}"
    lightest, heaviest = result._extremes
    lines.append(f"lightest block {lightest}, heaviest block {heaviest}{limit}")
    return lines + precision_lines(terms)


def cost_lines(cost: float, terms: Terms) -> list[str]:
    return [] if terms.constraints.costs is None else [f"separator cost {cost}"]


def precision_lines(terms: Terms) -> list[str]:
    units = {"weight": terms.weight_unit, terms.measure: terms.cost_unit}
    return [f"{what} precision {unit.amount(1)}" for what, unit in units.items() if unit.decimals]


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
        "separator_cost": result.cost,
        "block_limits": result.block_limits,
        "weight_precision": result._terms.weight_unit.amount(1),
        "cost_precision": result._terms.cost_unit.amount(1),
    }
    return json.dumps(record | extra)


def print_lines(lines: list[str]) -> None:
    say("\n".join(lines))


def _balance(result: SeparatorResult) -> float:
    return result._terms.balance(result._graph, result._block_units)
