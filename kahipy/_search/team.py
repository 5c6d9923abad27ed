"""Threads that improve one separator together. Their clocks count work, so timing decides nothing."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from kahipy._core.stop import Stop
from kahipy._search.config import cycle_work
from kahipy._search.individual import Individual
from kahipy._search.search import MultilevelSearch

_PAUSE = 0.0005  # seconds between two looks at a thread that is behind
_LEAST_DELAY = 2  # plain cycles, for the presets without a budget


class Team:
    """A separator reaches the other threads after a fixed delay, counted in work.

    So a thread waits only for one that is more than the delay behind, and never for the end of a move.
    """

    def __init__(
        self, searches: Sequence[MultilevelSearch], stop: Stop, offer: Callable[[Individual], None]
    ) -> None:
        """`offer` gets what the first search keeps, on its thread."""
        self._searches = searches
        self._stop = stop
        self._offer = offer
        self._delay = max(searches[0].slice, _LEAST_DELAY * cycle_work(searches[0].problem))
        self._began = [search.work for search in searches]
        self._has_ended = [False] * len(searches)
        # By receiver and sender: separators, each after the work at which it was sent.
        self._mail: list[list[deque[tuple[int, Individual]]]] = [
            [deque() for _ in searches] for _ in searches
        ]
        self._is_receiving = [False] * len(searches)
        for place, search in enumerate(searches):
            search.join_team(place, len(searches))
            search.on_keep = partial(self._send, place)
            search.before_move = partial(self._receive, place)

    def play(self, place: int, explores: bool, endless: bool) -> Individual | None:
        """One thread's part of the run. An endless one goes on until the stop."""
        search = self._searches[place]
        try:
            search.run(explores)
            if endless:
                search.exploit(math.inf)
            return search.elite[0] if search.elite else None
        finally:
            self._has_ended[place] = True
            search.on_keep = search.before_move = None  # or a cycle would keep all its memory alive

    def _clock(self, place: int) -> int:
        return self._searches[place].work - self._began[place]

    def _send(self, sender: int, individual: Individual) -> None:
        if sender == 0:
            self._offer(individual)
        if individual is self._searches[sender].elite[0] and not self._is_receiving[sender]:
            for receiver, mail in enumerate(self._mail):
                if receiver != sender:
                    mail[sender].append((self._clock(sender), individual))

    def _receive(self, receiver: int) -> None:
        due = self._clock(receiver) - self._delay
        self._is_receiving[receiver] = True
        for sender, mail in enumerate(self._mail[receiver]):
            while self._clock(sender) <= due and not self._has_ended[sender] and not self._stop.reached():
                time.sleep(_PAUSE)
            latest = None
            while mail and mail[0][0] <= due:
                _, latest = mail.popleft()
            self._searches[receiver].keep(latest)
        self._is_receiving[receiver] = False
