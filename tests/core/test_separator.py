import random

from tests.kernels import Case, odd_case
from tests.oracle import path


def absorbed(case, v, target):
    """The labels after the move, or None if a block cannot spare what it would lose."""
    labels, weights = case.labels, case.sample.node_weights
    pulled = [u for u in case.sample.neighbours()[v] if labels[u] not in (target, case.k)]
    losers = {labels[u] for u in pulled}
    for u in pulled:
        labels[u] = case.k
    labels[v] = target
    for block in losers:
        left = [weight for weight, label in zip(weights, labels, strict=True) if label == block]
        if not left or sum(left) < case.minimum:
            return None
    return labels


def test_absorb_commit_and_rollback_agree_with_a_recount():
    outcomes = set()
    for seed in range(60):
        rng, case = random.Random(seed), odd_case(seed)
        committed = case.labels
        for _ in range(30):
            action, members = rng.random(), case.separator.member_array().tolist()
            if action < 0.1:
                case.separator.commit()
                committed = case.labels
            elif action < 0.25 or not members:
                case.separator.rollback()
                assert case.labels == committed
            else:
                v, target, before = rng.choice(members), rng.randrange(case.k), case.labels
                expected = absorbed(case, v, target)
                assert case.separator.absorb(v, target) == (expected is not None)
                assert case.labels == (expected or before)
                outcomes.add(expected is None)
            case.recount()
    assert outcomes == {False, True}


def test_loading_forgets_uncommitted_moves():
    case = Case(path(5), [0, 0, 2, 1, 1], k=2, maximum=5)
    assert case.separator.absorb(2, 0)
    case.separator.load(case.separator.label_array())
    case.separator.rollback()
    assert case.labels == [0, 0, 0, 2, 1]


def test_costs_count_overload_missing_weight_and_empty_blocks():
    case = Case(path(4, [2**40, 5, 7, 1]), [0, 0, 3, 1], k=3, maximum=2**40, minimum=3)
    assert case.separator.costs() == (5, 2 + 3 + 1, 7)
