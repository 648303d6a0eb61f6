"""Theorem 4.1: the shortest routing is within twice the optimum."""

import z3
from z3 import And, If, Implies, Not, Or

from proofs.kernel import FalseVariant, Term, define, every, lemma, maximum, table
from proofs.kernel.logic import n
from proofs.ring import (
    CLOSED_FORMS,
    C,
    R,
    T,
    before,
    end,
    holds,
    length,
    link,
    meets,
    on_ring,
    p,
    path,
    q,
    route,
    start,
    taken,
)
from proofs.sums import at_most, one_term, ones, only, size, weight, weights
from proofs.theorems.cliques import (
    attained,
    clique,
    clique_weight,
    heaviest,
    link_bound,
    through,
)

shortest = define(
    "shortest", [R], every(lambda d: length(taken(R, d)) <= length(route(d, Not(R[d]))))
)
opposite = define("opposite", [link], If(link + n / 2 <= n, link + n / 2, link + n / 2 - n))
_sharing = table("sharing", [R, C, link], lambda d: And(C[d], holds(taken(R, d), link)))
_route_count = define("route_count", [R, C, link], size(_sharing(R, C, link)))


def _end_links(demand: Term) -> tuple[Term, Term]:
    """The first link and the last of the demand's route."""
    return start(taken(R, demand)), before(end(taken(R, demand)))


def _busier_end_link(demand: Term) -> Term:
    first, last = _end_links(demand)
    return If(_route_count(R, C, first) >= _route_count(R, C, last), first, last)


# A link that is in the most routes of C passes this test, so the algorithm's choice is covered.
_busiest = define(
    "busiest",
    [R, C, link],
    And(
        on_ring(link),
        every(lambda d: _route_count(R, C, _busier_end_link(d)) <= _route_count(R, C, link)),
    ),
)
_, (_busy,), _none_busier = maximum(
    "most_routes",
    [R, C],
    over=[p],
    where=z3.BoolVal(True),
    score=_route_count(R, C, _busier_end_link(p)),
)
_misses_both = Not(Or(holds(taken(R, p), link), holds(taken(R, p), opposite(link))))
_first, _last = _end_links(p)
_nearest = If(holds(path(link, opposite(link)), _first), _first, _last)

_on_the_way = lemma(
    "on-the-way",
    "If a shortest route misses a link and its opposite, every shortest route that meets it and"
    " holds the link also holds its end link nearest to that link.",
    given=[shortest(R), on_ring(link), _misses_both],
    then=And(
        holds(taken(R, p), _nearest),
        Implies(
            And(meets(taken(R, p), taken(R, q)), holds(taken(R, q), link)),
            holds(taken(R, q), _nearest),
        ),
    ),
    by=[shortest, opposite, CLOSED_FORMS],
)
_one_of_two = lemma(
    "one-of-two",
    "In a clique of shortest routes, every route holds the busiest link or its opposite.",
    given=[shortest(R), clique(R, C), _busiest(R, C, link), C[p]],
    then=Not(_misses_both),
    by=[
        _on_the_way.for_all(q),
        at_most([ones(_sharing(R, C, link)), only(p, 1)], [ones(_sharing(R, C, _nearest))]),
        one_term(x=1),
        (clique, _busiest, _route_count),
    ],
)
_separated = lemma(
    "separated",
    "If a demand's shortest route holds a link or its opposite, so does its other route.",
    given=[shortest(R), on_ring(link), Not(_misses_both)],
    then=Or(holds(taken(T, p), link), holds(taken(T, p), opposite(link))),
    by=[shortest, opposite, CLOSED_FORMS],
)
_two_links = lemma(
    "two-links",
    "In any routing, the busiest link of a clique of shortest routes and the opposite link"
    " together carry that clique's weight.",
    given=[shortest(R), clique(R, C), _busiest(R, C, link)],
    then=weight(C) <= weight(through(T, link)) + weight(through(T, opposite(link))),
    by=[
        _one_of_two.for_all(p),
        _separated.for_all(p),
        at_most([weights(C)], [weights(through(T, link)), weights(through(T, opposite(link)))]),
        _busiest,
    ],
)
_chosen = _busier_end_link(_busy(R, C))
_exists = lemma(
    "busiest-link",
    "There is a busiest link, and its opposite is a link too.",
    then=And(_busiest(R, C, _chosen), on_ring(_chosen), on_ring(opposite(_chosen))),
    by=[_none_busier.for_all(p), _busiest, opposite, route],
)
_halved = lemma(
    "half-a-clique",
    "Every routing has at least half the weight of any clique of shortest routes.",
    given=[shortest(R), clique(R, C)],
    then=weight(C) <= 2 * clique_weight(T),
    by=[
        _exists,
        _two_links(link=_chosen),
        link_bound(R=T, link=_chosen),
        link_bound(R=T, link=opposite(_chosen)),
    ],
)
lemma(
    "two-approximation",
    "A routing by shortest routes has at most twice the clique weight of any routing.",
    given=[shortest(R)],
    then=clique_weight(R) <= 2 * clique_weight(T),
    by=[attained, _halved(C=heaviest(R))],
    false=[
        FalseVariant("with 1.99 for 2", then=100 * clique_weight(R) <= 199 * clique_weight(T)),
        FalseVariant("for any routing", given=[], demands=3),
    ],
)
