"""What joins the processes of a run. This module has the transport for threads, which needs no MPI."""

from types import TracebackType
from typing import TYPE_CHECKING, Protocol, TypeVar

if TYPE_CHECKING:
    from kahipy._mpi.wire import Wire

# How often a process looks after a message that is under way, since MPI moves data only inside its calls.
TRANSFER_POLL_SECONDS = 0.002

T = TypeVar("T")


class Transport(Protocol):
    """The processes of a run. Entering it and its collective calls wait for all of them.

    An exception may leave the `with` block only by way of `settle`; any other would strand the other ranks.
    """

    rank: int
    ranks: int

    def __enter__(self) -> None: ...

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None: ...

    def settle(self, failure: BaseException | None) -> None:
        """Collective: if any rank has a failure, raise on all."""

    def all_gather(self, value: T) -> list[T]:
        """Collective: the value of each rank."""

    def broadcast(self, value: T | None) -> T:
        """Collective: the value of rank 0."""

    def wire(self) -> "Wire | None":
        """For messages that nobody waits for; None within one process."""


class ThreadTransport:
    """A run within one process, where the islands reach each other's mailboxes directly."""

    rank = 0
    ranks = 1

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        pass

    def settle(self, failure: BaseException | None) -> None:
        if failure is not None:
            raise failure

    def all_gather(self, value: T) -> list[T]:
        return [value]

    def broadcast(self, value: T | None) -> T:
        assert value is not None
        return value

    def wire(self) -> None:
        return None


def describe(error: BaseException) -> str:
    """One line for an exception that is not ours."""
    return "out of memory." if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
