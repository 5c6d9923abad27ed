"""The keywords of an Abaqus or CalculiX deck, each with its data lines."""

from collections.abc import Iterator
from typing import NamedTuple

from kahipy._files.findings import Findings
from kahipy._files.source import Source
from kahipy._formats.meshes.decks.lines import Deck, Place

# These may have their data in the file that INPUT names.
WITH_INPUT = ("NODE", "ELEMENT", "EQUATION", "MPC")


class Keyword(NamedTuple):
    name: str  # in capitals and without blanks, like the names of the parameters
    parameters: dict[str, str]
    place: Place
    lines: list[tuple[str, Place]]

    def parameter(self, name: str) -> str:
        return self.parameters.get(name, "").upper()


def keywords_of(source: Source, findings: Findings) -> Iterator[Keyword]:
    deck = Deck(source.data, source.path, findings)
    keyword = Keyword("", {}, deck.place, [])
    for given in deck:
        if not (line := given.strip()) or line.startswith("**"):
            continue
        if not line.startswith("*"):
            if keyword.lines or not _is_continued(keyword, line):
                keyword.lines.append((line, deck.place))
                continue
            keyword.parameters.update(parameters := _parameters(line))
        else:
            name, _, rest = line[1:].partition(",")
            name, parameters = "".join(name.upper().split()), _parameters(rest)
            if name == "INCLUDE":
                deck.include(parameters.get("INPUT", ""))
                continue
            yield keyword
            keyword = Keyword(name, parameters, deck.place, [])
        if keyword.name in WITH_INPUT and "INPUT" in parameters:
            deck.include(parameters["INPUT"])
    yield keyword


def _is_continued(keyword: Keyword, line: str) -> bool:
    """A last comma, which leaves a parameter without a name, is often there without a continuation."""
    return "" in keyword.parameters and "=" in line


def _parameters(text: str) -> dict[str, str]:
    pairs = (part.partition("=") for part in text.split(","))
    return {"".join(name.upper().split()): value.strip().strip('"') for name, _, value in pairs}
