"""First fit: go once round the ring, and give each route the lowest free wavelengths."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import product

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.wavelengths import Assignment, Range, Ranges, count, highest, merged
from mcrpc_ref.planning.channels import Arc, arcs_of, link_loads, new_channels_of, require_channels
from mcrpc_ref.planning.kept import KeptWavelengths
from mcrpc_ref.planning.spectrum import Spectrum

MAX_RANGES = 800_000
"""The number of ranges that fit in a certificate together with the largest instance."""


def first_fit(instance: Instance, routing: str, kept: KeptWavelengths | None = None) -> Assignment:
    """Give each route the lowest wavelengths that are free, in the order in which they start.

    Kept wavelengths stay, and the gaps between the kept routes are used before empty wavelengths.

    >>> first_fit(Instance.build(4, [(1, 3, 2), (2, 4, 10**9), (3, 4, 3)]), "+++")
    (((1, 2),), ((3, 1000000002),), ((1, 2), (1000000003, 1000000003)))
    """
    require_channels(instance)
    signs, kept = Routing(instance, routing).signs, kept or KeptWavelengths(instance)
    arcs, needs = arcs_of(instance, signs), new_channels_of(instance, signs)
    if not kept.lit:
        return first_fit_arcs(arcs, needs)
    in_gaps = _fit_in_gaps(arcs, needs, kept, instance.ring.size)
    remaining = [need - count(ranges) for need, ranges in zip(needs, in_gaps, strict=True)]
    on_empty = first_fit_arcs(arcs, remaining, MAX_RANGES - sum(map(len, in_gaps)))
    return tuple(
        merged([*demand.keep, *ranges, *kept.empty_wavelengths(rest)])
        for demand, ranges, rest in zip(instance.demands, in_gaps, on_empty, strict=True)
    )


def _fit_in_gaps(
    arcs: Sequence[Arc], needs: Sequence[int], kept: KeptWavelengths, size: int
) -> list[list[Range]]:
    """Serve the arcs by start, each from the gaps that hold it and end soonest after it.

    A gap may wrap past the last node, so this goes round twice, counting on from `size`.
    """
    later = [
        (start, end + size * (end < start), *wavelengths)
        for (start, end), ranges in kept.with_gap.items()
        for wavelengths in ranges
    ]
    heapify(later)
    free: list[tuple[int, ...]] = []  # (end, first, last) of each gap that has started, ascending
    held: list[list[Range]] = [[] for _ in arcs]
    left, room = list(needs), MAX_RANGES // 2
    lengths = [(end - start) % size for start, end in arcs]
    order = sorted(range(len(arcs)), key=lambda at: (arcs[at][0], -lengths[at]))
    for lap, at in product((0, size), order):
        start = arcs[at][0] + lap
        end = start + lengths[at]
        while later and later[0][0] <= start:
            insort(free, heappop(later)[1:])
        tightest = bisect_left(free, (end,))
        while left[at] and tightest < len(free) and room:
            gap_end, first, last = free.pop(tightest)
            if (stop := first + left[at]) <= last:
                free.insert(tightest, (gap_end, stop, last))
                last = stop - 1
            held[at].append((first, last))
            heappush(later, (end, gap_end, first, last))
            left[at] -= last - first + 1
            room -= 1
    return held


def best_first_fit(needs: Counter[Arc], goal: int, budget: Budget, room: int) -> Assignment:
    """The best of up to four first fits, in the order of `needs`. The first ignores the budget.

    They start from the fullest link and from the emptiest one, in each direction.
    """
    loads, best = link_loads(needs), None
    size = max(loads) + 1
    for extreme, backwards in product((max, min), (True, False)):
        link = extreme(loads, key=loads.__getitem__)
        if backwards:
            arcs = [((link - end) % size, (link - start) % size) for start, end in needs]
        else:
            arcs = [((start - link - 1) % size, (end - link - 1) % size) for start, end in needs]
        found = first_fit_arcs(arcs, list(needs.values()), room)
        best = min(best or found, found, key=highest)
        if highest(best) <= goal or budget.spent:
            break
    return best or ()


def first_fit_arcs(arcs: Sequence[Arc], needs: Sequence[int], room: int = MAX_RANGES) -> Assignment:
    """First fit with at most `room` ranges in total.

    Light arcs can fragment the wavelengths of heavy ones into too many ranges. In that case the
    heavier half of the arcs gets a separate band of wavelengths, above the lighter half.
    """
    if (assignment := _round_the_ring(arcs, needs, room)) is not None:
        return assignment
    order = sorted(range(len(arcs)), key=needs.__getitem__)
    held: list[Ranges] = [()] * len(arcs)
    used = 0
    for half in (order[: len(order) // 2], order[len(order) // 2 :]):
        share = room * len(half) // len(order)
        band = first_fit_arcs([arcs[at] for at in half], [needs[at] for at in half], share)
        for at, ranges in zip(half, band, strict=True):
            held[at] = tuple((used + first, used + last) for first, last in ranges)
        used += highest(band)
    return tuple(held)


def _round_the_ring(arcs: Sequence[Arc], needs: Sequence[int], room: int) -> Assignment | None:
    """Serve the arcs that wrap, then the others, each by start and the longest first.

    A wrapping arc's wavelengths are free from its end until its start. They are numbered by that
    start, so those that stay free long enough for another arc are all those from some number up.
    """
    order = sorted(range(len(arcs)), key=lambda at: (arcs[at][0], -arcs[at][1]))
    spectrum = Spectrum(sum(needs))
    held: list[Ranges] = [()] * len(arcs)
    ending: list[tuple[int, int]] = []
    deadlines, numbers = [], [1]
    for at in order:
        start, end = arcs[at]
        if start > end:
            held[at] = spectrum.take_lowest(needs[at], 1)
            heappush(ending, (end, at))
            deadlines.append(start)
            numbers.append(numbers[-1] + needs[at])
    for at in order:
        start, end = arcs[at]
        if start < end:
            while ending and ending[0][0] <= start:
                spectrum.release(held[heappop(ending)[1]])
            held[at] = spectrum.take_lowest(needs[at], numbers[bisect_left(deadlines, end)])
            heappush(ending, (end, at))
        if (room := room - len(held[at])) < 0:
            return None
    return tuple(held)
