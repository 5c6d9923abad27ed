"""The worker's end of one call. The library does as it is told, in steps of three 64-bit numbers."""

import os
import socket
import struct
from contextlib import suppress
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_THREE = struct.Struct("3q")
_ONE = struct.Struct("q")


class Argument(IntEnum):
    """The places of both functions' arguments, under METIS's names."""

    nvtxs = 0
    xadj = 1
    adjncy = 2
    vwgt = 3
    options = 4
    perm = sepsize = 5
    iperm = part = 6


class _Step(IntEnum):
    READ = 0  # then the argument and the bytes
    WRITE = 1  # the same
    TELL_WIDTH = 2
    RETURN = 3  # then the status, and the bytes of a line for standard error


class Caller:
    """Raises ConnectionError once the caller has gone."""

    def __init__(self, line: socket.socket) -> None:
        self._line = line
        opening = self._receive(_THREE.size)
        # The entries of the environment follow. Each ends with a zero byte, and so does their list.
        entries = b"\0"
        while not entries.endswith(b"\0\0"):
            entries += line.recv(2**16) or self._receive(1)
        self.function, self.index_bytes, self._given = _THREE.unpack(opening)
        self.environment = dict(os.fsdecode(entry).partition("=")[::2] for entry in entries.split(b"\0"))
        self.bytes_read = 0
        self._index = np.dtype(f"i{self.index_bytes}")

    def has(self, argument: Argument) -> bool:
        return bool(self._given >> argument & 1)

    def read(self, argument: Argument, count: int) -> NDArray[Any]:
        values = np.empty(count, self._index)
        self._line.sendall(_THREE.pack(_Step.READ, argument, values.nbytes))
        self._fill(values.view(np.uint8).data)
        self.bytes_read += values.nbytes
        return values

    def write(self, argument: Argument, values: ArrayLike) -> None:
        data = np.asarray(values, self._index).tobytes()
        self._line.sendall(_THREE.pack(_Step.WRITE, argument, len(data)) + data)

    def real_index_bytes(self) -> int:
        """Those of the real METIS that the caller is linked with, or 0."""
        self._line.sendall(_THREE.pack(_Step.TELL_WIDTH, 0, 0))
        return int(_ONE.unpack(self._receive(_ONE.size))[0])

    def check_presence(self) -> None:
        with suppress(BlockingIOError):
            if not self._line.recv(1, socket.MSG_DONTWAIT):
                raise ConnectionResetError

    def finish(self, status: int, text: str) -> None:
        data = " ".join(text.splitlines()).encode(errors="backslashreplace")
        self._line.sendall(_THREE.pack(_Step.RETURN, status, len(data)) + data)

    def _receive(self, size: int) -> bytes:
        room = memoryview(bytearray(size))
        self._fill(room)
        return bytes(room)

    def _fill(self, room: memoryview) -> None:
        while room:
            if not (received := self._line.recv_into(room)):
                raise ConnectionResetError
            room = room[received:]
