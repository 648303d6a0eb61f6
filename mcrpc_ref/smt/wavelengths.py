"""Formulas about plans, as SMT-LIB 2 text. Their size does not grow with the number of channels.

Here weights are counted in channels, so the instance's unit must be a whole number.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from mcrpc_ref.smt.encoding import any_of, carried, geometry, name, routing, sum_of, two_demands
from mcrpc_ref.smt.routes import Routes

MAX_PLAN_DEMANDS = 200
"""The limit for `plan_within`, whose size is cubic in the number of demands."""

Ranges = tuple[tuple[int, int], ...]
"""A demand's wavelengths: from the first to the last of each pair."""


def _channels(routes: Routes, route: int) -> int:
    return int(routes.weights[route] * routes.unit)


def count_violation(
    routes: Routes, taken: Sequence[int], assignment: Sequence[Ranges], highest: int
) -> Iterator[str]:
    """A route has the wrong number of wavelengths, or `highest` is not the highest of them all."""
    faults, lasts = [], ["0"]
    for route, ranges in zip(taken, assignment, strict=True):
        faults += [f"(> {first} {last})" for first, last in ranges]
        faults += [f"(>= {last} {first})" for (_, last), (first, _) in pairwise([(0, 0), *ranges])]
        count = sum_of(f"(- {last} {first} (- 1))" for first, last in ranges)
        faults.append(f"(distinct {count} {_channels(routes, route)})")
        lasts += [str(last) for _, last in ranges]
    faults += [f"(> {last} {highest})" for last in lasts]
    faults.append(f"(not {any_of(f'(= {last} {highest})' for last in lasts)})")
    yield f"(assert {any_of(faults)})"


def clash(routes: Routes, taken: Sequence[int], assignment: Sequence[Ranges]) -> Iterator[str]:
    """Two different demands, `p` and `q`, both have `wavelength`, and their routes meet."""
    numbers = (number for ranges in assignment for pair in ranges for number in pair)
    width = max(numbers, default=0).bit_length() + 1
    yield f"(declare-const wavelength (_ BitVec {width}))"
    for demand, ranges in enumerate(assignment):
        ends = ([f"(_ bv{number} {width})" for number in pair] for pair in ranges)
        within = (f"(and (bvuge wavelength {a}) (bvule wavelength {b}))" for a, b in ends)
        yield f"(define-fun has{demand} () Bool {any_of(within)})"
    yield from two_demands(routes, taken)
    for one in "pq":
        holders = (f"(and {one}_is_{name(route)} has{route // 2})" for route in taken)
        yield f"(assert {any_of(holders)})"
    yield "(assert (meet p q))"


def plan_within(routes: Routes, most: int) -> Iterator[str]:
    """Some routing that keeps the pins has a plan with `most` wavelengths.

    All `-` routes share the last link, so a wavelength carries at most one. That sorts the
    wavelengths into *bands*: those of each `-` route, and the `spare` ones. Any plan gives a
    solution: count what each `+` route has in each band. Conversely, the `+` routes are intervals,
    and intervals fit into a band exactly when no link is asked for more than the band has.

    Each constraint is conditional on the geometric fact that justifies it. The solver decides that
    fact itself, so a bug in the geometry here cannot cause a wrong `unsat`.
    """
    plus, minus = (range(side, len(routes.links), 2) for side in (0, 1))
    yield from geometry(routes, range(len(routes.links)))
    yield from routing(routes)
    yield "(declare-const spare Int) (assert (>= spare 0))"
    sizes = {route: carried(route, _channels(routes, route)) for route in minus}
    total = sum_of(["spare", *sizes.values()])
    yield f"(assert (=> {_share_a_link(routes, minus)} (<= {total} {most})))"
    yield from _band(routes, "spare", "spare", plus)
    for outer in minus:
        inner = [route for route in plus if not routes.meet(route, outer)]
        yield from _band(routes, name(outer), sizes[outer], inner)
    for route in plus:
        bands = ["spare", *(name(outer) for outer in minus if not routes.meet(route, outer))]
        barred = (f"(meet {name(route)} {name(r)})" for r in minus if routes.meet(route, r))
        has = sum_of(f"{name(route)}_in_{band}" for band in bands)
        needs = carried(route, _channels(routes, route))
        yield f"(assert (=> (and true true {' '.join(barred)}) (= {has} {needs})))"


def _band(routes: Routes, band: str, size: str, inner: Sequence[int]) -> Iterator[str]:
    """No link carries over `size` wavelengths of the band. `plus<d>_in_<band>` is d's share."""
    for route in inner:
        share = f"{name(route)}_in_{band}"
        yield f"(declare-const {share} Int) (assert (>= {share} 0))"
    # The load rises only where a route starts, which is at its lowest bit.
    for link in sorted({routes.links[route] & -routes.links[route] for route in inner}):
        through = [route for route in inner if routes.links[route] & link]
        load = sum_of(f"{name(route)}_in_{band}" for route in through)
        yield f"(assert (=> {_share_a_link(routes, through)} (<= {load} {size})))"


def _share_a_link(routes: Routes, among: Iterable[int]) -> str:
    ring = f"(bvnot (_ bv0 {len(routes.ends)}))"
    return f"(meet {ring} (bvand {ring} {ring} {' '.join(map(name, among))}))"
