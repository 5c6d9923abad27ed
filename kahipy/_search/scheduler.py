"""Sharing work among moves by what each has lately gained. Graphs differ too much for fixed shares."""

from collections.abc import Sequence

# The part of the work that is shared without regard to yield, since yields change as a search goes on.
_EXPLORATION = 0.3
# A move's record fades by this factor with each of its runs.
_MEMORY = 0.6


class Scheduler:
    def __init__(self, shares: Sequence[float]) -> None:
        self._shares = [share / sum(shares) for share in shares]
        self._gain = [0.0] * len(shares)
        self._work = [0.0] * len(shares)
        self._runs = [0.0] * len(shares)
        self._credit = [0.0] * len(shares)
        self._untried = list(range(len(shares)))

    def rotate(self, steps: int) -> None:
        """Begin with a later move."""
        steps %= len(self._untried)
        self._untried = self._untried[steps:] + self._untried[:steps]

    def choose(self) -> int:
        """Each move once, in order; then the one that is owed most work."""
        if self._untried:
            return self._untried.pop(0)
        return self.choose_among(len(self._credit))

    def choose_among(self, count: int) -> int:
        """Of the first moves, the one that is owed most work."""
        return self._credit.index(max(self._credit[:count]))

    def usual_work(self, move: int) -> float:
        return self._work[move] / self._runs[move] if self._runs[move] else 0

    def record(self, move: int, gain: float, work: int) -> None:
        self._gain[move] = _MEMORY * self._gain[move] + gain
        self._work[move] = _MEMORY * self._work[move] + work + 1
        self._runs[move] = _MEMORY * self._runs[move] + 1
        yields = [gain / work if work else 0 for gain, work in zip(self._gain, self._work, strict=True)]
        total = sum(yields)
        for other, share in enumerate(self._shares):
            earned = yields[other] / total if total else share
            self._credit[other] += work * (_EXPLORATION * share + (1 - _EXPLORATION) * earned)
        self._credit[move] -= work
