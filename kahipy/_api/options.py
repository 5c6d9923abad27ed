"""Checks of the options that the calls share. Each returns the value in the form that the search takes."""

import math
import numbers
import operator
import os
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Final, Literal, NamedTuple

import numpy as np

from kahipy._errors import ArgumentError
from kahipy._files.output import check_writable
from kahipy._graph import Graph
from kahipy._warn import warn

# More blocks than nodes is legal, but each block costs memory even when it stays empty.
MOST_BLOCKS_BEYOND_NODES = 1_000_000
# Each thread has workspaces as large as the graph, and no machine gains from more.
MOST_THREADS = 1024
AUTO: Final = "auto"

BlockCount = int | Literal["auto"]


class Default(float):
    """A default that can be told from the same number when a caller gives it."""


class PartOfWeight(NamedTuple):
    """A block limit that a program was given in percent."""

    share: Fraction


def checked_integer(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ArgumentError(f"{name} must be an integer, not {value!r}.")
    number = operator.index(value)
    if least is not None and number < least:
        raise ArgumentError(f"{name} must be at least {least}, not {number}.")
    if most is not None and number > most:
        raise ArgumentError(f"{name} must be at most {most}, not {number}.")
    return number


def checked_amount(name: str, value: Any) -> Fraction:
    """A finite number that is not negative. A float stands for its shortest decimal, so 0.15 is 3/20."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ArgumentError(f"{name} must be a number, not {value!r}.")
    try:
        sensible = math.isfinite(value) and float(value) >= 0
    except OverflowError:
        sensible = False
    if not sensible:
        raise ArgumentError(f"{name} must be a finite number that is at least 0, not {value}.")
    return Fraction(str(value))


def checked_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def checked_k(k: Any, graph: Graph | None = None) -> int:
    """Without a graph, only the checks that need none, so that they can come before a long read."""
    blocks = checked_integer("k", k, least=1)
    if graph is not None and blocks > max(graph.n, MOST_BLOCKS_BEYOND_NODES):
        raise ArgumentError(
            f"k is {blocks}, but the graph has only {graph.n} nodes. "
            f"k may exceed the number of nodes only up to {MOST_BLOCKS_BEYOND_NODES}."
        )
    return blocks


def checked_k_or_auto(k: Any) -> BlockCount:
    if isinstance(k, str) and k == AUTO:
        return AUTO
    if isinstance(k, str) or k is None:
        raise ArgumentError(f'k must be an integer or "auto", not {k!r}.')
    return checked_k(k)


def checked_switch(name: str, value: Any) -> bool:
    if not isinstance(value, numbers.Integral | np.bool_):
        raise ArgumentError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def checked_imbalance(imbalance: Any) -> Fraction:
    """A `Fraction` is taken at its word: it never draws the warning about percentages."""
    fraction = checked_amount("imbalance", imbalance)
    if fraction >= 1 and not isinstance(imbalance, Fraction):
        warn(
            f"imbalance={imbalance} looks like a percentage, but it is a fraction: "
            f"for {imbalance} % pass {imbalance} / 100."
        )
    return fraction


def checked_min_block_size(min_block_size: Any) -> Fraction:
    fraction = checked_amount("min_block_size", min_block_size)
    if fraction > 1:
        raise ArgumentError(
            f"min_block_size is a fraction of the average block and at most 1, not {min_block_size}. "
            "For 40 % pass 0.4."
        )
    return fraction


def checked_time_limit(time_limit: Any) -> float:
    """Seconds; infinity where there is no limit, which callers spell 0 or None."""
    if time_limit is None:
        return math.inf
    return float(checked_amount("time_limit", time_limit)) or math.inf


def checked_threads(threads: Any) -> int:
    return checked_integer("threads", threads, least=1, most=MOST_THREADS)


def check_output(path: Any, graph_source: Any, *tables: Any) -> None:
    """Refuse at once a path that cannot be written, or that would cost the user an input."""
    if not isinstance(path, str | os.PathLike):
        raise ArgumentError(f"output_filename must be a path, not {path!r}.")
    check_writable(path)
    for source, what in ((graph_source, "the graph file"), *((table, "an input") for table in tables)):
        both_exist = isinstance(source, str | os.PathLike) and all(map(os.path.isfile, (path, source)))
        if both_exist and os.path.samefile(path, source):
            raise ArgumentError(f"{path} is {what}, which would be lost. Choose another output_filename.")
