import os
import pickle

import networkx
import numpy as np
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._api.verify import verified_result
from kahipy._evaluation.recount import label_weights
from tests import oracle

PATH = oracle.path(6, [1, 2, 3, 4, 5, 6])
LABELS = [2, 2, 3, 0, 3, 2]


def result_of(graph, labels=LABELS, k=3, limit=9):
    return verified_result(graph, np.array(labels, dtype=np.int32), k, [limit] * k, seconds=0.5)


def test_the_views_agree_with_the_labels():
    result = result_of(PATH.graph())
    assert (result.k, result.weight, result.block_weights.tolist()) == (3, 8, [4, 0, 9])
    assert result.separator.tolist() == [2, 4]
    assert [block.tolist() for block in result.blocks] == [[3], [], [0, 1, 5]]
    assert result.permutation.tolist() == [3, 0, 1, 5, 2, 4]
    assert result.interfaces == {2: (0, 2), 4: (0, 2)}
    assert result.as_dict() == dict(enumerate(LABELS))
    assert repr(result) == (
        "SeparatorResult(k=3, weight=8, separator=2 of 6 nodes, block_weights=0..9, block_limit=9)"
    )


def test_named_nodes_come_back_under_their_names(tmp_path):
    result = result_of(as_graph(networkx.path_graph("fedcba")))
    assert result.separator == ["d", "b"]
    assert result.blocks == [["c"], [], ["f", "e", "a"]]
    assert result.permutation.tolist() == [3, 0, 1, 5, 2, 4]
    assert result.interfaces == {"d": (0, 2), "b": (0, 2)}
    assert result.as_dict() == dict(zip("fedcba", LABELS, strict=True))
    result.write(tmp_path / "out")
    assert (tmp_path / "out").read_text() == "f\t2\ne\t2\nd\t3\nc\t0\nb\t3\na\t2\n"


def test_the_file_has_one_label_a_line(tmp_path):
    result_of(PATH.graph()).write(str(tmp_path / "out"))
    assert (tmp_path / "out").read_text() == "2\n2\n3\n0\n3\n2\n"


def test_a_verified_result_cannot_be_edited():
    result = result_of(PATH.graph())
    for array in [result.labels, result.block_weights, result.separator, result.permutation, *result.blocks]:
        with pytest.raises(ValueError, match="read-only"):
            array[...] = 0


def test_a_result_can_cross_a_process_boundary():
    copy = pickle.loads(pickle.dumps(result_of(PATH.graph())))
    assert (copy.labels.tolist(), copy.weight, copy.separator.tolist()) == (LABELS, 8, [2, 4])


@pytest.mark.parametrize(
    ("labels", "fault"),
    [
        ([2, 2, 3, 0, 1, 3], "an edge joins blocks 0 and 1"),
        ([2, 2, 2, 2, 3, 0], "block 2 weighs 10, and the limit is 9"),
        ([2, 2, 4, 0, 3, 2], "a label from 0 to 3"),
        ([2, 2, 3, -1, 3, 2], "a label from 0 to 3"),
        ([2, 2, 3], "each of the 6 nodes"),
    ],
)
def test_a_wrong_answer_does_not_pass(labels, fault):
    with pytest.raises(kahipy.KahipyError, match=fault):
        result_of(PATH.graph(), labels)


def test_a_wrong_answer_of_the_search_is_neither_returned_nor_written(monkeypatch, tmp_path):
    monkeypatch.setattr("kahipy._api.separator.solve", lambda *_, **__: np.arange(6, dtype=np.int32) % 2)
    with pytest.raises(kahipy.KahipyError, match="failed verification"):
        kahipy.node_separator(PATH.graph(), output_filename=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(os.environ.get("KAHIPY_CHECKED") != "1", reason="needs the bounds-checked build")
def test_the_checked_build_is_the_one_under_test():
    with pytest.raises(IndexError):
        label_weights(np.ones(1, dtype=np.int64), np.array([3], dtype=np.int32), 2)
