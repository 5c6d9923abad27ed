"""Islands that take turns on one thread, so that the test decides when each message arrives."""

import math
import random

import numpy as np
import pytest

from kahipy._core.stop import Stop
from kahipy._evolution import tuning
from kahipy._evolution.cooperation import HEAD_START, Cooperation
from kahipy._evolution.mailboxes import Mailboxes, Migrant, RaceNews
from kahipy._mpi.packing import pack, unpack
from kahipy._search import Problem, new_search
from kahipy._search.individual import Patch
from kahipy._search.presets import ECO
from kahipy._search.search import Birth
from tests.oracle import grid, judge


class UnreliableMail(Mailboxes):
    """Holds messages back, and delivers them in any order, some twice and some never."""

    def __init__(self, islands, rng):
        super().__init__(islands, 100)
        self.rng, self.held = rng, []

    def send(self, island, migrant):
        self.held += [(island, migrant)] * self.rng.choice([0, 1, 1, 2])

    def deliver_some(self):
        self.rng.shuffle(self.held)
        for _ in range(self.rng.randint(0, len(self.held)) // 2):
            super().send(*self.held.pop())


def islands_on(problem, mailboxes, register=lambda *_: None):
    searches = [new_search(problem, ECO, number, Stop()) for number in range(mailboxes.islands)]
    return searches, [
        Cooperation(number, mailboxes, search, random.Random(number), register)
        for number, search in enumerate(searches)
    ]


@pytest.mark.parametrize("seed", range(3))
def test_late_lost_and_reordered_messages_leave_every_separator_valid(seed):
    rng = random.Random(seed)
    sample = grid(24, 24)._replace(weights=rng.choices([1, 2, 9], k=576))
    mail, made = UnreliableMail(4, rng), []
    _, islands = islands_on(Problem(sample.graph(), 12, 0.03), mail, lambda _, each, __: made.append(each))
    assert all(island.begin(None) for island in islands)
    adoptions = 0
    for island in rng.choices(islands, k=80):
        mail.deliver_some()
        before = island.best
        island.receive()
        assert island.best.cost <= before.cost
        adoptions += island.best is not before
        made.append(island.best)
        island.step(math.inf)
    assert adoptions > 3
    for individual in made:
        assert judge(sample, individual.genome, 12, 0.03)[0] == individual.weight


# A heavy path in 12 blocks, with a light node two steps after every other cut.
CUTS = np.arange(50, 600, 50)
PATH = grid(1, 600)._replace(weights=[1 if v % 100 == 52 else 50 for v in range(600)])


def cut_at(nodes):
    labels = np.searchsorted(nodes, np.arange(600)).astype(np.int32)
    labels[nodes] = 12
    return labels


def islands_on_the_path(mailboxes):
    searches, islands = islands_on(Problem(PATH.graph(), 12, 0.1, start=cut_at(CUTS)), mailboxes)
    for search, island in zip(searches, islands, strict=True):
        island.begin(search.revive(cut_at(CUTS)))
    return searches, islands


def lighten(search, island, *cuts):
    better = search.revive(cut_at(CUTS + 2 * np.isin(np.arange(11), cuts)))
    search.step = lambda _: search._bear(Birth("mutate", better, search.race.champion, search.best))
    island.step(math.inf)


@pytest.mark.parametrize("fanout", [31, 2])
def test_gains_in_different_places_add_up(fanout, monkeypatch):
    monkeypatch.setattr(tuning, "FANOUT", fanout)
    searches, islands = islands_on_the_path(Mailboxes(4, 100))
    for number, (search, island) in enumerate(zip(searches, islands, strict=True)):
        lighten(search, island, 2 * number)
    for island in 4 * islands:
        island.receive()
    assert [island.best.weight for island in islands] == [7 * 50 + 4] * 4


def test_a_refused_patch_is_not_tried_again():
    mail = Mailboxes(2, 100)
    searches, islands = islands_on_the_path(mail)
    best, unfit = islands[0].best, Patch(np.int32([10]), np.int32([7]))
    mail.send(0, Migrant(1, best.cost, best.genome, RaceNews(HEAD_START, patch=unfit)))
    lighten(searches[0], islands[0], 0)
    islands[0].receive()
    tried, graft = [], searches[0].graft
    searches[0].graft = lambda base, patches: (tried.extend(patches), graft(base, patches))[1]
    lighten(searches[1], islands[1], 2, 4)
    islands[0].receive()
    assert islands[0].best.weight == 8 * 50 + 3
    assert len(tried) == 2 and all(patch is not unfit for patch in tried)


def test_each_island_founds_lineages_and_hears_how_the_others_do():
    _, islands = islands_on(Problem(grid(24, 24).graph(), 6, 0.03), Mailboxes(2, 100))
    assert all(island.begin(None) for island in islands)
    for island in 60 * islands:
        island.receive()
        island.step(math.inf)
    for island in islands:
        race = island._race
        assert {home for (home, _), standing in race.standings.items() if standing.marks} == {0, 1}
        assert len({lineage.best.separator.tobytes() for lineage in race.lineages}) > 2


@pytest.mark.parametrize(
    "labels", [[], [7], [0, 1] * 50, [0] * 500 + [2] + [1] * 500, [70_000] * 90 + [3], range(300)], ids=len
)
def test_packed_labels_come_back_and_are_no_longer(labels):
    labels = np.array(labels, np.int32)
    back = unpack(pack(labels))
    assert back.dtype == labels.dtype and back.tolist() == labels.tolist()
    assert pack(labels).nbytes <= min(labels.nbytes, 8 * (1 + np.count_nonzero(np.diff(labels))))
