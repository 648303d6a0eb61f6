"""What the kernel refuses, and what the prover does not call proved."""

import re
from functools import partial
from pathlib import Path

import attrs
import pytest
import z3

from proofs.kernel import Fact, FalseVariant, definitions, every, finite, lemmas
from proofs.kernel.definitions import define, maximum, recursion, table, unfold
from proofs.kernel.lemmas import induction, lemma
from proofs.kernel.logic import DEMAND, LISTED, Refused, high, k, low, n, variables, w
from proofs.kernel.prover import prove

p, q = z3.Consts("p q", DEMAND)
x, y = z3.Ints("x y")


@pytest.fixture(autouse=True)
def own_registries(monkeypatch):
    monkeypatch.setattr(lemmas, "LEMMAS", {})
    monkeypatch.setattr(definitions, "DEFINITIONS", {})
    monkeypatch.setattr(finite, "DEFINITIONS", definitions.DEFINITIONS)
    monkeypatch.setattr(definitions, "_mentioned", set(definitions._mentioned))


def verdicts(**options):
    return [outcome.verdict for outcome in prove(lemmas.LEMMAS.values(), **options)]


def test_a_false_lemma_fails_and_nothing_may_cite_it():
    false = lemma("false", "", then=n > 2)
    lemma("follows", "", then=n > 1, by=[false])
    lemma("true", "", then=n > 1)
    assert verdicts() == ["failed", "skipped", "proved"]


def test_a_lemma_cannot_cite_one_that_this_run_has_not_proved():
    lemma("follows", "", then=n < 0, by=[lemma("false", "", then=n < 0)])
    false, follows = lemmas.LEMMAS.values()
    assert [outcome.verdict for outcome in prove([follows])] == ["skipped"]
    namesake = attrs.evolve(false, then=n > 1)
    assert [outcome.verdict for outcome in prove([namesake, follows])] == ["proved", "skipped"]


def test_a_hypothesis_added_to_the_callers_list_is_no_hypothesis():
    given = [x >= 0]
    zero = lemma("zero", "", given=given, then=x == 0)
    given += [x <= 0]
    lemma("absurd", "", then=z3.IntVal(0) == 1, by=[zero(x=1)])
    assert verdicts() == ["failed", "skipped"]


def test_a_definition_keeps_the_parameters_that_were_checked():
    parameters = [x, y]
    first = define("first", parameters, x)
    before = lemma("before", "", then=first(0, 1) == 0, by=[first])
    parameters.reverse()
    lemma("after", "", then=first(0, 1) == 1, by=[first, before])
    assert verdicts() == ["proved", "failed"]


def test_an_argument_with_a_default_is_not_quantified():
    assert list(variables(every(lambda d, p=p: w(p) <= w(d)))) == ["p"]
    assert list(variables(every(partial(lambda a, d: w(a) <= w(d), q)))) == ["q"]
    lemma("equal", "", given=[every(lambda d, p=p: w(p) <= w(d))], then=w(p) == w(q))
    assert verdicts() == ["failed"]


def test_only_the_kernel_uses_its_private_names():
    root = Path(lemmas.__file__).parents[1]
    modules = [path for path in root.rglob("*.py") if path.parent.name not in ("kernel", "coq")]
    private = re.compile(r"\b(_fact|_register|_mentioned|DEFINITIONS)\b|mcrpc_ref\.(cli|checker)")
    assert len(modules) > 15
    assert [path.name for path in modules if private.search(path.read_text("utf-8"))] == []


def test_contradictory_hypotheses_fail():
    lemma("vacuous", "", given=[low(p) >= high(p)], then=n < 0)
    assert verdicts() == ["failed"]


def test_a_false_variant_that_is_true_fails():
    lemma("weak", "", then=w(p) >= -1, false=[FalseVariant("", then=w(p) >= 0)])
    assert verdicts() == ["failed"]


def test_unknown_is_not_a_proof():
    lemma("starved", "", then=low(p) < n)
    assert verdicts(limit=1) == ["inconclusive"]
    assert verdicts() == ["proved"]


def test_induction_needs_its_base_and_its_step():
    twice = recursion("twice", [], z3.IntVal(0), lambda so_far: so_far + 2)
    induction("true", "", then=twice(k) == 2 * k, by=[twice])
    induction("no-base", "", then=twice(k) == 2 * k + 1, by=[twice])
    induction("no-step", "", then=twice(k) == k, by=[twice])
    assert verdicts() == ["proved", "failed", "failed"]


def test_a_recursion_past_its_unrolling_gives_no_example():
    twice = recursion("twice", [], z3.IntVal(0), lambda so_far: so_far + 2)
    lemma("impossible", "", given=[twice(k) < 2 * k], then=n > 1)
    assert verdicts() == ["failed"]


def test_unfolding_under_a_quantifier_captures_nothing():
    lightest = define("lightest", [p], every(lambda d: w(p) <= w(d)))
    (opened,) = unfold([every(lambda d: lightest(d))], [lightest])
    solver = z3.Solver()
    solver.add(opened != every(lambda a, b: w(a) == w(b)))
    assert solver.check() == z3.unsat


loop = z3.Function("loop", z3.IntSort(), z3.IntSort())
liar = z3.RecFunction("liar", z3.IntSort(), z3.IntSort())
z3.RecAddDefinition(liar, [x], liar(x) + 1)
loose = z3.Var(0, z3.IntSort())


class Forged(Fact):
    def __init__(self):
        object.__setattr__(self, "formula", n < 0)
        object.__setattr__(self, "source", None)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda: Fact(n < 0, None), "cannot be written down"),
        (lambda: Fact(n < 0, "a proved lemma"), "cannot be written down"),
        (lambda: attrs.evolve(LISTED, formula=n < 0), "cannot be written down"),
        (lambda: lemma("a", "", then=n < 0, by=[Forged()]), "facts and definitions only"),
        (lambda: define("a", [x], liar(x)), "liar is not in the language"),
        (lambda: table("a", [x], lambda _: liar(x)), "liar is not in the language"),
        (lambda: lemma("a", "", then=liar(0) != liar(0) + 0), "liar is not in the language"),
        (lambda: lemma("a", "", given=[liar(0) > 0], then=n < 0), "liar is not in the language"),
        (lambda: lemma("a", "", then=x + 1 > x)(x=liar(0)), "liar is not in the language"),
        (lambda: define("loop", [x], z3.AsArray(loop)[x] + 1), "not in the language"),
        (
            lambda: define("loop", [x], z3.Map(loop, z3.K(x.sort(), x))[x] + 1),
            "not in the language",
        ),
        (lambda: define("a", [x], loose), "outside its quantifier"),
        (lambda: lemma("a", "", then=z3.Exists(y, y > x))(x=loose), "outside its quantifier"),
        (lambda: lemma("a", "", then=True), "not a formula"),
        (lambda: every(lambda *ds: w(ds[0]) > 0), "must name each variable"),
        (lambda: every(lambda p=p: w(p) > 0), "must name each variable"),
        (lambda: lemma("a", "", then=n < 0, by=[n < 0]), "facts and definitions only"),
        (lambda: [lemma("a", "", then=n > 1) for _ in range(2)], "already a lemma"),
        (lambda: lemma("a", "", then=n > 1)(n=0), "no variable n"),
        (lambda: lemma("a", "", then=n > x).for_all(n), "its own variables"),
        (lambda: lemma("a", "", then=z3.Real("x") > x)(x=0), "share a name"),
        (lambda: define("a", [x], x + y), "y is not a parameter"),
        (lambda: define("a", [x, x], x), "distinct variables"),
        (lambda: define("a", [n], n), "distinct variables"),
        (lambda: define("loop", [x], loop(x) + 1), "circular"),
        (lambda: [define("a", [x], loop(x)), define("loop", [x], x)], "circular"),
        (lambda: define("low", [p], high(p)), "already in use"),
        (lambda: table("a", [p], lambda d: d == q), "q is not a parameter"),
        (lambda: recursion("a", [k], k, lambda so_far: so_far), "cannot be a parameter"),
        (lambda: recursion("a", [], k, lambda so_far: so_far), "k is not a parameter"),
        (lambda: maximum("a", [p], over=[x], where=x > 0, score=x), "infinite"),
        (lambda: maximum("a", [p], over=[p], where=p == p, score=w(p)), "not its parameters"),
    ],
)
def test_refusals(step, cause):
    with pytest.raises(Refused, match=cause):
        step()
