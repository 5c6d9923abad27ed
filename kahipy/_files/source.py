"""The one place where a path becomes text: unpacked, in UTF-8, and with every line ending in a newline."""

import codecs
import os
import re
import sys
from typing import NamedTuple

from kahipy._errors import ArgumentError
from kahipy._files.findings import FOREIGN, Findings
from kahipy._files.limits import check_memory
from kahipy._files.magic import ZIP_MAGIC, is_packed
from kahipy._files.streams import read_file, read_within_limits
from kahipy._files.unpacking import unpack

Path = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Without a mark, the zero bytes of the first digits or letters give a wide encoding away.
ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
UNICODE_BLANKS = "\u00a0\u2007\u2009\u202f\u3000"
INVISIBLE = "\ufeff\u200b"
# What a terminal would obey: control codes, also as undecodable bytes, and changes of writing direction.
CONTROL_CHARACTERS = "[\x00-\x1f\x7f-\x9f\udc80-\udc9f\u2028-\u202e\u2066-\u2069]"
DOS_END_OF_FILE = b"\x1a"


class Source(NamedTuple):
    data: bytes  # text, or else a binary mesh or the archive of an .npz file
    suffix: str  # of the name, in lower case and without those of compression
    guessed_encoding: bool = False
    format_given: bool = False
    needs_weights: bool = True  # False where the caller can do without the file's node weights
    path: str = ""  # as it was given, for the files that this one refers to

    @property
    def is_npz(self) -> bool:
        return self.data.startswith(ZIP_MAGIC)


def display_name(path: Path) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise ArgumentError(f"expected the path of a file, not {type(path).__name__}.")
    name = os.fsdecode(path)
    return "<stdin>" if name == "-" else printable(name)


def printable(text: str, keep: str = "") -> str:
    """The text with its control characters spelled as in Python, except those in `keep`."""
    if text.isprintable():
        return text
    return re.sub(CONTROL_CHARACTERS, lambda c: c[0] if c[0] in keep else ascii(c[0])[1:-1], text)


def load(path: Path, findings: Findings) -> Source:
    name = os.fsdecode(path)
    data = _read(name, findings)
    if is_packed(data):
        data, name = unpack(data, name, findings)
    source = Source(data, os.path.splitext(name)[1].lower(), path=os.fsdecode(path))
    return source if source.is_npz else as_text(source, findings)


def load_plain(path: str, findings: Findings) -> Source:
    """The bytes of a regular file, which may be binary or have lines of any length."""
    try:
        with open(path, "rb") as file:
            check_memory(os.fstat(file.fileno()).st_size, "reading this file")
            return Source(file.read(), os.path.splitext(path)[1].lower(), path=path)
    except OSError as error:
        raise findings.fatal(0, f"cannot read the file: {error.strerror or error}") from error


def as_text(source: Source, findings: Findings) -> Source:
    data, guessed = _as_utf8(source.data, findings)
    return source._replace(data=_with_newlines(data, findings), guessed_encoding=guessed)


def load_text(path: Path, findings: Findings) -> bytes:
    with findings.naming_the_file():
        source = load(path, findings)
    if source.is_npz:
        raise findings.fatal(0, "this is an .npz archive", "Save the values as text, one node on each line.")
    return source.data


def with_plain_blanks(text: bytes) -> bytes:
    """Text pasted from a page or a spreadsheet has no-break spaces between its numbers."""
    if not text.isascii():
        for blank in UNICODE_BLANKS:
            text = text.replace(blank.encode(), b" ")
    return text


def _read(name: str, findings: Findings) -> bytes:
    try:
        if name == "-":
            if sys.stdin is None:
                raise OSError(0, "standard input is closed")
            return read_within_limits(sys.stdin.buffer)
        with open(name, "rb") as file:
            return read_file(file)
    except OSError as error:
        raise findings.fatal(0, f"cannot read the file: {error.strerror or error}") from error


def _as_utf8(data: bytes, findings: Findings) -> tuple[bytes, bool]:
    guessed = False
    if encoding := _wide_encoding(data):
        findings.add(FOREIGN, 1, f"the text is in {encoding.upper()}, and KaHIP reads only ASCII")
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as error:
            raise findings.fatal(0, f"the file begins as {encoding.upper()} text, but {error}") from None
    elif data.startswith(codecs.BOM_UTF8):
        findings.add(FOREIGN, 1, "the file starts with a byte-order mark, which KaHIP does not skip")
    if (zero := data.find(b"\0")) >= 0:
        raise findings.fatal(
            data.count(b"\n", 0, zero) + 1,
            "the file holds a zero byte, so it is binary or damaged",
            "Save it as plain text.",
        )
    if not data.isascii():
        try:
            data.decode()
        except UnicodeError:
            data, guessed = _from_code_page(data), True
        for character in INVISIBLE:
            data = data.replace(character.encode(), b"")
    return data, guessed


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return ZERO_PATTERNS.get(tuple(byte == 0 for byte in data[:4]))  # type: ignore[arg-type]


def _from_code_page(data: bytes) -> bytes:
    """Read the bytes that are not UTF-8 as Windows-1252, so that files joined from both come out right."""
    western = {
        0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
    }
    return data.decode(errors="surrogateescape").translate(western).encode()


def _with_newlines(text: bytes, findings: Findings) -> bytes:
    text = text.removesuffix(DOS_END_OF_FILE)
    if b"\r" in text:
        # Python's csv module writes \r\r\n on Windows unless it is told not to.
        text = text.replace(b"\r\n", b"\n")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n")
        if b"\r" in text:
            findings.add(FOREIGN, 1, "lines end in a bare carriage return, which KaHIP does not recognise")
            text = text.replace(b"\r", b"\n")
    return text if text.endswith(b"\n") or not text else text + b"\n"
