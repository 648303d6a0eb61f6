"""Theorem 5.1: with equal weights, some optimal routing has no collision."""

import z3
from z3 import And, If, Implies, Not, Store

from proofs.kernel import FalseVariant, Term, define, every, lemma, maximum, some, table
from proofs.kernel.logic import SET, w
from proofs.ring import CLOSED_FORMS, C, R, T, collides, length, o, p, q, taken
from proofs.sums import at_most, one_term, only, total, two_changes, weights
from proofs.theorems.cliques import attained, clique, clique_weight, heaviest, no_heavier

equal_weights = every(lambda a, b: w(a) == w(b))


def collide(routing: Term, first: Term, second: Term) -> Term:
    """Whether the two demands collide in the routing."""
    return collides(taken(routing, first), taken(routing, second))


collision_free = define("collision_free", [R], every(lambda a, b: Not(collide(R, a, b))))
_partners = table("partners", [R, p], lambda d: If(collide(R, p, d), 1.0, 0.0))
_counts = table("collisions", [R], lambda d: total(_partners(R, d)))
"""Its total counts each collision twice, once from each side."""

_flipped = Store(Store(R, p, Not(R[p])), q, Not(R[q]))
_swapped = Store(Store(C, p, C[q]), q, C[p])


def _total_length(first: Term, second: Term) -> Term:
    return length(taken(R, first)) + length(taken(R, second))


_longest = every(lambda a, b: Implies(collide(R, a, b), _total_length(a, b) <= _total_length(p, q)))

_swap = lemma(
    "swap",
    "After a collision is flipped, a clique with the two demands exchanged was a clique before.",
    given=[collide(R, p, q), clique(_flipped, C)],
    then=And(p != q, clique(R, _swapped)),
    by=[clique, CLOSED_FORMS],
)
_same_weight = w(p) == w(q)
_flip_clique = lemma(
    "flip-clique",
    "After a collision of equal weights is flipped, no clique is heavier than the old maximum.",
    given=[collide(R, p, q), _same_weight, clique(_flipped, C)],
    then=total(weights(C)) <= clique_weight(R),
    by=[_swap, two_changes(f=weights(C), g=weights(_swapped)), no_heavier(C=_swapped)],
)
_no_heavier = lemma(
    "flip-raises-no-clique",
    "Flipping two colliding demands of equal weight does not raise the clique weight.",
    given=[collide(R, p, q), _same_weight],
    then=clique_weight(_flipped) <= clique_weight(R),
    by=[attained(R=_flipped), _flip_clique(C=heaviest(_flipped))],
    false=[FalseVariant("for unequal weights", without=_same_weight, demands=3)],
)
_no_new_collision = lemma(
    "flip-clears",
    "Once the longest collision is flipped, its two demands collide with nothing.",
    given=[collide(R, p, q), _longest],
    then=Not(z3.Or([collide(_flipped, *pair) for pair in ((p, o), (o, p), (q, o), (o, q))])),
    by=CLOSED_FORMS,
    false=[FalseVariant("for any collision", without=_longest, demands=3)],
)
_lost = If(o == p, 1.0, 0.0)
_fewer_partners = lemma(
    "flip-partners",
    "That flip gives no demand more collisions, and one of the pair fewer.",
    given=[collide(R, p, q), _longest],
    then=total(_partners(_flipped, o)) + _lost <= total(_partners(R, o)),
    by=[
        _no_new_collision.for_all(o),
        at_most([_partners(_flipped, o), only(q, _lost)], [_partners(R, o)]),
        one_term(p=q, x=_lost),
    ],
)
_fewer = lemma(
    "flip-lowers-collisions",
    "Flipping the longest collision lowers the number of collisions.",
    given=[collide(R, p, q), _longest],
    then=total(_counts(_flipped)) < total(_counts(R)),
    by=[
        _fewer_partners.for_all(o),
        at_most([_counts(_flipped), only(p, 1)], [_counts(R)]),
        one_term(x=1),
    ],
)

_, _pair, _is_longest = maximum(
    "longest_collision", [R], over=[p, q], where=collide(R, p, q), score=_total_length(p, q)
)
_, (uncrossed,), _fewest = maximum(
    "fewest_collisions",
    [T],
    over=[R],
    where=clique_weight(R) <= clique_weight(T),
    score=-total(_counts(R)),
)
_at_longest = {"p": _pair[0](R), "q": _pair[1](R)}
_improved = z3.substitute(_flipped, (p, _at_longest["p"]), (q, _at_longest["q"]))
_improvable = lemma(
    "improvable",
    "With equal weights, a routing with collisions has one that is no heavier and has fewer.",
    given=[equal_weights, Not(collision_free(R))],
    then=And(
        clique_weight(_improved) <= clique_weight(R),
        total(_counts(_improved)) < total(_counts(R)),
    ),
    by=[
        (_is_longest.for_all(p, q), collision_free),
        (_no_heavier(**_at_longest), _fewer(**_at_longest)),
    ],
)
uncrossing = lemma(
    "fewest-collisions",
    "With equal weights, of the routings no heavier than a given one, that with the fewest"
    " collisions has none.",
    given=[equal_weights],
    then=And(collision_free(uncrossed(T)), clique_weight(uncrossed(T)) <= clique_weight(T)),
    by=[_fewest(R=T), _fewest(R=_improved)(R=uncrossed(T)), _improvable(R=uncrossed(T))],
)
lemma(
    "collision-theorem",
    "With equal weights, for any routing, an optimal one included, there is a routing without"
    " collisions that is no heavier.",
    given=[equal_weights],
    then=some(lambda a: And(collision_free(a), clique_weight(a) <= clique_weight(T)), SET),
    by=[uncrossing],
    false=[FalseVariant("with weights", without=equal_weights, demands=4, nodes=8)],
)
