"""How many channels carry circuits that must not be cut in two."""

import math
from bisect import bisect_left, insort
from collections.abc import Mapping
from fractions import Fraction


def pack(circuits: Mapping[Fraction, int], other: Fraction, rate: Fraction) -> tuple[int, bool]:
    """The channels needed for the circuits (a count for each size) and for `other` traffic.

    Also returns whether that is known to be the fewest. The other traffic fills any gaps. A circuit
    that is larger than `rate` gets several channels to itself.

    >>> pack({Fraction(40): 5}, Fraction(0), Fraction(100))
    (3, True)
    """
    large = sum(count * math.ceil(size / rate) for size, count in circuits.items() if size > rate)
    small = {size: count for size, count in circuits.items() if size <= rate}
    by_volume = math.ceil((sum(size * count for size, count in small.items()) + other) / rate)
    by_size = (-(-count // (rate // size)) for size, count in small.items())
    used = max(by_volume, _best_fit_decreasing(small, rate))
    return large + used, used == max([by_volume, *by_size])


def _best_fit_decreasing(circuits: Mapping[Fraction, int], rate: Fraction) -> int:
    """Put each circuit, largest first, into the fullest channel that has room for it."""
    used = 0
    spare: list[tuple[Fraction, int]] = []  # (room, how many channels have it), ascending
    for size in sorted(circuits, reverse=True):
        count = circuits[size]
        while count:
            if (at := bisect_left(spare, (size, 0))) < len(spare):
                room, channels = spare.pop(at)
            else:
                room, channels = rate, -(-count // (rate // size))
                used += channels
            each = min(room // size, count)
            filled = min(channels, count // each)
            count -= each * filled
            insort(spare, (room - each * size, filled))
            if channels > filled:
                insort(spare, (room, channels - filled))
    return used
