"""Plans with kept wavelengths, against brute force."""

import pytest

from mcrpc_ref import Instance, plan
from mcrpc_ref.smt import PlanTooLarge, queries, wavelength_bound
from mcrpc_ref.smt.routes import Routes
from tests import brute
from tests.planning.live import fewest_wavelengths, live_ring
from tests.smt.solvers import ask_cvc5
from tests.smt.test_wavelengths import exported, has_plan, outcomes, planned


def test_the_bound_is_confirmed_exactly_when_no_plan_keeps_the_wavelengths_with_fewer():
    raised = 0
    # With the later seeds, neither the pins nor the highest kept wavelength gives the optimum.
    for instance in map(live_ring, [*range(8), 45, 80, 136, 329, 338]):
        fewest = fewest_wavelengths(instance)
        signs = next(brute.routings(instance))
        for bound, true in ((fewest, True), (fewest + 1, False)):
            document = planned(instance, signs, [[]] * len(signs), 0, bound)
            assert outcomes(document)[1] == ("confirmed" if true else "refuted")
            (query,) = (query for query in queries(document) if query.name == "wavelength-bound")
            assert (ask_cvc5(query.text) == "unsat") == true
        pins_alone = brute.fewest_wavelengths(instance)
        raised += fewest > max(pins_alone, wavelength_bound.highest_kept(Routes(instance)))
    assert raised >= 5


BLOCKED = Instance.build(
    4,
    [
        (1, 2, 1, None, "+", None, [(1, 1)]),
        (2, 3, 1, None, "+", None, [(2, 2)]),
        (1, 3, 1, None, "+"),
    ],
)
"""Two wavelengths would do, but the third demand meets a different kept route on each."""


def test_a_bound_that_only_the_kept_wavelengths_give():
    document = planned(BLOCKED, "+++", [[(1, 1)], [(2, 2)], [(3, 3)]], 3, 3)
    assert outcomes(document) == ["confirmed", "confirmed"]
    document["instance"] = BLOCKED.without_kept_wavelengths().to_json()
    assert outcomes(document) == ["confirmed", "refuted"]


@pytest.mark.parametrize(
    ("ranges", "valid"),
    [
        ([(2, 4), (7, 8)], True),
        ([(2, 2), (3, 4), (6, 7)], True),
        ([(1, 2), (4, 5), (7, 7)], False),
        ([(2, 6)], False),
        ([(3, 7)], False),
    ],
)
def test_an_assignment_must_have_every_kept_wavelength(ranges, valid):
    instance = Instance.build(2, [(1, 2, 5, None, "-", None, [(2, 4), (7, 7)])])
    document = planned(instance, "-", [ranges], ranges[-1][1], 0)
    assert outcomes(document)[0] == ("confirmed" if valid else "refuted")
    (keeps,) = (query for query in queries(document) if query.name == "plan-keeps")
    assert (ask_cvc5(keeps.text) == "unsat") == valid


def test_kept_wavelengths_that_clash_leave_no_plan():
    assert not has_plan(Instance.build(2, [(1, 2, 1, None, "+", None, [(1, 1)])] * 2), 9)


def test_a_fault_in_our_geometry_cannot_rule_a_plan_out(monkeypatch):
    apart = Instance.build(4, [(1, 2, 1, None, "+", None, [(1, 1)]), (2, 3, 1, None, "+")])
    monkeypatch.setattr(wavelength_bound, "_missing_all", lambda *_: [])
    assert has_plan(apart, 1)


def test_a_bound_up_to_the_highest_kept_wavelength_has_no_size_limit(monkeypatch):
    monkeypatch.setattr(wavelength_bound, "MAX_PLAN_DEMANDS", 0)
    instance = Instance.build(2, [(1, 2, 2, None, "+", None, [(10**9, 10**9)])])
    document = planned(instance, "+", [[]], 0, 10**9)
    assert (outcomes(document)[1], exported(document)[2]) == ("confirmed", True)
    document = planned(instance, "+", [[]], 0, 10**9 + 1)
    assert outcomes(document)[1] == "unknown"
    with pytest.raises(PlanTooLarge):
        queries(document)


@pytest.mark.parametrize("seed", range(3))
def test_both_commands_confirm_a_real_plan(mcrpc, tmp_path, seed):
    data = plan(live_ring(seed)).certificate.dumps().encode()
    run = mcrpc("check", "-", "--z3", stdin=data)
    assert run.code == 0
    assert "Z3, confirmed: no plan with the kept wavelengths has fewer" in run.out
    assert mcrpc("smtlib", "-", "--output", tmp_path, stdin=data).code == 0
    assert (tmp_path / "plan-keeps.smt2").exists()
    assert {ask_cvc5(path.read_text()) for path in tmp_path.iterdir()} == {"unsat"}
