"""A plan: wavelengths for every route, and a bound on the wavelengths of every other plan."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from .faults import Rejected
from .multipliers import clique_row
from .prices import priced_row
from .problem import Problem
from .schema import Document
from .tree import refute

Ranges = list[list[int]]


def plan(problem: Problem, document: Document) -> str:
    """The assignment is valid, and no routing has one with fewer wavelengths than the bound."""
    claim, routing = document["plan"], document["routing"]
    if problem.unit.denominator != 1:
        raise Rejected("channels", "plan", "a weight is not a whole number of channels")
    assignment = claim["assignment"]
    if len(assignment) != len(routing):
        cause = f"{len(assignment)} lists of ranges for {len(routing)} demands"
        raise Rejected("length", "plan.assignment", cause)
    for demand, ranges in enumerate(assignment):
        channels = problem.weight(demand, routing[demand]) * problem.unit.numerator
        _check_ranges(channels, ranges, f"plan.assignment[{demand}]")
    _check_kept(problem, assignment)
    highest = max((last for ranges in assignment for _, last in ranges), default=0)
    if highest != claim["wavelengths"]:
        raise Rejected("wavelengths", "plan.wavelengths", f"the highest that is used is {highest}")
    if clash := find_clash(problem.size, problem.spans, routing, assignment):
        cause = "demands {} and {} have wavelength {} on link {}".format(*clash)
        raise Rejected("clash", "plan.assignment", cause)
    _check_bound(problem, document)
    bound = claim["wavelength_bound"]
    used = "1 wavelength" if highest == 1 else f"{highest} wavelengths"
    plans = "every plan that keeps the kept wavelengths" if problem.kept else "every plan"
    said = f"the plan takes {used}, and {plans} needs at least {bound}"
    return f"{said}, so the plan is optimal" if highest == bound else said


def _check_ranges(channels: int, ranges: Ranges, place: str) -> None:
    previous = 0
    for first, last in ranges:
        if not previous < first <= last:
            raise Rejected("range", place, "ranges must ascend from 1, and not overlap")
        previous = last
    count = sum(last - first + 1 for first, last in ranges)
    if count != channels:
        raise Rejected("count", place, f"{count} wavelengths for a route that weighs {channels}")


def _check_kept(problem: Problem, assignment: list[Ranges]) -> None:
    joined = {route: merged(assignment[route // 2]) for route in {r for *_, r in problem.kept}}
    for first, last, route in problem.kept:
        at = bisect_right(joined[route], first, key=lambda wavelengths: wavelengths[0])
        if at == 0 or joined[route][at - 1][1] < last:
            cause = f"it must keep all of the wavelengths {first} to {last}"
            raise Rejected("kept", f"plan.assignment[{route // 2}]", cause)


def merged(ranges: Ranges) -> Ranges:
    """Ascending ranges, with those that touch joined into one."""
    joined: Ranges = []
    for first, last in ranges:
        if joined and joined[-1][1] + 1 == first:
            joined[-1][1] = last
        else:
            joined.append([first, last])
    return joined


def runs(size: int, span: tuple[int, int], sign: str) -> list[tuple[int, int]]:
    """A route's links, as half-open ranges."""
    left, right = span
    runs = [(left, right)] if sign == "+" else [(1, left), (right, size + 1)]
    return [(start, stop) for start, stop in runs if start < stop]


def find_clash(
    size: int,
    spans: Sequence[tuple[int, int]],
    routing: str,
    assignment: Sequence[Sequence[Sequence[int]]],
) -> tuple[int, int, int, int] | None:
    """Two demands, a wavelength and a link on which both use it; or None if there is no clash.

    It goes round the ring with the ranges that are lit on the current link, in ascending order.
    """
    changes = []
    for demand, span in enumerate(spans):
        for start, stop in runs(size, span, routing[demand]):
            changes += [(start, True, demand), (stop, False, demand)]
    lit: list[tuple[int, int, int]] = []
    for link, entering, demand in sorted(changes):  # at each node, routes leave before others enter
        for first, last in assignment[demand]:
            at = bisect_left(lit, (first, last, demand))
            if not entering:
                del lit[at]
                continue
            # The lit ranges are disjoint, so only the neighbours can overlap the new one.
            for other_first, other_last, other in lit[max(at - 1, 0) : at + 1]:
                if (shared := max(first, other_first)) <= min(last, other_last):
                    return other, demand, shared, link
            lit.insert(at, (first, last, demand))
    return None


def _check_bound(problem: Problem, document: Document) -> None:
    """Every plan reaches the clique bound and the highest kept wavelength. A tree may show more."""
    claim = document["plan"]
    rows = []
    for at, row in enumerate(claim["rows"]):
        place = f"plan.rows[{at}]"
        if type(row) is str:
            rows.append(clique_row(problem, row, place))
        else:
            rows.append(priced_row(problem, row, place))
    if claim["tree"]:
        channels = [weight * problem.unit.numerator for weight in problem.weights]
        refute(problem, channels, rows, claim["tree"], claim["wavelength_bound"] - 1, "plan.tree")
        return
    highest_kept = max((last for _, last, _ in problem.kept), default=0)
    if claim["wavelength_bound"] > max(document["lower_bound"], highest_kept):
        cause = "it has no tree, and is over the lower bound and every kept wavelength"
        raise Rejected("wavelength-bound", "plan.wavelength_bound", cause)
