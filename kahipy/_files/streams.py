"""Reading a stream to its end, and giving up early on one that cannot hold a graph that fits."""

import codecs
import io
import os
import re
from collections.abc import Callable
from typing import IO

from kahipy._files.limits import TooLarge, check_memory
from kahipy._files.magic import is_packed

CHUNK = 2**22
SAMPLE = 2**16
# The text, a converted copy of it, and the arrays that it becomes.
MEMORY_PER_BYTE = 3
LONGEST_LINE = 2**26
# Only a hub's line in a METIS file has reason to be longer, and the header tells how long it can be.
METIS_NODE_COUNT = rb"(?:[ \t]*(?:%[^\r\n]*)?[\r\n]){0,999}[ \t]*(\d{1,10})[ \t][ \t\d]{1,60}[\r\n]"
BYTES_PER_NEIGHBOUR = 32
# Graph files shrink by a factor of 3 to 50, and a run of one pattern by 230 or more.
MOST_EXPANSION = 200
# This much unpacks in under a second, so it is allowed at any ratio.
HARMLESS_SIZE = 2**26


def check_expansion(packed: int, unpacked: int) -> None:
    if unpacked > max(HARMLESS_SIZE, MOST_EXPANSION * packed):
        raise TooLarge(
            f"the file unpacks to over {MOST_EXPANSION} times its size, like a compression bomb. "
            "If it is a graph, unpack it first."
        )


def read_file(file: IO[bytes]) -> bytes:
    """A regular file is read in one piece, which is faster, where a few samples rule out an endless line."""
    size = os.fstat(file.fileno()).st_size
    check_memory(size, "reading this file")
    stride = LONGEST_LINE // 2
    samples = (os.pread(file.fileno(), SAMPLE, offset) for offset in range(stride, size - stride, stride))
    if size and (all(b"\n" in sample for sample in samples) or is_packed(os.pread(file.fileno(), SAMPLE, 0))):
        return file.read()
    return read_within_limits(file, memory_per_byte=1 if size else MEMORY_PER_BYTE)


def read_within_limits(
    stream: IO[bytes], memory_per_byte: int = MEMORY_PER_BYTE, packed_so_far: Callable[[], int] | None = None
) -> bytes:
    """All of a stream. For one that unpacks, `packed_so_far` tells how many bytes it has taken in."""
    content = io.BytesIO()
    chunk = stream.read(CHUNK)
    longest, open_line = _longest_line(chunk), 0
    while chunk:
        content.write(chunk)
        check_memory(memory_per_byte * content.tell(), "reading this file")
        if packed_so_far is not None:
            check_expansion(packed_so_far(), content.tell())
        line_end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r") + 1
        open_line = len(chunk) - line_end if line_end else open_line + len(chunk)
        if longest is not None and open_line > longest:
            raise TooLarge(
                f"a line is over {longest / 1e6:.0f} MB long, so the file is binary or has lost its line "
                "ends. Save it as text, with a line for each node or edge."
            )
        chunk = stream.read(CHUNK)
    return content.getvalue()


def _longest_line(head: bytes) -> int | None:
    """None for packed data, which has no lines."""
    if is_packed(head):
        return None
    header = re.match(METIS_NODE_COUNT, head.removeprefix(codecs.BOM_UTF8))
    return max(LONGEST_LINE, BYTES_PER_NEIGHBOUR * int(header[1])) if header else LONGEST_LINE
