"""Looking at a few lines or words of a large text without splitting all of it."""

from collections.abc import Iterator
from typing import NamedTuple

# More digits than any count within the limits, and few enough for int().
LONGEST_COUNT = 30


class Line(NamedTuple):
    number: int
    start: int
    end: int  # where the next line starts
    text: bytes  # without its newline


def lines_of(text: bytes, start: int = 0, number: int = 1) -> Iterator[Line]:
    while end := text.find(b"\n", start) + 1:
        yield Line(number, start, end, text[start : end - 1])
        start, number = end, number + 1


def content_lines(text: bytes, comments: tuple[bytes, ...] = (b"%", b"#")) -> Iterator[Line]:
    """The lines that are neither empty nor comments."""
    for line in lines_of(text):
        if (stripped := line.text.strip()) and not stripped.startswith(comments):
            yield line


def counts_in(words: list[bytes]) -> list[int]:
    """The words as numbers if all are plain digits, and otherwise an empty list."""
    plain = all(word.isdigit() and len(word) <= LONGEST_COUNT for word in words)
    return [int(word) for word in words] if plain else []


def whole_number(word: str | bytes) -> int | None:
    """The value of 7, +7, 7.0 or 7e0, as far as a double is exact."""
    try:
        value = float(word)
    except ValueError:
        return None
    return int(value) if value.is_integer() and abs(value) < 2**53 else None
