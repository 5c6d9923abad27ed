"""Islands that run one race. Each has its own challengers, and all improve the champion.

An island tells the others each gain on the champion: the whole separator, and the patch that led there. The
receiver goes on from the best separator that it knows, with every recent patch of that lineage that still
fits, so gains add up. A patch is checked against the separator that it meets, so late, lost or reordered
messages cost only their gain.
"""

from collections import deque
from collections.abc import Callable
from random import Random

from kahipy._evolution import tuning
from kahipy._evolution.mailboxes import Mailboxes, Migrant, RaceNews
from kahipy._search import Individual
from kahipy._search.individual import Patch, difference
from kahipy._search.race import Name
from kahipy._search.search import Birth, MultilevelSearch

HEAD_START: Name = (-1, 0)  # one lineage, although each island adopts a given start on its own
# Gets each new individual, after its operator's name, and its better parent if an operator has worked on one.
Register = Callable[[str, Individual, Individual | None], object]


class Cooperation:
    """One island's side of the protocol."""

    def __init__(
        self, island: int, mailboxes: Mailboxes, search: MultilevelSearch, rng: Random, register: Register
    ) -> None:
        self._island = island
        self._mailboxes = mailboxes
        self._search = search
        self._race = search.race
        self._rng = rng
        self._register = register
        self._others = [other for other in range(mailboxes.islands) if other != island]
        self._patches: deque[tuple[Name, Patch]] = deque(maxlen=tuning.RECENT_PATCHES)

    @property
    def best(self) -> Individual:
        return self._race.champion.best

    def begin(self, head_start: Individual | None) -> bool:
        """Make this island's share of the starts. False if a stop came before there was a separator."""
        search = self._search
        search.join(self._island, self._mailboxes.islands)
        if head_start is not None:
            search.enter(head_start, HEAD_START)
        if search.problem.start is None:
            self._make(search.explore)
        return search.best is not None

    def step(self, left: float) -> None:
        """One wave of starts or moves, with about that much work left."""
        self._make(lambda: self._search.step(left))

    def receive(self) -> None:
        migrants = self._mailboxes.receive(self._island)
        for migrant in migrants:
            self._learn(migrant)
        if not migrants:
            return
        before, best = self._race.champion, min(migrants, key=lambda migrant: migrant.cost)
        base, name = before.best, before.name
        if is_overtaken := best.cost < base.cost:
            base, name = self._search.revive(best.genome), best.news.lineage
        news = [(each.news.lineage, each.news.patch) for each in migrants if each.news.patch is not None]
        self._patches += news
        patches = [patch for lineage, patch in (self._patches if is_overtaken else news) if lineage == name]
        merged = self._search.graft(base, patches) if patches else base
        if patches:
            self._forget_refused(merged)
        if merged is not before.best:
            self._search.enter(merged, name, work=best.news.work if is_overtaken else 0)
            if merged is not base:
                self._register("combine", merged, None)
            if len(self._others) > tuning.FANOUT:
                self._announce(best.news.patch if best.news.lineage == name else None)

    def _make(self, wave: Callable[[], None]) -> None:
        self._search.on_birth = self._take
        try:
            wave()
        finally:
            self._search.on_birth = None  # or a cycle would keep all the search's memory alive

    def _take(self, birth: Birth) -> None:
        child, parent = birth.individual, birth.parent
        self._register(birth.operator, child, parent)
        patch, is_gain = None, child is self.best and (parent is None or child.cost < parent.cost)
        if is_gain and parent is not None and self._others:
            patch = difference(parent.genome, child.genome)
            if len(patch.nodes) > tuning.LARGEST_PATCH * len(child.genome):
                patch = None
            else:
                self._patches.append((birth.lineage.name, patch))
        if is_gain or self._race.news:
            self._announce(patch)

    def _learn(self, migrant: Migrant) -> None:
        self._search.starts.learn(migrant.news.starts)
        for name, standing in migrant.news.standings:
            self._race.learn(name, standing)

    def _forget_refused(self, individual: Individual) -> None:
        """A patch that this separator mostly lacks seldom fits a later one, and is the dearest to try."""
        held = [
            (lineage, patch)
            for lineage, patch in self._patches
            if 2 * (individual.genome[patch.nodes] != patch.labels).sum() < len(patch.nodes)
        ]
        self._patches = deque(held, maxlen=tuning.RECENT_PATCHES)

    def _announce(self, patch: Patch | None) -> None:
        champion, standings = self._race.champion, tuple(self._race.news.items())
        self._race.news.clear()
        news = RaceNews(
            champion.name, champion.portfolio.work, patch, standings, self._search.starts.results()
        )
        migrant = Migrant(self._island, self.best.cost, self.best.genome, news)
        for island in self._rng.sample(self._others, min(tuning.FANOUT, len(self._others))):
            self._mailboxes.send(island, migrant)
