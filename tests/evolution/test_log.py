import math

from kahipy._evolution import tuning
from kahipy._evolution.journal import Row
from kahipy._evolution.log import Log
from tests.evolution.jobs import read_log


def rows_at(island, *times):
    return [Row(seconds, island, "combine", 7) for seconds in times]


def times_in(path):
    return [row[0] for row in read_log(path)]


def test_rows_wait_for_the_slowest_rank_and_come_out_in_order(tmp_path):
    log = Log(path := tmp_path / "log.csv", ranks=2)
    log.add(0, rows_at(0, 1, 3, 5), until=6)
    log.flush()
    assert times_in(path) == []
    log.add(1, rows_at(1, 2), until=4)
    log.flush()
    assert times_in(path) == [1, 2, 3]
    log.add(1, rows_at(1, 4.5), until=math.inf)
    log.flush()
    log.close()
    assert times_in(path) == [1, 2, 3, 4.5, 5]


def test_a_silent_rank_cannot_hold_back_rows_without_bound(tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "MAX_WAITING_LOG_ROWS", 2)
    log = Log(path := tmp_path / "log.csv", ranks=2)
    log.add(0, rows_at(0, 1, 2, 3, 4, 5), until=6)
    log.flush()
    log.close()
    assert times_in(path) == [1, 2, 3]
