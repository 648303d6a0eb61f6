"""A plan's claims, against brute force, in Z3 and as exported queries."""

import math
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import Instance
from mcrpc_ref.smt import PlanTooLarge, prover, queries, second_opinion, wavelength_bound
from mcrpc_ref.smt.routes import Routes
from tests import brute, cases
from tests.smt.solvers import ask_cvc5

FIVE = [(1, 3), (2, 4), (3, 5), (1, 4), (2, 5)]
CHANNELS = st.sampled_from([st.integers(0, 3), st.sampled_from([0, 2, 4])])
RINGS = CHANNELS.flatmap(lambda weights: cases.constrained(weights, max_nodes=7, max_demands=5))


def planned(instance, routing, assignment, used, bound):
    ranges = [[[str(first), str(last)] for first, last in held] for held in assignment]
    plan = {"assignment": ranges, "wavelengths": str(used), "wavelength_bound": str(bound)}
    claims = {"routing": routing, "clique_weight": "0", "lower_bound": "0", "plan": plan}
    return {"instance": instance.to_json(), **claims}


def outcomes(document):
    return [opinion.outcome for opinion in second_opinion(document, time_limit=None)[2:]]


def exported(document):
    """What cvc5 makes of the plan's queries: the assignment's two, then the bound's."""
    answers = {query.name: query.text for query in queries(document)}
    names = ("plan-counts", "plan-clashes", "wavelength-bound")
    return [ask_cvc5(answers[name]) == "unsat" for name in names]


def has_plan(instance, most):
    text = wavelength_bound.plan_within(Routes(instance), most)
    return prover.Question(prover.Prover(lambda: math.inf), text, finite=False).is_satisfiable()


@settings(max_examples=50)
@given(RINGS)
def test_the_bands_hold_a_plan_exactly_when_there_is_one(instance):
    fewest = brute.fewest_wavelengths(instance)
    assert has_plan(instance, fewest)
    assert not fewest or not has_plan(instance, fewest - 1)


@settings(max_examples=60)
@given(RINGS, st.data())
def test_an_assignment_is_confirmed_exactly_when_it_is_a_plan(instance, data):
    routing = data.draw(st.sampled_from(list(brute.routings(instance))))
    assignment = []
    for weight in brute.weights(instance, routing):
        count = max(0, int(weight) + data.draw(st.sampled_from([0] * 12 + [1, -1])))
        held = data.draw(st.sets(st.integers(1, 14), min_size=count, max_size=count))
        assignment.append([(number, number) for number in sorted(held)])
    used = max((last for held in assignment for _, last in held), default=0)
    valid = brute.is_plan(instance, routing, assignment)
    document = planned(instance, routing, assignment, used, 0)
    assert outcomes(document) == ["confirmed" if valid else "refuted", "confirmed"]
    assert all(exported(document)) == valid


@pytest.mark.parametrize(
    ("first", "second", "used", "valid"),
    [
        ([(1, 2), (5, 5)], [(3, 4)], 5, True),
        ([(1, 3)], [(10**30, 10**30 + 1)], 10**30 + 1, True),
        ([(1, 3)], [(3, 4)], 4, False),
        ([(1, 2), (2, 2)], [(3, 4)], 4, False),  # 2 counts twice
        ([(0, 2)], [(3, 4)], 4, False),
        ([(1, 4), (9, 7)], [(10, 11)], 11, False),  # 4 and -1 make 3
        ([(1, 3)], [(4, 5)], 4, False),
        ([(1, 3)], [(4, 5)], 6, False),
    ],
)
def test_ranges(first, second, used, valid):
    twins = Instance.build(2, [(1, 2, 3), (1, 2, 2)])
    document = planned(twins, "++", [first, second], used, 0)
    assert outcomes(document)[0] == ("confirmed" if valid else "refuted")
    assert all(exported(document)) == valid


def test_no_plan_has_half_a_channel_or_breaks_a_pin_or_leaves_a_demand_out():
    assert (
        outcomes(planned(Instance.build(2, [(1, 2, "3/2")]), "+", [[(1, 1)]], 1, 0))[0] == "refuted"
    )
    pinned = Instance.build(2, [(1, 2, 1, None, "-")])
    assert outcomes(planned(pinned, "+", [[(1, 1)]], 1, 1)) == ["refuted", "confirmed"]
    assert outcomes(planned(pinned, "-", [], 0, 1)) == ["refuted", "confirmed"]


@pytest.mark.parametrize(("weight", "fewest"), [(1, 3), (4, 10), (10**12, 25 * 10**11)])
def test_five_demands_need_more_than_their_clique_weight(weight, fewest):
    instance = Instance.build(5, [(*ends, weight) for ends in FIVE])
    for bound, true in ((fewest, True), (fewest + 1, False)):
        document = planned(instance, "+++++", [[]] * 5, 0, bound)
        assert outcomes(document)[1] == ("confirmed" if true else "refuted")
        assert exported(document)[2] == true


@pytest.mark.parametrize(("nodes", "fewest"), [(5, 3), (6, 5)])
def test_all_pairs_need_the_closed_form(nodes, fewest):
    instance = Instance.build(nodes, combinations(range(1, nodes + 1), 2))
    assert has_plan(instance, fewest)
    assert not has_plan(instance, fewest - 1)


def test_a_fault_in_our_geometry_cannot_rule_a_plan_out(monkeypatch):
    apart = Instance.build(4, [(1, 2, 1, None, "+"), (1, 3, 1, None, "-")])
    monkeypatch.setattr(Routes, "meet", lambda *_: True)
    assert has_plan(apart, 1)


def test_a_large_plan_is_decided_only_where_the_cliques_give_its_bound(monkeypatch):
    monkeypatch.setattr(wavelength_bound, "MAX_PLAN_DEMANDS", 4)
    instance = Instance.build(5, FIVE)
    assert outcomes(planned(instance, "+++++", [[]] * 5, 0, 2))[1] == "confirmed"
    above = planned(instance, "+++++", [[]] * 5, 0, 3)
    assert outcomes(above)[1] == "unknown"
    with pytest.raises(PlanTooLarge, match="limit of 4 demands"):
        queries(above)
