"""What a reader has to say about a file. The solvers stop or warn; graphchecker lists it all."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypedDict

from kahipy._errors import InputError
from kahipy._files.limits import TooLarge, check_size
from kahipy._warn import warn

# Severities, in rising order.
FOREIGN = 0  # fine here, but KaHIP would reject it
HARMLESS = 1  # cannot change the answer: a warning
AMBIGUOUS = 2  # an error, unless the user asks for the obvious remedy
FATAL = 3
LONGEST_QUOTE = 40
LONGEST_WORD = 200


class Tally(TypedDict):
    """How often a compiled parser met a fault, and the line and the offset of its first word."""

    times: int
    line: int
    offset: int


class Defect(NamedTuple):
    """One kind of fault, with the first line that shows it; line 0 stands for the whole file."""

    severity: int
    line: int
    cause: str
    remedy: str  # a sentence; for an ambiguous fault, the end of "Use --repair to ..."
    times: int


class Findings:
    """Readers note faults here and read on, applying each remedy, as long as the file makes sense."""

    def __init__(self, name: str, repair: bool = False) -> None:
        self.name = name
        self.repair = repair
        self.defects: list[Defect] = []

    def add(self, severity: int, line: int, cause: str, remedy: str = "", times: int = 1) -> None:
        self.defects.append(Defect(severity, int(line), cause, remedy, int(times)))

    def fatal(self, line: int, cause: str, remedy: str = "") -> InputError:
        """Note a fault that ends the reading, and give the error to raise."""
        self.add(FATAL, line, cause, remedy)
        return InputError(self.describe(self.defects[-1]))

    def add_tallies(self, text: bytes, *kinds: tuple[int, Tally, str, str]) -> None:
        """Note what a compiled parser has counted. In a cause, {} stands for the word at fault."""
        for severity, tally, cause, remedy in kinds:
            if tally["times"]:
                word = quoted(b"".join(text[tally["offset"] : tally["offset"] + LONGEST_WORD].split()[:1]))
                self.add(severity, tally["line"], cause.format(word), remedy, tally["times"])

    def check_announced_nodes(self, line: int, n: int) -> None:
        try:
            check_size(n, 0)
        except TooLarge as error:
            raise self.fatal(line, str(error), "Check the header.") from None

    @contextmanager
    def naming_the_file(self) -> Iterator[None]:
        """Turn a limit that is exceeded within this block into a fault of the file."""
        try:
            yield
        except TooLarge as error:
            raise self.fatal(0, str(error)) from None

    @property
    def worst(self) -> int:
        return max((defect.severity for defect in self.defects), default=FOREIGN)

    def raise_first(self, severity: int) -> None:
        for defect in self.defects:
            if defect.severity == severity:
                raise InputError(self.describe(defect))

    def settle(self) -> None:
        """Raise the error that the file deserves, or else give its warnings."""
        self.raise_first(FATAL)
        if not self.repair:
            self.raise_first(AMBIGUOUS)
        for defect in self.defects:
            if defect.severity != FOREIGN:
                warn(self.describe(defect))

    def describe(self, defect: Defect) -> str:
        place = f"{self.name}:{defect.line}" if defect.line else self.name
        cause, remedy = defect.cause, defect.remedy
        if defect.severity == AMBIGUOUS and self.repair and self.worst < FATAL:
            return f"{place}: {cause}. --repair made {counted(defect.times, 'change')} to {remedy}."
        if defect.times > 1:
            cause += f" ({defect.times} in all)"
        if defect.severity == AMBIGUOUS:
            remedy = f"Use --repair to {remedy}."
        return f"{place}: {cause.removesuffix('.')}. {remedy}".rstrip()


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def quoted(text: bytes | str) -> str:
    """A piece of a file, made short and safe for a message."""
    if isinstance(text, bytes):
        text = text[: 4 * LONGEST_QUOTE + 4].decode(errors="replace")
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "...")
