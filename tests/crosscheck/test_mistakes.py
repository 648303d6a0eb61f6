"""Each mistake is caught, on an instance that brute force and `mcrpc check` both confirm."""

import json
import re
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.formats import read_instance
from tests import brute

IN_THE_CLIQUE = [
    "load",
    "shared-node",
    "shared-node-of-plus",
    "keeps-last-multiple",
    "drops-identical",
    "one-per-pair",
    "unweighted",
    "largest",
    "greedy",
    "no-last-link",
    "no-wrap",
    "last-link-is-first",
]
IN_THE_ROUTING = [
    "shortest",
    "least-load",
    "best-of-least-load",
    "multiples-together",
    "reports-load",
    "reports-load last-optimum",
    "reports-optimum",
    "reports-one-more",
    "load silent",
    "shared-node silent",
    "one-per-pair silent",
    "unweighted silent",
    "no-last-link silent",
]


@pytest.fixture
def refuted(mcrpc, crosscheck, subject):
    """Runs a wrong implementation, confirms the refutation, and returns the counterexample."""

    def run(options, mistakes, guarantee=1):
        exit, summary = crosscheck(options, subject(mistakes))
        assert (exit, summary["errored"]) == (1, 0)
        assert summary["wrong"] >= 1
        failure = summary["failure"]
        assert failure["minimal"]
        assert json.loads(Path(failure["file"]).read_text()) == summary["counterexample"]
        instance, answer = read_instance(failure["file"]), failure["answer"]
        assert len(instance.demands) <= 6
        checked = mcrpc("check", failure["certificate"], "--instance", failure["file"], "--json")
        (verdict,) = checked.objects
        assert (verdict["verdict"], verdict["routing"]) == ("verified", answer["routing"])
        weight = brute.clique_weight(instance, answer["routing"])
        assert Fraction(verdict["clique_weight"]) == weight
        if Fraction(answer["clique_weight"] or weight) == weight:
            better = json.loads(Path(failure["certificate"]).read_text())["better"]
            assert weight > guarantee * brute.clique_weight(instance, better["routing"])
        return summary["counterexample"]

    return run


# A shorter run is the start of the default one, so what it catches the default catches too.
@pytest.mark.parametrize("mistake", IN_THE_CLIQUE)
def test_a_wrong_clique_routine(refuted, mistake):
    assert len(refuted("--task clique --cases 60", mistake)["demands"]) <= 3


@pytest.mark.parametrize("mistake", IN_THE_ROUTING)
def test_a_wrong_solver(refuted, mistake):
    rare = "load" in mistake or "link" in mistake
    refuted(f"--task solve --cases {130 if rare else 40}", mistake)


def test_shrinking_reaches_the_smallest_instance(refuted):
    assert refuted("--task clique --cases 30", "unweighted") == {
        "nodes": 2,
        "demands": [{"source": 1, "target": 2, "weight": 2}],
    }


@pytest.mark.parametrize(
    ("option", "mistake"),
    [
        ("--zero-weights", "zero-is-missing"),
        ("--huge-weights", "floats"),
        ("--int64-weights", "floats"),
        ("--two-sided-weights", "one-sided"),
        ("--fractional-weights", "floats"),
        ("--reversed-ends", "trusts-source"),
    ],
)
def test_what_only_an_option_reveals(refuted, crosscheck, subject, option, mistake):
    assert crosscheck("--task clique --cases 150", subject(mistake))[0] == 0
    refuted(f"--task clique --cases 150 {option}", mistake)


def test_a_broken_pin_is_its_own_kind_of_failure(crosscheck, subject):
    options = "--task solve --cases 60 --pins --two-sided-weights --reversed-ends"
    assert crosscheck(options, subject())[0] == 0
    exit, summary = crosscheck(options, subject("no-pins"))
    (failure,) = summary["failures"]
    assert (exit, failure["kind"], failure["answer"]["routing"]) == (1, "pin", "+")
    assert summary["counterexample"]["demands"] == [
        {"source": 1, "target": 2, "weight": 1, "pin": "-"}
    ]
    assert crosscheck(f"--task solve --pins --replay {failure['file']}", subject())[0] == 0


def test_a_slight_fault_hides_no_worse_one(mcrpc, crosscheck, subject):
    command = subject("shortest always-one-more")
    _, summary = crosscheck("--task solve --cases 30 --junit out.xml", command)
    worse, slight = summary["failures"]
    assert (worse["kind"], slight["kind"], summary["failure"]) == ("guarantee", "weight", worse)
    assert 0 < worse["count"] < slight["count"] == summary["wrong"] == 30
    assert [len(read_instance(each["file"]).demands) for each in (worse, slight)] == [2, 0]
    failures = ElementTree.parse("out.xml").findall("*/testcase/failure")
    assert len(failures) == 30
    for failure in failures:
        Path("own.json").write_text(re.search(r"^  instance: (.*)", failure.text, re.M)[1])
        own = read_instance("own.json")
        is_optimal = brute.clique_weight(own, shortest_routing(own)) == brute.optimum(own)
        assert failure.get("type") == ("weight" if is_optimal else "guarantee")
    report = mcrpc("crosscheck", "--task", "solve", "--cases", 30, "--", *command).out
    assert report.count("\nWrong: ") == report.count("minimal instance") == 2


def test_a_clique_heuristic_may_fall_short_but_never_exceed(crosscheck, subject):
    exit, summary = crosscheck("--task clique --cases 60 --guarantee 2", subject("load"))
    assert (exit, 1 < Fraction(summary["worst_ratio"]) <= 2) == (0, True)
    exit, summary = crosscheck("--task clique --cases 60 --guarantee 1.1", subject("load"))
    failure = summary["failure"]
    case = read_instance(failure["file"]), failure["request"]["routing"]
    assert (exit, failure["kind"]) == (1, "guarantee")
    assert 10 * brute.clique_weight(*case) > 11 * brute.load(*case)
    exit, summary = crosscheck("--task clique --cases 9 --guarantee 2", subject("always-one-more"))
    assert (exit, summary["wrong"], summary["failure"]["kind"]) == (1, 9, "weight")


@pytest.mark.parametrize("task", ["solve", "clique"])
def test_a_tolerance_is_for_the_reported_weight_alone(crosscheck, subject, task):
    options = f"--task {task} --cases 12"
    exit, summary = crosscheck(options, subject("noise"))
    assert (exit, "--tolerance 1e-6" in summary["notes"][0]) == (1, True)
    assert crosscheck(f"{options} --tolerance 1e-6", subject("noise"))[0] == 0
    exit, summary = crosscheck(f"{options} --tolerance 1e-6", subject("always-one-more"))
    assert (exit, summary["notes"]) == (1, [])
    assert "--tolerance=0.000001" in summary["failure"]["replay"]
    assert crosscheck("--task solve --cases 12 --tolerance 0.99", subject("shortest"))[0] == 1


def test_when_only_large_weights_fail_the_advice_works(crosscheck, subject, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.crosscheck.results.MAX_SHRINK_REQUESTS", 20)
    options, command = "--task clique --cases 150", subject("single-precision")
    exit, summary = crosscheck(options, command)
    (advice,) = re.findall(r"Only large weights.*(--max-weight \d+)", summary["notes"][0])
    assert (exit, crosscheck(f"{options} {advice}", command)[0]) == (1, 0)
    assert crosscheck(options, subject("load"))[1]["notes"] == []


def test_a_guarantee_is_judged_exactly(refuted, crosscheck, subject):
    exit, summary = crosscheck("--task solve --cases 40 --guarantee 2", subject("shortest"))
    assert (exit, summary["passed"], summary["worst_ratio"]) == (0, 40, "2")
    nearly = Fraction(2) - Fraction(1, 10**30)
    refuted(f"--task solve --cases 40 --guarantee {nearly}", "shortest", nearly)


@pytest.mark.parametrize("choice", ["", "last-optimum", "silent"])
def test_any_optimal_routing_passes(crosscheck, subject, choice):
    exit, summary = crosscheck("--task solve --cases 30", subject(choice))
    counts = [summary[status] for status in ("passed", "wrong", "errored", "skipped")]
    assert (exit, counts, summary["worst_ratio"]) == (0, [30, 0, 0, 0], "1")
    assert summary["counterexample"] is summary["failure"] is None
    assert list(Path().iterdir()) == []


def test_a_collision_is_refuted_by_the_first_flip(mcrpc, crosscheck, subject):
    options = "--task solve --cases 100 --collision-free"
    exit, summary = crosscheck(options, subject("last-optimum"))
    failure = summary["failure"]
    assert (exit, failure["status"]) == (1, "wrong")
    assert mcrpc("check", failure["certificate"], "--instance", failure["file"]).code == 0
    instance, routing = read_instance(failure["file"]), failure["answer"]["routing"]
    uncrossing = json.loads(Path(failure["certificate"]).read_text())["uncrossing"]
    assert uncrossing["original"] == routing
    assert tuple(uncrossing["flips"][0]) in brute.collisions(instance, routing)
    assert brute.clique_weight(instance, routing) == brute.optimum(instance)


@pytest.mark.parametrize(
    "options", ["", "--equal-weights", "--disjoint", "--disjoint --equal-weights"]
)
@pytest.mark.parametrize("task", ["solve", "clique"])
def test_every_request_keeps_the_promises_even_while_shrinking(refuted, task, options):
    refuted(f"--task {task} --cases 25 {options}", "reports-one-more log=requests")
    requests = [json.loads(line) for line in Path("requests").read_text().splitlines()]
    assert len(requests) > 25
    for id, request in enumerate(requests, 1):
        assert set(request) == {"id", "task", "instance", *(["routing"] * (task == "clique"))}
        assert (request["id"], request["task"]) == (id, task)
        nodes, demands = request["instance"]["nodes"], request["instance"]["demands"]
        weights = [demand["weight"] for demand in demands]
        ends = {demand[end] for demand in demands for end in ("source", "target")}
        assert nodes >= 2
        assert all(1 <= demand["source"] < demand["target"] <= nodes for demand in demands)
        assert all(type(weight) is int and weight >= 1 for weight in weights)
        assert sum(weights) < 2**31
        assert "--equal-weights" not in options or len(set(weights)) <= 1
        assert "--disjoint" not in options or len(ends) == 2 * len(demands)
