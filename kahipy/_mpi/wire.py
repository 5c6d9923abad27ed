"""Messages of any size between MPI ranks, without ever blocking."""

import pickle
from typing import NamedTuple

from mpi4py import MPI

# MPI counts elements in a C int. In units of eight bytes that is enough for the largest graph.
UNIT = MPI.INT64_T
UNIT_BYTES = 8


class Transfer(NamedTuple):
    rank: int
    request: MPI.Request
    buffer: bytes | bytearray  # MPI uses it until the request completes


class Wire:
    """Delivers the messages of each rank in order. One thread makes all calls.

    mpi4py's own `irecv` must guess the size of an object, so messages are probed and sent as typed buffers.
    """

    def __init__(self, comm: MPI.Intracomm) -> None:
        self._comm = comm
        self._status = MPI.Status()
        self._outgoing: list[Transfer] = []
        self._incoming: list[Transfer] = []
        self._farewell: MPI.Request | None = None
        self._all_sent = False
        self.bytes_sent = 0

    @property
    def is_active(self) -> bool:
        return bool(self._outgoing or self._incoming)

    def busy_ranks(self) -> set[int]:
        """The ranks that have yet to take a message from this one."""
        return {transfer.rank for transfer in self._outgoing}

    def send(self, rank: int, message: object) -> None:
        pickled = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        buffer = pickled + bytes(-len(pickled) % UNIT_BYTES)
        self.bytes_sent += len(buffer)
        # A synchronous send completes only once it is matched, so none piles up unseen at the receiver.
        self._outgoing.append(Transfer(rank, self._comm.Issend([buffer, UNIT], rank), buffer))

    def poll(self) -> list[tuple[int, object]]:
        """Advance all transfers, and return the messages that are complete, each with its sender."""
        self._outgoing = [transfer for transfer in self._outgoing if not transfer.request.Test()]
        while message := self._comm.Improbe(status=self._status):
            buffer = bytearray(UNIT_BYTES * self._status.Get_count(UNIT))
            self._incoming.append(Transfer(self._status.Get_source(), message.Irecv([buffer, UNIT]), buffer))

        arrived: list[tuple[int, object]] = []
        unfinished: list[Transfer] = []
        for transfer in self._incoming:
            if all(earlier.rank != transfer.rank for earlier in unfinished) and transfer.request.Test():
                arrived.append((transfer.rank, pickle.loads(transfer.buffer)))
            else:
                unfinished.append(transfer)
        self._incoming = unfinished
        return arrived

    def drained(self) -> bool:
        """Whether nothing is under way on any rank. After the first call, poll but do not send.

        A rank joins the barrier when all its sends are matched, so its end leaves no message unclaimed.
        """
        if self._farewell is None and not self._outgoing:
            self._farewell = self._comm.Ibarrier()
        self._all_sent = self._all_sent or (self._farewell is not None and self._farewell.Test())
        return self._all_sent and not self._incoming
