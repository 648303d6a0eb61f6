"""Plans with adjacent wavelengths, against a brute force that tries every range of every demand."""

import random
from itertools import count, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mcrpc_ref
from mcrpc_ref import FalseClaim, InputError, Instance, check
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.planning.adjacent import make_adjacent_plan, search
from mcrpc_ref.planning.adjacent.growth import lowest_growth
from mcrpc_ref.planning.adjacent.problem import Problem
from mcrpc_ref.planning.adjacent.repacking import Repacking
from tests import brute

# Each route meets the two beside it. They need 5 wavelengths, or 6 if those must be adjacent.
NEEDS_MORE = Instance.build(
    5, [(k, k + 2, 2, None, "+") for k in (1, 2, 3)] + [(k, k + 3, 2, None, "-") for k in (1, 2)]
)


def kept_numbers(demand):
    return {k for first, last in demand.keep for k in range(first, last + 1)}


def fits(instance, demands, wavelengths, taken=frozenset()):
    """Whether the demands can each take one range of (link, wavelength) cells that are free."""
    if not demands:
        return True
    demand, *rest = demands
    for sign in demand.pin or "+-":
        path = brute.links(instance.ring.size, demand.source, demand.target, sign)
        weight = int(demand.weight_on(sign))
        for first in range(1, wavelengths - weight + 2 if weight else 2):
            numbers = set(range(first, first + weight))
            cells = {(link, k) for link in path for k in numbers}
            allowed = numbers >= kept_numbers(demand) and not cells & taken
            if allowed and fits(instance, rest, wavelengths, taken | cells):
                return True
    return False


def fewest_adjacent(instance):
    """The optimum, or None if there is no plan."""
    live = [demand for demand in instance.demands if demand.keep]
    enough = max((d.keep[0][0] + int(d.weight_on(d.pin)) for d in live), default=0)
    if not fits(instance, live, enough):
        return None
    demands = sorted(instance.demands, key=lambda demand: (not demand.keep, -demand.weight))
    return next(k for k in count() if fits(instance, demands, k))


def random_instance(seed, demands, keeping, weights=(0, 1, 2, 2, 3, 3, 4), wavelengths=9):
    """Some demands are pinned or two-sided. A share of them keep ranges that do not clash."""
    draw, rows, taken = random.Random(seed), [], set()
    size = draw.randint(2, 3 + demands // 2)
    for _ in range(demands):
        ends, weight = draw.sample(range(1, size + 1), 2), draw.choice(weights)
        pin = draw.choice([None, None, None, "+", "-"])
        minus_weight, keep = draw.choice([weight, weight, weight, draw.choice(weights)]), set()
        if draw.random() < keeping:
            pin, first = draw.choice("+-"), draw.randint(1, wavelengths)
            needs, path = weight if pin == "+" else minus_weight, brute.links(size, *ends, pin)
            near = range(first, first + needs + (draw.random() < 0.1))
            wanted = draw.sample(near, draw.randint(min(1, needs), needs))
            keep = {k for k in wanted if not any((link, k) in taken for link in path)}
            taken |= {(link, k) for link in path for k in keep}
        rows.append((*ends, weight, None, pin, minus_weight, [(k, k) for k in keep]))
    return Instance.build(size, rows)


def assert_valid(instance, routing, assignment):
    assert brute.is_plan(instance, routing, assignment)
    for demand, ranges in zip(instance.demands, assignment, strict=True):
        assert len(ranges) <= 1
        assert all(ranges[0][0] <= k <= ranges[0][1] for k in kept_numbers(demand))


def planned(instance, budget=None, at_most=None):
    """The plan, once the checker and the definitions have both confirmed it."""
    certificate = make_adjacent_plan(two_approximation(instance), budget or Budget(), at_most)
    assert check(certificate, instance=instance)
    assert_valid(instance, certificate.clique.routing, certificate.plan.assignment)
    return certificate.plan


def assert_optimal(instance):
    optimum = fewest_adjacent(instance)
    if optimum is None:
        with pytest.raises(FalseClaim, match="adjacent wavelengths"):
            planned(instance)
        return
    plan = planned(instance)
    assert plan.bound <= plan.wavelengths == optimum
    assert planned(instance, Budget(0)).bound <= optimum


@settings(max_examples=120)
@given(st.integers(0, 10**9), st.integers(0, 6), st.sampled_from([0, 0.3, 0.7]))
def test_tiny_plans_equal_the_brute_force_optimum(seed, demands, keeping):
    assert_optimal(random_instance(seed, demands, keeping))


@settings(max_examples=40)
@given(st.integers(0, 10**9), st.integers(2, 30), st.sampled_from([0, 0.2, 0.5]))
def test_the_local_search_alone_gives_valid_plans(seed, demands, keeping):
    instance = random_instance(seed, demands, keeping, wavelengths=5 * demands)
    problem = Problem(instance)
    try:
        kept = lowest_growth(problem)
    except FalseClaim:
        return
    routing = two_approximation(instance).clique.routing
    for budget in (Budget(), Budget(0)) if problem.choices else ():
        for packing in Repacking(problem, kept, budget).run(routing, goal=0):
            assert_valid(instance, *problem.plan(packing))


def test_adjacency_can_need_more_than_any_bound_shows():
    budget = Budget()
    plan = planned(NEEDS_MORE, budget)
    assert plan.wavelengths == fewest_adjacent(NEEDS_MORE)
    assert plan.bound == brute.fewest_wavelengths(NEEDS_MORE) < plan.wavelengths
    assert "no adjacent plan is better" in budget.stopped_by


def all_pairs(size, scale=1):
    pairs = [(a, b) for a in range(1, size) for b in range(a + 1, size + 1)]
    return Instance.build(size, [(a, b, (1 + (7 * a + b * b) % 5) * scale) for a, b in pairs])


def test_a_ring_past_the_exhaustive_search_meets_its_bound_in_the_same_way_each_time():
    reports = []
    plan = planned(all_pairs(12), Budget(None, lambda *bounds: reports.append(bounds)))
    assert plan.wavelengths == plan.bound
    assert plan == planned(all_pairs(12))
    assert reports[-1] == (plan.bound, plan.wavelengths)
    assert all(a <= c <= d <= b for (a, b), (c, d) in pairwise(reports))


def test_huge_weights_and_rings_cost_no_more_than_small_ones():
    small = all_pairs(9)
    rows = [(d.source * 10**50, d.target * 10**50, d.weight * 10**400) for d in small.demands]
    huge = make_adjacent_plan(two_approximation(Instance.build(10**60, rows)), Budget())
    assert check(huge).optimal
    assert huge.plan.wavelengths == planned(small).wavelengths * 10**400


def test_at_most_stops_as_soon_as_it_is_decided():
    instance = all_pairs(12)
    fewest, first = planned(instance).wavelengths, planned(instance, Budget(0))
    assert planned(instance, at_most=first.wavelengths) == first
    assert planned(instance, at_most=fewest).wavelengths == fewest
    refuted = planned(instance, at_most=fewest - 1)
    assert refuted.bound == fewest < refuted.wavelengths


def test_ctrl_c_ends_the_local_search_with_a_valid_plan(monkeypatch):
    def fill_and_interrupt(*arguments):
        budget.interrupted = True
        return fill(*arguments)

    budget, fill = Budget(), Repacking._fill
    monkeypatch.setattr(search, "is_small", lambda _: False)
    monkeypatch.setattr(Repacking, "_fill", fill_and_interrupt)
    assert planned(NEEDS_MORE, budget).bound == 5
    assert (budget.interrupted, budget.stopped_by) == (True, None)


@pytest.mark.parametrize(
    ("limit", "reason"), [("MAX_SIZE", "too large"), ("MAX_FAILED_RUNS", "2 attempts")]
)
def test_a_search_without_a_time_limit_ends_and_says_why(monkeypatch, limit, reason):
    monkeypatch.setattr(search, "is_small", lambda _: False)
    monkeypatch.setattr(search, limit, 2)
    plan = planned(NEEDS_MORE, budget := Budget())
    assert plan.bound < plan.wavelengths
    assert reason in budget.stopped_by


def test_a_large_instance_is_stacked_when_there_is_no_time(monkeypatch):
    monkeypatch.setattr(search, "_MAX_QUICK_SIZE", 0)
    plan = planned(all_pairs(12), Budget(0))
    assert plan.wavelengths < 2 * planned(all_pairs(12)).wavelengths


def test_the_api_calls_a_plan_optimal_only_if_it_meets_the_certified_bound():
    assert mcrpc_ref.plan(NEEDS_MORE).status == "optimal"
    result = mcrpc_ref.plan(NEEDS_MORE, adjacent=True)
    assert (result.wavelengths, result.status) == (6, "feasible")
    assert result.answer.plan.is_adjacent


def live(*rows):
    """Demands on one link, each as (id, weight, kept ranges)."""
    return Instance.build(2, [(1, 2, weight, name, "+", None, keep) for name, weight, keep in rows])


@pytest.mark.parametrize(
    ("instance", "assignment"),
    [
        (live(("a", 4, [(2, 2), (4, 4)])), (((1, 4),),)),
        (live(("a", 3, [(3, 3)]), ("b", 2, [(1, 1)])), (((3, 5),), ((1, 2),))),
        # The kept demand grows upwards, to leave room below it for the new one.
        (live(("a", 2, [(3, 3)]), ("b", 2, [])), (((3, 4),), ((1, 2),))),
    ],
)
def test_a_kept_range_grows_into_the_wavelengths_beside_it(instance, assignment):
    assert planned(instance).assignment == assignment


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (live(("a", 3, [(1, 1), (4, 4)])), "^demand 'a' .* keeps separate ranges"),
        (live(("a", 3, [(1, 1), (3, 3)]), ("b", 1, [(2, 2)])), "^demand 'a' .* 'b' .* both"),
        (
            live(("far", 1, [(1, 1)]), ("a", 1, [(5, 5)]), ("b", 3, [(6, 6)]), ("c", 1, [(8, 8)])),
            r"^demand 'a' \(1 to 2\), demand 'b' \(1 to 2\) and demand 'c' \(1 to 2\) cannot all",
        ),
    ],
)
def test_kept_demands_that_rule_out_every_plan_are_named(instance, message):
    with pytest.raises(FalseClaim, match=message):
        planned(instance, Budget(0))


def test_fractional_weights_are_refused():
    with pytest.raises(InputError, match="whole channels"):
        planned(Instance.build(2, [(1, 2, "5/2")]))
