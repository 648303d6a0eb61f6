"""Theorem 4.2: re-routing and rounding an optimum of the clique LP is a 3/2-approximation.

A solution gives each demand the amount that goes `+`. A clique of the graph of all routes has
at most one route of a demand, so it is a clique `C` of some routing `R`.
"""

import z3
from z3 import And, If, Implies, Not, Store

from proofs.kernel import (
    FalseVariant,
    Term,
    define,
    every,
    induction,
    lemma,
    maximum,
    recursion,
    table,
)
from proofs.kernel.logic import NUMBERS, k, w
from proofs.ring import CLOSED_FORMS, C, R, T, crosses, meets, p, q, route, sign, sign2
from proofs.sums import at_most, one_term, ones, only, size, total, two_changes, weight, weights, x
from proofs.theorems.cliques import EMPTY, attained, clique, clique_weight, heaviest, no_heavier
from proofs.theorems.geometry import crossing_routes_meet

X = z3.Const("X", NUMBERS)


def _amount(solution: Term, demand: Term, way: Term) -> Term:
    return If(way, solution[demand], w(demand) - solution[demand])


is_solution = define("is_solution", [X], every(lambda d: And(X[d] >= 0, X[d] <= w(d))))
_amounts = table("amounts", [X, R, C], lambda d: If(C[d], _amount(X, d, R[d]), 0))
lp_value, _heaviest, _highest = maximum(
    "lp_value", [X], over=[R, C], where=clique(R, C), score=total(_amounts(X, R, C))
)
fractional = table("fractional", [X], lambda d: And(X[d] > 0, X[d] < w(d)))
pairwise_crossing = define(
    "pairwise_crossing", [C], every(lambda a, b: Implies(And(C[a], C[b], a != b), crosses(a, b)))
)
rounded = table("rounded", [X], lambda d: 2 * X[d] >= w(d))
as_solution = table("as_solution", [R], lambda d: If(R[d], w(d), 0))


def _heaviest_clique(solution: Term) -> dict[str, Term]:
    return {"R": _heaviest[0](solution), "C": _heaviest[1](solution)}


_is_maximum = lemma(
    "lp-value",
    "A solution's LP value is the most that it puts on a clique, and some clique has that much.",
    then=And(
        Implies(clique(R, C), total(_amounts(X, R, C)) <= lp_value(X)),
        clique(*_heaviest_clique(X).values()),
        total(_amounts(X, *_heaviest_clique(X).values())) == lp_value(X),
    ),
    by=[_highest, _highest(C=EMPTY), clique],
)

_agreeing = table("agreeing", [R, C, T], lambda d: And(C[d], R[d] == T[d]))
_relaxes = lemma(
    "relaxation-clique",
    "A routing, as a solution, puts no more than its clique weight on any clique.",
    given=[clique(R, C)],
    then=total(_amounts(as_solution(T), R, C)) <= clique_weight(T),
    by=[
        at_most([_amounts(as_solution(T), R, C)], [weights(_agreeing(R, C, T))]),
        no_heavier(R=T, C=_agreeing(R, C, T)),
        clique,
    ],
)
_relaxation = lemma(
    "relaxation",
    "A routing is a solution of the LP, of value at most its clique weight.",
    then=And(is_solution(as_solution(T)), lp_value(as_solution(T)) <= clique_weight(T)),
    by=[_is_maximum(X=as_solution(T)), _relaxes(**_heaviest_clique(as_solution(T))), is_solution],
)

# Re-routing moves the amount x of p and of q onto two routes that do not meet.
_moved = table(
    "moved",
    [X, p, sign, q, sign2, x],
    lambda d: X[d] + If(d == p, If(sign, x, -x), 0) + If(d == q, If(sign2, x, -x), 0),
)
_after = _moved(X, p, sign, q, sign2, x)
_apart = Not(meets(route(p, sign), route(q, sign2)))
_movable = [
    is_solution(X),
    p != q,
    _apart,
    And(x >= 0, x <= _amount(X, p, Not(sign)), x <= _amount(X, q, Not(sign2))),
]
_joined = lemma(
    "joins-the-clique",
    "If two routes do not meet, a clique with the first lacks the second, and the second's"
    " complement can join it.",
    given=[p != q, _apart, clique(R, C), C[p], R[p] == sign],
    then=And(Not(And(C[q], R[q] == sign2)), clique(Store(R, q, Not(sign2)), Store(C, q, True))),
    by=[clique, CLOSED_FORMS],
)
_mutual = lemma(
    "apart-is-mutual",
    "If one route misses another, the other misses it.",
    given=[_apart],
    then=Not(meets(route(q, sign2), route(p, sign))),
    by=[meets],
)
_cases = [
    (R, C),
    (Store(R, q, Not(sign2)), Store(C, q, True)),
    (Store(R, p, Not(sign)), Store(C, p, True)),
]
_no_clique_rises = lemma(
    "re-routing-clique",
    "After re-routing, no clique weighs more than the LP value did before.",
    given=[*_movable, clique(R, C)],
    then=total(_amounts(_after, R, C)) <= lp_value(X),
    by=[
        (_joined, _mutual, _joined(p=q, q=p, sign=sign2, sign2=sign), is_solution),
        [_is_maximum(R=routing, C=members) for routing, members in _cases],
        [two_changes(f=_amounts(_after, R, C), g=_amounts(X, *case)) for case in _cases],
    ],
)
_rerouting = lemma(
    "re-routing",
    "Moving equal amounts of two demands onto routes that do not meet raises no clique.",
    given=_movable,
    then=And(is_solution(_after), lp_value(_after) <= lp_value(X)),
    by=[_is_maximum(X=_after), _no_clique_rises(**_heaviest_clique(_after)), is_solution],
    false=[FalseVariant("if the routes may meet", without=_apart)],
)

# One round of the algorithm takes any two fractional demands that are parallel.
_, _pair, _found = maximum(
    "parallel_pair",
    [X],
    over=[p, q],
    where=And(fractional(X)[p], fractional(X)[q], p != q, Not(crosses(p, q))),
    score=z3.IntVal(0),
)
_p, _q = (choice(X) for choice in _pair)
_way = Not(And(meets(route(_p, True), route(_q, True)), meets(route(_p, True), route(_q, False))))
_way2 = Not(meets(route(_p, _way), route(_q, True)))
_spare, _spare2 = _amount(X, _p, Not(_way)), _amount(X, _q, Not(_way2))
_most = If(_spare <= _spare2, _spare, _spare2)
_next = _moved(X, _p, _way, _q, _way2, _most)
_round = define("one_round", [X], If(pairwise_crossing(fractional(X)), X, _next))
after_rounds = recursion("after_rounds", [X], X, lambda solution: _round(solution))

_progress = lemma(
    "one-round",
    "While two fractional demands are parallel, re-routing leaves fewer that are fractional.",
    given=[is_solution(X), Not(pairwise_crossing(fractional(X)))],
    then=And(
        is_solution(_next),
        lp_value(_next) <= lp_value(X),
        size(fractional(_next)) <= size(fractional(X)) - 1,
    ),
    by=[
        (_found.for_all(p, q), pairwise_crossing, crossing_routes_meet(p=_p, q=_q)),
        _rerouting(p=_p, q=_q, sign=_way, sign2=_way2, x=_most),
        at_most(
            [ones(fractional(_next)), only(If(_spare <= _spare2, _p, _q), 1)], [ones(fractional(X))]
        ),
        one_term(p=If(_spare <= _spare2, _p, _q), x=1),
    ],
)
_member = lemma(
    "not-empty",
    "A set with a member has size at least 1.",
    given=[C[p]],
    then=size(C) >= 1,
    by=[at_most([only(p, 1)], [ones(C)]), one_term(x=1)],
)
_final = after_rounds(X, k)
_rounds = induction(
    "rounds",
    "No round raises the LP value. Each makes a demand integral, until the rest pairwise cross.",
    given=[is_solution(X)],
    then=And(
        is_solution(_final),
        lp_value(_final) <= lp_value(X),
        Implies(
            Not(pairwise_crossing(fractional(_final))),
            size(fractional(_final)) <= size(fractional(X)) - k,
        ),
    ),
    by=[after_rounds, _round, _progress(X=_final)],
)
_crossing = lemma(
    "crossing-clique",
    "Pairwise crossing demands are a clique of every routing.",
    given=[pairwise_crossing(C)],
    then=And(clique(T, C), weight(C) <= clique_weight(T)),
    by=[no_heavier(R=T), clique, pairwise_crossing, CLOSED_FORMS],
    false=[FalseVariant("for any demands", given=[])],
)
_rounded_clique = heaviest(rounded(X))
_rounding = lemma(
    "rounding",
    "Rounding gives a clique weight of at most the LP value plus half the fractional weight.",
    given=[is_solution(X)],
    then=2 * clique_weight(rounded(X)) <= 2 * lp_value(X) + weight(fractional(X)),
    by=[
        (attained(R=rounded(X)), _is_maximum(R=rounded(X), C=_rounded_clique), is_solution),
        at_most(
            [weights(_rounded_clique)] * 2,
            [_amounts(X, rounded(X), _rounded_clique)] * 2 + [weights(fractional(X))],
        ),
    ],
    false=[
        FalseVariant(
            "with 0.49 for a half",
            then=100 * (clique_weight(rounded(X)) - lp_value(X)) <= 49 * weight(fractional(X)),
        )
    ],
)
_enough = k >= size(fractional(X))
lemma(
    "three-halves-approximation",
    "Take an LP solution whose value is at most that of routing T; an LP optimum is one, for every"
    " T. Re-route once for each fractional demand, and round. The clique weight is then at most 3/2"
    " of T's.",
    given=[is_solution(X), lp_value(X) <= lp_value(as_solution(T)), k >= 0, _enough],
    then=2 * clique_weight(rounded(_final)) <= 3 * clique_weight(T),
    by=[
        (_relaxation, _rounds, _rounding(X=_final), _crossing(C=fractional(_final))),
        (_member(C=fractional(_final)).for_all(p), pairwise_crossing),
    ],
    false=[
        FalseVariant(
            "with 1.49 for 3/2",
            then=100 * clique_weight(rounded(_final)) <= 149 * clique_weight(T),
            demands=3,
            nodes=2,
        ),
        FalseVariant("without re-routing", without=_enough),
    ],
)
