from random import Random
from types import SimpleNamespace

import pytest

from kahipy._evolution.mailboxes import Mailboxes, Migrant
from kahipy._evolution.population import Population
from kahipy._evolution.rumours import Rumours
from tests.evolution.fake import individual

REVIVER = SimpleNamespace(revive=lambda genome: individual(*genome))


def island_among(islands):
    mailboxes = Mailboxes(islands, capacity=10)
    return Rumours(0, mailboxes, REVIVER, Random(0)), mailboxes, Population(individual(1, 2, 3), 5)


def delivered(mailboxes):
    return sorted(island for island in mailboxes.addressees() for _ in mailboxes.receive(island))


def migrant(source, *separator):
    return Migrant(source, (0, len(separator)), individual(*separator).genome)


@pytest.mark.parametrize(("islands", "rounds"), [(1, 0), (2, 1), (3, 2), (16, 4), (17, 5)])
def test_an_exchange_has_log_p_rounds(islands, rounds):
    rumours, mailboxes, population = island_among(islands)
    rumours.exchange(population)
    assert len(delivered(mailboxes)) == rounds


def test_each_island_gets_the_best_once_and_again_when_it_improves():
    rumours, mailboxes, population = island_among(16)
    for better in (individual(1, 2), individual(1)):
        population.insert(better)
        for _ in range(10):
            rumours.exchange(population)
        assert delivered(mailboxes) == list(range(1, 16))


def test_a_better_immigrant_is_passed_on_but_not_back():
    rumours, mailboxes, population = island_among(4)
    for _ in range(3):
        rumours.exchange(population)
    delivered(mailboxes)
    mailboxes.send(0, migrant(2, 7))
    for _ in range(3):
        rumours.exchange(population)
    assert population.best.separator.tolist() == [7]
    assert delivered(mailboxes) == [1, 3]


def test_sharing_reaches_distinct_other_islands():
    rumours, mailboxes, population = island_among(4)
    rumours.share(population.best, copies=9)
    assert delivered(mailboxes) == [1, 2, 3]


def test_a_full_mailbox_keeps_the_best():
    mailboxes = Mailboxes(2, capacity=2)
    for size in (3, 1, 5, 2, 4):
        mailboxes.send(1, migrant(0, *range(size)))
    assert [arrival.cost for arrival in mailboxes.receive(1)] == [(0, 1), (0, 2)]
    assert mailboxes.receive(1) == []
