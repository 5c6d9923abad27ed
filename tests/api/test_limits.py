"""A block limit, any number of blocks, even and empty blocks: each with the others, on generated problems."""

import math
import random
from fractions import Fraction
from functools import partial
from itertools import product

import networkx
import numpy as np
import pytest

import kahipy
from kahipy import ArgumentError, InfeasibleError, KahipyWarning
from tests.oracle import Sample, clique, grid, path, star

pytestmark = pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
separate = partial(kahipy.node_separator, preconfiguration="fast")
evolve = partial(kahipy.distributed_separator, preconfiguration="fast", threads=2, generations=2)
either_call = pytest.mark.parametrize("call", [separate, evolve], ids=["single", "evolved"])


def generated(seed, n):
    """A graph, k, and options that do not contradict each other."""
    rng = random.Random(seed)
    network = rng.choice(
        [
            networkx.gnm_random_graph(n, rng.randint(n // 2, 2 * n), seed),
            networkx.barabasi_albert_graph(n, rng.randint(1, 2), seed),
            networkx.random_geometric_graph(n, 1.5 / n**0.5, seed=seed),
        ]
    )
    weights = rng.choice([None, [rng.choice([0, 1, 1, 2, 5]) for _ in range(n)]])
    sample = Sample(n, list(network.edges), weights)
    k = rng.choice(["auto", 1, 2, 3, 3 if n < 10 else 7])
    options = {"connected": rng.random() < 0.4}
    if k == "auto" or rng.random() < 0.4:
        options["block_limit"] = rng.randint(1, max(sum(sample.node_weights) // 2, 1))
    else:
        options |= {"imbalance": rng.choice([0, 0.1, 0.5]), "even_blocks": rng.random() < 0.7}
        if rng.random() < 0.3:
            options["block_shares"] = [rng.randint(1, 3) for _ in range(k)]
    if rng.random() < 0.5:
        options["allow_empty_blocks"] = True
    elif k != "auto" and rng.random() < 0.3:
        options["min_block_size"] = rng.choice([0.3, 0.9])
    if rng.random() < 0.3:
        options["node_costs"] = [rng.randint(0, 4) for _ in range(n)]
    nodes = rng.sample(range(n), 4)
    if rng.random() < 0.3:
        options["protected_nodes"] = nodes[:2]
    if k != "auto" and rng.random() < 0.3:
        options["fixed_nodes"] = {v: rng.randint(0, k) for v in nodes[2:]}
    return sample, k, options


def limits_of(sample, k, options, cut):
    if "block_limit" in options:
        return [options["block_limit"]] * k
    total = sum(sample.node_weights) - cut * options["even_blocks"]
    return [int((1 + Fraction(str(options["imbalance"]))) * due) for due in dues(total, k, options)]


def dues(total, k, options):
    shares = options.get("block_shares", [1] * k)
    return [-(-total * share // sum(shares)) for share in shares]


def components(sample, labels, cut_label):
    """The first node of each node's component, or None in the separator."""
    first, lists = [None] * sample.n, sample.neighbours()
    for root in range(sample.n):
        stack = [root]
        while stack:
            if first[v := stack.pop()] is None and labels[v] != cut_label:
                first[v] = root
                stack += lists[v]
    return first


def rank(sample, labels, k, options, connected):
    """What the neediest block lacks plus the empty blocks, and the cost. None if a rule is broken."""
    if any(labels[u] != labels[v] and k not in (labels[u], labels[v]) for u, v in sample.edges):
        return None
    if any(labels[v] == k for v in options.get("protected_nodes", ())):
        return None
    if any(labels[v] != label for v, label in options.get("fixed_nodes", {}).items()):
        return None
    weights = [0] * (k + 1)
    for label, weight in zip(labels, sample.node_weights, strict=True):
        weights[label] += weight
    limits = limits_of(sample, k, options, weights[k])
    if any(weight > limit for weight, limit in zip(weights, limits, strict=False)):
        return None
    used = len(set(labels) - {k})
    if connected and len(set(components(sample, labels, k)) - {None}) != used:
        return None
    least = Fraction(str(options.get("min_block_size", 0)))
    minima = [math.ceil(least * due) for due in dues(sum(sample.node_weights), k, options)]
    lack = max([0] + [minimum - weight for minimum, weight in zip(minima, weights, strict=False)])
    costs = options.get("node_costs", sample.node_weights)
    cost = sum(cost for cost, label in zip(costs, labels, strict=True) if label == k)
    return lack + (k - used) * (not options.get("allow_empty_blocks")), cost


def all_labellings(sample, k):
    if k != "auto":
        yield from ((labels, k) for labels in product(range(k + 1), repeat=sample.n))
        return
    for cut in product((0, 1), repeat=sample.n):
        first = components(sample, cut, 1)
        roots = [*sorted(set(first) - {None}), None]
        yield [roots.index(root) for root in first], len(roots) - 1


@pytest.mark.parametrize("batch", range(4))
def test_tiny_problems_are_solved_as_by_brute_force(batch):
    for seed in range(40 * batch, 40 * batch + 40):
        sample, k, options = generated(seed, 6)
        connected = options["connected"] or k == "auto"
        ranks = [rank(sample, *each, options, connected) for each in all_labellings(sample, k)]
        best = min(filter(None, ranks), default=None)
        try:
            result = separate(sample.graph(), k, **options)
        except InfeasibleError:
            assert best is None or options.get("even_blocks"), seed
            continue
        found = rank(sample, result.labels.tolist(), result.k, options, connected)
        is_exact = "min_block_size" not in options and not options.get("even_blocks")
        assert found is not None and (found == best or not is_exact), seed
        if options.get("even_blocks") and options.get("allow_empty_blocks") and "node_costs" not in options:
            assert found == best, seed


def check_generated(seed):
    sample, k, options = generated(seed, [20, 60, 250][seed % 3])
    connected = options["connected"] or k == "auto"
    call = evolve if seed % 5 == 0 else separate
    preset = "eco" if seed % 4 == 0 else "fast"
    try:
        result = call(sample.graph(), k, preconfiguration=preset, **options)
    except InfeasibleError:
        assert "fixed_nodes" in options or "protected_nodes" in options
        return
    labels = result.labels.tolist()
    assert (found := rank(sample, labels, result.k, options, connected)) is not None
    assert result.cost == found[1]
    judged = {name: value for name, value in options.items() if name != "min_block_size"}
    assert kahipy.evaluate_separator(sample.graph(), labels, k, **judged).faults == []
    if connected:
        for v, block in product(result.separator.tolist(), range(min(result.k, 7))):
            moved = [*labels[:v], block, *labels[v + 1 :]]
            assert rank(sample, moved, result.k, options, connected) is None or options.get("even_blocks")
    again = call(sample.graph(), k, input_separator=labels, seed=1, **options)
    assert rank(sample, again.labels.tolist(), again.k, options, connected) <= found


@pytest.mark.parametrize("seed", range(60))
def test_results_keep_all_rules_and_a_resume_never_loses(seed):
    check_generated(seed)


@either_call
def test_any_number_of_blocks(call, tmp_path):
    result = call(path(99).graph(), "auto", block_limit=4, output_filename=tmp_path / "out")
    assert (result.k, result.weight, result.block_limit) == (20, 19, 4)
    assert result.labels.tolist()[:6] == [0, 0, 0, 0, 20, 1]
    assert kahipy.evaluate_separator(path(99).graph(), tmp_path / "out", "auto").k == 20


@pytest.mark.parametrize(
    ("sample", "limit", "k", "weight"),
    [(Sample(0, []), 1, 0, 0), (path(20), 0, 0, 20), (path(20), 10**30, 1, 0), (Sample(20, []), 1, 20, 0)],
)
def test_no_blocks_or_no_separator(sample, limit, k, weight):
    result = separate(sample.graph(), "auto", block_limit=limit)
    report = kahipy.evaluate_separator(sample.graph(), result.labels, "auto", block_limit=limit)
    assert (result.k, result.weight) == (report.k, report.separator_weight) == (k, weight)
    assert f"k={k}" in repr(result)


def test_a_mesh_is_dismantled_along_straight_lines():
    assert separate(grid(61, 61).graph(), "auto", block_limit=950).weight <= 121


def test_dismantling_does_not_depend_on_the_threads():
    graph = networkx.barabasi_albert_graph(500, 2, 1)
    one, two = (separate(graph, "auto", block_limit=5, threads=threads) for threads in (1, 2))
    assert one.labels.tolist() == two.labels.tolist()
    longer = separate(graph, "auto", block_limit=5, threads=2, input_separator=one, time_limit=0.2)
    assert longer.weight <= one.weight


def test_a_limit_is_in_the_users_units_and_rounded_down():
    result = separate(path(30).graph(), "auto", node_weight=[0.1] * 30, block_limit=0.39)
    assert (result.block_limit, result.weight) == (0.3, 0.7)


def test_an_empty_block_saves_weight_and_draws_no_warning(recwarn):
    sample = Sample(40, [*clique(20).edges, *((u + 20, v + 20) for u, v in clique(20).edges), (0, 20)])
    assert separate(star(30).graph(), 2, block_limit=31).weight == 1
    assert separate(star(30).graph(), 2, block_limit=31, allow_empty_blocks=True).weight == 0
    assert separate(sample.graph(), 3, block_limit=20, allow_empty_blocks=True).weight == 1
    assert not recwarn


@either_call
def test_even_blocks_leave_the_separator_out(call):
    graph = grid(30, 30).graph()
    free, even = (call(graph, 16, imbalance=0.03, even_blocks=flag) for flag in (False, True))
    assert even.block_weights.max() <= even.block_limit == int(1.03 * math.ceil(even.block_weights.mean()))
    assert free.block_weights.max() > even.block_limit and even.weight <= 1.15 * free.weight


@pytest.mark.parametrize("options", [{}, {"connected": True, "min_block_size": 0.4}])
def test_even_blocks_of_a_mesh_have_even_numbers_of_elements(tmp_path, options):
    """Blocks at the surface have fewer elements per node."""
    ids = np.arange(1, 22**3 + 1).reshape(22, 22, 22)
    corners = [ids[x : x + 21, y : y + 21, z : z + 21].ravel() for x, y, z in product((0, 1), repeat=3)]
    np.savetxt(tmp_path / "cube.mesh", np.transpose(corners), "%d", header=str(21**3), comments="")
    result = separate(tmp_path / "cube.mesh", 12, imbalance=0.03, even_blocks=True, **options)
    result.write(tmp_path / "out", "epart")
    elements = np.bincount(np.loadtxt(tmp_path / "out", int))
    assert elements.max() <= 1.13 * elements.mean()
    assert result.block_weights.max() <= 1.03 * math.ceil(result.block_weights.mean())


def test_boundary_faces_take_no_share_from_the_elements_of_even_blocks(tmp_path):
    ids = np.arange(1, 41**2 + 1).reshape(41, 41)
    quads = np.transpose([ids[x : x + 40, y : y + 40].ravel() for x, y in product((0, 1), repeat=2)])
    faces = quads[:400, :2]
    rows = [" ".join(map(str, row)) for row in (*quads, *faces)]
    (tmp_path / "plate.mesh").write_text("\n".join([str(len(rows)), *rows, ""]))
    separate(tmp_path / "plate.mesh", 4, imbalance=0.2, even_blocks=True).write(tmp_path / "out", "epart")
    elements = np.bincount(np.loadtxt(tmp_path / "out", int)[: len(quads)])
    assert elements.max() <= 1.1 * elements.mean()


@either_call
def test_a_minimum_out_of_reach_starves_no_block(call):
    cube = networkx.grid_graph([10, 10, 10])
    with pytest.warns(KahipyWarning, match="min_block_size was not met"):
        result = call(cube, 16, imbalance=0.03, min_block_size=0.95)
    assert result.block_weights.min() >= 0.9 * result.block_weights.mean()


def test_a_minimum_just_within_reach_is_met():
    result = separate(networkx.grid_graph([20, 20, 20]), 64, imbalance=0.03, min_block_size=0.7)
    assert result.block_weights.min() >= 88


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        ("auto", {}, "k=auto needs block_limit"),
        ("many", {}, 'an integer or "auto"'),
        ("auto", {"block_limit": 2, "fixed_nodes": {0: 0}}, "k=auto contradicts fixed_nodes"),
        ("auto", {"block_limit": 2, "min_block_size": 0.1}, "k=auto contradicts min_block_size"),
        (2, {"block_limit": 2, "imbalance": 0.2}, "block_limit contradicts imbalance"),
        (2, {"block_limit": 2, "imbalance": 0.03}, "block_limit contradicts imbalance"),
        (2, {"block_limit": 0, "even_blocks": True}, "block_limit contradicts even_blocks"),
        (2, {"block_limit": 2, "block_shares": [1, 2]}, "block_limit contradicts block_shares"),
        (2, {"allow_empty_blocks": True, "min_block_size": 0.1}, "contradicts min_block_size"),
        *[(2, {"block_limit": limit}, "^block_limit must") for limit in (-1, "1%", np.nan, True)],
        (2, {"even_blocks": "yes"}, "^even_blocks must"),
    ],
)
@either_call
def test_a_contradiction_names_both_sides(call, k, options, message):
    with pytest.raises(ArgumentError, match=message):
        call(path(5).graph(), k, **options)
