"""The transport between MPI ranks: the collective steps before and after a run."""

import sys
import time
from types import TracebackType
from typing import TypeVar, cast

from mpi4py import MPI
from mpi4py.util import pkl5

from kahipy._errors import KahipyError
from kahipy._mpi.transport import TRANSFER_POLL_SECONDS, describe
from kahipy._mpi.wire import Wire

T = TypeVar("T")


class MpiTransport:
    """Works on a duplicate of the communicator, so that no message mixes with the caller's."""

    def __init__(self, comm: MPI.Intracomm) -> None:
        self.rank = comm.Get_rank()
        self.ranks = comm.Get_size()
        self._parent = comm
        self._settled: BaseException | None = None

    def __enter__(self) -> None:
        duplicate, request = self._parent.Idup()
        _await(request)
        self._comm = pkl5.Intracomm(duplicate)  # unlike the plain one, it broadcasts past 2 GB

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if error is not None and error is not self._settled and self.ranks > 1:
            try:
                print(f"error: rank {self.rank} ends the job: {describe(error)}", file=sys.stderr, flush=True)
            finally:
                self._parent.Abort(1)
        self._comm.Free()

    def settle(self, failure: BaseException | None) -> None:
        """A rank that failed raises its own exception, and the others one that names the first such rank."""
        failures = self.all_gather(None if failure is None else self._portable(failure))
        self._settled = failure or next(filter(None, failures), None)
        if self._settled is not None:
            raise self._settled

    def all_gather(self, value: T) -> list[T]:
        _await(self._comm.Ibarrier())
        return self._comm.allgather(value)

    def broadcast(self, value: T | None) -> T:
        _await(self._comm.Ibarrier())
        received = self._comm.bcast(value)
        return cast(T, value if self.rank == 0 else received)

    def wire(self) -> Wire:
        return Wire(self._comm)

    def _portable(self, error: BaseException) -> BaseException:
        """A stand-in that is sure to pickle."""
        if isinstance(error, KeyboardInterrupt):
            return KeyboardInterrupt()
        if isinstance(error, KahipyError):
            return type(error)(f"rank {self.rank}: {error}")
        return KahipyError(f"rank {self.rank}: {describe(error)}")


def _await(request: MPI.Request) -> None:
    """MPI's own wait spins, and would take the processor from the rank that it waits for."""
    while not request.Test():
        time.sleep(TRANSFER_POLL_SECONDS)
