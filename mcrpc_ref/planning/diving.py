"""Repack patterns onto fewer wavelengths by diving: round the LP's solution, and solve again."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.covering import TOLERANCE, CoveringLp, scale_for
from mcrpc_ref.planning.filling import BestFill
from mcrpc_ref.planning.patterns import WHOLE_RING, Pattern, Patterns, cost, gaps_of, served_by

Shares = dict[Pattern, Fraction]


def repack(
    old: Patterns, goal: int, budget: Budget, hints: Iterable[Pattern] = ()
) -> tuple[Patterns, bool]:
    """Patterns for the same arcs and gaps that cost no more, and whether the LP rules out less.

    Each step fixes part of the LP's solution and tries best fill on the remaining arcs, until
    `goal` is met or the LP shows that nothing more can be saved. `hints` may be useful columns.
    """
    dive = _Dive(old, budget)
    dive.lp.add([*old, *hints])
    shares, fewest = dive.solve(goal)
    best, reachable = old, fewest
    while cost(best) > (goal := max(goal, reachable)):
        dive.round_down(shares)
        best = min(best, dive.completed(goal) or best, key=cost)
        if cost(best) > goal:
            shares, reachable = dive.solve(goal)
    return best, cost(best) <= fewest


class _Dive:
    """The patterns that are fixed so far, and the needs and gaps that remain."""

    def __init__(self, old: Patterns, budget: Budget) -> None:
        self._fixed: Patterns = Counter()
        self._needs, self._gaps = served_by(old), gaps_of(old)
        self._budget = budget
        self.lp = CoveringLp(list(self._needs), list(self._gaps))

    def solve(self, goal: int) -> tuple[Shares, int]:
        """The LP's wavelengths for each pattern, and the least cost that it leaves possible.

        The LP stops improving at `goal`. Its values may be too large for floats.
        """
        lp, scale, spent = self.lp, scale_for(self._needs.total()), cost(self._fixed)
        lp.require(self._needs, self._gaps, scale)
        solution = lp.solve((goal - spent + TOLERANCE) / scale, self._budget)
        values = ((pattern, solution.columns[at]) for pattern, at in lp.patterns.items())
        shares = {pattern: Fraction(value) * scale for pattern, value in values if value > 0}
        return shares, spent + math.ceil(Fraction(solution.value) * scale - TOLERANCE)

    def round_down(self, shares: Shares) -> None:
        """Fix the integer part of every share. If all are below 1, round the largest up instead."""
        before = self._fixed.total()
        largest_first = sorted(shares, key=shares.__getitem__, reverse=True)
        for pattern in largest_first:
            self._fix(pattern, math.floor(shares[pattern] + TOLERANCE))
        for pattern in largest_first:
            if self._fixed.total() > before:
                return
            self._fix(pattern, 1)

    def _fix(self, pattern: Pattern, count: int) -> None:
        """Put the pattern on `count` wavelengths. An arc drops out of it once its need is met."""
        arcs, gap = pattern
        gaps: list[Arc] = [] if gap == WHOLE_RING else [gap]
        count = min([count, *(self._gaps[gap] for gap in gaps)])
        while count and (arcs := tuple(arc for arc in arcs if self._needs[arc])):
            step = min(count, *(self._needs[arc] for arc in arcs))
            self._fixed[Pattern(arcs, gap)] += step
            self._needs.subtract(dict.fromkeys(arcs, step))
            self._gaps.subtract(dict.fromkeys(gaps, step))
            count -= step

    def completed(self, goal: int) -> Patterns | None:
        """The fixed patterns with best fill for the rest, unless that was cut short."""
        rest = BestFill(+self._needs, +self._gaps, goal - cost(self._fixed))
        return self._fixed + rest.patterns if rest.run(self._budget) else None
