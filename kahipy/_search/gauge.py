"""How far a search has come, for another thread to show."""

import math

from kahipy._core.team import PHASE_NAMES, Team

# Below this share of the work, the time so far says little about the rest.
_LEAST_SHARE = 0.03
_MOST_SHARE = 0.97


class Gauge:
    def __init__(self) -> None:
        self._team: Team | None = None
        self._expected_work = 0.0

    def follow(self, team: Team, expected_work: float = math.inf) -> None:
        self._team, self._expected_work = team, expected_work

    @property
    def phase(self) -> str:
        return PHASE_NAMES[self._team.phase] if self._team and self._team.phase else "preparing"

    def seconds_left(self, seconds: float) -> float | None:
        """If the rest of the expected work goes at the pace of the seconds so far."""
        if self._team is None or self._team.work <= _LEAST_SHARE * self._expected_work:
            return None
        share = min(self._team.work / self._expected_work, _MOST_SHARE)
        return seconds * (1 - share) / share
