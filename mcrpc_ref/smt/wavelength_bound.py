"""Whether a plan with so many wavelengths exists, as SMT-LIB 2 text. The weights may be huge.

Wavelengths that the same routes keep are interchangeable, and form a *class*. Those that no route
keeps are the free class. A route can get new wavelengths in a class only if it misses the class's
routes. All `-` routes share the last link, so a wavelength carries at most one. That divides a
class into *bands*: the new wavelengths of each `-` route, and the spare ones.

Any plan gives a solution: count the new wavelengths that each route has in each band. Conversely,
the `+` routes are intervals, and intervals fit into a band exactly when no link is asked for more
wavelengths than the band has.

Each constraint is conditional on the geometric facts that justify it. The solver decides those
facts itself, so a bug in the geometry here cannot cause a wrong `unsat`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, pairwise
from operator import or_

from mcrpc_ref.smt.encoding import all_of, carried, geometry, name, routing, sum_of
from mcrpc_ref.smt.routes import Routes

MAX_PLAN_DEMANDS = 200
"""The size of `plan_within` is cubic in the number of demands that can use a class."""


def highest_kept(routes: Routes) -> int:
    """The highest wavelength that any route keeps, or 0."""
    return max((last for ranges in routes.kept.values() for _, last in ranges), default=0)


def kept_within(routes: Routes, most: int) -> Iterator[str]:
    """No kept wavelength is above `most`."""
    lasts = (last for ranges in routes.kept.values() for _, last in ranges)
    yield f"(assert {all_of(f'(<= {last} {most})' for last in lasts)})"


def is_too_large(routes: Routes) -> bool:
    """Whether `plan_within` is larger than for `MAX_PLAN_DEMANDS` demands that keep nothing."""
    needs, size = _new_wavelengths(routes), 0
    for keepers in [(), *_kept_classes(routes)]:
        demands = {route // 2 for route in _missing_all(routes, needs, keepers)}
        size += max(len(demands) ** 3, len(needs), len(keepers) ** 2)
        if size > MAX_PLAN_DEMANDS**3:
            return True
    return False


def plan_within(routes: Routes, most: int) -> Iterator[str]:
    """Some plan that keeps the pins and the kept wavelengths uses no wavelength above `most`."""
    yield from geometry(routes, range(len(routes.links)))
    yield from routing(routes)
    yield from kept_within(routes, most)
    needs, kept = _new_wavelengths(routes), _kept_classes(routes)
    classes = {f"kept{at}": item for at, item in enumerate(kept.items())}
    classes["free"] = (), max(0, most - kept.total())  # `kept_within` fails if that is negative
    shares: dict[int, list[str]] = {route: [] for route in needs}  # its variables in all bands
    facts = []  # why a route has no variable in the other bands
    for label, (keepers, size) in classes.items():
        for one, other in combinations(keepers, 2):
            if routes.meet(one, other):  # then there is no plan at all
                yield f"(assert (not (meet {name(one)} {name(other)})))"
        allowed = _missing_all(routes, needs, keepers)
        yield _define_links(routes, label, keepers)
        facts += [f"(meet {name(route)} {label})" for route in sorted(needs.keys() - allowed)]
        yield from _class(routes, label, size, allowed, shares)
    for one, other in combinations(needs, 2):
        if one % 2 != other % 2 and routes.meet(one, other):
            facts.append(f"(meet {name(one)} {name(other)})")
    served = (f"(= {sum_of(shares[route])} {carried(route, needs[route])})" for route in needs)
    yield f"(assert (=> {all_of(facts)} {all_of(served)}))"


def _new_wavelengths(routes: Routes) -> dict[int, int]:
    """For each route that the pins allow and that needs wavelengths it does not keep, how many."""
    needs = {}
    for route in range(len(routes.links)):
        kept = sum(last - first + 1 for first, last in routes.kept.get(route, ()))
        if route ^ 1 not in routes.pinned and routes.channels(route) > kept:
            needs[route] = routes.channels(route) - kept
    return needs


def _kept_classes(routes: Routes) -> Counter[tuple[int, ...]]:
    """For each set of routes, the number of wavelengths that exactly those routes keep."""
    changes = defaultdict(list)
    for route, ranges in routes.kept.items():
        for first, last in ranges:
            changes[first].append(route)
            changes[last + 1].append(route)
    classes: Counter[tuple[int, ...]] = Counter()
    keepers: set[int] = set()
    for start, end in pairwise(sorted(changes)):
        for route in changes[start]:
            keepers ^= {route}
        if keepers:
            classes[tuple(sorted(keepers))] += end - start
    return classes


def _missing_all(routes: Routes, candidates: Iterable[int], keepers: Iterable[int]) -> list[int]:
    """The candidates that meet none of `keepers`."""
    busy = reduce(or_, (routes.links[route] for route in keepers), 0)
    return [route for route in candidates if not routes.links[route] & busy]


def _define_links(routes: Routes, label: str, keepers: Iterable[int]) -> str:
    """Define `label` as the links of all these routes."""
    none = f"(_ bv0 {len(routes.ends)})"
    links = f"(bvor {none} {none} {' '.join(map(name, keepers))})"
    return f"(define-fun {label} () (_ BitVec {len(routes.ends)}) {links})"


def _class(
    routes: Routes, label: str, size: int, allowed: Sequence[int], shares: dict[int, list[str]]
) -> Iterator[str]:
    """Divide a class of `size` wavelengths into bands, and add the variables to `shares`."""
    plus, minus = ([route for route in allowed if route % 2 == side] for side in (0, 1))
    bands = {f"spare_in_{label}": plus}
    for outer in minus:
        band = f"{name(outer)}_in_{label}"
        bands[band] = [route for route in plus if not routes.meet(route, outer)]
        shares[outer].append(band)
    for band, inner in bands.items():
        yield _declare_count(band)
        for route in inner:
            shares[route].append(f"{name(route)}_with_{band}")
            yield _declare_count(shares[route][-1])
        # The load rises only where a route starts, which is at its lowest bit.
        for link in sorted({routes.links[route] & -routes.links[route] for route in inner}):
            through = [route for route in inner if routes.links[route] & link]
            load = sum_of(f"{name(route)}_with_{band}" for route in through)
            yield f"(assert (=> {_share_a_link(routes, through)} (<= {load} {band})))"
    yield f"(assert (=> {_share_a_link(routes, minus)} (<= {sum_of(bands)} {size})))"


def _declare_count(variable: str) -> str:
    return f"(declare-const {variable} Int) (assert (>= {variable} 0))"


def _share_a_link(routes: Routes, among: Iterable[int]) -> str:
    ring = f"(bvnot (_ bv0 {len(routes.ends)}))"
    return f"(meet {ring} (bvand {ring} {ring} {' '.join(map(name, among))}))"
