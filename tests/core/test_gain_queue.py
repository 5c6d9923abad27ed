import random

import pytest

from kahipy._core.gain_queue import GainQueue


@pytest.mark.parametrize("spread", [2, 1000, 2**50])
@pytest.mark.parametrize("capacity", [1, 2, 7, 100])
def test_queue_agrees_with_a_sorted_list(capacity, spread):
    rng, queue, gains = random.Random(capacity), GainQueue(capacity), {}
    for _ in range(3000):
        v, gain, action = rng.randrange(capacity), rng.randint(-spread, spread), rng.random()
        if v not in gains:
            queue.push(v, gain)
            gains[v] = gain
        elif action < 0.5:
            queue.add(v, gain)
            gains[v] += gain
        elif action < 0.75:
            queue.remove(v)
            del gains[v]
        else:
            assert max(gains.values()) == gains.pop(queue.pop())
        assert queue.size == len(gains)
    assert [gains[queue.pop()] for _ in gains] == sorted(gains.values(), reverse=True)


def test_a_cleared_queue_is_as_new():
    queue = GainQueue(5)
    for v in range(5):
        queue.push(v, v)
    queue.clear()
    assert queue.size == 0
    for v in range(5):
        queue.push(v, -v)
    assert [queue.pop() for _ in range(5)] == [0, 1, 2, 3, 4]
