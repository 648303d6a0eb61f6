"""The ways for an assignment to be wrong, as SMT-LIB 2 text. The weights may be huge.

Here weights are counted in channels, so the instance's unit must be a whole number.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from mcrpc_ref.smt.encoding import any_of, name, sum_of, two_demands
from mcrpc_ref.smt.routes import Routes

Ranges = tuple[tuple[int, int], ...]
"""A demand's wavelengths: from the first to the last of each pair."""


def count_violation(
    routes: Routes, taken: Sequence[int], assignment: Sequence[Ranges], highest: int
) -> Iterator[str]:
    """A route has the wrong number of wavelengths, or `highest` is not the highest of them all."""
    faults, lasts = [], ["0"]
    for route, ranges in zip(taken, assignment, strict=True):
        faults += [f"(> {first} {last})" for first, last in ranges]
        faults += [f"(>= {last} {first})" for (_, last), (first, _) in pairwise([(0, 0), *ranges])]
        count = sum_of(f"(- {last} {first} (- 1))" for first, last in ranges)
        faults.append(f"(distinct {count} {routes.channels(route)})")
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


def keep_violation(routes: Routes, assignment: Sequence[Ranges]) -> Iterator[str]:
    """A demand must keep `wavelength`, and does not have it."""

    def within(ranges: Ranges) -> str:
        return any_of(f"(<= {first} wavelength {last})" for first, last in ranges)

    yield "(declare-const wavelength Int)"
    lost = (
        f"(and {within(kept)} (not {within(assignment[route // 2])}))"
        for route, kept in routes.kept.items()
    )
    yield f"(assert {any_of(lost)})"
