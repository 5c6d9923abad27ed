"""Nastran decks."""

import math
from collections import defaultdict

import numpy as np

from kahipy._files.findings import AMBIGUOUS, quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.decks.lines import NodeSets, Place, point
from kahipy._formats.meshes.decks.nastran_cards import Card, cards_of
from kahipy._formats.meshes.decks.nastran_elements import (
    LAYOUTS,
    NO_ELEMENTS,
    SECOND,
    TWICE,
    UNJOINED,
    Layout,
)

LONGEST_RANGE = 10**6


def read(source: Source, mesh: Assembly) -> None:
    tags: list[int] = []
    points: list[float] = []
    elements, links = NodeSets(), NodeSets()
    maybe_scalar: set[int] = set()
    others: defaultdict[str, list[Place]] = defaultdict(list)
    for card in cards_of(source, mesh.findings):
        if card.name == "GRID":
            tags.append(_id(card, card.fields[0]))
            points += _point(card)
        elif layout := LAYOUTS.get(card.name):
            is_double = card.name in TWICE and any(card.fields[SECOND + 2 : 2 * SECOND])
            for each in (card, card._replace(fields=card.fields[SECOND:])) if is_double else (card,):
                (links if card.name == "MPC" else elements).add(nodes := _nodes(each, layout))
                if layout.takes_scalar_points:
                    maybe_scalar.update(nodes)
        else:
            others[card.name].append(card.place)
    mesh.add_nodes(np.reshape(points, (-1, 3)), tags)
    scalar_points = sorted(maybe_scalar.difference(tags))
    mesh.add_nodes(np.zeros((len(scalar_points), 1)), scalar_points)
    mesh.add_elements(elements.tags, elements.sizes)
    mesh.add_links(links.tags, links.sizes)
    for name, places in others.items():
        _account_for(name, places[0], len(places), mesh)


def _id(card: Card, field: str) -> int:
    if not (field.isascii() and field.removeprefix("+").isdigit()):
        cause = f"expected the id of a node in this {card.name}, not {quoted(field)}"
        raise card.place.fault(cause, "Check the columns of its fields. Replication is not supported.")
    return int(field)


def _point(card: Card) -> list[float]:
    """Unknown unless it is in the basic system."""
    if card.fields[1] not in ("", "0"):
        return [math.nan] * 3
    return point(card.fields[2:5])


def _nodes(card: Card, layout: Layout) -> list[int]:
    fields = card.fields
    places = layout.nodes(fields) if callable(layout.nodes) else layout.nodes
    words = [fields[i] for i in places if i < len(fields) and fields[i] not in ("", "0")]
    nodes = list(map(int, words)) if "".join(words).isdecimal() else _listed(card, words)
    if len(nodes) < layout.least:
        raise card.place.fault(f"this {card.name} has {len(nodes)} of its {layout.least} nodes")
    return nodes


def _listed(card: Card, words: list[str]) -> list[int]:
    nodes: list[int] = []
    for word, following in zip(words, [*words[1:], "0"], strict=True):
        if word != "THRU":
            nodes.append(_id(card, word))
        elif nodes and nodes[-1] < (last := _id(card, following)) <= nodes[-1] + LONGEST_RANGE:
            nodes += range(nodes[-1] + 1, last)
        else:
            raise card.place.fault(f"THRU makes no range of nodes in this {card.name}", "List them all.")
    return nodes


def _account_for(name: str, place: Place, times: int, mesh: Assembly) -> None:
    if name.startswith("=") and (name[1:] in LAYOUTS or name == "=GRID"):
        raise place.fault("replicated cards are not supported", "Use the sorted deck of ECHO=PUNCH.")
    if UNJOINED.fullmatch(name):
        mesh.note_unjoined(f"the nodes of {name}", place.line_in(mesh.findings), times)
    elif name.startswith("C") and not NO_ELEMENTS.fullmatch(name):
        cause = f"{quoted(name)} seems to be an element, but its nodes are not known"
        mesh.findings.add(AMBIGUOUS, place.line_in(mesh.findings), cause, "leave it out", times)
