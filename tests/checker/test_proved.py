"""The proved code alone, and how the two checkers are joined."""

import copy
import gc
import json
import pickle
import re
import sys
from collections import Counter
from functools import partial
from random import Random

import pytest

from mcrpc_ref import Instance, checker, solve
from mcrpc_ref.checker import hints, ordinary, proved, schema
from mcrpc_ref.checker.problem import Problem
from tests import brute
from tests.checker import stored
from tests.checker.test_tampering import random_tree

FALSE = [entry["file"] for entry in stored.INDEX if entry.get("sole_defence")]


@pytest.mark.parametrize("entry", stored.WORKED, ids=lambda entry: entry["file"])
def test_it_accepts_every_stored_certificate_without_the_ordinary_checker(entry, monkeypatch):
    monkeypatch.delattr(ordinary, "findings")
    text = stored.text(entry["file"])
    assert checker.accepts(text) is True
    assert checker.accepts(text.encode("utf-16")) is True


def test_whatever_forgery_it_accepts_has_true_claims():
    accepted = [e["file"] for e in stored.INDEX if checker.accepts(stored.text(e["file"]))]
    assert all(stored.is_true(json.loads(stored.text(file))) for file in accepted)
    assert not set(accepted) & set(FALSE)


@pytest.mark.parametrize(
    "data", [b"", b"[" * 100_000, b"\xff\xfe\xfd", b"null", b"{}", "[]", '"a"']
)
def test_it_does_not_accept_what_is_no_certificate(data):
    assert checker.accepts(data) is False


@pytest.mark.parametrize("file", [file for file in FALSE if "pin-sign" not in file])
def test_a_false_claim_that_gets_past_the_ordinary_checker_is_a_bug(file, monkeypatch, mcrpc):
    monkeypatch.setattr(ordinary, "findings", lambda *_: [])
    with pytest.raises(RuntimeError, match="the proved checker"):
        checker.check_file(stored.FOLDER / file)
    run = mcrpc("check", stored.FOLDER / file)
    assert (run.code, "verified" in run.out) == (70, False)


def test_a_true_certificate_needs_the_proved_code_too(monkeypatch, mcrpc):
    monkeypatch.setattr(proved, "_CHECK", lambda *_: False)
    assert mcrpc("check", stored.FOLDER / "worked/exact.json").code == 70


@pytest.mark.parametrize(
    "order",
    [lambda n: [], lambda n: [0] * n, lambda n: range(n)[::-1], lambda n: range(1, n + 1)],
    ids=["none", "repeated", "backwards", "past the end"],
)
def test_no_sorting_hint_lets_a_false_claim_through(order, monkeypatch):
    honest = hints._order
    monkeypatch.setattr(hints, "_order", lambda pairs: order(len(honest(pairs))))
    assert not any(checker.accepts(stored.text(file)) for file in FALSE)


def test_no_hint_changes_the_figures_of_a_verdict(monkeypatch):
    text, honest = stored.text("worked/plan-prices.json"), hints.evidence
    expected = checker.check_text(text)

    def meddling(file, *options):
        evidence = honest(file, *options)
        file |= {"routing": "", "clique_weight": "99", "lower_bound": "99"}
        file["plan"] |= {"wavelengths": "99", "wavelength_bound": "99"}
        return evidence

    monkeypatch.setattr(hints, "evidence", meddling)
    verdict = checker.check_text(text)
    assert (verdict, vars(verdict)) == (expected, vars(expected))


def freely_built(rng):
    """A certificate whose every part is drawn at random, with claims near the truth."""
    size, count = rng.randint(2, 5), rng.randint(1, 3)

    def signs(alphabet="+-"):
        return "".join(rng.choices(alphabet, k=count))

    def some(chance=0.6):
        return [demand for demand in range(count) if rng.random() < chance]

    def near(value):
        return str(max(0, value + rng.choice([0, 0, 0, 0, -1, 1])))

    rows = [
        (*rng.sample(range(1, size + 1), 2), rng.randint(0, 2), None, pin, rng.randint(0, 2))
        for pin in rng.choices([None, None, None, "+", "-"], k=count)
    ]
    instance, routing = Instance.build(size, rows), signs()
    lasts = sorted({*rng.choices(range(1, size), k=2), size - 1})
    flows = ([[p, q, str(rng.randint(-1, 2))] for p in some(0.3) for q in some(0.3)] for _ in lasts)
    document = {
        "format": "mcrpc-certificate",
        "version": 1 if instance.is_plain else 2,
        "instance": instance.to_json(),
        "routing": routing,
        "clique_weight": near(brute.clique_weight(instance, routing)),
        "witness": some(0.8),
        "cover": [{"last": k, "keep": rng.random() < 0.5, "flow": next(flows)} for k in lasts],
        "lower_bound": near(brute.optimum(instance)),
        "rows": [signs("+-*.") for _ in range(2)],
        "tree": random_tree(rng, 2, count, rng.randint(0, 1)),
    }
    if rng.random() < 0.5:
        return document
    firsts = [rng.randint(1, 3) for _ in rows]
    widths = zip(firsts, brute.weights(instance, routing), strict=True)
    assignment = [[[str(a), str(a + w - 1)]] if w else [] for a, w in widths]
    prices = {side: [[d, str(rng.randint(0, 2))] for d in some()] for side in ("plus", "minus")}
    plan = {
        "assignment": assignment,
        "wavelengths": near(max([int(r[0][1]) for r in assignment if r], default=0)),
        "wavelength_bound": near(brute.fewest_wavelengths(instance)),
        "rows": [signs("+-*."), prices | {"cap": str(rng.randint(1, 4))}],
        "tree": rng.choice([[], random_tree(rng, 2, count, 1)]),
    }
    return document | {"version": 2, "plan": plan}


def test_it_accepts_no_freely_built_certificate_that_brute_force_refutes():
    rng, seen = Random(0), Counter()
    for _ in range(6000):
        document = freely_built(rng)
        text = json.dumps(document)
        accepted, true = checker.accepts(text), stored.is_true(document)
        assert true or not accepted, text
        assert accepted or not checker.check_text(text)
        seen[accepted, true, "plan" in document] += 1
    assert len(seen) == 6
    assert min(seen.values()) >= 50


def test_long_lists_and_deep_trees_need_no_recursion(monkeypatch):
    monkeypatch.delattr(sys, "setrecursionlimit")
    count = 2 * sys.getrecursionlimit()
    many = Instance.build(50, [(1 + d % 49, 50, 1 + d % 7) for d in range(count)])
    assert checker.accepts(solve(many, "shortest").certificate.dumps())
    deep = solve(Instance.build(2, [(1, 2)])).certificate.to_json()
    leaf = {"step": "leaf", "rows": [[0, "1"]], "splits": []}
    deep |= {
        "rows": ["*"],
        "tree": [{"step": "branch", "demand": 0}] * count + [leaf] * (count + 1),
    }
    assert checker.check_text(json.dumps(deep)).optimal


@pytest.mark.parametrize("collecting", [True, False])
def test_the_garbage_collector_is_left_as_it_was(collecting):
    (gc.enable if collecting else gc.disable)()
    try:
        assert checker.check_text(stored.text("worked/exact.json"))
        assert not checker.check_text("[]")
        assert gc.isenabled() == collecting
    finally:
        gc.enable()


def test_the_sizes_of_the_trusted_files_are_as_the_docs_give_them():
    root = stored.FOLDER.parent
    page = (root / "docs" / "trust.md").read_text()
    sizes = dict(re.findall(r"^\| \[`(\S+)`\].* \| (\d+) \|$", page, re.MULTILINE))
    counted = {f: len(list(filter(None, (root / f).read_text().splitlines()))) for f in sizes}
    assert {file: int(size) for file, size in sizes.items()} == counted
    assert f"That is {sum(counted.values())} lines" in page


def test_an_unknown_kind_of_step_is_an_error_at_every_stage():
    file = json.loads(stored.text("worked/example.json"))
    document = schema.parse(json.loads(stored.text("worked/example.json")))
    file["tree"][1]["step"] = document["tree"][1]["step"] = "cut"
    assert checker.check_text(json.dumps(file)).rule == "step"
    assert not checker.accepts(json.dumps(file))
    findings = partial(ordinary.findings, Problem(document["instance"]))
    for stage, value in ((findings, document), (hints.evidence, file)):
        with pytest.raises(ValueError, match="unknown kind of step"):
            stage(value)


def test_a_verdict_cannot_be_changed_but_can_be_copied():
    verdict = checker.check_text(stored.text("worked/plan-tree.json"))
    for name in ("verdict", "wavelengths", "anything"):
        with pytest.raises(AttributeError):
            setattr(verdict, name, 1)
        with pytest.raises(AttributeError):
            delattr(verdict, name)
    assert len(verdict) == 6
    for other in (pickle.loads(pickle.dumps(verdict)), copy.copy(verdict), verdict._replace()):
        assert (other, other.wavelengths, other.wavelength_bound) == (verdict, 10, 10)
