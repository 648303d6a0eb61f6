"""Repack patterns onto fewer wavelengths by diving: round the LP's solution, and solve again."""

import math
from collections import Counter
from fractions import Fraction

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.covering import TOLERANCE, CoveringLp, scale_for
from mcrpc_ref.planning.patterns import Pattern, Patterns, first_fit_patterns, served_by

Shares = dict[Pattern, Fraction]


def repack(old: Patterns, goal: int, budget: Budget) -> tuple[Patterns, bool]:
    """Patterns for the same arcs on no more wavelengths, and whether the LP rules out fewer.

    Each step fixes part of the LP's solution and tries first fit on the remaining arcs, until
    `goal` is met or the LP shows that nothing more can be saved.
    """
    left, taken = served_by(old), Counter[Pattern]()
    greedy = first_fit_patterns(left, goal, budget)
    best = min(greedy, old, key=Counter.total)
    if best.total() <= goal:
        return best, False
    lp = CoveringLp(list(left), budget)
    lp.add([*old, *greedy])
    shares, value = _solve(lp, left, goal)
    fewest = reachable = math.ceil(value - TOLERANCE)
    while best.total() > (goal := max(goal, reachable)):
        _round_down(shares, left, taken)
        best = min(
            best, taken + first_fit_patterns(+left, goal - taken.total(), budget), key=Counter.total
        )
        if best.total() > goal:
            shares, value = _solve(lp, left, goal - taken.total())
            reachable = taken.total() + math.ceil(value - TOLERANCE)
    return best, best.total() <= fewest


def _solve(lp: CoveringLp, left: Counter[Arc], goal: int) -> tuple[Shares, Fraction]:
    """The LP's wavelengths for each pattern, and in total. They may be too large for floats."""
    scale = scale_for(left.total())
    lp.require(left[arc] / scale for arc in lp.arcs)
    solution = lp.solve((goal + TOLERANCE) / scale)
    values = ((pattern, solution.columns[at]) for pattern, at in lp.patterns.items())
    shares = {pattern: Fraction(value) * scale for pattern, value in values if value > 0}
    return shares, Fraction(solution.value) * scale


def _round_down(shares: Shares, left: Counter[Arc], taken: Patterns) -> None:
    """Fix the integer part of every share. If all are below 1, round the largest up instead."""
    before = taken.total()
    largest_first = sorted(shares, key=shares.__getitem__, reverse=True)
    for pattern in largest_first:
        _take(pattern, math.floor(shares[pattern] + TOLERANCE), left, taken)
    for pattern in largest_first:
        if taken.total() > before:
            return
        _take(pattern, 1, left, taken)


def _take(pattern: Pattern, count: int, left: Counter[Arc], taken: Patterns) -> None:
    """Put the pattern on `count` wavelengths. An arc drops out of it once its need is met."""
    while count and (pattern := tuple(arc for arc in pattern if left[arc])):
        step = min(count, *(left[arc] for arc in pattern))
        taken[pattern] += step
        left.subtract(dict.fromkeys(pattern, step))
        count -= step
