"""Proposition 5.2, corrected: c+ and c- are clique numbers, and not counts of demands."""

from z3 import And, Implies, Not, Store

from proofs.kernel import FalseVariant, Term, every, lemma, maximum, some, table
from proofs.kernel.logic import SET, w
from proofs.ring import CLOSED_FORMS, C, R, T, contains, p, route, sign, taken
from proofs.sums import one_change, size, weight, weights
from proofs.theorems.cliques import EMPTY, attained, clique, clique_weight, heaviest, no_heavier
from proofs.theorems.collisions import collision_free, uncrossed, uncrossing
from proofs.theorems.critical import in_parallel_set, parallel_routing

_side = table(
    "side",
    [p, sign],
    lambda d: And(d != p, contains(route(p, sign), taken(parallel_routing(p), d))),
)


def _side_clique(members: Term, way: Term) -> Term:
    return And(
        clique(parallel_routing(p), members), every(lambda d: Implies(members[d], _side(p, way)[d]))
    )


_number, (_largest,), _highest = maximum(
    "side_clique", [p, sign], over=[C], where=_side_clique(C, sign), score=weight(C)
)
_unit_weights = every(lambda d: w(d) == 1)
_all_parallel = every(lambda d: Implies(d != p, in_parallel_set(p, d)))
_by_minus = Store(parallel_routing(p), p, False)
_plus_side = _largest(p, True)
_rest = Store(C, p, False)

_is_clique = lemma(
    "side-clique",
    "c+ is the weight of a clique of S^p on the `+` side of p.",
    then=And(_side_clique(_plus_side, True), weight(_plus_side) == _number(p, True)),
    by=[_highest(sign=True, C=EMPTY), clique],
)
_forced = lemma(
    "plus-forces-its-side",
    "A collision-free routing with p+ has a clique of p plus any clique of S^p on that side.",
    given=[_all_parallel, collision_free(R), R[p], _side_clique(C, True)],
    then=And(Not(C[p]), clique(R, Store(C, p, True))),
    by=[collision_free, clique, CLOSED_FORMS],
)
_plus_costs = lemma(
    "plus-costs",
    "A collision-free routing with p+ weighs at least c+ + 1.",
    given=[_unit_weights, _all_parallel, collision_free(R), R[p]],
    then=clique_weight(R) >= _number(p, True) + 1,
    by=[
        (_is_clique, _forced(C=_plus_side), no_heavier(C=Store(_plus_side, p, True))),
        one_change(f=weights(_plus_side), g=weights(Store(_plus_side, p, True))),
    ],
)
_one_side = lemma(
    "one-side",
    "A clique of S^p with p- lies on one side of p.",
    given=[_all_parallel, clique(_by_minus, C)],
    then=Implies(Not(_side_clique(_rest, False)), And(Not(C[p]), _side_clique(_rest, True))),
    by=[clique, CLOSED_FORMS],
)
_heaviest = heaviest(_by_minus)
_minus_costs = lemma(
    "minus-costs",
    "S^p with p- weighs at most the larger of c+ and c- + 1.",
    given=[_unit_weights, _all_parallel],
    then=Implies(
        clique_weight(_by_minus) > _number(p, True),
        clique_weight(_by_minus) <= _number(p, False) + 1,
    ),
    by=[
        (attained(R=_by_minus), _one_side(C=_heaviest)),
        [_highest(sign=way, C=_rest)(C=_heaviest) for way in (True, False)],
        one_change(f=weights(C), g=weights(_rest))(C=_heaviest),
    ],
)
_minus_is_free = lemma(
    "minus-is-collision-free",
    "S^p with p- has no collision.",
    given=[_all_parallel],
    then=collision_free(_by_minus),
    by=[collision_free, CLOSED_FORMS],
)
lemma(
    "parallel-proposition",
    "Let the weights be 1, every other demand be in D(p), and c+ >= c- for the clique numbers of"
    " S^p on p's two sides. Then some collision-free routing with p- is optimal.",
    given=[_unit_weights, _all_parallel, _number(p, True) >= _number(p, False)],
    then=some(
        lambda a: And(collision_free(a), Not(a[p]), clique_weight(a) <= clique_weight(T)), SET
    ),
    by=[uncrossing, _plus_costs(R=uncrossed(T)), _minus_costs, _minus_is_free],
    false=[
        FalseVariant(
            "as printed, where c+ and c- count demands",
            given=[_unit_weights, _all_parallel, size(_side(p, True)) >= size(_side(p, False))],
            demands=5,
            nodes=5,
        )
    ],
)
