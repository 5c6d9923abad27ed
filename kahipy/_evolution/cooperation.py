"""Islands that improve one separator together, so that their gains add up.

An island tells the others each gain that it makes: its whole separator, and the patch that led there. The
receiver goes on from the best separator that it knows, with every recent patch that still fits. A patch is
checked against the separator that it meets, so late, lost or reordered messages cost only their gain.
"""

from collections import deque
from collections.abc import Callable
from random import Random

from kahipy._evolution import tuning
from kahipy._evolution.mailboxes import Mailboxes, Migrant
from kahipy._search import Individual
from kahipy._search.individual import Patch, difference
from kahipy._search.search import MultilevelSearch


class Cooperation:
    """One island's side of the protocol. `register` gets each new individual, after its operator's name."""

    def __init__(
        self,
        island: int,
        mailboxes: Mailboxes,
        search: MultilevelSearch,
        rng: Random,
        register: Callable[[str, Individual], object],
    ) -> None:
        self._island = island
        self._mailboxes = mailboxes
        self._search = search
        self._rng = rng
        self._register = register
        self._others = [other for other in range(mailboxes.islands) if other != island]
        self._patches: deque[Patch] = deque(maxlen=tuning.RECENT_PATCHES)
        # The weight that a gain must clearly beat to count as progress, and the work at which it was reached.
        self._milestone = (0, 0)

    @property
    def best(self) -> Individual:
        return self._search.elite[0]

    @property
    def has_stalled(self) -> bool:
        """Whether a whole run's work is done, and the last part of the work has gained next to nothing."""
        work = self._search.work
        return work >= self._search.budget and self._milestone[1] < (1 - tuning.STALLED_SHARE) * work

    def begin(self, head_start: Individual | None) -> bool:
        """Make this island's share of the starts. False if a stop came before there was a separator."""
        search = self._search
        search.join(self._island, self._mailboxes.islands)
        search.keep(head_start)
        if search.problem.start is None:
            search.on_keep = lambda start: self._register("create", start)
            search.explore()
            search.on_keep = None
        if search.elite:
            self._milestone = self.best.weight, search.work
            self._announce(None)
        return bool(search.elite)

    def improve(self) -> None:
        """Make one move."""
        before = self.best
        operator, result = self._search.improve()
        self._register(operator, result)
        if result.cost < before.cost:
            patch = difference(before.genome, result.genome)
            is_local = len(patch.nodes) <= tuning.LARGEST_PATCH * len(result.genome)
            if is_local:
                self._patches.append(patch)
            self._announce(patch if is_local else None)
        if self.best.weight < (1 - tuning.STALLED_GAIN) * self._milestone[0]:
            self._milestone = self.best.weight, self._search.work

    def receive(self) -> None:
        migrants = self._mailboxes.receive(self._island)
        if not migrants:
            return
        before = base = self.best
        news = [migrant.patch for migrant in migrants if migrant.patch is not None]
        self._patches += news
        for migrant in migrants:
            self._search.starts.learn(migrant.starts)
        best = min(migrants, key=lambda migrant: migrant.cost)
        if best.cost < before.cost:
            base, news = self._search.revive(best.genome), list(self._patches)
        merged = self._search.graft(base, news) if news else base
        if news:
            self._forget_refused(merged)
        if merged is not before:
            self._search.keep(merged, replacing=before if _are_kin(before, merged) else None)
            if merged is not base:
                self._register("combine", merged)
            if len(self._others) > tuning.FANOUT:
                self._announce(best.patch)

    def _forget_refused(self, individual: Individual) -> None:
        """A patch that this separator mostly lacks seldom fits a later one, and is the dearest to try."""
        held = [
            patch
            for patch in self._patches
            if 2 * (individual.genome[patch.nodes] != patch.labels).sum() < len(patch.nodes)
        ]
        self._patches = deque(held, maxlen=tuning.RECENT_PATCHES)

    def _announce(self, patch: Patch | None) -> None:
        migrant = Migrant(
            self._island, self.best.cost, self.best.genome, patch, self._search.starts.results()
        )
        for island in self._rng.sample(self._others, min(tuning.FANOUT, len(self._others))):
            self._mailboxes.send(island, migrant)


def _are_kin(one: Individual, other: Individual) -> bool:
    """Whether most nodes have the same label. If not, the worse one is worth keeping to combine with."""
    return 2 * len(difference(one.genome, other.genome).nodes) < len(one.genome)
