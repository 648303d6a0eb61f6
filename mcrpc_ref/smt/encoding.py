"""Formulas about routings and cliques, as SMT-LIB 2 text. Z3 and the exported files share them.

Weights are whole numbers of the instance's unit, so nothing is ever rounded.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import chain
from typing import Literal

from mcrpc_ref.smt.routes import Group, GroupRow, Routes, Row, groups_in

Style = Literal["integers", "booleans", "native"]
"""How weights are summed: over integers that are 0 or 1, over Booleans, or by Z3's own
pseudo-Boolean constraints. Those are the fastest, but are not standard and take only small weights.
"""

# Z3 keeps the sums of a pseudo-Boolean constraint in 32 bits. This limit is safely below that.
NATIVE_TOTAL = 2**28


def any_of(terms: Iterable[str]) -> str:
    """Their disjunction."""
    return f"(or false false {' '.join(terms)})"  # the standard requires at least two arguments


def all_of(terms: Iterable[str]) -> str:
    """Their conjunction."""
    return f"(and true true {' '.join(terms)})"


def sum_of(terms: Iterable[str]) -> str:
    """Their sum."""
    return f"(+ 0 0 {' '.join(terms)})"


def name(route: int) -> str:
    """The route's name in the SMT-LIB text."""
    return f"{('plus', 'minus')[route % 2]}{route // 2}"


def geometry(routes: Routes, used: Iterable[int]) -> Iterator[str]:
    """Define the `used` routes as bit vectors of links, and the predicate `meet`."""
    width = len(routes.ends)
    sort = f"(_ BitVec {width})"
    yield f"(define-fun meet ((a {sort}) (b {sort})) Bool (distinct (bvand a b) (_ bv0 {width})))"
    for route in used:
        yield f"(define-fun {name(route)} () {sort} #b{routes.links[route]:0{width}b})"


def clique(routes: Routes, taken: Sequence[int]) -> Iterator[str]:
    """The demands d with `in<d>` true form a clique of the routing that takes these routes.

    Pairs that Python finds to meet get no constraint, and the solver decides the other pairs. A
    constraint wrongly left out only admits more sets, so it cannot cause a wrong `unsat`.
    """
    yield from geometry(routes, taken)
    for at, route in enumerate(taken):
        yield f"(declare-const in{at} Bool)"
        yield "\n".join(
            f"(assert (=> (and in{other // 2} in{at}) (meet {name(other)} {name(route)})))"
            for other in taken[:at]
            if not routes.meet(other, route)
        )


def _at_least(terms: dict[str, int], least: int, style: Style) -> str:
    """The Boolean terms that are true weigh `least` or more."""
    if not 0 < least <= sum(terms.values()):
        return f"(assert {'true' if least <= 0 else 'false'})"
    terms = {term: units for term, units in terms.items() if units}
    if style == "native":
        return f"(assert ((_ pbge {least} {' '.join(map(str, terms.values()))}) {' '.join(terms)}))"
    total = sum_of(f"(ite {term} {units} 0)" for term, units in terms.items())
    return f"(assert (>= {total} {least}))"


def heavier(routes: Routes, taken: Sequence[int], weight: int, style: Style = "booleans") -> str:
    """The clique weighs over `weight`."""
    terms = {f"in{route // 2}": routes.weights[route] for route in taken}
    return _at_least(terms, weight + 1, style)


def routing(
    routes: Routes, style: Style = "integers", only: Set[int] | None = None
) -> Iterator[str]:
    """Any routing that keeps the pins: `forward<d>` is 1, or true, exactly when d goes `+`.

    It routes every demand, or else `only` those.
    """
    for demand in range(routes.count) if only is None else sorted(only):
        if style == "integers":
            yield f"(declare-const forward{demand} Int) (assert (<= 0 forward{demand} 1))"
        else:
            yield f"(declare-const forward{demand} Bool)"
    for route in sorted(r for r in routes.pinned if only is None or r // 2 in only):
        yield f"(assert {f'(= {carried(route, 1)} 1)' if style == 'integers' else _takes(route)})"


def _takes(route: int) -> str:
    return ("forward{}", "(not forward{})")[route % 2].format(route // 2)


def carried(route: int, weight: int) -> str:
    """`weight` if a routing over integers takes the route, and 0 if not."""
    return ("(* {} forward{})", "(* {} (- 1 forward{}))")[route % 2].format(weight, route // 2)


def _less(routes: Routes, row: Row, weight: int) -> str:
    taken = (carried(route, routes.weights[route]) for route in dict.fromkeys(row))
    return f"(< {sum_of(taken)} {max(weight, 0)})"  # the standard has no negative numerals


def lighter(routes: Routes, row: Row, weight: int, style: Style = "integers") -> str:
    """The routes that the routing takes from `row` weigh less than `weight`."""
    if style == "integers":
        return f"(assert {_less(routes, row, weight)})"
    weights = {route: routes.weights[route] for route in row}
    # The row weighs `most` if each demand takes its heavier route, so the others must save enough.
    most, savings = 0, {}
    for demand in dict.fromkeys(route // 2 for route in row):
        light, heavy = sorted((weights.get(r, 0), r) for r in (2 * demand, 2 * demand + 1))
        most += heavy[0]
        savings[_takes(light[1])] = heavy[0] - light[0]
    return _at_least(savings, most - weight + 1, style)


def pin_violation(routes: Routes, taken: Sequence[int]) -> Iterator[str]:
    """The routing takes another route than the one that a demand is pinned to."""
    pairs = [(taken[route // 2], route) for route in sorted(routes.pinned)]
    yield from geometry(routes, sorted({route for pair in pairs for route in pair}))
    yield f"(assert {any_of(f'(distinct {name(a)} {name(b)})' for a, b in pairs)})"


def _two_of(routes: Routes, among: Sequence[int]) -> Iterator[str]:
    """Declare `p` and `q`, and define `picked`: both are among these routes."""
    yield from geometry(routes, among)
    for one in "pq":
        yield f"(declare-const {one} (_ BitVec {len(routes.ends)}))"
    choices = (any_of(f"(= {one} {name(route)})" for route in among) for one in "pq")
    yield f"(define-fun picked () Bool (and {' '.join(choices)}))"


def collision(routes: Routes, taken: Sequence[int]) -> Iterator[str]:
    """Two of the routes share a link and together cover the ring."""
    yield from _two_of(routes, taken)
    yield f"(assert (and picked (meet p q) (= (bvor p q) (bvnot (_ bv0 {len(routes.ends)})))))"


def witness_violation(routes: Routes, witness: Sequence[int], weight: int) -> Iterator[str]:
    """Two routes of the witness do not meet, or it weighs less than `weight`."""
    yield from _two_of(routes, witness)
    total = sum_of(str(routes.weights[route]) for route in witness)
    yield f"(assert (or (and picked (not (meet p q))) (< {total} {weight})))"


def two_demands(routes: Routes, used: Sequence[int]) -> Iterator[str]:
    """Declare routes `p` and `q` of two demands. `p_is_plus<d>` says that `p` is `plus<d>`."""
    yield from geometry(routes, used)
    index = max(1, routes.count).bit_length()
    for one in "pq":
        yield f"(declare-const {one} (_ BitVec {len(routes.ends)}))"
        yield f"(declare-const {one}_demand (_ BitVec {index}))"
        for route in used:
            yield (
                f"(define-fun {one}_is_{name(route)} () Bool"
                f" (and (= {one}_demand (_ bv{route // 2} {index})) (= {one} {name(route)})))"
            )
    yield "(assert (distinct p_demand q_demand))"


def _one_of(one: str, among: Iterable[int]) -> str:
    return any_of(f"{one}_is_{name(route)}" for route in among)


def _both_of(among: Sequence[int]) -> str:
    return f"(and {_one_of('p', among)} {_one_of('q', among)})"


def row_violation(
    routes: Routes, rows: Sequence[Row], group_rows: Sequence[GroupRow] = ()
) -> Iterator[str]:
    """One of the rows holds routes of two different demands that do not meet.

    A group row holds both routes of its groups' demands, but two routes of the same group need not
    meet. It is also at fault if it counts a demand twice. The groups' own rows are tested too.
    """
    groups = groups_in(group_rows)
    rows = [*rows, *(row for group in groups for row in group.rows)]
    members = {group: [2 * d + side for d in group.demands for side in (0, 1)] for group in groups}
    used = chain(*rows, *members.values(), *(row.routes for row in group_rows))
    yield from two_demands(routes, sorted(set(used)))
    faults, counted_twice = [_both_of(row) for row in rows], False
    for row in group_rows:
        parts = [members[group] for group in row.groups]
        whole = [*row.routes, *chain(*parts)]
        faults.append(f"(and {_both_of(whole)} (not {any_of(map(_both_of, parts))}))")
        counted_twice |= len(set(whole)) < len(whole)
    together = any_of(f"\n  {fault}" for fault in faults)
    yield f"(assert (or {str(counted_twice).lower()} (and (not (meet p q)) {together})))"


def group_violation(routes: Routes, groups: Sequence[Group]) -> Iterator[str]:
    """For one of the groups, some routing takes less than its bound from each of its rows."""
    yield from routing(routes, only={demand for group in groups for demand in group.demands})
    faults = (
        all_of(_less(routes, row, group.bound) for row in group.rows or [()]) for group in groups
    )
    yield f"(assert {any_of(faults)})"
