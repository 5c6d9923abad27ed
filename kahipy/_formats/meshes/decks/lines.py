"""The lines of a deck and of the files that it includes, and what is gathered from them."""

import math
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from kahipy._errors import InputError
from kahipy._files.findings import Findings, quoted
from kahipy._formats.meshes.beside import path_beside, text_of
from kahipy._formats.meshes.cursor import DAMAGED

# Files that include each other twice over would take for ever.
MOST_INCLUDES = 10_000
# Fortran may write a D for the E, or leave it out, as in 1.5-3.
EXPONENT = re.compile(r"(?<=[\d.])(?:[dD]|(?=[-+]))")


class Place(NamedTuple):
    findings: Findings  # of the file that the line is in
    line: int

    def fault(self, cause: str, remedy: str = DAMAGED) -> InputError:
        return self.findings.fatal(self.line, cause, remedy)

    def line_in(self, findings: Findings) -> int:
        """0 for a line of an included file."""
        return self.line if self.findings is findings else 0


class File(NamedTuple):
    path: str
    findings: Findings
    lines: Iterator[tuple[int, str]]


class Deck:
    """An iterator over lines, into which `include` puts those of another file."""

    def __init__(self, text: bytes, path: str, findings: Findings) -> None:
        self._open = [File(path, findings, _numbered(text))]
        self._number = self._includes = 0

    @property
    def place(self) -> Place:
        """That of the latest line."""
        return Place(self._open[-1].findings, self._number)

    def __iter__(self) -> "Deck":
        return self

    def __next__(self) -> str:
        while (entry := next(self._open[-1].lines, None)) is None:
            if len(self._open) == 1:
                raise StopIteration
            self._open.pop()
        self._number, line = entry
        return line

    def include(self, name: str) -> None:
        referrers = [file.path for file in self._open]
        path = path_beside(name, [referrers[0], referrers[-1]], *self.place)
        self._includes += 1
        if self._includes > MOST_INCLUDES or os.path.realpath(path) in map(os.path.realpath, referrers):
            raise self.place.fault(f"{quoted(name)} includes itself, or is included without end", "")
        text, findings = text_of(path)
        self._open.append(File(path, findings, _numbered(text)))


class NodeSets:
    """Elements or links, as `Assembly` takes them."""

    def __init__(self) -> None:
        self.tags: list[int] = []
        self.sizes: list[int] = []

    def add(self, tags: list[int]) -> None:
        self.tags += tags
        self.sizes.append(len(tags))


def point(fields: list[str]) -> list[float]:
    """Three coordinates; a blank or missing one is 0."""
    try:
        return [float(fields[0]), float(fields[1]), float(fields[2])]
    except (ValueError, IndexError):
        return [_real(field) for field in [*fields[:3], "", "", ""][:3]]


def _real(field: str) -> float:
    """Only pictures need a coordinate, so a faulty one is NaN and no error."""
    try:
        return float(field.strip() or 0)
    except ValueError:
        mended = EXPONENT.sub("E", field, count=1)
        return math.nan if mended == field else _real(mended)


def _numbered(text: bytes) -> Iterator[tuple[int, str]]:
    return enumerate(text.decode().split("\n")[:-1], 1)
