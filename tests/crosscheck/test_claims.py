"""`--claims`, and the LP value behind it."""

from fractions import Fraction

import attrs
import networkx as nx
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from mcrpc_ref import InputError, Instance, check, testing, theory
from mcrpc_ref.api import lp_value
from mcrpc_ref.crosscheck.judge import judge_routing
from tests import brute, cases

CROSSING = Instance.build(4, [(1, 3, 2), (2, 4, 3)])
"""Its optimum is 5. The paper's LP gives 5/2, and one with both routes in a row would give 5."""


def lp_from_the_definition(instance):
    demands, size = instance.demands, instance.ring.size
    routes = {
        (at, sign): brute.links(size, d.source, d.target, sign)
        for at, d in enumerate(demands)
        for sign in "+-"
    }
    graph = nx.Graph((p, q) for p in routes for q in routes if routes[p] & routes[q])
    rows, limits = [[0] * len(demands) + [-1]], [0]
    for clique in nx.find_cliques(graph):
        signs = dict(clique)
        shares = ({"+": 1, "-": -1}.get(signs.get(at), 0) for at in range(len(demands)))
        rows.append([*(float(s * d.weight) for s, d in zip(shares, demands, strict=True)), -1])
        limits.append(-sum(float(demands[at].weight) for at, sign in clique if sign == "-"))
    bounds = [(0, 1)] * len(demands) + [(0, None)]
    return linprog([0] * len(demands) + [1], rows, limits, bounds=bounds).fun


@settings(max_examples=25)
@given(testing.instances(max_demands=5, reversed_ends=True))
def test_the_lp_value_is_that_of_the_papers_lp_and_certified_both_ways(instance):
    found = theory.lp_value(instance)
    assert float(found.value) == pytest.approx(lp_from_the_definition(instance))
    assert check(found.from_below, instance=instance)
    assert Fraction(found.from_below.certificate.to_json()["rounding"]["lp_value"]) == found.value
    split = found.from_above.instance
    assert brute.optimum(split) == check(found.from_above).clique_weight == found.value
    for at, demand in enumerate(instance.demands):
        plus, minus = split.demands[2 * at : 2 * at + 2]
        assert plus.ends == minus.ends == demand.ends
        assert plus.weight == found.shares[at] * demand.weight == demand.weight - minus.weight


def test_the_lp_value_is_refused_or_missing_rather_than_guessed():
    assert theory.lp_value(cases.FIGURE_3, time_limit=0) is None
    with pytest.raises(InputError, match="the clique LP"):
        theory.lp_value(Instance.build(2, [(1, 2, 1, None, "+")]))


@pytest.mark.parametrize("shares", [(1, 1), (2, 0)])
def test_a_wrong_lp_solution_is_our_own_bug(monkeypatch, shares):
    def spoilt(*arguments, **options):
        result = theory.solve(*arguments, **options)
        return attrs.evolve(result, relaxation=attrs.evolve(result.relaxation, optimum=shares))

    monkeypatch.setattr(lp_value, "solve", spoilt)
    with pytest.raises(RuntimeError, match="the LP's solution"):
        theory.lp_value(CROSSING)


@pytest.mark.parametrize(
    ("claims", "options", "kinds"),
    [
        ({"lower_bound": 5, "lp_value": "5/2"}, {}, []),
        ({"lower_bound": -1, "lp_value": 2.5}, {}, []),
        ({"lower_bound": 5.000001, "lp_value": 2.499999}, {"tolerance": 1e-6}, []),
        ({"lower_bound": 5.000001, "lp_value": 2.499999}, {}, ["lower_bound", "lp_value"]),
        ({"lower_bound": 0, "lp_value": 5}, {}, ["lp_value"]),
        ({"lower_bound": 0}, {}, ["malformed"]),
        ({"lower_bound": "much", "lp_value": 2.5}, {}, ["malformed"]),
        ({"lower_bound": 9, "lp_value": "junk"}, {"claims": ()}, []),
    ],
)
def test_claims_are_judged_only_on_request(tmp_path, monkeypatch, claims, options, kinds):
    monkeypatch.setattr("mcrpc_ref.crosscheck.results.MAX_SHRINK_REQUESTS", 0)
    (path := tmp_path / "crossing.json").write_text(
        '{"nodes": 4, "demands": [{"source": 1, "target": 3, "weight": 2},'
        ' {"source": 2, "target": 4, "weight": 3}]}'
    )
    options = {"claims": "lower_bound,lp_value", "replay": path, "save": "out"} | options
    found = testing.crosscheck(lambda _: {"routing": "++", **claims}, "solve", **options)
    assert [failure["kind"] for failure in found["failures"]] == kinds
    for failure in found["failures"]:
        assert failure["kind"] == "malformed" or check(failure["certificate"])


def test_the_certificate_of_a_high_lp_value_shows_a_lighter_solution():
    (fault,) = judge_routing(CROSSING, "++", Fraction(1), lp_value=Fraction(5)).faults
    assert check(fault.proof.text).clique_weight == Fraction(5, 2)


def test_a_claim_that_we_cannot_decide_is_no_pass():
    for claim in ({"lower_bound": Fraction(16)}, {"lp_value": Fraction(15)}):
        judgement = judge_routing(cases.FIGURE_3, "++++++", Fraction(2), time_limit=0, **claim)
        assert (judgement.faults, next(iter(claim)) in judgement.undecided) == ((), True)


def test_the_replay_keeps_the_claims(crosscheck, script):
    code = "for r in requests: reply(r, routing='+' * len(r['instance']['demands']), lower_bound=1)"
    exit, summary = crosscheck("--task solve --cases 1 --claims lower_bound", script(code))
    assert (exit, summary["failure"]["answer"]["lower_bound"]) == (1, "1")
    assert " --claims=lower_bound " in summary["failure"]["replay"]
