"""The three main theorems on small rings, each in one query, as a check on the general proofs.

Nothing here cites a lemma or a closed form: a route is its set of links, and the cliques are
listed. Multiples add up, so one variable per route covers any number of demands and all weights.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations, product

import z3
from z3 import And, If, Not, Or

from proofs.kernel import FalseVariant, Term, lemma
from proofs.kernel.logic import n

Links = frozenset[int]

limit = z3.Real("limit")


@cache
def demands(size: int) -> dict[str, tuple[Links, Links]]:
    """The routes `+` and `-` of each pair of nodes."""
    ring = frozenset(range(1, size + 1))
    spans = {f"{a}_{b}": frozenset(range(a, b)) for a, b in combinations(sorted(ring), 2)}
    return {ends: (span, ring - span) for ends, span in spans.items()}


@cache
def cliques(size: int) -> list[list[Links]]:
    """The maximal cliques of the graph of all routes, by Bron and Kerbosch's search."""

    def grow(
        clique: list[Links], free: list[Links], excluded: list[Links]
    ) -> Iterator[list[Links]]:
        if not free and not excluded:
            yield clique
            return
        pivot = max(free + excluded, key=len)
        for route in [other for other in free if other == pivot or not other & pivot]:
            free = [other for other in free if other != route]
            meeting = ([other for other in part if other & route] for part in (free, excluded))
            yield from grow([*clique, route], *meeting)
            excluded = [*excluded, route]

    return list(grow([], [route for pair in demands(size).values() for route in pair], []))


def _amounts(size: int, name: str) -> dict[Links, Term]:
    return {
        route: z3.Real(f"{name}_{ends}_{way}")
        for ends, pair in demands(size).items()
        for way, route in zip(("plus", "minus"), pair, strict=True)
    }


def _same_demands(size: int, one: Mapping[Links, Term], two: Mapping[Links, Term]) -> Term:
    totals = [one[a] + one[b] == two[a] + two[b] for a, b in demands(size).values()]
    return And(*totals, *(amount >= 0 for amount in (*one.values(), *two.values())))


def _within(size: int, amounts: Mapping[Links, Term], bound: Term) -> Term:
    return And([z3.Sum([amounts[route] for route in clique]) <= bound for clique in cliques(size)])


def _two_approximation(size: int) -> None:
    shortest, other = _amounts(size, "shortest"), _amounts(size, "other")
    tighter = FalseVariant("with 1.99 for 2", then=_within(size, shortest, limit * 199 / 100))
    lemma(
        f"direct-two-approximation-{size}",
        "A routing by shortest routes has at most twice the clique weight of any routing.",
        given=[
            n == size,
            _same_demands(size, shortest, other),
            And(
                True, *(amount == 0 for route, amount in shortest.items() if 2 * len(route) > size)
            ),
            _within(size, other, limit),
        ],
        then=_within(size, shortest, 2 * limit),
        false=[tighter] if size == 2 else [],
        scope=f"n = {size}, all demands and weights",
    )


def _three_halves(size: int) -> None:
    # `whole` and `other` route the demands that the LP does not split; `part` the rest.
    whole, part, other = (_amounts(size, name) for name in ("whole", "part", "other"))
    pairs = demands(size)
    rounded, theirs, split = {}, {}, {}
    for ends, (plus, minus) in pairs.items():
        weight = part[plus] + part[minus]
        split[ends] = weight > 0
        up, way = part[plus] >= part[minus], z3.Bool(f"other_{ends}")
        for route, ours, others in ((plus, up, way), (minus, Not(up), Not(way))):
            rounded[route] = whole[route] + If(ours, weight, 0)
            theirs[route] = other[route] + If(others, weight, 0)
    parallel = [
        (a, b)
        for a, b in combinations(pairs, 2)
        if not all(one & two for one, two in product(pairs[a], pairs[b]))
    ]
    tighter = FalseVariant("with 1.49 for 3/2", then=_within(size, rounded, limit * 149 / 100))
    lemma(
        f"direct-three-halves-{size}",
        "If an LP solution splits only pairwise crossing demands, and its value is at most some"
        " routing's clique weight, then rounding it gives at most 3/2 of that weight.",
        given=[
            n == size,
            _same_demands(size, whole, other),
            And([amount >= 0 for amount in part.values()]),
            And(True, *(Not(And(split[a], split[b])) for a, b in parallel)),
            _within(size, {route: whole[route] + part[route] for route in whole}, limit),
            _within(size, theirs, limit),
        ],
        then=_within(size, rounded, limit * 3 / 2),
        false=[tighter] if size == 2 else [],
        scope=f"n = {size}, all demands and weights",
    )


def _collision_theorem(size: int) -> None:
    pairs = demands(size)
    present = {route: z3.Bool(f"has_{ends}") for ends, pair in pairs.items() for route in pair}
    other = {}
    for ends, (plus, minus) in pairs.items():
        way = z3.Bool(f"other_{ends}")
        other[plus], other[minus] = (If(And(present[plus], w), 1.0, 0.0) for w in (way, Not(way)))
    count = {route: If(there, 1.0, 0.0) for route, there in present.items()}
    no_collision = {
        (a, b): Not(And(present[a], present[b]))
        for a, b in product(present, repeat=2)
        if a & b and len(a | b) == size
    }

    @cache
    def light(routes: tuple[Links, ...], slack: int) -> Term:
        return z3.Sum([z3.RealVal(slack), *(count[route] for route in routes)]) <= limit

    def matched(slack: int) -> Term:
        options = []
        for routing in product(*pairs.values()):
            free = [no_collision[pair] for pair in combinations(routing, 2) if pair in no_collision]
            parts = [
                tuple(route for route in routing if route in clique) for clique in cliques(size)
            ]
            options.append(And(free + [light(routes, slack) for routes in parts]))
        return Or(options)

    lemma(
        f"direct-collision-theorem-{size}",
        "For every set of distinct demands of weight 1, each routing has a collision-free one"
        " that is no heavier.",
        given=[n == size, _within(size, other, limit)],
        then=matched(0),
        false=[FalseVariant("if it must be strictly lighter", then=matched(1))]
        if size == 3
        else [],
        scope=f"n = {size}, distinct demands",
    )


for _size in range(2, 9):
    _two_approximation(_size)
for _size in range(2, 6):
    _three_halves(_size)
for _size in range(2, 6):
    _collision_theorem(_size)
