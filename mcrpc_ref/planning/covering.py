"""The covering LP: give every arc its channels with the fewest wavelengths, by column generation.

The LP only guides the search. Every plan and bound is recomputed from its solution in integers.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain

import attrs
import highspy
import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.patterns import WHOLE_RING, Pattern
from mcrpc_ref.planning.pricing import Pricer
from mcrpc_ref.support.highs import INFINITY, Floats, new_solver

MAX_ARCS = 2500
"""A larger LP takes minutes."""
TOLERANCE = Fraction(1, 10**5)
"""A difference below this fraction of a wavelength is treated as rounding error."""
_COLUMNS = 60
"""The most patterns on empty wavelengths that one round of pricing adds."""
_GAIN = 1e-6
"""A pattern is added only if its price exceeds its cost by this much."""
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
    """The empty wavelengths taken, each column's value, and the dual prices of arcs and gaps."""

    value: float
    columns: list[float]
    prices: Floats
    gap_prices: Floats


def scale_for(total: int) -> int:
    """How many channels the LP should count as one, given the total number of channels."""
    return max(1, total >> _BITS)


class CoveringLp:
    """A row for each arc and each gap, and a column for each pattern that has been worth adding.

    An arc's patterns must add up to its need, and a gap's may add up to its number of wavelengths.
    """

    def __init__(self, arcs: Sequence[Arc], gaps: Sequence[Arc]) -> None:
        self.arcs, self.gaps = arcs, gaps
        self._arc_rows = {arc: row for row, arc in enumerate(arcs)}
        self._gap_rows = {gap: [row] for row, gap in enumerate(gaps, len(arcs))}
        self._gap_rows[WHOLE_RING] = []
        self.pricer = Pricer(arcs, gaps)
        self.patterns: dict[Pattern, int] = {}
        """The column of each pattern."""
        self._random = np.random.default_rng(0)
        self._solver = new_solver(
            presolve="off", simplex_strategy=_AUTOMATIC_STRATEGY, simplex_iteration_limit=_PIVOTS
        )
        for _ in range(len(arcs) + len(gaps)):
            self._solver.addRow(0, INFINITY, 0, np.empty(0, np.int32), np.empty(0))
        self.add(Pattern((arc,)) for arc in arcs)

    def add(self, patterns: Iterable[Pattern]) -> bool:
        """Give a column to each pattern that is new and has rows here. Say whether any did."""
        new = [
            pattern
            for pattern in dict.fromkeys(patterns)
            if pattern.arcs and pattern not in self.patterns and pattern.gap in self._gap_rows
            if all(arc in self._arc_rows for arc in pattern.arcs)
        ]
        self.patterns.update({p: at for at, p in enumerate(new, self._solver.getNumCol())})
        columns = [[self._arc_rows[arc] for arc in arcs] + self._gap_rows[gap] for arcs, gap in new]
        rows = np.fromiter(chain.from_iterable(columns), np.int32)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)[:-1]
        costs = np.array([pattern.gap == WHOLE_RING for pattern in new], float)
        bounds = np.zeros(len(new)), np.full(len(new), INFINITY)
        self._solver.addCols(len(new), costs, *bounds, len(rows), starts, rows, np.ones(len(rows)))
        return bool(new)

    def add_choice(self, relief: Mapping[Arc, float]) -> int:
        """Add a column of cost 0, each unit of which lowers the arcs' needs by `relief`."""
        rows = np.array([self._arc_rows[arc] for arc in relief], np.int32)
        self._solver.addCol(0, 0, 0, len(rows), rows, np.array(list(relief.values())))
        return self._solver.getNumCol() - 1

    def limit(self, columns: Sequence[int], low: Sequence[int], high: Sequence[int]) -> None:
        """Set the ranges of those columns."""
        bounds = np.array(low, float), np.array(high, float)
        self._solver.changeColsBounds(len(columns), np.array(columns, np.int32), *bounds)

    def require(self, needs: Counter[Arc], gaps: Counter[Arc], scale: int) -> None:
        """Set the need of every arc and the wavelengths of every gap, counting `scale` as one."""
        for row, arc in enumerate(self.arcs):
            self._solver.changeRowBounds(row, needs[arc] / scale, INFINITY)
        for row, gap in enumerate(self.gaps, len(self.arcs)):
            self._solver.changeRowBounds(row, -INFINITY, min(gaps[gap], scale << 2 * _BITS) / scale)

    def solve(self, enough: Fraction, budget: Budget) -> LpSolution:
        """Add patterns until the value is at most `enough`, or none would lower it."""
        while (solution := self._run(budget)).value > enough:
            if not self.add(self._improving_patterns(solution)):
                break
        return solution

    def _improving_patterns(self, solution: LpSolution) -> Iterator[Pattern]:
        """Patterns whose arcs are worth more than the empty wavelength or gap that they take."""
        prices, cut = solution.prices + _FILLER, int(self._random.integers(self.pricer.size))
        for price, members in self.pricer.best_patterns(prices, cut, _COLUMNS):
            if price > 1 + _GAIN:
                yield Pattern(tuple(sorted(self.arcs[at] for at in members)))
        if self.gaps:
            best = self.pricer.in_gaps(prices)
            for gap in np.flatnonzero(best.values > solution.gap_prices + _GAIN).tolist():
                yield Pattern(tuple(sorted(self.arcs[at] for at in best.arcs(gap))), self.gaps[gap])

    def _run(self, budget: Budget) -> LpSolution:
        solver, status = self._solver, highspy.HighsModelStatus.kIterationLimit
        while status == highspy.HighsModelStatus.kIterationLimit:
            if budget.spent:
                raise OutOfTime
            solver.run()
            status = solver.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise LpFailure
        solution = solver.getSolution()
        of_arcs, of_gaps = np.split(np.array(solution.row_dual), [len(self.arcs)])
        prices = np.maximum(of_arcs, 0), np.maximum(-of_gaps, 0)
        return LpSolution(solver.getObjectiveValue(), solution.col_value, *prices)
