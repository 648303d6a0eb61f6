"""The LP in exact arithmetic: a dual simplex that takes over from HiGHS's last basis.

The basis is usually optimal as it stands, and then this only solves it in whole numbers. Pivots
are needed when weights differ by less than a double can show.
"""

from fractions import Fraction

import attrs
import numpy as np

from mcrpc_ref.algorithms.budget import OutOfTime
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.columns import Exact
from mcrpc_ref.engine.relaxation.floating import FloatLp
from mcrpc_ref.engine.relaxation.matrices import inverse
from mcrpc_ref.engine.relaxation.separation import heaviest_row


@attrs.frozen(eq=False)
class Vertex:
    """An exact optimum: each column sends `plus / scale` times its `divisor` by `+`."""

    value: Fraction
    plus: Exact
    scale: int
    multipliers: dict[int, int]


def exact_optimum(lp: FloatLp, case: Case, cutoff: int | None = None) -> Vertex:
    """The optimum over all rows of the paper's LP and of the pool, or a dual past `cutoff`.

    `lp` must have solved `case` last. Limits on several columns are left out, which only relaxes
    the case, and so every LP here has an optimum.
    """
    simplex = _Simplex(lp, case)
    while True:
        if lp.budget.spent:
            raise OutOfTime
        vertex = simplex.vertex()
        if (cutoff is not None and vertex.value > cutoff) or not simplex.pivot(vertex):
            return vertex


class _Simplex:
    """Minimise K over `constant + matrix @ plus <= K`, with `plus` between `low` and `high`.

    A basis is a list of `tight` rows and one fewer `free` columns. Every other column rests at
    the bound that its reduced cost prefers. The lowest index wins every choice (Bland's rule).
    """

    def __init__(self, lp: FloatLp, case: Case) -> None:
        self.columns, self.pool, self.budget = lp.columns, lp.pool, lp.budget
        self.divisor = self.columns.divisor.astype(object)
        self.low, self.high = self.divisor * case.low, self.divisor * case.high
        rows, free, point = lp.basis()
        self.at_high = 2 * point > case.low + case.high
        self.tight, self.free = [row for row in rows if isinstance(row, int)], free.tolist()
        if len(self.tight) != len(self.free) + 1 or not self._factor():
            self.tight, self.free = self.tight[:1] or [0], []
            self._factor()

    def _lines(self, rows: list[int]) -> Exact:
        gains = self.columns.gains(self.pool.signs[rows], np.arange(len(self.columns)))
        return (gains // self.columns.divisor).astype(object)

    def _factor(self) -> bool:
        """Invert the basis. Return whether it is non-singular and has no negative dual."""
        self.matrix = self._lines(self.tight)
        core = np.hstack([self.matrix[:, self.free], np.full((len(self.tight), 1), -1, object)])
        self.inverse, self.scale = inverse(core)
        self.duals = -self.inverse[-1]
        self.slopes = self.duals @ self.matrix
        self.at_high = np.where(self.slopes == 0, self.at_high, self.slopes < 0)
        return self.scale > 0 and bool((self.duals >= 0).all())

    def vertex(self) -> Vertex:
        """The basic solution. Its dual is feasible; its point may not be."""
        plus = np.where(self.at_high, self.high, self.low)
        plus[self.free] = 0
        constants = np.array([self.pool.constants[row] for row in self.tight], object)
        solved = self.inverse @ (-constants - self.matrix @ plus)
        plus = plus * self.scale
        plus[self.free] = solved[:-1]
        duals = zip(self.tight, self.duals.tolist(), strict=True)
        multipliers = {row: dual for row, dual in duals if dual}
        return Vertex(Fraction(solved[-1], self.scale), plus, self.scale, multipliers)

    def pivot(self, vertex: Vertex) -> bool:
        """Enforce one constraint that the vertex breaks. False if it breaks none."""
        broken = np.zeros(len(self.columns) + 1, object)  # its left side, with K's coefficient last
        plus, scale = vertex.plus, vertex.scale
        outside = [
            c for c in self.free if not self.low[c] * scale <= plus[c] <= self.high[c] * scale
        ]
        if outside:
            column = min(outside)
            self.at_high[column] = plus[column] > self.high[column] * scale
            broken[column] = 1 if self.at_high[column] else -1
            self._release(broken)
            self.free.remove(column)
        elif (row := self._broken_row(vertex)) is not None:
            broken[:-1], broken[-1] = self._lines([row])[0], -1
            self._release(broken)
            self.tight.append(row)
        else:
            return False
        self._factor()
        return True

    def _broken_row(self, vertex: Vertex) -> int | None:
        loads = self.columns.exact_loads(vertex.plus, vertex.scale)
        allowed = int(vertex.value * vertex.scale)
        for row in range(len(self.pool)):
            if self.pool.exact_weight(row, loads, vertex.scale) > allowed:
                return row
        weight, signs = heaviest_row(self.columns, loads.plus, loads.minus, self.budget)
        return self.pool.add(signs) if weight > allowed else None

    def _release(self, broken: Exact) -> None:
        """The ratio test: drop the constraint whose dual reaches 0 first as `broken`'s grows."""
        by_row = broken[[*self.free, -1]] @ self.inverse
        by_column = broken[:-1] * self.scale - by_row @ self.matrix
        helps = np.where(self.at_high, by_column > 0, by_column < 0) & (self.low < self.high)
        ratios = [
            (Fraction(abs(self.slopes[column]), abs(by_column[column])), False, column)
            for column in np.flatnonzero(helps).tolist()
        ]
        ratios += [
            (Fraction(dual, rate), True, row)
            for row, dual, rate in zip(self.tight, self.duals, by_row, strict=True)
            if rate > 0
        ]
        _, is_row, index = min(ratios)
        if is_row:
            self.tight.remove(index)
        else:
            self.free.append(index)
