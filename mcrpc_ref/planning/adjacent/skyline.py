"""Pack rectangles from the bottom up, by filling the lowest valley of the skyline again and again.

The *skyline* is the top of the packing on each link. A *valley* is a run of links on which it is
lowest. Dynamic programming chooses the row of rectangles that is worth most in a valley. Long and
tall rectangles are worth most, because they are the hardest to place later. A row pays for each
link that it leaves idle, and for each step that it makes in the skyline, because a flat skyline
has long valleys.
"""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from operator import itemgetter, or_
from random import Random
from typing import Any

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.adjacent.problem import Packing, Placed, Problem, Rectangle
from mcrpc_ref.planning.adjacent.stacking import stack_on

# Worth and costs are on a scale where a low rectangle over half of the ring is worth about 1.
_STEP_COST = 0.3
_IDLE_COST = 2.0
_HEIGHT_WORTH = 0.25
_NOISE = 0.2

_Candidate = tuple[int, int, float, Rectangle]
"""A rectangle's length, height and worth, and the rectangle."""
_Row = tuple[float, Rectangle | None, Any]
"""A row's worth, its last rectangle or None for an idle link, and the row before that."""

_worth = itemgetter(0)


class Skyline:
    """One pass that adds `rectangles` above `below`, and around the `fixed` ones higher up.

    `goal` is the top to aim for. It only sets how much each link can afford to leave idle.
    """

    def __init__(self, problem: Problem, below: Packing, fixed: Packing, goal: int) -> None:
        self._problem, self._unit = problem, problem.unit
        self._packing: Packing = []
        self._tops = [0] * problem.links
        for placed in sorted(below):
            self._place(placed)
        self._fixed = sorted(fixed)
        self._blocked: list[int] | None = None
        """The links of the first 0, 1, 2, ... of `_fixed`, as bits. It is computed when needed."""
        self._starting_at: list[list[_Candidate]] = [[] for _ in range(problem.links)]
        self._deadlines = [goal] * problem.links
        """On each link, the highest skyline from which all that is unplaced could meet the goal."""
        for _, rectangle in fixed:
            self._move_deadlines(rectangle, -rectangle.height)

    def fill(self, rectangles: list[Rectangle], random: Random, budget: Budget) -> Packing:
        """The whole packing. If time runs out, the remaining rectangles are simply stacked."""
        for rectangle in rectangles:
            share = 2 * rectangle.length / self._problem.links
            tallness = max(0.0, rectangle.height / self._unit - 1)
            worth = share * (share + _HEIGHT_WORTH * tallness) * (1 + _NOISE * random.random())
            candidate = rectangle.length, rectangle.height, worth, rectangle
            self._starting_at[rectangle.first].append(candidate)
            self._move_deadlines(rectangle, -rectangle.height)
        for candidates in self._starting_at:
            candidates.sort()
        while any(self._starting_at):
            if budget.spent:
                rest = (c[3] for candidates in self._starting_at for c in candidates)
                return stack_on(self._problem, self._packing + self._fixed, rest)
            self._fill_lowest_valley()
        return self._packing + self._fixed

    def _fill_lowest_valley(self) -> None:
        tops, links = self._tops, self._problem.links
        level = min(tops)
        if self._fixed and self._fixed[0].bottom <= level:
            self._place(placed := self._fixed.pop(0))
            self._move_deadlines(placed.rectangle, placed.rectangle.height)
            self._blocked = None
            return
        first, length = self._valley(level)
        row = self._best_start(level) if length == links else self._best_row(level, first, length)
        for rectangle in row:
            self._place(Placed(level, rectangle))
            self._move_deadlines(rectangle, rectangle.height)
            candidates = self._starting_at[rectangle.first]
            candidates[:] = [c for c in candidates if c[3] is not rectangle]
        if not row:  # Nothing fits, so the valley stays empty up to where that may change.
            sides = tops[first - 1], tops[(first + length) % links]
            next_fixed = (placed.bottom for placed in self._fixed[:1])
            raised = min(top for top in (*sides, *next_fixed) if top > level)
            for link in range(first - links, first - links + length):
                tops[link] = raised

    def _valley(self, level: int) -> tuple[int, int]:
        """The first link and the length of a run of links at that level."""
        tops, links = self._tops, self._problem.links
        first, length = tops.index(level), 1
        while length < links and tops[(first + length) % links] == level:
            length += 1
        while length < links and tops[first - 1] == level:
            first, length = (first - 1) % links, length + 1
        return first, length

    def _best_start(self, level: int) -> list[Rectangle]:
        """On a flat skyline, start with the one rectangle that is worth most per link."""
        fitting = (c for group in self._starting_at for c in self._fitting(group, level))
        best = max(fitting, key=lambda candidate: candidate[2] / candidate[0], default=None)
        return [] if best is None else [best[3]]

    def _best_row(self, level: int, first: int, length: int) -> list[Rectangle]:
        """The rectangles, side by side in a valley, that are worth most after their costs."""
        tops, links = self._tops, self._problem.links
        # For each number of links, the best row over them that ends at each height.
        rows: list[dict[int, _Row]] = [{} for _ in range(length + 1)]
        rows[0][tops[first - 1] - level] = 0.0, None, None
        for offset in range(length):
            link, ending_here = (first + offset) % links, rows[offset]
            best = max(ending_here.values(), key=_worth)
            after_step, room = best[0] - _STEP_COST, length - offset
            idle = 1, 0, -self._idle_cost(link, level), None
            candidates = self._starting_at[link]
            candidates = candidates[: bisect_left(candidates, (room + 1,))]
            for span, height, worth, rectangle in (idle, *self._fitting(candidates, level)):
                before = ending_here.get(height)
                if before is not None and before[0] > after_step:
                    total = before[0] + worth
                else:
                    total, before = after_step + worth, best
                rival = rows[offset + span].get(height)
                if rival is None or total > rival[0]:
                    rows[offset + span][height] = total, rectangle, before
        side = tops[(first + length) % links] - level
        _, row = max(
            rows[length].items(), key=lambda end: end[1][0] - _STEP_COST * (end[0] != side)
        )
        chosen = []
        while row is not None:
            _, rectangle, row = row
            if rectangle is not None:
                chosen.append(rectangle)
        return chosen

    def _idle_cost(self, link: int, level: int) -> float:
        """An idle link costs most when it has no wavelengths to spare."""
        spare = max(0, self._deadlines[link] - level)
        return _IDLE_COST * (2 * self._unit / (2 * spare + self._unit))

    def _fitting(self, candidates: list[_Candidate], level: int) -> Iterable[_Candidate]:
        """Those that would overlap no fixed rectangle if they were placed at that level."""
        if not self._fixed:
            return candidates
        if self._blocked is None:
            self._blocked = [0, *accumulate((self._bits(r) for _, r in self._fixed), or_)]
        blocked, fixed = self._blocked, self._fixed
        return (
            c
            for c in candidates
            if not blocked[bisect_left(fixed, (level + c[1],))] & self._bits(c[3])
        )

    def _bits(self, rectangle: Rectangle) -> int:
        """The rectangle's links as a bit set. Bits past the last link repeat the first links."""
        bits = (1 << rectangle.length) - 1 << rectangle.first
        return bits | bits >> self._problem.links

    def _place(self, placed: Placed) -> None:
        self._packing.append(placed)
        for start, stop in self._problem.spans(placed.rectangle):
            self._tops[start:stop] = [placed.top] * (stop - start)

    def _move_deadlines(self, rectangle: Rectangle, change: int) -> None:
        for link in self._problem.links_of(rectangle):
            self._deadlines[link] += change
