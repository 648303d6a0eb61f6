"""Cliques, and the clique weight of a routing."""

import z3
from z3 import And, Implies

from proofs.kernel import FalseVariant, define, every, lemma, maximum, table
from proofs.ring import CLOSED_FORMS, C, D, R, holds, link, meets, on_ring, taken
from proofs.sums import at_most, weight, weights

EMPTY = table("empty", [C], lambda _: z3.BoolVal(False))(C)

clique = define(
    "clique",
    [R, C],
    every(lambda a, b: Implies(And(C[a], C[b]), meets(taken(R, a), taken(R, b)))),
)
clique_weight, (heaviest,), _highest = maximum(
    "clique_weight", [R], over=[C], where=clique(R, C), score=weight(C)
)
through = table("through", [R, link], lambda d: holds(taken(R, d), link))

no_heavier = lemma(
    "no-heavier",
    "No clique is heavier than the clique weight.",
    given=[clique(R, C)],
    then=weight(C) <= clique_weight(R),
    by=[_highest],
    false=[
        FalseVariant(
            "if the load bounded it",
            then=z3.Or([weight(C) <= weight(through(R, at)) for at in (1, 2, 3)]),
            demands=3,
            nodes=3,
        )
    ],
)
attained = lemma(
    "attained",
    "Some clique has the clique weight.",
    then=And(clique(R, heaviest(R)), weight(heaviest(R)) == clique_weight(R)),
    by=[_highest(C=EMPTY), clique],
)
subset_is_lighter = lemma(
    "subset-is-lighter",
    "A subset is no heavier.",
    given=[every(lambda d: Implies(C[d], D[d]))],
    then=weight(C) <= weight(D),
    by=[at_most([weights(C)], [weights(D)])],
)
link_bound = lemma(
    "link-bound",
    "The routes through a link form a clique, so the clique weight is at least the load.",
    given=[on_ring(link)],
    then=weight(through(R, link)) <= clique_weight(R),
    by=[no_heavier(C=through(R, link)), clique, CLOSED_FORMS],
)
