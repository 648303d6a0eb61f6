"""The covering LP: give every arc its channels with the fewest wavelengths, by column generation.

The LP only guides the search. Every plan and bound is recomputed from its solution in integers.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import attrs
import highspy
import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.patterns import Pattern
from mcrpc_ref.planning.pricing import Pricer
from mcrpc_ref.support.highs import INFINITY, Floats, new_solver

MAX_ARCS = 2500
"""A larger LP takes minutes."""
TOLERANCE = Fraction(1, 10**5)
"""A difference below this fraction of a wavelength is treated as rounding error."""
_COLUMNS = 60
"""The most patterns that one round of pricing adds."""
_GAIN = 1e-6
"""A pattern is added only if its price exceeds its cost of 1 by this much."""
_FILLER = 1e-10
"""Added to every price, so that a pattern also takes the arcs that it has room for."""
_PIVOTS = 1000
"""Simplex iterations between two checks of the time limit."""
_AUTOMATIC_STRATEGY = 0
"""HiGHS chooses: the primal simplex after new columns, and the dual after new needs."""
_BITS = 24
"""The LP counts in a unit that keeps the total need below this power of 2."""


class LpFailure(Exception):
    """HiGHS did not reach an optimum, because of numerical trouble."""


@attrs.frozen(eq=False)
class LpSolution:
    """The number of wavelengths, each column's value, and each arc's dual price."""

    value: float
    columns: list[float]
    prices: Floats


def scale_for(total: int) -> int:
    """How many channels the LP should count as one, given the total number of channels."""
    return max(1, total >> _BITS)


class CoveringLp:
    """A row for each arc, and a column for each pattern that has been worth adding."""

    def __init__(self, arcs: Sequence[Arc], budget: Budget) -> None:
        self.arcs, self._budget = arcs, budget
        self.row = {arc: at for at, arc in enumerate(arcs)}
        self.pricer = Pricer(arcs)
        self.patterns: dict[Pattern, int] = {}
        """The column of each pattern."""
        self._random = np.random.default_rng(0)
        self._solver = new_solver(
            presolve="off", simplex_strategy=_AUTOMATIC_STRATEGY, simplex_iteration_limit=_PIVOTS
        )
        for _ in arcs:
            self._solver.addRow(0, INFINITY, 0, np.empty(0, np.int32), np.empty(0))
        self.add((arc,) for arc in arcs)

    def add(self, patterns: Iterable[Pattern]) -> bool:
        """Give each pattern a column that costs 1, and say whether any was new."""
        new = [pattern for pattern in dict.fromkeys(patterns) if pattern not in self.patterns]
        self.patterns.update({p: at for at, p in enumerate(new, self._solver.getNumCol())})
        rows = np.array([self.row[arc] for pattern in new for arc in pattern], np.int32)
        starts = np.cumsum([0, *map(len, new)], dtype=np.int32)[:-1]
        ones, entries = np.ones(len(new)), (len(rows), starts, rows, np.ones(len(rows)))
        self._solver.addCols(len(new), ones, 0 * ones, INFINITY * ones, *entries)
        return bool(new)

    def add_choice(self, relief: Mapping[Arc, float]) -> int:
        """Add a column of cost 0, each unit of which lowers the arcs' needs by `relief`."""
        rows = np.array([self.row[arc] for arc in relief], np.int32)
        self._solver.addCol(0, 0, 0, len(rows), rows, np.array(list(relief.values())))
        return self._solver.getNumCol() - 1

    def limit(self, columns: Sequence[int], low: Sequence[int], high: Sequence[int]) -> None:
        """Set the ranges of those columns."""
        bounds = np.array(low, float), np.array(high, float)
        self._solver.changeColsBounds(len(columns), np.array(columns, np.int32), *bounds)

    def require(self, needs: Iterable[float]) -> None:
        """Set the need of every arc."""
        for row, need in enumerate(needs):
            self._solver.changeRowBounds(row, need, INFINITY)

    def solve(self, enough: Fraction) -> LpSolution:
        """Add patterns until the value is at most `enough`, or none would lower it."""
        while (solution := self._run()).value > enough:
            cut = int(self._random.integers(self.pricer.size))
            found = self.pricer.best_patterns(solution.prices + _FILLER, cut, _COLUMNS)
            improving = (members for price, members in found if price > 1 + _GAIN)
            if not self.add(tuple(sorted(self.arcs[at] for at in rows)) for rows in improving):
                break
        return solution

    def _run(self) -> LpSolution:
        solver, status = self._solver, highspy.HighsModelStatus.kIterationLimit
        while status == highspy.HighsModelStatus.kIterationLimit:
            if self._budget.spent:
                raise OutOfTime
            solver.run()
            status = solver.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise LpFailure
        solution = solver.getSolution()
        prices = np.maximum(solution.row_dual, 0)
        return LpSolution(solver.getObjectiveValue(), solution.col_value, prices)
