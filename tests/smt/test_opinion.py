import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import InputError, Instance, certify, solve, uncross
from mcrpc_ref.smt import second_opinion
from mcrpc_ref.smt.routes import Routes
from tests import brute, cases

FEW = settings(max_examples=25)
NUDGES = st.sampled_from([0, 0, 1, -1, Fraction(1, 1000), Fraction(-1, 1000)])


def bare(instance, routing, weight=0, bound=0, **more):
    """Claims with no evidence at all."""
    numbers = {"clique_weight": str(weight), "lower_bound": str(bound)}
    return {"instance": instance.to_json(), "routing": routing, **numbers, **more}


def outcomes(document, **options):
    return [opinion.outcome for opinion in second_opinion(document, **options)]


def expected(*truths):
    return ["confirmed" if truth else "refuted" for truth in truths]


@settings(max_examples=50)
@given(cases.routed(weights=cases.AWKWARD, max_demands=6), NUDGES, NUDGES, st.data())
def test_weight_and_bound_agree_with_brute_force_whatever_the_hints(routed, up, over, data):
    instance, routing = routed
    weight, optimum = brute.clique_weight(instance, routing), brute.optimum(instance)
    claimed, bound = max(0, weight + up), max(0, optimum + over)
    rows = data.draw(st.lists(st.text("+-*.", min_size=len(routing), max_size=len(routing))))
    witness = data.draw(st.lists(st.integers(-1, 7)))
    document = bare(instance, routing, claimed, bound, rows=rows, witness=witness)
    assert outcomes(document) == expected(claimed == weight, bound <= optimum)


@settings(max_examples=50)
@given(cases.constrained(weights=cases.AWKWARD, max_demands=6), NUDGES, st.data())
def test_pins_and_both_weights_agree_with_brute_force(instance, over, data):
    size = len(instance.demands)
    allowed, optimum = list(brute.routings(instance)), brute.optimum(instance)
    routing = data.draw(st.sampled_from(allowed) | st.text("+-", min_size=size, max_size=size))
    rows = data.draw(st.lists(st.text("+-*.", min_size=size, max_size=size), max_size=3))
    bound = max(0, optimum + over)
    document = bare(instance, routing, brute.clique_weight(instance, routing), bound, rows=rows)
    assert outcomes(document) == expected(routing in allowed, bound <= optimum)


@pytest.mark.parametrize(
    ("claims", "subject"),
    [
        ({"weight": 2, "witness": [0, 1]}, "a witness"),
        ({"routing": "", "bound": 2, "rows": ["**"]}, "a row"),
    ],
)
def test_z3_catches_a_false_row_or_witness_that_python_lets_through(monkeypatch, claims, subject):
    monkeypatch.setattr(Routes, "_missed_by", lambda *_: 0)
    apart = Instance.build(4, [(1, 2), (3, 4)])
    with pytest.raises(RuntimeError, match=f"Z3 refutes {subject}"):
        second_opinion(bare(apart, **{"routing": "++", **claims}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_it_stands(encoding):
    text = json.dumps(bare(cases.FIGURE_1, "---++-", 4, 3))
    assert outcomes(text.encode(encoding)) == outcomes(text) == ["refuted", "confirmed"]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"{", "not a certificate's JSON"),
        (b"[" * 100_000, "not a certificate's JSON"),
        (b'{"routing": "+", "routing": "-"}', "twice"),
        (b'{"version": 4}', "expected 1, 2 or 3"),
        (b"[]", "expected a certificate's JSON"),
        (None, "expected a certificate's JSON"),
    ],
    ids=range(6),
)
def test_a_file_with_no_single_reading_is_bad_input(source, cause):
    with pytest.raises(InputError, match=cause):
        second_opinion(source)


@FEW
@given(cases.routed(max_demands=6), st.sampled_from([0, Fraction(-1, 1000)]))
def test_ratios_are_judged_by_the_true_weight_and_the_true_optimum(routed, nudge):
    instance, routing = routed
    weight, optimum = brute.clique_weight(instance, routing), brute.optimum(instance)
    ratio = max(0, (weight / optimum if optimum else 0) + nudge)
    assert outcomes(bare(instance, routing, ratio=str(ratio)))[2:] == expected(
        weight <= ratio * optimum
    )
    assert outcomes(bare(instance, routing, rounding={}))[2:] == expected(2 * weight <= 3 * optimum)


@FEW
@given(cases.routed(weights=cases.EQUAL, max_demands=5), st.data())
def test_collisions_and_the_original_agree_with_brute_force(routed, data):
    instance, routing = routed
    original = data.draw(st.sampled_from(list(brute.routings(instance))))
    weight, before = (brute.clique_weight(instance, signs) for signs in (routing, original))
    document = bare(instance, routing, uncrossing={"original": original})
    assert outcomes(document)[2:] == expected(
        not brute.collisions(instance, routing), weight <= before
    )


@pytest.mark.parametrize(
    ("routing", "weight", "true"),
    [("-+-+", 5, True), ("-+-+", 4, False), ("++++", 5, False), ("++++", 6, False)],
)
def test_a_better_routing_must_weigh_what_it_says_and_be_lighter(routing, weight, true):
    better = {"routing": routing, "clique_weight": str(weight)}
    assert outcomes(bare(cases.FIGURE_5, "++++", 6, better=better)) == expected(True, True, true)


def test_the_printed_weight_of_figure_1_is_its_load_and_is_refuted():
    assert outcomes(bare(cases.FIGURE_1, "---++-", 4, 3)) == ["refuted", "confirmed"]
    assert outcomes(bare(cases.FIGURE_1, "---++-", 5, 4)) == ["confirmed", "refuted"]


@pytest.mark.parametrize("routing", ["", "+++", "+++*", "+++++"])
def test_what_is_no_routing_has_no_weight(routing):
    assert outcomes(bare(cases.FIGURE_5, routing, 6))[0] == "refuted"


@pytest.mark.parametrize(
    ("make", "last"),
    [
        (lambda: solve(cases.FIGURE_3), "every routing has a clique of weight at least 15"),
        (lambda: solve(cases.FIGURE_3, "shortest"), "the routing is within 2 times the optimum"),
        (lambda: solve(cases.FIGURE_3, "lp"), "the routing is within 3/2 times the optimum"),
        (lambda: certify(cases.FIGURE_5, "++++"), "heaviest clique weighs 5, less than 6"),
        (lambda: uncross(cases.FIGURE_1, "------"), "the original that it came from"),
    ],
)
def test_confirms_real_certificates(make, last):
    certificate = make().certificate
    opinions = second_opinion(certificate.to_json())
    assert {opinion.outcome for opinion in opinions} == {"confirmed"}
    assert opinions[-1].claim.endswith(last)


def test_no_time_and_too_many_demands_confirm_nothing():
    assert outcomes(bare(cases.FIGURE_5, "-+-+", 5, 5), time_limit=0) == ["unknown"] * 2
    crowd = Instance.build(2, [(1, 2)] * 2001)
    assert outcomes(bare(crowd, "+" * 2001, 2001)) == ["unknown"] * 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"instance": {}}, "'demands' is missing"),
        ({"lower_bound": "1e999999999"}, "expected a number"),
        ({"routing": None}, "expected a string"),
        ({"better": []}, "not a certificate"),
        ({"instance": {"nodes": 1, "demands": []}}, "at least 2 nodes"),
    ],
)
def test_what_cannot_be_read_is_bad_input(change, cause):
    with pytest.raises(InputError, match=cause):
        second_opinion(bare(cases.FIGURE_5, "++++") | change)


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_bad_time_limit_is_bad_input(seconds):
    with pytest.raises(InputError, match="time limit"):
        second_opinion(bare(cases.FIGURE_5, "++++"), time_limit=seconds)
