"""What joins the islands of a run. This module has the transport for threads, which needs no MPI."""

from types import TracebackType
from typing import Protocol, TypeVar

from kahipy._evolution import tuning
from kahipy._evolution.journal import Journal
from kahipy._evolution.log import Log
from kahipy._evolution.mailboxes import Mailboxes

T = TypeVar("T")


class Courier(Protocol):
    """Carries migrants and reports while the islands run. It never waits for another rank."""

    @property
    def pause(self) -> float:
        """The seconds until the next call of `exchange` is due."""

    def exchange(self, finished: bool) -> bool:
        """Given whether the islands of this process have finished, return whether the run is over."""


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

    def courier(self, homes: list[int], mailboxes: Mailboxes, journal: Journal, log: Log | None) -> Courier:
        """`homes` gives the rank of each island. Only rank 0 has a log."""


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

    def courier(self, homes: list[int], mailboxes: Mailboxes, journal: Journal, log: Log | None) -> Courier:
        return IdleCourier()


class IdleCourier:
    pause = tuning.POLL_SECONDS

    def exchange(self, finished: bool) -> bool:
        return finished


def describe(error: BaseException) -> str:
    """One line for an exception that is not ours."""
    return "out of memory." if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
