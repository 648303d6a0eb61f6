import random
from bisect import bisect_left
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import Instance, check, generators, solve
from mcrpc_ref.engine import proof, search, subset_sum_phase
from mcrpc_ref.engine.max_entropy import entropy, max_entropy_logits, probabilities
from mcrpc_ref.engine.subset_sum import closest_subsets
from tests import brute
from tests.cases import AWKWARD, constrained

LARGE = st.integers(0, 10**9)


def best_halving(weights):
    """By meeting in the middle."""
    halves = [[0], [0]]
    for at, weight in enumerate(weights):
        halves[at % 2] += [total + weight for total in halves[at % 2]]
    one, other, half = halves[0], sorted(halves[1]), -(-sum(weights) // 2)
    found = ((a, bisect_left(other, half - a)) for a in one)
    return min(a + other[at] for a, at in found if at < len(other))


@pytest.mark.parametrize("seed", range(2))
def test_multiples_with_long_weights_get_a_short_proof(seed):
    instance = generators.random(2, 22, max_weight=10**15, seed=seed)
    result = solve(instance, time_limit=None)
    assert check(result.certificate, instance=instance).optimal
    assert result.clique_weight == best_halving([int(d.weight) for d in instance.demands])
    assert len(result.certificate.bound.tree) < 2000


def test_many_multiples_with_long_weights_are_halved_to_the_last_digit():
    draw = random.Random(0)
    weights = [draw.randint(1, 10**12) for _ in range(70)]
    result = solve(Instance.build(2, [(1, 2, weight) for weight in weights]), time_limit=None)
    assert result.clique_weight == result.lower_bound == -(-sum(weights) // 2)


@pytest.mark.parametrize(
    "weights", [st.integers(5, 12), LARGE, AWKWARD], ids=["close", "large", "awkward"]
)
@settings(max_examples=60)
@given(data=st.data())
def test_the_subset_sum_phase_agrees_with_brute_force_when_it_runs_at_every_node(weights, data):
    instance = data.draw(constrained(weights, max_nodes=5, max_demands=8))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subset_sum_phase, "_PERIOD", 1)
        patch.setattr(search.LocalSearch, "improve", lambda *_: None)
        result = solve(instance, time_limit=None)
    assert check(result.certificate, instance=instance).optimal
    assert result.clique_weight == brute.optimum(instance)


def test_cutting_a_proof_back_gives_up_only_its_last_digits(monkeypatch):
    draw = random.Random(2)
    sizes = [int(draw.lognormvariate(0, 1) * 10**6) for _ in range(10)]
    rows = [(p + 1, q + 1, sizes[p] * sizes[q]) for p, q in combinations(range(10), 2)]
    gaps = []
    for room in (0, 5000):
        monkeypatch.setattr(proof, "_MAX_PROOF_BYTES", room)
        result = solve(Instance.build(10, rows), time_limit=None)
        assert check(result.certificate)
        gaps.append(result.gap)
    assert gaps[0] > 0.1
    assert gaps[1] < 1e-5


def test_probabilities_are_one_half_unless_a_constraint_shifts_them():
    logits = max_entropy_logits(np.array([[1.0, 1, 1, 1, 0], [0, 0, 0, 1, 1]]), np.array([1, 1.5]))
    assert probabilities(logits) == pytest.approx([0.25, 0.25, 0.25, 0.25, 0.5], abs=0.01)
    assert entropy(logits) == pytest.approx([0.811] * 4 + [1], abs=0.02)


def test_four_lists_match_far_more_digits_than_a_list_has():
    draw = np.random.default_rng(0)
    values = draw.integers(-(2**30), 2**30, 60)
    subsets = closest_subsets(values, np.zeros(60), 12345, 2**15, 50, draw)
    misses = np.abs(subsets @ values - 12345)
    assert misses[0] == 0
    assert (np.diff(misses) >= 0).all()
