"""Sharing work among moves by what each has lately gained. Graphs differ too much for fixed shares."""

from collections.abc import Sequence

# The part of the work that is shared without regard to yield, since yields change as a search goes on.
_EXPLORATION = 0.3
# A move's record fades by this factor with each slice of work that it does.
_MEMORY = 0.6


class Scheduler:
    """`shares` may be changed at any time. A move with a share of 0 is not chosen."""

    def __init__(self, shares: Sequence[float]) -> None:
        self.shares = list(shares)
        self._gain = [0.0] * len(shares)
        self._work = [0.0] * len(shares)
        self._credit = [0.0] * len(shares)

    def choose(self) -> int:
        """The move that is owed most work. At first that is the one with the largest share."""
        moves = (move for move, share in enumerate(self.shares) if share)
        return max(moves, key=lambda move: (self._credit[move], self.shares[move]))

    def postpone(self, move: int, work: float) -> None:
        """Let the move wait as if it had done that work."""
        self._credit[move] -= work

    def record(self, move: int, gain: float, work: int, slices: float = 1) -> None:
        """A move that has yet to run is taken to yield the mean of the others."""
        fading = _MEMORY ** min(slices, 1)
        self._gain[move] = fading * self._gain[move] + gain
        self._work[move] = fading * self._work[move] + work + 1
        mean = sum(self._gain) / sum(self._work) / max(self.shares)
        yields = [
            gain / work if work else mean * share
            for gain, work, share in zip(self._gain, self._work, self.shares, strict=True)
        ]
        all_yields, all_shares = sum(yields), sum(self.shares)
        for other, share in enumerate(self.shares):
            earned = yields[other] / all_yields if all_yields else share / all_shares
            self._credit[other] += work * (_EXPLORATION * share / all_shares + (1 - _EXPLORATION) * earned)
        self._credit[move] -= work
