"""Pairs of column names that could be the two ends of an edge, such as from_bus and to_bus."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, zip_longest
from typing import NamedTuple

Pair = tuple[int, int]

MOST_COLUMNS = 200
LONGEST_NAME = 80
TAIL_WORDS = (
    *("source", "src", "from", "start", "origin", "orig", "tail", "parent", "sender", "first", "left", "von"),
    *("begin", "init", "upstream"),
)
HEAD_WORDS = (
    *("target", "tgt", "trg", "dst", "dest", "destination", "to", "end", "sink", "head", "child"),
    *("receiver", "recipient", "second", "right", "nach", "term", "downstream"),
)
# Alone, these head times and positions as often as nodes.
VAGUE_WORDS = ("start", "begin", "first", "left", "init", "orig", "end", "second", "right", "term")
# Marks that pair up only with each other. The first few need no stem beside them.
WHOLE_NAMES = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("f", "t"))
MARKS = (*WHOLE_NAMES, ("hv", "lv"), ("us", "ds"), ("fr", "to"), ("a", "b"), ("0", "1"), ("1", "2"))
FILLER = re.compile(r"[\W_]|node|vertex|id(?![a-z])|name")
NODE_WORDS = ("node", "vertex", "bus", "station", "junction", "stop", "airport", "knoten")
# Stems that make a pair a range or a place, such as start_time and end_time.
MEASURE_WORDS = (
    *("time", "date", "timestamp", "year", "at", "valid", "x", "y", "z", "lat", "lon", "lng"),
    *("latitude", "longitude", "rate", "kv", "weight", "cost"),
)
# Beside a word for nodes, these head something about a node, as in node_type.
NO_ENDS = (*MEASURE_WORDS, "id", "name", "type", "kind", "count", "label")
TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")

# How sure the names alone make us.
MEASURE, POSSIBLE, LIKELY, NODES, STANDARD = range(5)


class NamedPair(NamedTuple):
    columns: Pair  # in ascending order
    certainty: int
    makes_header: bool  # whether a row with these words is unlikely to be data


class Reading(NamedTuple):
    """A name as a mark and the rest."""

    mark: str
    stem: str


def named_pairs(names: Sequence[str]) -> list[NamedPair]:
    """The most certain first, and among equals the leftmost."""
    readings = {
        column: found
        for column, name in enumerate(names[:MOST_COLUMNS])
        if len(name) <= LONGEST_NAME and any(map(str.isalpha, name)) and (found := set(_readings(name)))
    }
    pairs = []
    for one, other in combinations(readings, 2):
        fits = [
            _judged((one, other), names, first, second)
            for first in readings[one]
            for second in readings[other]
            if first.stem == second.stem
        ]
        if fitting := [pair for pair in fits if pair is not None]:
            pairs.append(max(fitting))
    return sorted(pairs, key=lambda pair: -pair.certainty)


def further_ends(names: Sequence[str], pair: Pair) -> list[int]:
    """The columns that are named like the pair, as mv_bus is beside hv_bus and lv_bus."""
    tokens = [
        [token.lower() for token in TOKEN.findall(name[:LONGEST_NAME])] for name in names[:MOST_COLUMNS]
    ]
    if max(pair) >= len(tokens):
        return []

    def stem(column: int) -> list[str | None]:
        """The words in common with the first of the pair, in their places."""
        return [own if own == other else None for own, other in zip_longest(tokens[column], tokens[pair[0]])]

    common = stem(pair[1])
    if common.count(None) != 1 or not set(common) & set(NODE_WORDS):
        return []
    place = common.index(None)
    return [
        column
        for column, words in enumerate(tokens)
        if column not in pair
        and len(words) == len(common)
        and stem(column) == common
        and words[place] not in NO_ENDS
    ]


def _readings(name: str) -> Iterator[Reading]:
    marks = {*TAIL_WORDS, *HEAD_WORDS, *(mark for pair in MARKS for mark in pair)}
    tokens = [token.lower() for token in TOKEN.findall(name)]
    for i, token in enumerate(tokens):
        if token in marks:
            yield Reading(token, FILLER.sub("", "_".join(tokens[:i] + tokens[i + 1 :])))
    # Names without gaps or capitals, like FNODE, tbus or genea.
    word = FILLER.sub("", name.lower())
    for mark in marks:
        if word.startswith(mark) or word.endswith(mark):
            stem = word.removeprefix(mark) if word.startswith(mark) else word.removesuffix(mark)
            if stem in ("", *NODE_WORDS) or (len(stem) > 2 and len(mark) > 1) or mark in "ft":
                yield Reading(mark, stem)
    if word.endswith(("a", "b")):
        yield Reading(word[-1], word[:-1])


def _length(name: str) -> int:
    return sum(map(str.isalnum, name))


def _judged(columns: Pair, names: Sequence[str], first: Reading, second: Reading) -> NamedPair | None:
    marks, stem, name = (first.mark, second.mark), first.stem, names[columns[0]]
    adjacent = columns[1] == columns[0] + 1
    of_nodes = stem.removesuffix("number").removesuffix("num").endswith(NODE_WORDS) or (
        not stem and _length(name) > len(first.mark)
    )
    if any(tail in TAIL_WORDS and head in HEAD_WORDS for tail, head in (marks, marks[::-1])):
        certainty = POSSIBLE if stem or first.mark in VAGUE_WORDS else LIKELY
        if not stem and set(marks) == {"source", "target"}:
            return NamedPair(columns, STANDARD, True)
        makes_header = True
    elif len({_length(names[column]) - len(mark) for column, mark in zip(columns, marks, strict=True)}) > 1:
        return None  # FID is no partner for TNODE
    elif marks in WHOLE_NAMES and not stem and adjacent:
        certainty, makes_header = LIKELY, True
    elif (marks in MARKS or marks[::-1] in MARKS) and (stem or of_nodes):
        numbered = adjacent and marks in MARKS[-3:] and bool(re.match(r"[^\W\d]{2}|[vV]1", name))
        certainty, makes_header = POSSIBLE, numbered or (of_nodes and bool(stem or not first.mark.isdigit()))
    else:
        return None
    return NamedPair(
        columns, NODES if of_nodes else MEASURE if stem in MEASURE_WORDS else certainty, makes_header
    )
