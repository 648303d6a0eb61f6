import random

import attrs
import pytest

from mcrpc_ref import Demand, Instance, generators
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.planning import first_fit, judge_plan, make_plan
from tests import brute
from tests.planning import live, test_search


def planned(instance, budget=None, at_most=None):
    """The plan, once the checker and brute force agree that it is valid and keeps its ranges."""
    certificate = test_search.planned(instance, at_most, budget)
    assert brute.is_plan(instance, certificate.clique.routing, certificate.plan.assignment)
    assert live.keeps(instance, certificate.plan.assignment)
    return certificate.plan


def blocked(weight):
    """Two circuits that could share wavelengths do not, so a route that meets both needs more."""
    first = Demand(1, 2, weight, pin="+", keep=[(1, weight)])
    second = Demand(2, 3, weight, pin="+", keep=[(weight + 1, 2 * weight)])
    return Instance.build(4, [first, second, Demand(1, 3, weight, pin="+")])


def test_plan_and_bound_meet_brute_force():
    steps = set()
    for instance in map(live.live_ring, range(200)):
        plan = planned(instance)
        assert plan.bound == live.fewest_wavelengths(instance) == plan.wavelengths
        steps.add(min(len(plan.tree), 2))
    assert steps == {0, 1, 2}


def test_first_fit_is_valid_and_uses_the_gaps():
    for instance in map(live.live_ring, range(100)):
        planned(instance, Budget(0))
    lit = [Demand(2, 3, 2, pin="+", keep=[(1, 1), (4, 4)])]
    instance = Instance.build(4, [*lit, (4, 2, 3), (1, 3, 3)])
    assert first_fit(instance, "+-+") == (((1, 1), (4, 4)), ((1, 2), (4, 4)), ((3, 3), (5, 6)))


@pytest.mark.parametrize("weight", [1, 7, 10**40 + 1])
def test_the_bound_is_about_plans_that_keep_the_wavelengths(weight):
    certificate = test_search.planned(blocked(weight))
    assert certificate.clique.weight == 2 * weight
    assert certificate.plan.bound == certificate.plan.wavelengths == 3 * weight


def test_a_high_kept_wavelength_needs_no_tree():
    instance = Instance.build(3, [Demand(1, 2, 2, pin="+", keep=[(90, 90)]), (1, 3, 5)])
    plan = planned(instance)
    assert (plan.bound, plan.wavelengths, plan.tree) == (90, 90, ())


@pytest.mark.parametrize("seed", range(20))
def test_at_most_is_decided_either_way(seed):
    instance = live.live_ring(seed)
    fewest = live.fewest_wavelengths(instance)
    assert planned(instance, at_most=fewest).wavelengths == fewest
    assert planned(instance, at_most=fewest - 1).bound == fewest


def test_a_judged_plan_gets_the_bound_for_plans_that_keep():
    theirs = (((1, 1),), ((2, 2),), ((9, 9),))
    plan = judge_plan(two_approximation(blocked(1)), "+++", theirs, Budget()).plan
    assert (plan.assignment, plan.bound) == (theirs, 3)


@pytest.mark.parametrize("seed", range(3))
def test_a_ring_that_grows_is_planned_at_its_bound(seed):
    whole = generators.all_pairs(12, max_weight=6, seed=seed)
    demands = random.Random(seed).sample(whole.demands, 66)
    today = make_plan(two_approximation(Instance(whole.ring, demands[:46])), Budget())
    circuits = zip(demands, today.clique.routing, today.plan.assignment, strict=False)
    lit = [attrs.evolve(demand, pin=sign, keep=ranges) for demand, sign, ranges in circuits]
    plan = planned(Instance(whole.ring, lit[12:] + demands[46:]))
    assert plan.bound == plan.wavelengths
