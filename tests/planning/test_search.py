import random
from importlib.resources import files
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref import Instance, check, generators, read_instance
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import shortest_routing, two_approximation
from mcrpc_ref.model.wavelengths import highest
from mcrpc_ref.planning import first_fit, judge_plan, make_plan
from tests import brute
from tests.cases import constrained

STAR = [(1, 3), (2, 4), (3, 5), (1, 4), (2, 5)]


def star(weight):
    return Instance.build(5, [(*ends, weight) for ends in STAR])


def planned(instance, at_most=None, budget=None):
    """The certificate, once the checker has agreed with both of its figures."""
    certificate = make_plan(two_approximation(instance), budget or Budget(), at_most)
    verdict = check(certificate, instance=instance)
    assert verdict, verdict.findings
    assert verdict.wavelengths == certificate.plan.wavelengths
    assert verdict.wavelength_bound == certificate.plan.bound
    return certificate


def figures(instance, **options):
    plan = planned(instance, **options).plan
    return plan.bound, plan.wavelengths


def starlike(seed):
    """An odd cycle of conflicts and a few more demands, where cliques often fall short."""
    draw = random.Random(seed)
    rows = []
    for ends in STAR + [draw.choice([*STAR, (1, 2), (4, 5)]) for _ in range(draw.randint(0, 2))]:
        pin, minus_weight = draw.choice([None] * 12 + ["+", "-"]), draw.choice([None, None, 1, 2])
        rows.append((*ends, draw.randint(1, 2), None, pin, minus_weight))
    return Instance.build(5, rows)


@given(constrained(st.integers(0, 3), max_demands=6))
def test_the_plan_is_valid_and_its_bound_holds(instance):
    certificate = planned(instance)
    plan = certificate.plan
    assert brute.is_plan(instance, certificate.clique.routing, plan.assignment)
    assert plan.bound <= brute.fewest_wavelengths(instance) <= plan.wavelengths


def test_prices_and_trees_over_them_meet_brute_force_where_cliques_do_not():
    steps = set()
    for instance in map(starlike, range(60)):
        certificate = planned(instance)
        plan = certificate.plan
        assert brute.is_plan(instance, certificate.clique.routing, plan.assignment)
        assert plan.bound == brute.fewest_wavelengths(instance) == plan.wavelengths
        steps.add(min(len(plan.tree), 2))
    assert steps == {0, 1, 2}


@pytest.mark.parametrize(
    ("instance", "clique", "fewest"),
    [
        (star(1), 2, 3),
        (star(4), 8, 10),
        (Instance.build(5, STAR * 4), 8, 10),
        (star(10**60 + 1), 2 * 10**60 + 2, 25 * 10**59 + 3),
    ],
)
def test_the_five_demands_need_more_than_their_clique(instance, clique, fewest):
    assert planned(instance).bound.value == clique
    assert figures(instance) == (fewest, fewest)


@pytest.mark.parametrize("size", [*range(2, 21), 48])
def test_all_pairs_meet_the_closed_form(size):
    fewest = (size**2 - 1) // 8 if size % 2 else size**2 // 8 + 1
    assert figures(Instance.build(size, combinations(range(1, size + 1), 2))) == (fewest, fewest)


@pytest.mark.parametrize("name", ["abilene", "polska", "norway", "germany50"])
def test_real_rings_in_raw_units_are_planned_at_their_clique_bound(name):
    path = files("topohub") / "data" / "sndlib" / f"{name}.json"
    certificate = planned(read_instance(str(path), order="geographic"))
    assert certificate.plan.wavelengths == certificate.bound.value


@pytest.mark.parametrize(
    "instance", [Instance.build(5), Instance.build(10**12, [(1, 10**9, 0), (2, 7, 0)])]
)
def test_no_channels_need_no_wavelengths(instance):
    assert figures(instance) == (0, 0)


@pytest.mark.parametrize("seed", range(12))
def test_at_most_is_decided_either_way(seed):
    instance = starlike(seed)
    fewest = brute.fewest_wavelengths(instance)
    assert figures(instance, at_most=fewest)[1] == fewest
    assert figures(instance, at_most=fewest - 1)[0] == fewest


def test_at_most_stops_as_soon_as_it_is_decided():
    instance = generators.all_pairs(12, max_weight=50, seed=1)
    start = figures(instance, budget=Budget(0))
    assert start[0] < figures(instance)[0] < start[1]
    assert figures(instance, at_most=start[1]) == figures(instance, at_most=start[0] - 1) == start


def test_ctrl_c_at_any_report_leaves_a_plan_no_worse_than_first_fit_on_shortest_routes():
    instance = Instance.build(5, [(*ends, 3 + at % 4) for at, ends in enumerate(STAR * 2)])
    ceiling = highest(first_fit(instance, shortest_routing(instance)))
    heard = []
    fewest = figures(instance, budget=Budget(progress=lambda *pair: heard.append(pair)))
    assert heard[-1] == fewest != heard[0]
    assert all(a[0] <= b[0] and a[1] >= b[1] for a, b in pairwise(heard))
    for stop in range(len(heard)):
        budget, reports = Budget(), iter(range(10**6))

        def interrupt(*_, budget=budget, reports=reports, stop=stop):
            budget.interrupted |= next(reports) == stop

        budget.progress = interrupt
        bound, wavelengths = figures(instance, budget=budget)
        assert bound <= fewest[0] <= wavelengths <= ceiling


@pytest.mark.parametrize(
    ("limit", "words"),
    [("covering.MAX_ARCS", "at most 0 routes"), ("branch_and_price._MAX_CASES", "certificate")],
)
def test_a_size_limit_that_leaves_a_gap_is_named(monkeypatch, limit, words):
    instance = next(i for i in map(starlike, range(60)) if len(planned(i).plan.tree) > 1)
    planned(instance, budget=(finished := Budget()))
    planned(instance, budget=(timed_out := Budget(0)))
    assert finished.stopped_by is timed_out.stopped_by is None
    monkeypatch.setattr(f"mcrpc_ref.planning.{limit}", 0)
    bound, wavelengths = figures(instance, budget=(budget := Budget()))
    assert bound < wavelengths
    assert words in budget.stopped_by


def test_a_search_that_finishes_repeats_itself():
    instance = Instance.build(18, combinations(range(1, 19), 2))
    assert planned(instance).dumps() == planned(instance).dumps()


def test_a_judged_plan_is_kept_and_gets_the_best_bound():
    theirs = tuple(((4 * at + 1, 4 * at + 4),) for at in range(5))
    certificate = judge_plan(two_approximation(star(4)), "+++++", theirs, Budget())
    verdict = check(certificate)
    assert (certificate.clique.routing, certificate.plan.assignment) == ("+++++", theirs)
    assert (verdict.wavelength_bound, verdict.wavelengths, verdict.optimal) == (10, 20, False)
