"""METIS's contract, call by call."""

import ctypes
import mmap

import numpy as np
import pytest

import kahipy
from tests import oracle
from tests.metis.client import ERROR_INPUT, NUMBERING, OK, SEED, UFACTOR, UNTOUCHED, call
from tests.ordering import naive

GRID = oracle.grid(20, 25)
TRIANGLE = [0, 2, 4, 6], [1, 2, 0, 2, 0, 1]


@pytest.fixture(scope="module")
def library(library_path):
    return ctypes.CDLL(library_path)


def from_one(sample):
    return [[each + 1 for each in part] for part in sample.csr()]


def own_order(sample, **options):
    return kahipy.node_ordering(sample.graph(), **(options or {"factorizations": 1})).permutation.tolist()


@pytest.mark.parametrize("shape", naive.SHAPES)
def test_every_shape_gets_kahipys_order_and_its_inverse_in_silence(shape, library, capfd):
    sample = naive.SHAPES[shape]
    status, perm, iperm = call(library, "METIS_NodeND", *sample.csr())
    assert (status, perm[: sample.n]) == (OK, own_order(sample))
    assert [iperm[v] for v in perm[: sample.n]] == list(range(sample.n))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["METIS_NODEND", "metis_nodend", "metis_nodend_", "metis_nodend__"])
def test_fortran_spellings_with_ids_from_one(name, library):
    status, perm, iperm = call(library, name, *from_one(GRID), options={NUMBERING: 1})
    assert (status, perm) == (OK, [v + 1 for v in own_order(GRID)])
    assert [iperm[v - 1] for v in perm] == list(range(1, GRID.n + 1))


@pytest.mark.parametrize("place", [18, 19])
def test_the_numbering_of_later_versions(place, library):
    assert call(library, "METIS_NodeND", *from_one(GRID), options={place: 1})[0] == OK


def test_weights_seed_and_preset_reach_the_ordering(library, monkeypatch):
    monkeypatch.setenv("KAHIPY_PRECONFIGURATION", "eco")
    heavy = GRID._replace(weights=[1 + v % 7 for v in range(GRID.n)])
    _, perm, _ = call(library, "METIS_NodeND", *heavy.csr(), heavy.weights, {SEED: 5})
    assert perm == own_order(heavy, seed=5)
    assert perm not in (own_order(heavy, seed=0), own_order(GRID, seed=5), own_order(heavy))


def test_loops_and_repeated_neighbours_are_dropped(library):
    assert call(library, "METIS_NodeND", [0, 3, 4], [0, 1, 1, 0])[0] == OK


@pytest.mark.parametrize(("ufactor", "heaviest"), [(-1, 1.2), (10, 1.01)])
@pytest.mark.parametrize("factorizations", ["1", "1000000"])
def test_a_separator_is_valid_balanced_and_weighed(ufactor, heaviest, factorizations, library, monkeypatch):
    monkeypatch.setenv("KAHIPY_FACTORIZATIONS", factorizations)
    sample = oracle.grid(9, 12)
    weights = [1 + v % 3 for v in range(sample.n)]
    name, options = "METIS_ComputeVertexSeparator", {UFACTOR: ufactor}
    status, (size, *_), part = call(library, name, *sample.csr(), weights, options)
    *sides, separator = np.bincount(part, weights)
    assert (status, size, len(sides)) == (OK, separator, 2)
    assert size <= 9 and max(sides) <= heaviest * sum(weights) / 2
    assert not any(part[u] + part[v] == 1 for u, v in sample.edges)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"n": -1}, "nvtxs is -1"),
        ({"xadj": [2, 4, 6, 8]}, "xadj must start with 0 or 1"),
        ({"xadj": [0, 4, 2, 6]}, "xadj must not decrease"),
        ({"xadj": [1, 3, 5, 7]}, "METIS_OPTION_NUMBERING"),
        ({"options": {NUMBERING: 1}}, "METIS_OPTION_NUMBERING"),
        ({"adjncy": [1, 2, 0, 2, 0, 3]}, "adjncy holds 3"),
        ({"adjncy": None}, "adjncy is NULL"),
        ({"xadj": [0, 2, 4, 5], "adjncy": [1, 2, 0, 2, 0]}, "node 2 does not list 1"),
        ({"weights": [1, -1, 1]}, "vwgt holds -1"),
        ({"kind": "q"}, "--index_bits=64"),
    ],
)
@pytest.mark.parametrize("name", ["METIS_NodeND", "METIS_ComputeVertexSeparator"])
def test_bad_input_gets_the_code_and_one_line(name, arguments, words, library, capfd):
    given = dict(zip(("xadj", "adjncy"), TRIANGLE, strict=True)) | arguments
    assert call(library, name, **given) == (ERROR_INPUT, [UNTOUCHED] * 3, [UNTOUCHED] * 3)
    (line,) = capfd.readouterr().err.splitlines()
    assert line.startswith(f"kahipy: error: {name}: ") and words in line


def test_an_output_that_cannot_be_written_is_no_crash(library, capfd):
    with mmap.mmap(-1, mmap.PAGESIZE, prot=mmap.PROT_READ) as page:
        locked = ctypes.c_void_p(np.frombuffer(page, np.int32).ctypes.data)
        n, xadj, adjncy = (np.array(part, np.int32).ctypes for part in ([3], *TRIANGLE))
        assert library.METIS_NodeND(n, xadj, adjncy, None, None, locked, locked) == ERROR_INPUT
    assert "read-only" in capfd.readouterr().err


@pytest.mark.parametrize(
    "settings",
    [
        {"THREADS": "0"},
        {"FACTORIZATIONS": "many"},
        {"PRECONFIGURATION": "best"},
        {"VERBOSE": "2"},
        {"FACTORIZATIONS": "2", "PRECONFIGURATION": "eco"},
    ],
)
def test_a_bad_variable_is_named(settings, library, monkeypatch, capfd):
    for name, value in settings.items():
        monkeypatch.setenv(f"KAHIPY_{name}", value)
    assert call(library, "METIS_NodeND", *TRIANGLE)[0] == ERROR_INPUT
    assert f"KAHIPY_{name}" in capfd.readouterr().err
