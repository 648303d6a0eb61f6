"""First fit: go once round the ring, and give each route the lowest free wavelengths."""

from bisect import bisect_left
from collections.abc import Sequence
from heapq import heappop, heappush

from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.wavelengths import Assignment, Ranges, highest
from mcrpc_ref.planning.channels import Arc, arcs_of, channels_of, require_channels
from mcrpc_ref.planning.spectrum import Spectrum

MAX_RANGES = 800_000
"""The number of ranges that fit in a certificate together with the largest instance."""


def first_fit(instance: Instance, routing: str) -> Assignment:
    """Give each route the lowest wavelengths that are free, in the order in which they start.

    >>> first_fit(Instance.build(4, [(1, 3, 2), (2, 4, 10**9), (3, 4, 3)]), "+++")
    (((1, 2),), ((3, 1000000002),), ((1, 2), (1000000003, 1000000003)))
    """
    require_channels(instance)
    signs = Routing(instance, routing).signs
    return first_fit_arcs(arcs_of(instance, signs), channels_of(instance, signs))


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
