import errno
import os

import pytest

from kahipy import KahipyWarning
from kahipy._api import checkpoint
from kahipy._api.checkpoint import Checkpoint
from kahipy._evolution import tuning


@pytest.fixture
def clock(monkeypatch):
    time = [0.0]
    monkeypatch.setattr(checkpoint, "now", lambda: time[0])
    return time


def test_writes_are_spaced_unless_urgent_and_never_repeated(tmp_path, clock):
    written = []
    file = Checkpoint(tmp_path / "out", written.append)
    file.update("first", urgent=False)
    file.update("too soon", urgent=False)
    file.update("urgent", urgent=True)
    for _ in range(2):
        clock[0] += tuning.CHECKPOINT_SECONDS
        file.update("due", urgent=False)
    assert written == ["first", "urgent", "due"]


def test_a_failed_write_warns_once_and_is_tried_again(tmp_path, clock):
    attempts = []

    def write(best):
        attempts.append(best)
        if len(attempts) < 3:
            raise OSError(errno.ENOSPC, "No space left on device")

    file = Checkpoint(tmp_path / "out", write)
    with pytest.warns(KahipyWarning, match="No space left") as warnings:
        for _ in range(5):
            file.update("best", urgent=False)
            clock[0] += tuning.CHECKPOINT_SECONDS
    assert (len(warnings), len(attempts)) == (1, 3)


def test_a_pipe_gets_the_final_answer_alone(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    written = []
    file = Checkpoint(tmp_path / "pipe", written.append)
    file.update("early", urgent=True)
    file.finish("final")
    assert written == ["final"]
