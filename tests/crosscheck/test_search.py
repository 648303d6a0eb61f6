"""The search. Its time is counted in requests here, so that no test depends on the clock."""

import json
import os
import pty
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings

from benchmarks.implementations import IMPLEMENTATIONS
from mcrpc_ref import Instance, check, testing, theory
from mcrpc_ref.crosscheck import search
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.enumeration import Cliques, Routings
from mcrpc_ref.crosscheck.mutation import Mutator
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.scope import EXTRAS, Scope, extras
from tests import brute, cases

EVERY_EXTRA = {extra.replace("-", "_"): True for extra in EXTRAS}


@pytest.fixture
def searched(monkeypatch):
    """Runs only the search, for that many requests. Returns the summary and the requests."""

    def run(function, task, requests, **options):
        sent = []

        class RequestBudget:
            remaining = 60

            def __init__(self, limit=0):
                self.limit = limit

            spent = property(lambda self: len(sent) >= self.limit)

        def logged(*arguments):
            sent.append(Case.of(*arguments))
            return function(*arguments)

        monkeypatch.setattr(search, "Budget", RequestBudget)
        return testing.crosscheck(logged, task, cases=0, search=requests, **options), sent

    return run


def from_benchmark(name):
    """The arguments and options of a run on one of the benchmark's implementations."""
    implementation = IMPLEMENTATIONS[name]

    def function(instance, routing=None):
        return implementation.reply(Case.of(instance, routing).to_json())

    return function, implementation.task, implementation.options


@settings(max_examples=20)
@given(cases.constrained() | cases.instances(weights=cases.AWKWARD))
def test_enumeration_agrees_with_brute_force(instance):
    routings, allowed = Routings(Case.of(instance)), list(brute.routings(instance))
    weights = [brute.clique_weight(instance, signs) for signs in allowed]
    assert list(map(routings.weight_of, allowed)) == weights
    assert routings.best_weight == min(weights)
    assert Cliques(Case.of(instance, allowed[-1])).best_weight == weights[-1]
    if instance.demands:
        shortest = brute.load(instance, routings.shortest)
        assert Fraction(int(routings.loads[0]), routings.scale) == shortest


@pytest.mark.parametrize("name", ["single_flips", "collision_free_only", "greedy_from_each_route"])
def test_a_failure_is_found_shrunk_and_certified(searched, name):
    function, task, options = from_benchmark(name)
    summary, _ = searched(function, task, 20_000, save="out", **options)
    failure = summary["failure"]
    assert (summary["verdict"], summary["passed"], summary["wrong"]) == ("failed", 0, 1)
    assert 0 < summary["searched"] < 20_000
    assert failure["minimal"]
    instance, answer = Instance.from_json(summary["counterexample"]), failure["answer"]
    assert check(failure["certificate"], instance=instance).routing == answer["routing"]
    weight = brute.clique_weight(instance, answer["routing"])
    if task == "clique":
        assert weight != Fraction(answer["clique_weight"])
    else:
        assert weight > Fraction(options.get("guarantee", 1)) * brute.optimum(instance)


@pytest.mark.parametrize(
    ("options", "wrong_reply", "kind"),
    [
        ({}, {"clique_weight": 0}, "weight"),
        ({"pins": True}, {"routing": "+++++"}, "pin"),
        ({"collision_free": True}, {"routing": "-----"}, "collision"),
        ({"claims": "lower_bound"}, {"lower_bound": 10**12}, "lower_bound"),
        ({"claims": "lp_value"}, {"lp_value": 0}, "lp_value"),
        ({}, {"routing": "?"}, "malformed"),
    ],
)
def test_no_kind_of_fault_escapes_the_quick_test(searched, monkeypatch, options, wrong_reply, kind):
    def function(instance):
        routing = min(brute.routings(instance), key=lambda s: len(brute.collisions(instance, s)))
        reply = {"routing": routing, "lower_bound": 0}
        if "lp_value" in wrong_reply:
            reply["lp_value"] = theory.lp_value(instance).value
        return reply | wrong_reply if len(instance.demands) == 5 else reply

    monkeypatch.setattr("mcrpc_ref.crosscheck.results.Results.is_worst", lambda *_: False)
    monkeypatch.setattr("mcrpc_ref.crosscheck.results.MAX_SHRINK_REQUESTS", 0)
    summary, _ = searched(function, "solve", 5000, guarantee=10**12, max_demands=5, **options)
    assert [failure["kind"] for failure in summary["failures"]] == [kind]


def test_the_worst_case_is_reported_and_saved_on_request(searched):
    summary, _ = searched(theory.shortest_routing, "solve", 400, guarantee=2)
    assert (summary["verdict"], summary["searched"] >= 380, os.listdir()) == ("passed", True, [])
    again, _ = searched(theory.shortest_routing, "solve", 400, guarantee=2, save="out")
    assert again["worst_case"] == summary["worst_case"]
    instance, worst = Instance.from_json(again["worst_case"]), again["worst"]
    weight = brute.clique_weight(instance, theory.shortest_routing(instance))
    assert 1 < Fraction(again["worst_ratio"]) == weight / brute.optimum(instance)
    assert json.loads(Path(worst["file"]).read_text()) == again["worst_case"]
    verdict = check(worst["certificate"], instance=instance)
    assert (verdict.clique_weight, verdict.lower_bound) == (weight, brute.optimum(instance))


def test_the_seed_decides_the_requests(searched):
    def requests(seed):
        return searched(brute.clique_weight, "clique", 150, seed=seed)[1]

    assert requests(1) == requests(1) != requests(2)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"max_demands": 1},
        {"max_demands": 24, "max_weight": 7},
        {"disjoint": True, "equal_weights": True},
        {"disjoint": True, **EVERY_EXTRA},
    ],
)
@pytest.mark.parametrize("task", ["solve", "clique"])
def test_every_request_is_within_the_options(searched, task, options):
    summary, sent = searched(lambda *_: {"skip": "no"}, task, 500, **options)
    assert (summary["verdict"], summary["searched"], summary["skipped"]) == ("inconclusive", 500, 0)
    assert "most requests of the search were skipped" in summary["notes"][-1]
    most = options.get("max_demands", 9)
    for case in sent:
        instance = case.instance
        assert len(instance.demands) <= most
        assert instance.ring.size <= 3 * most
        assert max(case.weights) <= options.get("max_weight", 10**40)
        assert instance.has_disjoint_demands or "disjoint" not in options
        assert instance.has_equal_weights or "equal_weights" not in options
        assert all(entry.sign in (entry.pin or entry.sign, "") for entry in case.entries)
        assert extras(case) == [] or "pins" in options


def test_mutation_reaches_all_that_the_options_allow():
    limits = {"max_demands": 4, "max_nodes": 8, "max_weight": 10**30}
    mutator = Mutator(Scope(extras=frozenset(EXTRAS), **limits), Random(0))
    case, seen = Case.of(Instance.build(2, [(1, 2)])), set()
    for _ in range(3000):
        seen |= set(extras(case := mutator.neighbour(case)))
    assert seen == set(EXTRAS)


def test_cases_too_large_to_enumerate_are_judged_too(searched, monkeypatch):
    def function(instance, routing):
        return Cliques(Case.of(instance, routing)).best_weight + (len(routing) > 4)

    monkeypatch.setitem(search.MAX_ENUMERATED, "clique", 4)
    summary, _ = searched(function, "clique", 20_000, max_demands=6)
    assert len(summary["counterexample"]["demands"]) == 5


def test_the_search_is_on_unless_the_cases_are_chosen():
    for chosen, given_seconds in product([{}, {"cases": 1000}, {"replay": "x"}], [None, 0, 3]):
        options = Options(command=["x"], task="solve", search=given_seconds, **chosen)
        default = 0 if chosen else 20
        assert options.search_seconds == (default if given_seconds is None else given_seconds)


def test_a_failed_listed_case_leaves_nothing_to_search_for(crosscheck, subject):
    exit, summary = crosscheck("--task clique --cases 30 --search inf", subject("unweighted"))
    assert (exit, summary["searched"]) == (1, 0)


def test_a_terminal_shows_progress_and_ctrl_c_reports_the_worst_case(subject):
    ours, theirs = pty.openpty()
    launch = (
        "import signal, sys; from mcrpc_ref.cli.main import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())"
    )
    options = "crosscheck --task solve --guarantee 2 --cases 20 --search inf --save out --"
    words = [sys.executable, "-c", launch, *options.split(), *subject("shortest")]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=theirs, text=True) as run:
        os.close(theirs)
        shown = b""
        try:
            while b"requests, worst ratio 2" not in shown:
                shown += os.read(ours, 1000)
        finally:
            run.send_signal(2)
        report, _ = run.communicate(timeout=60)
    os.close(ours)
    assert run.returncode == 130
    assert "requests, no failure\nworst case:\n  instance: {" in report
    assert "certificate: out/worst-solve-" in report
