"""Theorem 5.3: critical demands, and the parameter k of the FPT algorithm."""

import z3
from z3 import And, Implies, Not, Or

from proofs.kernel import FalseVariant, Term, define, every, lemma, maximum, some, table
from proofs.kernel.logic import SET
from proofs.ring import (
    CLOSED_FORMS,
    R,
    T,
    contains,
    crosses,
    length,
    meets,
    multiples,
    p,
    q,
    route,
    taken,
)
from proofs.sums import at_most, one_term, ones, only, size
from proofs.theorems.cliques import clique_weight
from proofs.theorems.collisions import collision_free, equal_weights, uncrossed, uncrossing


def in_parallel_set(centre: Term, demand: Term) -> Term:
    """Whether `demand` is in D(centre): parallel to it, and not its multiple."""
    return And(Not(crosses(centre, demand)), Not(multiples(centre, demand)))


def _within_a_side(path: Term) -> Term:
    return Or(contains(route(p, True), path), contains(route(p, False), path))


parallel_routing = table("parallel_routing", [p], lambda d: _within_a_side(route(d, True)))
"""The routing S^p."""
critical = define(
    "critical",
    [R, p],
    every(lambda d: Implies(in_parallel_set(p, d), R[d] == parallel_routing(p)[d])),
)

lemma(
    "parallel-routing",
    "A demand in D(p) has exactly one route within a route of p, so S^p is well defined.",
    given=[in_parallel_set(p, q)],
    then=_within_a_side(route(q, True)) != _within_a_side(route(q, False)),
    by=CLOSED_FORMS,
)
_longest = every(lambda d: length(taken(R, d)) <= length(taken(R, p)))
_free = collision_free(R)
_is_critical = lemma(
    "longest-is-critical",
    "The demand with the longest route of a collision-free routing is critical.",
    given=[_free, _longest],
    then=critical(R, p),
    by=[critical, collision_free, CLOSED_FORMS],
    false=[
        FalseVariant("for any route", without=_longest),
        FalseVariant("with collisions", without=_free),
    ],
)
_, (_longest_demand,), _none_longer = maximum(
    "longest_route", [R], over=[p], where=z3.BoolVal(True), score=length(taken(R, p))
)
_best = uncrossed(T)
lemma(
    "critical-suffices",
    "With equal weights, for any routing there is one no heavier that has a critical demand.",
    given=[equal_weights],
    then=some(
        lambda a: And(some(lambda d: critical(a, d)), clique_weight(a) <= clique_weight(T)), SET
    ),
    by=[
        uncrossing,
        _none_longer(R=_best).for_all(p),
        _is_critical(R=_best, p=_longest_demand(_best)),
    ],
    false=[FalseVariant("with weights", without=equal_weights, demands=4, nodes=8)],
)

_outside = table("outside", [p], lambda d: Not(in_parallel_set(p, d)))
_adjacent = table("adjacent", [R, p], lambda d: And(d != p, meets(taken(R, p), taken(R, d))))
_no_multiples = every(lambda a, b: Implies(multiples(a, b), a == b))
_degree = lemma(
    "degree",
    "Without multiples, the demands outside D(p) are at most p's degree plus 1, in any routing.",
    given=[_no_multiples],
    then=size(_outside(p)) <= size(_adjacent(R, p)) + 1,
    by=[
        at_most([ones(_outside(p))], [ones(_adjacent(R, p)), only(p, 1)]),
        one_term(x=1),
        CLOSED_FORMS,
    ],
)
_max_degree, _of_max_degree, _highest = maximum(
    "max_degree", [R], over=[p], where=z3.BoolVal(True), score=size(_adjacent(R, p))
)
lemma(
    "parameter",
    "Without multiples, k is at most the maximum degree of any routing plus 1.",
    given=[_no_multiples],
    then=every(lambda d: size(_outside(d)) <= _max_degree(R) + 1),
    by=[_degree.for_all(p), _highest.for_all(p)],
    false=[
        FalseVariant(
            "as printed, without the 1",
            then=every(lambda d: size(_outside(d)) <= _max_degree(R)),
        ),
        FalseVariant("with multiples", without=_no_multiples),
    ],
)
