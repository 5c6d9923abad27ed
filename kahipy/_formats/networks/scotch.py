"""Scotch's source graphs: five numbers, then for each node [label] [weight] degree ([load] neighbour)..."""

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE
from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, counted
from kahipy._files.limits import check_total_weight
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.words import pairs
from kahipy._formats.words.numbers import record_starts, whole_words
from kahipy._graph import Graph

HEADER_WORDS = 5


def read(source: Source, findings: Findings) -> Graph:
    text = with_plain_blanks(source.data)
    words, lines, faults = whole_words(text, 0, 1)
    findings.add_tallies(text, (FATAL, faults, "expected a whole number from 0 up, not {}", ""))
    findings.raise_first(FATAL)
    version, n, arcs, base, flags = [*words[:HEADER_WORDS].tolist(), *[-1] * HEADER_WORDS][:HEADER_WORDS]
    if version != 0 or not 0 <= flags <= 111 or str(flags).strip("01"):
        remedy = "It starts with the version 0, the counts of nodes and arcs, the first id and three flags."
        raise findings.fatal(1, "this is no source graph of Scotch", remedy)
    findings.check_announced_nodes(lines[1], n)
    has_labels, has_loads, has_weights = (int(digit) for digit in f"{flags:03}")
    before_degree, stride = has_labels + has_weights, 1 + has_loads
    starts = record_starts(words, HEADER_WORDS, n, before_degree, stride)
    if len(starts) <= n:
        cause = f"the file ends after {len(starts) - 1} of {n} nodes"
        raise findings.fatal(lines[-1], cause, "It was cut short, or a degree or the header is wrong.")
    if starts[-1] < len(words):
        cause = f"the file goes on after the header's {counted(n, 'node')}"
        raise findings.fatal(lines[starts[-1]], cause, "Check the header's flags, and the degrees.")
    starts = starts[:-1]
    degrees = words[starts + before_degree]
    tails = np.repeat(np.arange(n, dtype=NODE), degrees)
    ranks = np.arange(len(tails)) - (np.cumsum(degrees) - degrees)[tails]
    places = (starts + before_degree + stride)[tails] + stride * ranks
    labels = words[starts] if has_labels else np.arange(base, base + n)
    heads = _nodes(words[places], labels, lines[places], findings)
    arrays = pairs.join_and_note(n, tails, heads, lines[places], findings)
    if one_way := len(arrays.adjncy) - len(np.unique((tails.astype(np.int64) * n + heads)[tails != heads])):
        cause = "some edges are listed at only one of their ends"
        findings.add(AMBIGUOUS, 0, cause, "add missing reverse edges", one_way)
    if arcs != len(tails):
        cause = f"the header announces {counted(arcs, 'arc')}, but the lists hold {len(tails)}"
        findings.add(HARMLESS, lines[2], cause, "The lists are used.")
    if has_weights:
        arrays = arrays._replace(node_weights=words[starts + has_labels])
        check_total_weight(arrays.node_weights)
    return Graph(arrays, tuple(labels.tolist()) if has_labels else None, first_id=base)


def _nodes(
    ids: NDArray[np.int64], labels: NDArray[np.int64], lines: NDArray[np.int64], findings: Findings
) -> NDArray[np.int32]:
    order = np.argsort(labels, kind="stable")
    ordered = labels[order]
    if (twice := ordered[1:][ordered[1:] == ordered[:-1]]).size:
        raise findings.fatal(0, f"two nodes have the label {twice[0]}")
    ranks = np.minimum(np.searchsorted(ordered, ids), len(labels) - 1)
    if (unknown := np.flatnonzero(ordered[ranks] != ids)).size:
        cause = f"the neighbour {ids[unknown[0]]} is not a node"
        raise findings.fatal(lines[unknown[0]], cause, "Check the header's first id and flags.")
    return order[ranks].astype(NODE)
