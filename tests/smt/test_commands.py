"""`check --z3` and `smtlib`, from the file to the exit code."""

import json

import pytest

from mcrpc_ref import Instance, certify, checker, plan, solve
from mcrpc_ref.smt import wavelength_bound
from tests import cases
from tests.smt.solvers import ask_cvc5

FIVE = Instance.build(5, [(1, 3), (2, 4), (3, 5), (1, 4), (2, 5)])
PINNED = Instance.build(6, [(1, 3, 2, None, "-"), (2, 5, 1, None, None, 4), (4, 6, 3), (2, 3, 2)])


def misreading(monkeypatch, certificate):
    """Whatever the file says, the checker's parser finds this certificate in it."""
    found = checker.verify(certificate.text)
    monkeypatch.setattr(checker, "verify", lambda *_, **__: found)


def test_a_false_claim_that_the_checkers_parser_hides_is_refuted(mcrpc, monkeypatch):
    true = solve(cases.FIGURE_1).certificate
    misreading(monkeypatch, true)
    forged = json.dumps(true.to_json() | {"lower_bound": "4"}).encode()
    assert mcrpc("check", "-", stdin=forged).code == 0
    run = mcrpc("check", "-", "--z3", stdin=forged)
    assert run.code == 1
    assert "Z3, refuted: every routing has a clique of weight at least 4" in run.out


@pytest.mark.parametrize(
    ("misread", "part"), [((2, [(1, 2, 4)]), "clique_weight"), ((3, [(1, 2, 3)]), "instance")]
)
def test_z3_does_not_back_a_verdict_on_another_reading(mcrpc, monkeypatch, misread, part):
    true = solve(Instance.build(2, [(1, 2, 3)])).certificate
    misreading(monkeypatch, solve(Instance.build(*misread)).certificate)
    run = mcrpc("check", "-", "--z3", stdin=true.dumps().encode())
    assert run.code == 70
    assert f"{part} differently" in run.err


@pytest.mark.parametrize(
    ("make", "names"),
    [
        (lambda: solve(PINNED, "z3"), {"pins"}),
        (lambda: certify(PINNED, "----"), {"pins", "better-pins"}),
        (lambda: plan(PINNED), {"pins", "plan-counts", "plan-clashes", "wavelength-bound"}),
        (lambda: plan(FIVE), {"plan-counts", "plan-clashes", "wavelength-bound"}),
    ],
)
def test_both_solvers_confirm_pins_and_plans(mcrpc, tmp_path, make, names):
    data = make().certificate.dumps().encode()
    assert mcrpc("check", "-", "--z3", stdin=data).code == 0
    assert mcrpc("smtlib", "-", "--output", tmp_path, stdin=data).code == 0
    answers = {path.stem: ask_cvc5(path.read_text()) for path in tmp_path.iterdir()}
    assert names <= answers.keys()
    assert set(answers.values()) == {"unsat"}


def test_a_plan_that_is_too_large_is_inconclusive(mcrpc, tmp_path, monkeypatch):
    data = plan(FIVE).certificate.dumps().encode()
    assert mcrpc("check", "-", "--z3", "--require-optimal", stdin=data).code == 0
    monkeypatch.setattr(wavelength_bound, "MAX_PLAN_DEMANDS", 4)
    run = mcrpc("check", "-", "--z3", stdin=data)
    assert run.code == 3
    assert "Z3, unknown: no plan has fewer wavelengths than 3" in run.out
    run = mcrpc("smtlib", "-", "--output", tmp_path / "queries", stdin=data)
    assert (run.code, run.out, list(tmp_path.iterdir())) == (3, "", [])
