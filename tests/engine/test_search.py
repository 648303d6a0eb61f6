import random
from fractions import Fraction

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import Instance, certify, check, generators, solve
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.certificate import Certificate, Force, Split
from mcrpc_ref.engine import branch_and_cut, proof, search
from tests import brute
from tests.cases import AWKWARD, FIGURE_3, SMALL, constrained, instances, routed

WEIGHTS = {
    "nearly equal": lambda draw: draw.randint(90, 100),
    "mostly three": lambda draw: draw.choice([3, 3, 3, 3, 1]),
    "large": lambda draw: draw.randint(1, 10**6),
    "two scales": lambda draw: 10**30 * draw.randint(0, 2) + draw.randint(0, 9),
    "past a double's range": lambda draw: 10 ** draw.randint(0, 400),
    "fractions": lambda draw: Fraction(draw.randint(1, 30), draw.randint(1, 30)),
}


def certified(instance):
    result = solve(instance, time_limit=None)
    assert check(result.certificate, instance=instance).optimal
    return result


def best_halving(weights):
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
    return min(max(total, sum(weights) - total) for total in sums)


@pytest.mark.parametrize("weights", [SMALL, AWKWARD], ids=["small", "awkward"])
@settings(max_examples=200)
@given(data=st.data())
def test_the_optimum_is_the_definitions(weights, data):
    instance = data.draw(instances(weights=weights))
    result = certified(instance)
    assert result.clique_weight == brute.optimum(instance)
    assert result.clique_weight == brute.clique_weight(instance, result.routing)


@pytest.mark.parametrize("weights", [SMALL, AWKWARD], ids=["small", "awkward"])
@settings(max_examples=200)
@given(data=st.data())
def test_pins_and_two_sided_weights_are_honoured(weights, data):
    instance = data.draw(constrained(weights, max_nodes=data.draw(st.sampled_from([3, 10]))))
    result = certified(instance)
    assert result.clique_weight == brute.optimum(instance)
    assert result.clique_weight == brute.clique_weight(instance, result.routing)
    assert all(result.routing[demand] == pin for demand, pin in instance.pins.items())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", WEIGHTS)
def test_larger_instances_close_with_pins_and_two_sides(kind):
    draw, weight = random.Random(kind), WEIGHTS[kind]
    for size in (2, 3, 5, 9, 40):
        pins = draw.choices([None, "+", "-"], [8, 1, 1], k=12)
        ends = [draw.sample(range(1, size + 1), 2) for _ in pins]
        rows = [
            (*e, weight(draw), None, pin, weight(draw)) for e, pin in zip(ends, pins, strict=True)
        ]
        certified(Instance.build(size, rows + rows[:3]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", WEIGHTS)
def test_larger_instances_close_with_any_weights(kind):
    draw = random.Random(kind)
    for size in (2, 3, 4, 6, 9, 14, 40):
        rows = [(*draw.sample(range(1, size + 1), 2), WEIGHTS[kind](draw)) for _ in range(14)]
        result = certified(Instance.build(size, rows))
        if size == 2:
            assert result.clique_weight == best_halving([row[2] for row in rows])


@pytest.mark.parametrize("scale", [1, 10**30])
@pytest.mark.parametrize("disjoint", [False, True])
def test_interchangeable_demands_are_split_as_a_set(scale, disjoint):
    numbers = [3 * scale] * 31 + [1]
    poles = sum(numbers) if disjoint else 0
    pair = Instance.build(2, [(1, 2, number) for number in numbers])
    result = certified(generators.partition(numbers) if disjoint else pair)
    assert result.clique_weight == poles + 48 * scale
    assert len(result.certificate.bound.tree) < 100


def test_a_column_that_rounded_duals_force_is_not_also_branched_on():
    draw = random.Random(5)
    for _ in range(25):
        weights = [Fraction(draw.randint(1, 16), draw.choice([1, 3, 4, 9, 10])) for _ in range(12)]
        instance = Instance.build(2, [(1, 2, weight) for weight in weights])
        assert certified(instance).clique_weight == best_halving(weights)


def test_a_huge_ring_with_mixed_weights():
    rows = [(1, 500, "7/3"), (20, 10**9, 10**30), (7, 30, 0), (500, 1, "1/2")]
    assert certified(Instance.build(10**9, rows)).clique_weight == 10**30 + Fraction(7, 3)


def test_a_finished_search_is_repeatable():
    instance = generators.all_pairs(12, max_weight=200, seed=3)
    assert certified(instance).certificate.dumps() == certified(instance).certificate.dumps()


def test_stopping_anywhere_leaves_a_true_certificate(monkeypatch):
    instance = generators.random(9, 26, max_weight=999, seed=4)
    full = certified(instance)
    assert {Force, Split} & {type(step) for step in full.certificate.bound.tree}
    bounds = set()
    for allowed in (1, 2, 3, 5, 8, 13, 30, 60, 100, 150, 250, 400, 800):
        ticks = iter(range(allowed))
        clock = property(lambda _, ticks=ticks: 0.0 if next(ticks, None) is None else 1e3)
        monkeypatch.setattr(Budget, "remaining", clock)
        result = solve(instance)
        assert result.lower_bound <= full.clique_weight <= result.clique_weight
        assert check(result.certificate)
        bounds.add((result.lower_bound, result.clique_weight))
    assert len(bounds) > 2


def test_a_tree_too_large_to_write_is_cut_back(monkeypatch):
    instance = generators.random(2, 12, max_weight=10**6, seed=1)
    full = certified(instance)
    monkeypatch.setattr(proof, "_MAX_PROOF_BYTES", 2000)
    result = solve(instance)
    assert result.status == "feasible"
    assert "size limit" in result.notes[0]
    assert result.clique_weight == full.clique_weight
    assert check(result.certificate)


@pytest.mark.parametrize(
    ("module", "name", "words"),
    [(search, "_MAX_NODES", "limit of 2 nodes"), (proof, "_MAX_PROOF_BYTES", "size limit")],
)
def test_a_size_limit_that_ends_the_search_is_named(monkeypatch, module, name, words):
    instance = generators.random(2, 12, max_weight=10**6, seed=1)
    start, budget = solve(instance, time_limit=0).certificate, Budget()
    branch_and_cut(instance, start.clique, start.bound, budget)
    assert budget.stopped_by is None
    monkeypatch.setattr(module, name, 2)
    branch_and_cut(instance, start.clique, start.bound, budget)
    assert words in budget.stopped_by


def test_a_routing_whose_proof_cannot_be_checked_in_time_is_dropped(monkeypatch):
    instance = generators.random(12, 30, max_weight=100, seed=1)
    first = solve(instance, time_limit=0)
    assert certified(instance).clique_weight < first.clique_weight
    hour = lambda clique: 3600 * (clique.routing != first.routing)  # noqa: E731
    monkeypatch.setattr("mcrpc_ref.certificate.checking_time.of_cover", hour)
    result = solve(instance, time_limit=60)
    assert (result.status, result.routing) == ("feasible", first.routing)


def test_the_answer_stays_exact_when_highs_fails(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    assert certified(FIGURE_3).clique_weight == 15


@given(routed(weights=AWKWARD), st.sampled_from([1, Fraction(11, 10), Fraction(3, 2), 2]))
def test_within_is_decided_rightly(case, ratio):
    instance, signs = case
    result = certify(instance, signs, within=ratio)
    weight, optimum = brute.clique_weight(*case), brute.optimum(instance)
    assert result.routing == signs
    assert result.is_within(ratio) is (weight <= ratio * optimum)
    if not result.is_within(ratio):
        assert weight > ratio * brute.clique_weight(instance, result.better_routing)
    assert check(result.certificate)


@given(instances(weights=AWKWARD), st.sampled_from([Fraction(101, 100), Fraction(3, 2)]))
def test_the_search_ends_within_the_ratio_asked_for(instance, ratio):
    start = solve(instance, time_limit=0).certificate
    if start.bound.value < start.clique.weight:
        clique, bound = branch_and_cut(instance, start.clique, start.bound, Budget(), within=ratio)
        assert bound.value <= brute.optimum(instance) <= clique.weight <= ratio * bound.value
        assert check(Certificate(instance, "exact", clique, bound))
