import errno
import os

import numpy as np
import pytest

import kahipy
from kahipy import KahipyWarning
from kahipy._api import checkpoint
from kahipy._api.checkpoint import Checkpoint


@pytest.fixture
def clock(monkeypatch):
    time = [0.0]
    monkeypatch.setattr(checkpoint, "now", lambda: time[0])
    return time


def test_writes_keep_to_their_share_unless_urgent_and_are_never_repeated(tmp_path, clock):
    written = []

    def write(best):
        written.append(best)
        clock[0] += 1

    file = Checkpoint(tmp_path / "out", write)
    file.update("first")
    file.update("too soon")
    file.update("urgent", urgent=True)
    for _ in range(2):
        clock[0] += 2 / checkpoint.SHARE
        file.update("due")
    assert written == ["first", "urgent", "due"]


def test_cheap_writes_follow_every_improvement_after_the_delay(tmp_path, clock):
    written = []
    file = Checkpoint(tmp_path / "out", written.append, delay=1)
    for best in range(5):
        file.update(best)
        clock[0] += 0.4
    assert written == [3, 4]


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
def test_an_exception_leaves_the_best_so_far(error, tmp_path, monkeypatch):
    def solve(*_, on_best, **__):
        on_best(lambda: np.array([0, 2, 2, 1, 1]))
        on_best(lambda: np.array([0, 0, 2, 1, 1]))
        raise error

    monkeypatch.setattr("kahipy._api.separator.solve", solve)
    path = kahipy.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])
    with pytest.raises(error):
        kahipy.node_separator(path, output_filename=tmp_path / "out")
    assert (tmp_path / "out").read_text().split() == list("00211")


@pytest.mark.parametrize(
    ("error", "reason"),
    [(OSError(errno.ENOSPC, "No space left"), "No space left"), (MemoryError(), "memory")],
)
def test_a_failed_write_warns_once_and_is_tried_again(error, reason, tmp_path, clock):
    attempts = []

    def write(best):
        attempts.append(best)
        if len(attempts) < 3:
            raise error

    file = Checkpoint(tmp_path / "out", write)
    with pytest.warns(KahipyWarning, match=reason) as warnings:
        for _ in range(5):
            file.update("best", urgent=False)
            clock[0] += checkpoint.RETRY_SECONDS
    assert (len(warnings), len(attempts)) == (1, 3)


def test_a_pipe_gets_the_final_answer_alone(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    written = []
    file = Checkpoint(tmp_path / "pipe", written.append)
    file.update("early", urgent=True)
    file.finish("final")
    assert written == ["final"]
