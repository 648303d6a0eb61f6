"""The rule for extreme demands, with any weights."""

from z3 import And, If, Implies, Not

from proofs.kernel import FalseVariant, Term, every, lemma, table
from proofs.kernel.logic import high, low
from proofs.ring import CLOSED_FORMS, C, D, R, T, meets, multiples, p, q, route, sign, sign2, visits
from proofs.theorems.cliques import attained, clique, clique_weight, heaviest, no_heavier


def _encloses(path: Term, demand: Term) -> Term:
    return And(visits(path, low(demand)), visits(path, high(demand)))


def _extreme(demand: Term, way: Term) -> Term:
    return every(lambda d: Implies(d != demand, Not(_encloses(route(demand, way), d))))


_fixed = table("fixed", [R, D, T], lambda d: If(D[d], T[d], R[d]))(R, D, T)
"""The routing R, with the demands in D routed as in T."""
_all_extreme = every(lambda e: Implies(D[e], _extreme(e, T[e])))

_universal = lemma(
    "universal-route",
    "If a route does not visit both ends of a demand, its complement meets both of that demand's"
    " routes.",
    given=[Not(_encloses(route(p, sign), q))],
    then=And(
        meets(route(p, Not(sign)), route(q, sign2)), meets(route(q, sign2), route(p, Not(sign)))
    ),
    by=CLOSED_FORMS,
)
_was_clique = lemma(
    "extreme-clique",
    "Any clique after extreme demands take their extreme routes was a clique before.",
    given=[_all_extreme, clique(_fixed, C)],
    then=clique(R, C),
    by=[_universal(sign=T[p], sign2=R[q]).for_all(p, q), clique, CLOSED_FORMS],
)
lemma(
    "extreme-rule",
    "Call a route extreme if no other demand has both ends on it. Moving any set of demands to"
    " extreme routes, all at once, does not raise the clique weight.",
    given=[_all_extreme],
    then=clique_weight(_fixed) <= clique_weight(R),
    by=[attained(R=_fixed), _was_clique(C=heaviest(_fixed)), no_heavier(C=heaviest(_fixed))],
    false=[
        FalseVariant(
            "if multiples are overlooked",
            given=[
                every(
                    lambda e, d: Implies(And(D[e], _encloses(route(e, T[e]), d)), multiples(e, d))
                )
            ],
        )
    ],
)
