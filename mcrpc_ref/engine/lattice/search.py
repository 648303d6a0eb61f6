"""A depth-first search that builds a tree to prove that a polytope holds no routing."""

from collections.abc import Iterator

import highspy
import numpy as np

from mcrpc_ref.algorithms.budget import OutOfTime
from mcrpc_ref.engine.bounds import bound_from
from mcrpc_ref.engine.lattice.polytope import Polytope
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Exact, Floats, Ints
from mcrpc_ref.engine.relaxation.floating import FloatLp, Row
from mcrpc_ref.engine.tree import Node, narrowed
from mcrpc_ref.support.highs import INFINITY, add_rows, new_solver

_MIN_VIOLATION = 1e-4
"""A case whose constraints are violated by less than this is split further, not closed."""
_EXTRA_BITS = 20
"""How many more bits the multipliers have than the weights."""
_GUARD_BITS = 64
"""Further bits for intermediate results, since the splits' large coefficients magnify errors."""

Bounds = dict[tuple[int, int], Limit]
"""The tightest split above a node, for a coordinate and a side: 1 for at most, -1 for at least."""


class LatticeSearch:
    """Uses its own LP, in the polytope's coordinates, to minimise the largest violation.

    Variable 0 is that violation, as a share of each constraint's width.
    """

    def __init__(self, lp: FloatLp, polytope: Polytope, target: int) -> None:
        self._lp, self._polytope, self._target = lp, polytope, target
        self.size = 0
        size = len(polytope.free)
        self._solver = new_solver(presolve="off", simplex_scale_strategy=0)
        self._solver.addVars(size + 1, np.full(size + 1, -INFINITY), np.full(size + 1, INFINITY))
        self._solver.changeColCost(0, 1)
        self._coordinates = np.arange(1, size + 1, dtype=np.int32)
        self._rows: list[Row | None] = []
        """The row or limit behind each constraint, or None for a column's range."""
        self._lines: Exact = np.empty((0, size), object)
        self._widths: list[int] = []
        self._slacks: list[int] = []
        at = polytope.origin[polytope.free]
        for side, ends in ((1, polytope.case.high), (-1, polytope.case.low)):
            slacks = side * (ends[polytope.free] - at)
            self._add(
                [None] * size, side * polytope.basis, slacks.tolist(), polytope.ranges.tolist()
            )
        self._include([limit for limit in polytope.case.limits if len(limit.members) > 1])
        self._pooled = 0
        self._largest = int(lp.columns.weight[polytope.free].max())
        self.set_target(target)

    def set_target(self, target: int) -> None:
        """Lower the target if it has fallen, and add the pool's new rows."""
        fall, self._target = self._target - target, target
        for at, row in enumerate(self._rows if fall else ()):
            if isinstance(row, int):
                self._slacks[at] -= fall
                self._solver.changeRowBounds(at, -INFINITY, self._slacks[at] / self._widths[at])
        self._include(list(range(self._pooled, len(self._lp.pool))))
        self._pooled = len(self._lp.pool)

    def _include(self, rows: list[Row]) -> None:
        polytope = self._polytope
        for row in rows:
            line, slack = polytope.line(row), polytope.slack(row, self._target)
            width = min(np.abs(line) @ polytope.ranges // 4 + 1, polytope.widths.get(row, np.inf))
            self._add([row], (line @ polytope.basis)[None], [slack], [int(width)])

    def _add(
        self, rows: list[Row | None], lines: Exact, slacks: list[int], widths: list[int]
    ) -> None:
        scales = np.array(widths, object)
        matrix = np.hstack([np.full((len(rows), 1), -1.0), (lines / scales[:, None]).astype(float)])
        add_rows(self._solver, matrix, (np.array(slacks, object) / scales).astype(float))
        self._rows += rows
        self._lines = np.vstack([self._lines, lines])
        self._slacks += slacks
        self._widths += widths

    def grow(self, root: Node) -> Iterator[Ints | None]:
        """Grow the tree below `root`. After each LP, yield None or a point in the polytope.

        The caller must evaluate that point and then call `set_target`.
        """
        waiting: list[tuple[Node, Case, Bounds]] = [(root, self._polytope.case, {})]
        while waiting:
            node, case, bounds = waiting.pop()
            low, high = self._box(case, bounds)
            if (low == high).all():
                yield from self._close_point(node, case, bounds, low)
                continue
            violation, point, duals = self._solve(low, high)
            yield None
            # The root may have forced columns, which only its children can rely on.
            is_outside = violation > _MIN_VIOLATION
            if is_outside and node is not root and self._close(node, case, bounds, duals):
                continue
            fractional = np.flatnonzero((np.abs(point - point.round()) > 1e-3) & (low < high))
            at = int((fractional if len(fractional) else np.flatnonzero(low < high))[-1])
            most = int(np.clip(np.floor(point[at] + 1e-3), low[at], high[at] - 1))
            below = self._limit(at, most)
            sides = [(1, below), (-1, below.opposite())]
            children = node.divide(below, sides[1][1])
            cases = [
                (child, narrowed(self._lp.columns, case, limit), bounds | {(at, side): limit})
                for child, (side, limit) in zip(children, sides, strict=True)
            ]
            waiting += cases if point[at] - most > 0.5 else cases[::-1]
            self.size += 2

    def _limit(self, at: int, most: int) -> Limit:
        polytope = self._polytope
        terms = np.flatnonzero(polytope.dual[at])
        coefficients = polytope.dual[at, terms].astype(np.int64)
        return Limit(polytope.free[terms], coefficients, polytope.start[at] + most, 1)

    def _box(self, case: Case, bounds: Bounds) -> tuple[Floats, Floats]:
        """The range of each coordinate."""
        polytope = self._polytope
        low, high = polytope.low.copy(), polytope.high.copy()
        for (at, side), limit in bounds.items():
            (high if side > 0 else low)[at] = side * limit.most - polytope.start[at]
        return low, high

    def _solve(self, low: Floats, high: Floats) -> tuple[float, Floats, Floats]:
        if self._lp.budget.spent:
            raise OutOfTime
        solver = self._solver
        solver.changeColsBounds(len(low), self._coordinates, low, high)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            solver.clearSolver()
            return 0, np.zeros(len(low)), np.empty(0)
        found = solver.getSolution()
        values = np.array(found.col_value)
        return values[0], values[1:], -np.array(found.row_dual)

    def _close(self, node: Node, case: Case, bounds: Bounds, duals: Floats) -> bool:
        """Close the node with the LP's duals, if they prove the target in exact arithmetic."""
        used = np.flatnonzero(duals > 1e-12).tolist()
        scale = self._largest << _EXTRA_BITS + _GUARD_BITS
        factors = [int(duals[at] * 2**60) * scale // self._widths[at] >> 60 for at in used]
        return self._leaf(node, case, bounds, used, factors)

    def _close_point(self, node: Node, case: Case, bounds: Bounds, z: Floats) -> Iterator[Ints]:
        """Close a node that holds a single point, with a constraint that the point violates."""
        polytope, whole = self._polytope, z.astype(np.int64).astype(object)
        while not len(
            broken := np.flatnonzero(self._lines @ whole > np.array(self._slacks, object))
        ):
            point = polytope.origin.copy()
            point[polytope.free] += polytope.basis @ whole
            yield point.astype(np.int64)
        factor = self._lp.columns.total << _GUARD_BITS
        if not self._leaf(node, case, bounds, [broken[0]], [factor]):
            raise RuntimeError("a point outside the polytope was not ruled out")

    def _leaf(
        self, node: Node, case: Case, bounds: Bounds, used: list[int], factors: list[int]
    ) -> bool:
        """Close the node with these constraints. The splits above it cancel the remainder."""
        rows = zip((self._rows[at] for at in used), factors, strict=True)
        fine: dict[Row, int] = {row: factor for row, factor in rows if row is not None}
        noise = self._largest >> _EXTRA_BITS
        left = np.array(factors, object) @ self._lines[used]
        for (at, side), limit in bounds.items():
            if len(limit.members) > 1 and -side * left[at] >> _GUARD_BITS > noise:
                fine[limit] = -side * left[at]
        multipliers = {
            row: value >> _GUARD_BITS for row, value in fine.items() if value >> _GUARD_BITS
        }
        bound = bound_from(self._lp.columns, self._lp.pool, case, multipliers)
        if bound.value >= self._target:
            node.bound, node.leaf = bound.value, bound.leaf
        return bound.value >= self._target
