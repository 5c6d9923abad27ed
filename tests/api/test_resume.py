"""A valid input separator is the answer until something beats it."""

import numpy as np
import pytest

import kahipy
from kahipy._search.search import MultilevelSearch

PRESETS = ["fast", "eco", "strong", "paper"]


def ring_with_tail(ring, tail):
    edges = [(v, (v + 1) % ring) for v in range(ring)] + [(0, ring)]
    return kahipy.Graph.from_edges(edges + [(v, v + 1) for v in range(ring, ring + tail - 1)])


# Node 0 alone parts the tail from the ring, where any other cut takes two nodes.
LOLLIPOP = ring_with_tail(60, 3)
TAIL_CUT = np.array([2] + [0] * 59 + [1] * 3)
OPTIONS = {"imbalance": 0.9, "connected": True, "input_separator": TAIL_CUT}


def run(call, **options):
    if call == "node_separator":
        return kahipy.node_separator(LOLLIPOP, 2, **OPTIONS, **options)
    return kahipy.distributed_separator(LOLLIPOP, 2, threads=2, generations=2, **OPTIONS, **options)


@pytest.mark.parametrize("call", ["node_separator", "distributed_separator"])
@pytest.mark.parametrize("preset", PRESETS)
def test_a_block_that_is_a_dead_end_survives(call, preset):
    assert run(call, preconfiguration=preset).weight == 1


@pytest.mark.parametrize("call", ["node_separator", "distributed_separator"])
def test_a_search_that_loses_the_start_writes_and_reports_nothing_worse(call, tmp_path, monkeypatch):
    def spoil(search):
        genome = np.full(search.problem.genome_length, 2, np.int32)
        genome[[10, 30]] = 0, 1
        return search.revive(genome)

    def unchanged(search, *_):
        return search.best or spoil(search)

    monkeypatch.setattr(MultilevelSearch, "adopt", spoil)
    monkeypatch.setattr(MultilevelSearch, "races", False)
    for operator in ("run", "mutate", "combine"):
        monkeypatch.setattr(MultilevelSearch, operator, unchanged)
    written, reported, write = [], [], kahipy.SeparatorResult.write
    monkeypatch.setattr(
        kahipy.SeparatorResult, "write", lambda self, *args: (written.append(self.weight), write(self, *args))
    )
    result = run(call, output_filename=tmp_path / "out", progress=lambda _, cost: reported.append(cost))
    assert result.labels.tolist() == TAIL_CUT.tolist()
    assert set(written) == set(reported) == {1}
