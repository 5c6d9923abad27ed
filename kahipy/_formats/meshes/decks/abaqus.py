"""Abaqus and CalculiX decks, flat or as an assembly of parts."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import TAGS_PER_PART, Assembly
from kahipy._formats.meshes.decks.abaqus_keywords import Keyword, keywords_of
from kahipy._formats.meshes.decks.lines import NodeSets, Place, point

GENERATING = ("NGEN", "NFILL", "NCOPY", "ELGEN", "ELCOPY", "SYMMETRICMODELGENERATION", "IMPORT")
# These join nodes through surfaces or sets.
UNJOINED = (
    *("TIE", "CONTACT", "CONTACTPAIR", "COUPLING", "KINEMATICCOUPLING", "DISTRIBUTINGCOUPLING", "RIGIDBODY"),
    *("EMBEDDEDELEMENT", "SHELLTOSOLIDCOUPLING", "FASTENER", "PRE-TENSIONSECTION", "MATRIXINPUT"),
)
# Types whose name tells how many nodes they have.
SIZE_IN_NAME = re.compile(r"(?!C3D27|C3D15V|COH|CONN)(?:[A-Z]+[123]D|CPS|CPE|CAX|D?S|SC)(\d+)(?:[A-Z]+5?)?")
FULL_LINE = 16  # entries
BEAM = re.compile(r"(?:B|PIPE)[23]([123])[A-Z]*")


@dataclass
class Part:
    tags: list[int] = field(default_factory=list)
    points: list[float] = field(default_factory=list)
    elements: NodeSets = field(default_factory=NodeSets)
    links: NodeSets = field(default_factory=NodeSets)


def read(source: Source, mesh: Assembly) -> None:
    Model(mesh).read(keywords_of(source, mesh.findings))


class Model:
    """Each instance has a copy of its part, and a range of tags. The model's own nodes have the first."""

    def __init__(self, mesh: Assembly) -> None:
        self.mesh = mesh
        self.parts: dict[str, Part] = {}
        self.offsets: dict[str, int] = {}
        self.unjoined: dict[str, list[Place]] = {}

    def read(self, keywords: Iterator[Keyword]) -> None:
        part = model = Part()
        opened: list[Keyword] = []
        for keyword in keywords:
            name = keyword.name
            if name in ("PART", "INSTANCE", "ASSEMBLY"):
                opened.append(keyword)
                part = model if name == "ASSEMBLY" else Part()
            elif opened and name == "END" + opened[-1].name:
                self._close(opened.pop(), part)
                part = model
            else:
                self._read_data(keyword, part)
        if opened:
            raise opened[-1].place.fault(f"this *{opened[-1].name} has no end")
        for i, unused in enumerate(() if self.offsets else self.parts.values()):  # there is no assembly
            self._add(unused, i * TAGS_PER_PART)
        self._add(model, 0)
        for name, places in self.unjoined.items():
            self.mesh.note_unjoined(
                f"the nodes of {name}", places[0].line_in(self.mesh.findings), len(places)
            )

    def _close(self, keyword: Keyword, part: Part) -> None:
        if keyword.name == "PART":
            self.parts[keyword.parameter("NAME")] = part
        elif keyword.name == "INSTANCE":
            if keyword.parameter("PART") not in self.parts:
                raise keyword.place.fault("the part of this instance is not in the deck")
            offset = self.offsets[keyword.parameter("NAME")] = (len(self.offsets) + 1) * TAGS_PER_PART
            # The first data line moves the instance. A second turns it, and then its points are unknown.
            shift = point(keyword.lines[0][0].split(",")) if keyword.lines else 0.0
            for own in (self.parts[keyword.parameter("PART")], part):
                self._add(own, offset, math.nan if len(keyword.lines) > 1 else shift)

    def _add(self, part: Part, offset: int, shift: float | list[float] = 0.0) -> None:
        self.mesh.add_nodes(np.reshape(part.points, (-1, 3)) + shift, np.array(part.tags, np.int64) + offset)
        self.mesh.add_elements(np.array(part.elements.tags, np.int64) + offset, part.elements.sizes)
        self.mesh.add_links(np.array(part.links.tags, np.int64) + offset, part.links.sizes)

    def _read_data(self, keyword: Keyword, part: Part) -> None:
        if keyword.name in GENERATING:
            cause = f"*{keyword.name} is not supported"
            raise keyword.place.fault(cause, "Export the model with all nodes and elements written out.")
        if keyword.name in UNJOINED:
            self.unjoined.setdefault(f"*{keyword.name}", []).append(keyword.place)
        elif keyword.name == "NODE":
            for line, place in keyword.lines:
                tag, *coordinates = line.split(",")
                part.tags += [int(tag)] if tag.isdecimal() else self._tags([tag], place)
                part.points += point(coordinates)
        elif keyword.name == "ELEMENT":
            for words, place in _elements(keyword, self.mesh.findings):
                part.elements.add(self._tags(words, place))
        elif keyword.name in ("EQUATION", "MPC") and "REMOVE" not in keyword.parameters:
            for words, place in _equations(keyword) if keyword.name == "EQUATION" else _mpcs(keyword):
                if all(word.rpartition(".")[2].strip().isdigit() for word in words):
                    part.links.add(self._tags(words, place))
                else:
                    self.unjoined.setdefault(f"*{keyword.name} between sets", []).append(place)

    def _tags(self, words: list[str], place: Place) -> list[int]:
        """A node is a number, or in the assembly instance.number. 0 stands for none."""
        try:
            tags = list(map(int, words))
        except ValueError:
            tags = []
            for word in words:
                instance, _, number = word.strip().upper().replace('"', "").rpartition(".")
                if not number.isdecimal() or (instance and instance not in self.offsets):
                    raise place.fault(f"expected a node, not {quoted(word.strip())}") from None
                tags.append(self.offsets.get(instance, 0) + int(number))
        return [tag for tag in tags if tag] if len(tags) > 1 and 0 in tags else tags


def _words(line: str) -> list[str]:
    return list(filter(str.strip, line.split(",")))


def _elements(keyword: Keyword, findings: Findings) -> Iterator[tuple[list[str], Place]]:
    """The nodes of each. A beam may have one more, which only turns its section."""
    if keyword.parameter("OFFSET") not in ("", "0"):
        raise keyword.place.fault("*ELEMENT with OFFSET is not supported", "List the nodes of both faces.")
    kind = keyword.parameter("TYPE")
    beam, named = BEAM.fullmatch(kind), SIZE_IN_NAME.fullmatch(kind)
    size = (3 if beam[1] == "2" else 2) if beam else int(named[1]) if named else 0
    # Without a size, a last comma continues an element, unless the writer puts one after every line.
    commas_tell = bool(keyword.lines) and not keyword.lines[-1][0].endswith(",")
    words: list[str] = []
    overlong = []
    for i, (line, place) in enumerate(keyword.lines, 1):
        is_continuation = bool(words)
        words += (own := _words(line))
        goes_on = line.endswith(",") and (commas_tell or len(own) >= FULL_LINE)
        if i < len(keyword.lines) and (len(words) <= size if size else goes_on):
            continue
        is_overlong = size and len(words) > 1 + size + bool(beam)
        if len(words) <= max(size, 1) or (is_overlong and is_continuation):
            raise place.fault(f"this element of type {quoted(kind)} lacks nodes, or the one above does")
        overlong += [place] if is_overlong else []
        yield words[1 : size + 1 if size else None], place
        words = []
    if overlong:
        cause = f"an element of type {kind} lists more than {size} nodes"
        findings.add(HARMLESS, overlong[0].line_in(findings), cause, "The rest are ignored.", len(overlong))


def _equations(keyword: Keyword) -> Iterator[tuple[list[str], Place]]:
    """The number of terms, then each as a node, a degree of freedom and a factor."""
    words: list[str] = []
    for line, place in keyword.lines:
        words += _words(line)
        if words and not words[0].strip().isdecimal():
            raise place.fault(f"expected the number of an equation's terms, not {quoted(words[0])}")
        if words and len(words) > 3 * int(words[0]):
            yield words[1::3], place
            words = []
    if words:
        raise keyword.lines[-1][1].fault("this equation lacks terms")


def _mpcs(keyword: Keyword) -> Iterator[tuple[list[str], Place]]:
    """A type and nodes. A line that starts with 0 or another number goes on with them."""
    constraints: list[tuple[list[str], Place]] = []
    for line, place in keyword.lines:
        first, *words = _words(line) or ["0"]
        if constraints and first.strip().isdigit():
            constraints[-1][0].extend([first, *words])
        else:
            constraints.append((words, place))
    return iter(constraints)
