"""Sets of wavelengths, held as ranges so that no cost depends on how many wavelengths there are."""

from collections.abc import Iterable, Mapping, Set
from numbers import Integral
from typing import Any

from mcrpc_ref.model.limits import TOO_LARGE
from mcrpc_ref.support.errors import InputError, quoted

Range = tuple[int, int]
"""The first and the last wavelength, counted from 1."""
Ranges = tuple[Range, ...]
Assignment = tuple[Ranges, ...]
"""The wavelengths of each demand."""

_TOO_HIGH = TOO_LARGE**2
"""Far past what any instance needs, and within the digits that a certificate may hold."""


def as_ranges(value: object) -> Ranges:
    """Convert a caller's `(first, last)` pairs, in any order, to the fewest ascending ranges."""
    if not is_list_like(value):
        raise InputError(f"expected a list, not {quoted(value)}")
    return merged(map(_as_range, value))  # type: ignore[call-overload]


def is_list_like(value: object) -> bool:
    """Whether `value` yields items in a meaningful order, and is not text."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


def _as_range(item: Any) -> Range:
    ends = list(item) if is_list_like(item) else []
    are_whole = all(isinstance(end, Integral) and not isinstance(end, bool) for end in ends)
    if not (len(ends) == 2 and are_whole and 1 <= ends[0] <= ends[1] < _TOO_HIGH):
        raise InputError(f"{quoted(item)} is not a range [first, last] from 1 up")
    return int(ends[0]), int(ends[1])


def merged(ranges: Iterable[Range]) -> Ranges:
    """The same wavelengths in the fewest ranges, ascending.

    >>> merged([(7, 7), (1, 2), (3, 4)])
    ((1, 4), (7, 7))
    """
    joined: list[Range] = []
    for first, last in sorted(ranges):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return tuple(joined)


def count(ranges: Iterable[Range]) -> int:
    """The number of wavelengths in ranges that do not overlap."""
    return sum(last - first + 1 for first, last in ranges)


def highest(assignment: Iterable[Ranges]) -> int:
    """The highest wavelength in use, or 0."""
    return max((ranges[-1][1] for ranges in assignment if ranges), default=0)
