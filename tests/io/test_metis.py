import random
import tracemalloc

import numpy as np
import pytest

import kahipy
from kahipy._graph.cut import edge_cut
from tests.io.support import INPUTS, PATH_EDGES, edges, read, read_with_warnings, save

SHORT_PATH = {(0, 1), (1, 2)}


@pytest.mark.parametrize(
    ("name", "weights", "expected", "warning"),
    [
        ("tabs", [1] * 4, PATH_EDGES, ""),
        ("crlf_bom", [1] * 4, PATH_EDGES, ""),
        ("comments_anywhere", [1] * 4, PATH_EDGES, ""),
        ("isolated_nodes", [1] * 5, {(1, 2)}, ""),
        ("isolated_last_line_missing", [1] * 3, {(0, 1)}, "ends after 2 of 3 nodes"),
        ("format_011", [5, 0, 4], SHORT_PATH, ""),
        ("format_100_sizes", [1] * 3, SHORT_PATH, ""),
        ("zero_edge_weights", [1] * 3, {(0, 1), (0, 2), (1, 2)}, ""),
        ("float_edge_weights", [1] * 3, SHORT_PATH, ""),
        ("loops_and_duplicates", [1] * 3, SHORT_PATH, "Ignored 1 self-loop"),
        ("loops_and_duplicates", [1] * 3, SHORT_PATH, "Ignored 2 duplicate neighbours"),
        ("header_counts_arcs", [1] * 4, PATH_EDGES, "counts both directions"),
        ("huge_weights", [3_000_000_000] * 3, SHORT_PATH, ""),
    ],
)
@pytest.mark.parametrize("without_suffix", [False, True])
def test_readable_inputs(name, weights, expected, warning, without_suffix):
    content = (INPUTS / f"{name}.graph").read_bytes()
    graph, said = read_with_warnings(save(content, "g" if without_suffix else "g.graph"))
    assert (graph.node_weights.tolist(), edges(graph), graph.names) == (weights, expected, None)
    assert warning in said and bool(said) == bool(warning)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("one_way_arc", r":2: node 1 lists 4, but node 4 does not list 1.*--repair"),
        ("zero_based", r":3: .*start at 1.*seem to start at 0.*--repair"),
        ("truncated", r":4: the file ends after 3 of 6 nodes"),
        ("header_lies", r":1: 2000000000 nodes are more than the limit"),
        ("float_node_weights", r":2: node weights must be whole numbers"),
        ("two_constraints", r":1: .*several weights per node are not supported"),
    ],
)
@pytest.mark.parametrize("target", ["g", "g.graph"])
def test_faulty_inputs(name, message, target):
    with pytest.raises(kahipy.InputError, match=message):
        read((INPUTS / f"{name}.graph").read_bytes(), target)


@pytest.mark.parametrize(
    ("content", "expected", "changes"),
    [
        ((INPUTS / "one_way_arc.graph").read_text(), PATH_EDGES | {(0, 3)}, "2 changes to add missing"),
        ((INPUTS / "zero_based.graph").read_text(), SHORT_PATH, "4 changes to add 1"),
        ("3 1\n\n2\n1\n", {(1, 2)}, "2 changes to add 1"),  # from 0, though no 0 shows
        ("3 2\n\n2\n\n1 3\n\n2\n", SHORT_PATH, "3 changes to skip the empty lines"),
        ("5000 1\n2\n1\n", {(0, 1)}, "4998 changes to add the rest"),
    ],
)
def test_repairs(content, expected, changes):
    with pytest.raises(kahipy.InputError, match="Use --repair"):
        read(content, "g.graph")
    graph, said = read_with_warnings("g.graph", repair=True)
    assert edges(graph) == expected and changes in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("% nothing\n", "only comments"),
        ("3\n", ":1: expected the METIS header"),
        ("-2 1\n", ":1: expected the METIS header"),
        ("2 1 2\n2\n1\n", ":1: the header's format code is 2"),
        ("2 1\n%\n2x\n1\n", ":3: '2x' is not a number"),
        ("2 1\n3\n1\n", ":2: the neighbour '3' is not a node"),
        ("2 1\n-2\n1\n", "'-2' is not a node"),
        ("2 1\n1.5\n1\n", "'1.5' is not a node"),
        ("2 1\n4294967298\n1\n", "is not a node"),
        ("2 1\n18446744073709551618\n1\n", "is not a node"),
        ("2 1\n2 0\n1\n", "'0' is not a node"),
        ("2 1 1\n2 5\n1\n", ":3: the last neighbour, '1', has no edge weight"),
        ("2 1 1\n2 nan\n1 nan\n", "'nan' is not a number"),
        ("2 0 10\n1\n\n", ":3: the line has no node weight"),
        ("2 0 10\n1\n", "ends after 1 of 2"),
        ("1 0 10\n-1\n", "from 0 up, not '-1'"),
        ("2 1\n2\n1\n1\n", ":4: the header announces 2 nodes, but there are 3 lines"),
        ("4 2\n2\n1\n", "ends after 2 of 4"),
        (f"2 0 10\n{2**59}\n{2**59}\n", r"g.graph: the node weights sum to 2\^60"),
        ("5 0 10\n" + "99999999999999999999999\n" * 5, r"sum to 2\^60"),
    ],
)
def test_faults_without_remedy(content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, "g.graph", repair=True)


@pytest.mark.parametrize(
    ("word", "value"),
    [("007", 7), ("+7", 7), ("7.", 7), ("70e-1", 7), ("7.000000000000000000e+00", 7), (2**60 - 1, 2**60 - 1)],
)
def test_spellings_of_whole_numbers(word, value):
    assert read(f"1 0 10\n{word}\n").node_weights.tolist() == [value]


def test_no_nodes():
    assert read("0 0\n").n == 0


def test_a_lying_header_costs_no_memory():
    tracemalloc.start()
    for header in ("10000000 5", "10000000 1"):
        with pytest.raises(kahipy.InputError, match="ends after 2 of"):
            read(header + "\n2\n1\n", "g.graph")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**6


@pytest.mark.parametrize("seed", range(4))
def test_weights_follow_their_edges_through_sorting_and_repair(seed):
    rng, n = random.Random(seed), 300
    hub = [(0, v) for v in range(1, n)]
    weight = {
        pair: rng.randint(1, 99) for pair in hub + [tuple(sorted(rng.sample(range(n), 2))) for _ in hub]
    }
    rows = [[] for _ in range(n)]
    for (u, v), w in weight.items():
        for tail, head in rng.choice([[(u, v), (v, u)], [(u, v)], [(v, u), (v, u)]]):
            rows[tail].insert(rng.randint(0, len(rows[tail])), f"{head + 1} {w}")
    text = f"{n} {len(weight)} 1\n" + "".join(" ".join(row) + "\n" for row in rows)
    graph, _ = read_with_warnings(save(text, "g.graph"), repair=True)
    partition = np.array([rng.randrange(3) for _ in range(n)], dtype=np.int32)
    assert edges(graph) == set(weight)
    assert edge_cut(graph, partition) == sum(
        w for (u, v), w in weight.items() if partition[u] != partition[v]
    )


def test_unequal_edge_weights():
    graph, said = read_with_warnings(save("2 1 1\n2 0.5\n1 7\n", "g.graph"))
    assert "different weights" in said and edge_cut(graph, np.array([1, 0])) == 0.5


def test_several_weights_per_node_matter_only_where_they_are_used():
    path = save("4 3 010 2\n5 2 2\n1 0 1 3\n1 1 2 4\n1 1 3\n", "g.graph")
    assert kahipy.node_ordering(path).factor_nonzeros == 3
    assert kahipy.node_separator(path, node_weight=[2, 1, 2, 2], imbalance=0).separator.tolist() == [1]
    with pytest.raises(kahipy.InputError, match="several weights per node"):
        kahipy.node_separator(path)
