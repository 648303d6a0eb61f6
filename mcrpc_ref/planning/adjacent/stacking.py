"""A quick packing for any size of instance: each rectangle goes on top of the earlier ones."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable

from mcrpc_ref.planning.adjacent.problem import Packing, Placed, Problem, Rectangle
from mcrpc_ref.planning.greedy import first_fit_arcs


class Stack:
    """The top rectangle on each link, stored once for each run of links that share it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._starts = [0]
        self._tops: list[Placed | None] = [None]

    def highest_under(self, rectangle: Rectangle) -> Placed | None:
        """The rectangle with the highest top on any of this one's links."""
        under: list[Placed | None] = []
        for start, stop in self._problem.spans(rectangle):
            first, last = bisect_right(self._starts, start) - 1, bisect_left(self._starts, stop)
            under += self._tops[first:last]
        return max(filter(None, under), key=lambda placed: placed.top, default=None)

    def add(self, rectangle: Rectangle, lowest: int = 0) -> Placed:
        """Put the rectangle as low as it can go above the others, but not below `lowest`."""
        under = self.highest_under(rectangle)
        placed = Placed(max(lowest, under.top if under else 0), rectangle)
        for start, stop in self._problem.spans(rectangle):
            first, last = bisect_left(self._starts, start), bisect_right(self._starts, stop)
            self._starts[first:last] = start, stop
            self._tops[first:last] = placed, self._tops[last - 1]
        return placed


def stack_on(problem: Problem, packing: Packing, rectangles: Iterable[Rectangle]) -> Packing:
    """Add the rectangles above a packing, in groups of about equal height, the tallest first."""
    stack = Stack(problem)
    stacked = [stack.add(rectangle, bottom) for bottom, rectangle in sorted(packing)]
    groups = defaultdict(list)
    for rectangle in rectangles:
        groups[_rounded(rectangle.height)].append(rectangle)
    for height in sorted(groups, reverse=True):
        stacked += map(stack.add, _in_rows(groups[height], problem.links))
    return stacked


def _rounded(height: int) -> int:
    """The height, rounded down to its first three binary digits."""
    dropped = max(0, height.bit_length() - 3)
    return height >> dropped << dropped


def _in_rows(rectangles: list[Rectangle], links: int) -> list[Rectangle]:
    """Sort the rectangles into rows, by first fit as if each needed one wavelength."""
    arcs = [(r.first + 1, (r.first + r.length) % links + 1) for r in rectangles]
    rows = first_fit_arcs(arcs, [1] * len(arcs))
    return [rectangle for _, rectangle in sorted(zip(rows, rectangles, strict=True))]
