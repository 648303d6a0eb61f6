"""The routings of a case that are lighter than a target, in LLL-reduced coordinates."""

import math

import numpy as np

from mcrpc_ref.engine.bounds import Bound
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.columns import Exact, Floats, Ints
from mcrpc_ref.engine.relaxation.floating import FloatLp, Row
from mcrpc_ref.engine.relaxation.matrices import inverse, lll_transform

_RESOLUTION = 2**12
"""The integer length to which the range of one variable is scaled for the reduction."""


class Polytope:
    """A point with coordinates z sends `origin + basis @ z` demands of the `free` columns by `+`.

    `dual` is the inverse of `basis`. Its rows are the sums to split on, the narrowest last.
    """

    def __init__(self, lp: FloatLp, case: Case, bound: Bound, near: Floats, target: int) -> None:
        self._columns, self._pool, self.case = lp.columns, lp.pool, case
        self.free: Ints = np.flatnonzero(case.low < case.high)
        self.ranges = (case.high - case.low)[self.free]
        self.room = (target - 1) * bound.scale - bound.least
        """An upper bound on the sum of the binding rows' slacks times their multipliers."""
        self.widths = {
            row: self.room // multiplier + 1 for row, multiplier in bound.multipliers.items()
        }
        costs = np.maximum(np.abs(bound.costs[self.free]).astype(object), 1)
        sides = np.minimum(self.ranges * _RESOLUTION, (self.room + 1) * _RESOLUTION // costs + 1)
        cube = np.diag(_RESOLUTION**2 // sides + 1)
        thin = [self.line(row) * _RESOLUTION // width for row, width in self.widths.items()]
        vectors = np.vstack([cube, *thin])
        self.basis = lll_transform(vectors)
        self.dual = inverse(self.basis)[0]
        self._reduced = vectors @ self.basis

        # The origin only has to be close enough for floating point to work from it.
        offset = np.array([round(x * 2**52) for x in (near - case.low)[self.free]], object)
        self.start = (self.dual @ offset >> 52) + self.dual @ case.low[self.free]
        """The values of the sums in `dual` at the origin."""
        self.origin = case.low.astype(object)
        self.origin[self.free] = self.basis @ self.start
        # A sum of one column has that column's range. The LP keeps the others in bounds.
        single = np.count_nonzero(self.dual, axis=1) == 1
        ends = [self.dual @ end[self.free] - self.start for end in (case.low, case.high)]
        self.low: Floats = np.where(single, np.minimum(*ends), -np.inf).astype(float)
        self.high: Floats = np.where(single, np.maximum(*ends), np.inf).astype(float)
        self._loads = lp.columns.exact_loads(lp.columns.divisor.astype(object) * self.origin)

    def line(self, row: Row) -> Exact:
        """A row's or a limit's coefficients on the free columns."""
        if isinstance(row, int):
            return self._columns.gains(self._pool.signs[row], self.free).astype(object)
        line = np.zeros(len(self._columns), object)
        line[row.members] = row.coefficients.tolist()
        return line[self.free]

    def slack(self, row: Row, target: int) -> int:
        """The origin's slack in a limit, or in a row that must stay below `target`."""
        if isinstance(row, int):
            return target - 1 - self._pool.exact_weight(row, self._loads)
        return int(row.most - self.origin[row.members] @ row.coefficients.astype(object))

    def log_nodes(self) -> float:
        """Estimate the binary logarithm of the tree's size, from the volumes of projections."""
        if (
            max(np.abs(self.dual).max(), np.abs(self.start).max(), np.abs(self._reduced).max())
            >> 56
        ):
            return math.inf
        size = len(self.free)
        steps = np.abs(np.diagonal(np.linalg.qr(self._reduced.astype(float)).R)) / _RESOLUTION
        projections = [math.log2(math.comb(size, depth)) / 2 for depth in range(1, size + 1)]
        return float(np.logaddexp2.reduce(projections - np.log2(steps[::-1]).cumsum()))
