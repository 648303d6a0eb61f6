import json
from fractions import Fraction

import pytest
from hypothesis import given, settings

from mcrpc_ref import METHODS, Instance, generators
from tests import brute, cases


def inspect(mcrpc, instance, *options):
    return mcrpc("inspect", "-", *options, stdin=json.dumps(instance.to_json()).encode())


def test_the_facts_of_figure_1(mcrpc):
    run = inspect(mcrpc, cases.FIGURE_1, "--json")
    (facts,) = run.objects
    assert run.code == 0
    assert int(facts.pop("lower_bound")) <= brute.optimum(cases.FIGURE_1)
    assert facts == {
        "assumptions": [],
        "file": "-",
        "nodes": 8,
        "demands": 6,
        "total_weight": "6",
        "disjoint": False,
        "equal_weights": True,
        "k": 3,
        "extreme": [{"demand": demand, "sign": "+"} for demand in (1, 3, 5)],
        "upper_bound": "4",
        "methods": list(METHODS),
        "refused": {},
    }


def test_fpt_is_refused_just_as_solve_refuses_it(mcrpc):
    for instance, cause in ((cases.FIGURE_5, "must be equal"), (generators.disjoint(90), "k = ")):
        (facts,) = inspect(mcrpc, instance, "--json").objects
        assert "fpt" not in facts["methods"]
        assert cause in facts["refused"]["fpt"]
        assert f"not fpt: {facts['refused']['fpt']}" in inspect(mcrpc, instance).out
        run = mcrpc("solve", "-", "--method=fpt", stdin=json.dumps(instance.to_json()).encode())
        assert run.code == 2
        assert facts["refused"]["fpt"] in run.err


@pytest.mark.parametrize("more", [("+",), (None, 2)], ids=["pinned", "two-sided"])
def test_each_method_is_listed_exactly_when_solve_takes_it(mcrpc, more):
    instance = Instance.build(4, [(1, 2), (4, 2, 1, None, *more)])
    (facts,) = inspect(mcrpc, instance, "--json").objects
    assert facts["methods"] == ["exact", "z3"]
    for method in METHODS:
        run = mcrpc("solve", "-", "--method", method, stdin=json.dumps(instance.to_json()).encode())
        assert run.code == (0 if method in facts["methods"] else 2)
        assert facts["refused"].get(method, "") in run.err


@settings(max_examples=40)
@given(instance=cases.constrained(weights=cases.AWKWARD, max_demands=5))
def test_the_bounds_hold_with_pins_and_two_weights(mcrpc, instance):
    (facts,) = inspect(mcrpc, instance, "--json").objects
    lower, upper, total = (
        Fraction(facts[k]) for k in ("lower_bound", "upper_bound", "total_weight")
    )
    assert lower <= brute.optimum(instance) <= upper
    assert total == min(sum(brute.weights(instance, signs)) for signs in brute.routings(instance))


def test_people_read_ids_or_numbers_from_1_and_the_way_round_from_the_source(mcrpc):
    rows = [(2, 1), (3, 4, 1, "west\x1b"), (6, 5, 1, None, "-", 3)]
    run = inspect(mcrpc, Instance.build(6, rows))
    assert "total weight at least 5\n  pinned demands: 1 (demand 3 clockwise)\n" in run.out
    assert "depends on the way round: 1\n" in run.out
    assert r"extreme demands: 2 (demand 1 anticlockwise, demand west\x1b clockwise)" in run.out


def test_the_lower_bound_is_at_least_the_heaviest_demand(mcrpc):
    (facts,) = inspect(mcrpc, Instance.build(10**9, [(1, 2, "7/3"), (5, 9, 1)]), "--json").objects
    assert (facts["lower_bound"], facts["upper_bound"]) == ("7/3", "7/3")


def test_no_demands(mcrpc):
    run = inspect(mcrpc, Instance.build(2))
    assert run.code == 0
    assert "2 nodes, 0 demands, total weight 0" in run.out


def test_a_bad_file_does_not_stop_the_rest(mcrpc, tmp_path):
    good = tmp_path / "good\x1b.json"
    good.write_text(json.dumps(cases.FIGURE_3.to_json()))
    run = mcrpc("inspect", tmp_path / "missing.json", good, "--json")
    assert run.code == 2
    assert ["error" in record for record in run.objects] == [True, False]
    assert "\x1b" not in mcrpc("inspect", good).out
