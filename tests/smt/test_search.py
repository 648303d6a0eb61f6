import ast
import math
import random
import signal
import threading
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mcrpc_ref.smt
from mcrpc_ref import Instance, check, solve
from mcrpc_ref.smt import Minimum, encoding, minimise, prover
from mcrpc_ref.smt.routes import Routes, routes_of
from tests import brute, cases

SOURCES = sorted(Path(mcrpc_ref.smt.__file__).parent.glob("*.py"))


def forever():
    return math.inf


def seeded(seed, demands, nodes, heaviest=100):
    draw = random.Random(seed)
    ends = range(1, nodes + 1)
    rows = [(*draw.sample(ends, 2), draw.randint(1, heaviest)) for _ in range(demands)]
    return Instance.build(nodes, rows)


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.name)
def test_shares_nothing_with_the_algorithms_or_the_checker(source):
    nodes = list(ast.walk(ast.parse(source.read_text())))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    assert not any(node.level for node in imports)
    names = {f"{node.module}.{alias.name}" for node in imports for alias in node.names}
    names |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    allowed = ("mcrpc_ref.smt.", "mcrpc_ref.support.errors.", "mcrpc_ref.model.Instance")
    assert [n for n in names if n.startswith(("mcrpc_ref", "importlib"))] == [
        n for n in names if n.startswith(allowed)
    ]
    geometry = {"route", "meets", "contains", "collides", "crosses", "is_parallel_to", "length"}
    geometry |= {"is_multiple_of", "is_disjoint_from", "other", "link_loads"}
    assert not geometry & {node.attr for node in nodes if isinstance(node, ast.Attribute)}


@settings(max_examples=70)
@given(cases.instances(weights=cases.AWKWARD) | cases.constrained(weights=cases.AWKWARD))
def test_agrees_with_brute_force(instance):
    found = minimise(instance, forever)
    assert found.proved
    assert found.routing in brute.routings(instance)
    assert brute.clique_weight(instance, found.routing) == brute.optimum(instance)


@pytest.mark.parametrize("style", ["integers", "booleans", "native"])
@settings(max_examples=30)
@given(cases.constrained(max_demands=4), st.integers(0, 20), st.data())
def test_each_style_of_sum_counts_a_row_as_brute_force_does(style, instance, weight, data):
    size, routes = len(instance.demands), Routes(instance)
    row = data.draw(st.text("+-*.", min_size=size, max_size=size))
    lightest = min(
        sum(
            w
            for w, s, r in zip(brute.weights(instance, signs), signs, row, strict=True)
            if r in (s, "*")
        )
        for signs in brute.routings(instance)
    )
    text = [
        *encoding.routing(routes, style),
        encoding.lighter(routes, routes_of(row), weight, style),
    ]
    question = prover.Question(prover.Prover(forever), text, finite=style == "native")
    assert question.is_satisfiable() == (lightest < weight * instance.unit)


@pytest.mark.parametrize("total", [encoding.NATIVE_TOTAL - 20, 2**31, 2**32, 2**53, 2**64])
def test_tells_weights_apart_by_one_where_machine_numbers_end(total):
    instance = Instance.build(2, [(1, 2, total // 6 + extra) for extra in (0, 1, 2, 3, 5, 7)])
    found = minimise(instance, forever)
    assert brute.clique_weight(instance, found.routing) == brute.optimum(instance)


@pytest.mark.parametrize("batch", range(4))
def test_agrees_with_the_exact_search_on_200_instances(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        instance = seeded(seed, 3 + seed % 8, 3 + seed % 17)
        exact, ours = solve(instance, time_limit=None), solve(instance, "z3", time_limit=None)
        assert exact.status == "optimal"
        assert (ours.inconclusive, ours.clique_weight) == (False, exact.clique_weight)
        opinions = mcrpc_ref.smt.second_opinion(exact.certificate.to_json(), time_limit=None)
        assert [opinion.outcome for opinion in opinions] == ["confirmed"] * 2


def test_thirty_demands_get_a_certificate_and_the_same_routing_every_time():
    instance = seeded(1, 30, 40)
    result = solve(instance, "z3", time_limit=None)
    assert check(result.certificate).optimal
    assert minimise(instance, lambda: 10_000.0) == Minimum(result.routing, proved=True)


def test_the_ring_size_costs_nothing():
    instance = Instance.build(10**9, [(1, 10**8, 2), (5, 10**7, 4), (10**8 + 1, 10**9, 1)])
    assert minimise(instance, forever) == Minimum("-++", proved=True)


def test_never_proved_when_stopped_and_the_best_so_far_is_kept():
    instance, weights = seeded(3, 12, 14), set()
    for allowed in (0, 1, 5, 100, 200, 300):
        calls = count()
        found = minimise(instance, lambda: math.inf if next(calls) < allowed else 0)  # noqa: B023
        assert not found.proved
        weights.add(found.routing and brute.clique_weight(instance, found.routing))
    assert None in weights
    assert len(weights) > 1


def test_leaves_a_fifth_of_the_time():
    clock = iter([10.0])
    assert minimise(cases.FIGURE_5, lambda: next(clock, 2.0)) == Minimum(None, proved=False)
    clock = iter([10.0])
    assert minimise(cases.FIGURE_5, lambda: next(clock, 2.1)).proved


def test_the_clock_is_watched_while_a_large_encoding_is_built(monkeypatch):
    monkeypatch.setattr(prover.Question, "attempt", pytest.fail)
    calls = count()
    found = minimise(seeded(0, 2000, 4000), lambda: 60 if next(calls) < 2200 else 0)
    assert found == Minimum(None, proved=False)


def test_too_many_demands_are_not_tried():
    assert minimise(seeded(0, 2001, 50), forever) == Minimum(None, proved=False)


def endless(remaining):
    """Forty pigeons in thirty-nine holes."""
    holes, pigeons = range(39), range(40)
    text = [f"(declare-const p{p}_{h} Bool)" for p in pigeons for h in holes]
    text += [f"(assert (or {' '.join(f'p{p}_{h}' for h in holes)}))" for p in pigeons]
    text += [
        f"(assert (not (and p{p}_{h} p{q}_{h})))" for h in holes for p in pigeons for q in range(p)
    ]
    return prover.Question(prover.Prover(remaining), text, finite=False)


def test_z3_is_stopped_in_the_middle_of_a_check():
    readings = []
    question = endless(lambda: readings.pop() if readings else 1)
    readings += [0, 1, 1, 1]
    with pytest.raises(prover.Undecided):
        question.is_satisfiable()


def test_ctrl_c_reaches_the_caller_and_stops_z3():
    presses = []

    def remaining():
        if presses and presses.pop():
            signal.raise_signal(signal.SIGINT)
        return 1

    question, threads = endless(remaining), threading.active_count()
    presses += [True, False, False, False]
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            question.is_satisfiable()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert threading.active_count() == threads


def test_unknown_is_no_answer(monkeypatch):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    result = solve(cases.FIGURE_5, "z3")
    assert result.inconclusive
