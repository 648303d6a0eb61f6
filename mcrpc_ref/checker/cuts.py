"""A hint for the proved code: cuts that divide a plan's blocks into small sets to compare.

Nothing here is trusted. Any cuts would be sound; good ones keep the check near linear.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator

Block = tuple[int, int, int, int]
"""A half-open range of links, and a half-open range of wavelengths."""
Count = Callable[[int], None]
"""Is told the steps of work that lie ahead, as `cost.py` counts them. It may raise."""

_FEW = 6
_AXES = {"AtLink": 0, "AtWave": 2}


def cuts(blocks: list[Block], count_steps: Count | None = None) -> Iterator[tuple[str, int] | None]:
    """In preorder: a cut, and then its two sides; or None to compare every pair."""
    pending = [blocks]
    while pending:
        group = pending.pop()
        options = [_best(group, axis) for axis in _AXES] if len(group) > _FEW else []
        is_last = not options or min(options)[0] >= len(group) ** 2
        if count_steps:
            count_steps(len(group) ** 2 if is_last else 40 + 6 * len(group))
        if is_last:
            yield None
            continue
        _, axis, place = min(options)
        yield axis, place
        low, high = _AXES[axis], _AXES[axis] + 1
        pending.append([block for block in group if place < block[high]])
        pending.append([block for block in group if block[low] < place])


def _best(group: list[Block], axis: str) -> tuple[int, str, int]:
    """Of a few cuts across one axis, the one that leaves the fewest pairs to compare."""
    starts = sorted([block[_AXES[axis]] for block in group])
    stops = sorted([block[_AXES[axis] + 1] for block in group])

    def pairs(place: int) -> int:
        before, after = bisect_left(starts, place), len(stops) - bisect_right(stops, place)
        return before**2 + after**2

    middle = len(group) // 2
    places = starts[middle], stops[middle], starts[-1], stops[0]
    return min((pairs(place), axis, place) for place in places)
