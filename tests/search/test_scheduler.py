import pytest

from kahipy._search.scheduler import Scheduler


def work_shares(scheduler, gains, works):
    done = [0] * len(gains)
    for _ in range(1000):
        move = scheduler.choose()
        scheduler.record(move, gains[move], works[move])
        done[move] += works[move]
    return [work / sum(done) for work in done]


def test_without_gains_work_follows_the_shares_however_long_the_moves_are():
    shares = work_shares(Scheduler([1, 1, 2]), [0, 0, 0], [100, 900, 300])
    assert shares == pytest.approx([0.25, 0.25, 0.5], abs=0.01)


def test_the_move_that_gains_gets_most_work_and_none_starves():
    idle, gaining, other = work_shares(Scheduler([1, 1, 1]), [0, 5, 0], [100, 100, 100])
    assert gaining > 0.6
    assert min(idle, other) > 0.03


def test_a_move_without_a_share_is_not_chosen_while_the_others_wait():
    scheduler = Scheduler([0, 1])
    scheduler.postpone(1, 100)
    assert scheduler.choose() == 1
