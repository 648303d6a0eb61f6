"""Theorem 3.1: the reduction from Partition.

The two heavy demands, which the paper calls poles, are p and q. Every other demand stands for
an item of Partition, and joins a node to the opposite one.
Items may be multiples, so the variant on six nodes is covered too.
"""

import z3
from z3 import And, Implies, Or, Store

from proofs.kernel import FalseVariant, Term, every, lemma, some, table
from proofs.kernel.logic import SET, high, low, n, w
from proofs.ring import CLOSED_FORMS, C, R, disjoint, p, q, sign
from proofs.sums import equal, one_change, weight, weights
from proofs.theorems.cliques import (
    attained,
    clique,
    clique_weight,
    heaviest,
    no_heavier,
    subset_is_lighter,
)

_half = z3.Int("half")  # r + 2, for r items
_items = table("items", [p, q], lambda d: And(d != p, d != q))(p, q)
_going = table("going", [R, p, q, sign], lambda d: And(_items[d], R[d] == sign))
_sum = weight(_items)

_layout = And(
    n == 2 * _half,
    _half >= 3,
    *(low(p) == 1, high(p) == 2, low(q) == _half + 1, high(q) == _half + 2),
    every(
        lambda d: Implies(_items[d], And(low(d) >= 3, low(d) <= _half, high(d) == low(d) + _half))
    ),
)
_heavy_poles = And(w(p) == _sum, w(q) == _sum)
_reduced = [_layout, _heavy_poles]


def _part(routing: Term, way: bool) -> Term:
    return _going(routing, p, q, way)


_polar = [Store(_part(R, False), p, True), Store(_part(R, True), q, True)]


def _inside(members: Term, whole: Term) -> Term:
    return every(lambda d: Implies(members[d], whole[d]))


lemma(
    "reduction-is-disjoint",
    "If the items start at different nodes, the demands of the reduction are disjoint.",
    given=[_layout, every(lambda a, b: Implies(low(a) == low(b), a == b))],
    then=every(lambda a, b: Implies(a != b, disjoint(a, b))),
    by=[disjoint],
    demands=4,
)
_sums = lemma(
    "polar-weights",
    "Pole p with the `-` items weighs M plus those items, and likewise q with the `+` items.",
    given=_reduced,
    then=And(
        weight(_polar[0]) == _sum + weight(_part(R, False)),
        weight(_polar[1]) == _sum + weight(_part(R, True)),
        weight(_part(R, False)) + weight(_part(R, True)) == _sum,
    ),
    by=[
        one_change(f=weights(_polar[0]), g=weights(_part(R, False))),
        one_change(f=weights(_polar[1]), g=weights(_part(R, True)), p=q),
        equal([weights(_part(R, False)), weights(_part(R, True))], [weights(_items)]),
    ],
    demands=3,
)
_are_cliques = lemma(
    "polar-cliques",
    "Those two sets are cliques, however the poles are routed.",
    given=[_layout],
    then=And([clique(R, members) for members in _polar]),
    by=[clique, CLOSED_FORMS],
    demands=3,
)
_no_others = lemma(
    "only-polar-cliques",
    "With both poles routed `+`, a clique lies in one of those two sets or has no pole.",
    given=[_layout, R[p], R[q], clique(R, C)],
    then=Or([_inside(C, whole) for whole in (*_polar, _items)]),
    by=[clique, CLOSED_FORMS],
    demands=3,
)
_even = 2 * weight(_part(R, True)) == _sum
_routing_splits = lemma(
    "routing-gives-partition",
    "In a routing of clique weight at most 3M/2, the items routed `+` weigh M/2.",
    given=[*_reduced, 2 * clique_weight(R) <= 3 * _sum],
    then=_even,
    by=[_sums, _are_cliques, [no_heavier(C=members) for members in _polar]],
    demands=4,
)
_split_routes = lemma(
    "partition-gives-routing",
    "Routing the poles and items of weight M/2 by `+` gives the clique weight 3M/2.",
    given=[*_reduced, R[p], R[q], _even],
    then=2 * clique_weight(R) == 3 * _sum,
    by=[
        (_sums, _are_cliques, no_heavier(C=_polar[0]), attained, _no_others(C=heaviest(R))),
        [subset_is_lighter(C=heaviest(R), D=whole) for whole in (*_polar, _items)],
    ],
    demands=4,
)
_with_poles = Store(Store(C, p, True), q, True)
_has_partition = some(lambda a: And(_inside(a, _items), 2 * weight(a) == _sum), SET)
_has_routing = some(lambda a: 2 * clique_weight(a) <= 3 * _sum, SET)
_if = lemma(
    "partition-if",
    "A routing of clique weight at most 3M/2 shows that the items have a partition.",
    given=[*_reduced, 2 * clique_weight(R) <= 3 * _sum],
    then=_has_partition,
    by=[_routing_splits],
    demands=4,
)
_only_if = lemma(
    "partition-only-if",
    "A partition of the items shows that a routing has clique weight at most 3M/2.",
    given=[*_reduced, _inside(C, _items), 2 * weight(C) == _sum],
    then=_has_routing,
    by=[_split_routes(R=_with_poles), equal([weights(C)], [weights(_part(_with_poles, True))])],
    demands=4,
)
lemma(
    "partition-reduction",
    "Items of total weight M split evenly exactly when the reduced instance has a routing of"
    " clique weight at most 3M/2.",
    given=_reduced,
    then=_has_partition == _has_routing,
    by=[_if.for_all(R), _only_if.for_all(C)],
    false=[FalseVariant("with poles of any weight", without=_heavy_poles, demands=3)],
    demands=4,
)
