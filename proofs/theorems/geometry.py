"""The closed forms agree with the definitions by sets of links."""

from collections.abc import Callable

import z3
from z3 import And, If, Implies, Not, Or

from proofs.kernel import FalseVariant, Term, induction, lemma, recursion, some
from proofs.kernel.logic import high, k, low, n
from proofs.ring import (
    CLOSED_FORMS,
    before,
    collides,
    contains,
    crosses,
    end,
    holds,
    length,
    link,
    meets,
    on_ring,
    other,
    p,
    q,
    r,
    route,
    s,
    sign,
    sign2,
    start,
    valid,
    visits,
)


def uses(path: Term, at: Term) -> Term:
    """The definition: [i, j] is the links i to j - 1, by way of link n if j < i."""
    after, before_end = at >= start(path), at < end(path)
    return If(start(path) < end(path), And(after, before_end), Or(after, before_end))


def _some_link(test: Callable[[Term], Term]) -> Term:
    return some(lambda at: And(on_ring(at), test(at)), z3.IntSort())


def _is_node_of(path: Term, node: Term) -> Term:
    return Or(uses(path, node), uses(path, before(node)))


def _has_one_end(path: Term, demand: Term) -> Term:
    return _is_node_of(path, low(demand)) != _is_node_of(path, high(demand))


_share_a_link = _some_link(lambda at: And(uses(r, at), uses(s, at)))
_cover_the_ring = Not(_some_link(lambda at: Not(Or(uses(r, at), uses(s, at)))))

lemma(
    "routes",
    "A demand's two routes are each other's complement, and `-` is the one with link n.",
    then=And(
        valid(route(p, sign)),
        other(route(p, sign)) == route(p, Not(sign)),
        uses(route(p, sign), n) == Not(sign),
        Implies(on_ring(link), uses(route(p, True), link) != uses(route(p, False), link)),
    ),
    by=CLOSED_FORMS,
)
lemma(
    "holding",
    "A route holds the links from its start to its end, and visits the nodes that they join.",
    given=[valid(r), on_ring(link)],
    then=And(holds(r, link) == uses(r, link), visits(r, link) == _is_node_of(r, link)),
    by=CLOSED_FORMS,
    false=[
        FalseVariant(
            "if a route held the link after its end", then=visits(r, link) == uses(r, link)
        )
    ],
)

_counted = recursion("counted", [r], z3.IntVal(0), lambda so_far: so_far + If(uses(r, k + 1), 1, 0))
_from_start, _from_end = (If(k >= at(r), k + 1 - at(r), 0) for at in (start, end))
_counting = induction(
    "links-so-far",
    "The number of a route's links among the first k has a closed form.",
    given=[valid(r)],
    then=_counted(r, k) == _from_start - _from_end + If(start(r) < end(r), 0, k),
    by=[_counted, valid],
)
lemma(
    "length",
    "A route's length is the number of its links.",
    given=[valid(r)],
    then=length(r) == _counted(r, n),
    by=[_counting(k=n), CLOSED_FORMS],
    false=[FalseVariant("for the number of its nodes", then=length(r) == _counted(r, n) + 1)],
)
lemma(
    "meeting",
    "Two routes meet exactly when they share a link.",
    given=[valid(r), valid(s)],
    then=meets(r, s) == _share_a_link,
    by=CLOSED_FORMS,
    false=[
        FalseVariant("if a shared node were enough", then=Implies(end(r) == start(s), meets(r, s)))
    ],
)
lemma(
    "containment",
    "A route contains another exactly when it has all the other's links.",
    given=[valid(r), valid(s)],
    then=contains(r, s) == Not(_some_link(lambda at: And(uses(s, at), Not(uses(r, at))))),
    by=CLOSED_FORMS,
    false=[
        FalseVariant(
            "if visiting both its ends were enough",
            then=contains(r, s) == And(visits(r, start(s)), visits(r, end(s))),
        )
    ],
)
lemma(
    "crossing",
    "Two demands cross exactly when each route of one visits exactly one end of the other.",
    then=crosses(p, q) == And(_has_one_end(route(q, True), p), _has_one_end(route(q, False), p)),
    by=CLOSED_FORMS,
    false=[FalseVariant("for `+` alone", then=crosses(p, q) == _has_one_end(route(q, True), p))],
)
lemma(
    "collision",
    "Two routes collide exactly when they share a link and together cover the ring.",
    given=[valid(r), valid(s)],
    then=collides(r, s) == And(_share_a_link, _cover_the_ring),
    by=CLOSED_FORMS,
    false=[FalseVariant("if covering were enough", then=collides(r, s) == _cover_the_ring)],
)
lemma(
    "colliding-is-parallel",
    "Only parallel demands collide.",
    given=[collides(route(p, sign), route(q, sign2))],
    then=Not(crosses(p, q)),
    by=CLOSED_FORMS,
)
crossing_routes_meet = lemma(
    "crossing-routes-meet",
    "Two demands cross exactly when they meet however they are routed.",
    then=crosses(p, q)
    == And([meets(route(p, a), route(q, b)) for a in (True, False) for b in (True, False)]),
    by=CLOSED_FORMS,
)
