"""The cards of Nastran's bulk data, in small, large or free fields, with their continuations."""

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from kahipy._files.findings import AMBIGUOUS, Findings, quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.decks.lines import Deck, Place

BEGIN_BULK = re.compile(r"(?i)\s*BEGIN[\s,]+BULK\s*(?:\$.*)?$")
NAME = re.compile(r"[A-Z]\w* *\*?")
NAME_AND_BLANKS = re.compile(r" *[A-Z]\w*\*? +(?=[^\s,*])")
# A line has a name, eight small or four large fields, and a marker that a continuation may repeat.
NAME_END, FIELDS_END, LINE_END = 8, 72, 80
SMALL, LARGE = 8, 16
FIELDS_PER_LINE = 8
SMALL_FIELDS, LARGE_FIELDS = (
    itemgetter(*(slice(i, i + width) for i in range(NAME_END, FIELDS_END, width))) for width in (SMALL, LARGE)
)


class Card(NamedTuple):
    name: str
    fields: list[str]  # after the name; a blank one is ""
    place: Place


def cards_of(source: Source, findings: Findings) -> Iterator[Card]:
    """A continuation belongs to the line above, unless it repeats the marker of an earlier one."""
    held: list[Card] = []  # since the first whose marker still awaits its continuation
    awaiting: dict[str, Card] = {}
    card = None
    for line, deck in _bulk_lines(source, findings):
        name, fields, marker = _split(line)
        if NAME.fullmatch(name):
            if not awaiting:
                yield from held
                held.clear()
            held.append(card := Card(name.rstrip("* _"), fields, deck.place))
        elif card is not None and name[:1] == "=":  # it replicates the card above
            held.append(card := Card("=" + card.name.lstrip("="), fields, deck.place))
        elif card is not None and not (name.isdigit() and "," in line):  # that may be a marker or a field
            card = awaiting.pop(name[1:].strip(), card)
            if len(fields) >= FIELDS_PER_LINE:  # after half a large line, the other half is blank
                card.fields.extend([""] * (-len(card.fields) % FIELDS_PER_LINE))
            card.fields.extend(fields)
        else:
            raise deck.place.fault(f"expected a card or its continuation, not {quoted(line.strip())}")
        if marker := marker[1:].strip():
            awaiting[marker] = card
    yield from held


def _bulk_lines(source: Source, findings: Findings) -> Iterator[tuple[str, Deck]]:
    """In capitals, without comments. A file without controls is bulk data from its first line."""
    deck = Deck(source.data, source.path, findings)
    is_here = bool(re.search(rb"(?im)^[ \t]*BEGIN[ \t,]+BULK\b", source.data))
    is_deck = is_here or bool(re.search(rb"(?im)^[ \t]*CEND\b", source.data))
    in_bulk, last = not is_deck, ""
    for given in deck:
        line = given.partition("$")[0].rstrip().upper()
        start = line.lstrip()[:7]
        if start == "INCLUDE":
            if in_bulk or not is_here:
                deck.include(_included_name(given, deck))
        elif start.startswith("BEGIN"):
            if not BEGIN_BULK.match(line):
                cause = f"a deck with several parts is not supported: {quoted(line.strip())}"
                raise deck.place.fault(cause, "Their node ids are unrelated. Export one flat model.")
            in_bulk = is_deck = True
        elif start == "ENDDATA":
            return
        elif in_bulk and line and not start.startswith(("#", "//")):
            yield (last := line), deck
    if is_deck or _split(last)[2].startswith(("+", "*")):
        sign = "the deck has no ENDDATA" if is_deck else "the last line announces a continuation"
        cause = f"{sign}, so it may be cut short"
        findings.add(AMBIGUOUS, deck.place.line, cause, "take the cards that are there")


def _included_name(line: str, deck: Deck) -> str:
    """A name in quotes may run over several lines."""
    name = line.strip()[len("INCLUDE") :].lstrip(" \t,=")
    if name[:1] not in ("'", '"'):
        return name.partition("$")[0].strip()
    quote, name = name[0], name[1:]
    while quote not in name:
        name += next(deck, quote).strip()
    return name.partition(quote)[0].strip()


def _split(line: str) -> tuple[str, list[str], str]:
    """The name, the fields and the marker."""
    # A blank may stand for the first comma, or within the name's columns for all of them.
    loose = NAME_AND_BLANKS.match(line)
    if "," in line[:FIELDS_END]:
        name, *fields = (field.strip() for field in line.split(","))
        if loose:
            name, fields = loose[0].strip(), [name[len(loose[0].lstrip()) :], *fields]
    elif loose and loose.end() < NAME_END:
        name, *fields = line.split()
    else:
        line = line.expandtabs(SMALL)
        name = line[:NAME_END].strip()
        fields = list(map(str.strip, (LARGE_FIELDS if "*" in name else SMALL_FIELDS)(line)))
        return name, fields, line[FIELDS_END:LINE_END]
    count = FIELDS_PER_LINE // 2 if "*" in name else FIELDS_PER_LINE
    is_marker = re.fullmatch(r"(?:[+*][^.]*)?", fields[-1]) and len(fields) <= count + 1
    marker = fields.pop() if is_marker else ""
    return name, fields + [""] * (-len(fields) % count if fields else count), marker
