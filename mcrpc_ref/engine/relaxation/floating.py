"""The LP on HiGHS, in floating point. It guides the search and proves nothing.

Rows are added to the model when they are violated, and columns are *loaded* when their reduced cost
shows that they help. The other columns keep their values in a reference routing, from which the
variables measure the change. Variable 0 is the clique weight K, and variable 1 is the largest
violation of a limit.
"""

from collections.abc import Sequence
from functools import cached_property

import attrs
import highspy
import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Columns, Floats, Ints
from mcrpc_ref.engine.relaxation.pool import Pool
from mcrpc_ref.engine.relaxation.separation import Separator
from mcrpc_ref.support.highs import INFINITY, add_columns, add_rows, new_solver

TOLERANCE = 1e-6
MARGIN = 10 * TOLERANCE
"""LP values closer than this cannot be told apart."""
_PENALTY = 1e3
"""The price of breaking a limit. With it no LP is infeasible, so there are always duals."""
_ROWS_PER_ROUND = 8
_COLUMNS_PER_ROUND = 100
_IDLE_RUNS = 30
"""A row leaves the model once it has had no dual for this many runs. It stays in the pool."""

Row = int | Limit
"""A constraint: the index of a pooled row, or a limit."""


@attrs.frozen(eq=False)
class Solution:
    """An optimum over the rows so far: each column's count of `+`, and the positive duals."""

    value: float
    point: Floats
    duals: dict[Row, float]
    slopes: Floats
    """Each column's reduced cost per unit of weight sent `+`."""
    weights: Floats

    @property
    def rounded(self) -> Ints:
        """The nearest whole point."""
        return self.point.round().astype(np.int64)

    @cached_property
    def fractional(self) -> Ints:
        """The columns whose value is further from an integer than the tolerance."""
        off = np.abs(self.point - self.point.round())
        return np.flatnonzero((off * self.weights > TOLERANCE) & (off > 1e-9))


class FloatLp:
    """One HiGHS model that is solved again, from its last basis, for case after case."""

    def __init__(
        self, columns: Columns, reference: Ints, budget: Budget, *, both_routes: bool = True
    ) -> None:
        self.columns, self.pool, self.budget = columns, Pool(columns, reference), budget
        self.solves = self.separations = 0
        """Runs of HiGHS and rounds of separation. Unlike time, these are the same on every run."""
        self.separator = Separator(self.pool, budget, both_routes=both_routes)
        self._solver = new_solver(presolve="off", simplex_scale_strategy=0)
        self._solver.addVars(2, np.zeros(2), np.full(2, INFINITY))
        self._solver.changeColsCost(2, np.arange(2, dtype=np.int32), np.array([1, _PENALTY]))
        self._reference, self._every = reference, np.arange(len(columns))
        self._point: Floats = reference.astype(float)
        self._loaded: Ints = np.empty(0, np.int64)
        self._is_loaded = np.zeros(len(columns), bool)
        self._rows: list[Row] = []
        self._matrix: Floats = np.empty((0, len(columns)))
        self._idle: Ints = np.empty(0, np.int64)
        self._limits: set[Limit] = set()
        self._case = Case(reference, reference)
        self.include(self.separate(reference, -np.inf))

    def separate(self, point: Floats | Ints, above: float) -> list[int]:
        """Add to the pool some rows that weigh more than `above` at a point."""
        self.separations += 1
        return self.separator.rows(point, above, _ROWS_PER_ROUND)

    def solve(self, case: Case, cutoff: float = np.inf, separations: float = np.inf) -> Solution:
        """Solve the case, or stop once its value is over `cutoff`.

        Violated rows come from the pool, and from at most `separations` rounds of separation.
        """
        self._enter(case)
        while True:
            solution = self._optimise()
            if solution.value > cutoff:
                return solution
            above = solution.value + MARGIN
            weights = self.pool.weights(solution.point)
            violated = np.flatnonzero(weights > above)
            rows = violated[
                np.argsort(-weights[violated], kind="stable")[:_ROWS_PER_ROUND]
            ].tolist()
            if not rows and separations > 0:
                separations -= 1
                rows = self.separate(solution.point, above)
            if not self.include(rows):
                return solution

    def include(self, rows: Sequence[Row]) -> bool:
        """Put pooled rows or limits into the model, and say whether any was new to it."""
        columns = self.columns
        if not (new := [row for row in dict.fromkeys(rows) if row not in self._rows]):
            return False
        matrix = np.zeros((len(new), len(columns)))
        head, upper = np.zeros((len(new), 2)), np.empty(len(new))
        for at, row in enumerate(new):
            if isinstance(row, Limit):
                per_weight = row.unit / columns.scale / columns.float_weight[row.members]
                matrix[at, row.members], head[at, 1] = row.coefficients * per_weight, -1
                upper[at] = self._room(row)
            else:
                matrix[at], head[at, 0] = columns.slopes(self.pool.signs[row], self._every), -1
                upper[at] = -self.pool.at_reference[row]
        add_rows(self._solver, np.hstack([head, matrix[:, self._loaded]]), upper)
        self._rows += new
        self._matrix = np.vstack([self._matrix, matrix])
        self._idle = np.append(self._idle, np.zeros(len(new), np.int64))
        return True

    def coefficients(self, rows: list[Row]) -> Floats:
        """The model's coefficients in these rows, for all columns."""
        return self._matrix[[self._rows.index(row) for row in rows]]

    def basis(self) -> tuple[list[Row], Ints, Floats]:
        """The last optimum's tight rows, basic columns and point."""
        status, basic = self._solver.getBasicVariables()  # type: ignore[attr-defined]
        if status != highspy.HighsStatus.kOk:
            return [], self._loaded[:0], self._point
        slack = set((-1 - basic[basic < 0]).tolist())  # HiGHS numbers row i as -1 - i
        tight = [row for at, row in enumerate(self._rows) if at not in slack]
        return tight, self._loaded[basic[basic >= 2] - 2], self._point

    def _enter(self, case: Case) -> None:
        self._drop_idle_rows()
        changed = (case.low != self._case.low) | (case.high != self._case.high)
        self._case = case
        if len(slots := np.flatnonzero(changed[self._loaded])):
            ranges = self._ranges(self._loaded[slots])
            self._solver.changeColsBounds(len(slots), (slots + 2).astype(np.int32), *ranges)
        displaced = (self._reference < case.low) | (self._reference > case.high)
        self._load_columns(np.flatnonzero(displaced & ~self._is_loaded))
        limits = [limit for limit in case.limits if len(limit.members) > 1]
        if toggled := self._limits.symmetric_difference(limits):
            self._limits = set(limits)
            for at, row in enumerate(self._rows):
                if isinstance(row, Limit) and row in toggled:
                    room = self._room(row) if row in self._limits else INFINITY
                    self._solver.changeRowBounds(at, -INFINITY, room)
            self.include(limits)

    def _room(self, limit: Limit) -> float:
        return -limit.excess(self._reference) * (limit.unit / self.columns.scale)

    def _ranges(self, members: Ints) -> tuple[Floats, Floats]:
        weight, rest = self.columns.float_weight[members], self._reference[members]
        return weight * (self._case.low[members] - rest), weight * (self._case.high[members] - rest)

    def _load_columns(self, members: Ints) -> None:
        if len(members):
            add_columns(self._solver, self._matrix[:, members].T, *self._ranges(members))
            self._loaded = np.append(self._loaded, members)
            self._is_loaded[members] = True

    def _drop_idle_rows(self) -> None:
        if np.count_nonzero(self._idle > _IDLE_RUNS) < 10:
            return
        needed = self._limits.union(self.basis()[0])
        self._idle[[row in needed for row in self._rows]] = 0
        keep = self._idle <= _IDLE_RUNS
        dropped = np.flatnonzero(~keep).astype(np.int32)
        self._solver.deleteRows(len(dropped), dropped)
        self._rows = [row for row, kept in zip(self._rows, keep, strict=True) if kept]
        self._matrix, self._idle = self._matrix[keep], self._idle[keep]

    def _optimise(self) -> Solution:
        """Solve over the model's rows and all columns, loading columns as they are needed."""
        case, weights = self._case, self.columns.float_weight
        while True:
            found = self._run()
            duals = -np.array(found.row_dual)
            active = np.flatnonzero(duals > 1e-9)
            slopes = duals[active] @ self._matrix[active]
            helps = np.where(slopes > 0, self._reference > case.low, self._reference < case.high)
            wanted = np.flatnonzero(helps & (np.abs(slopes) > 1e-8) & ~self._is_loaded)
            if not len(wanted):
                break
            most = max(_COLUMNS_PER_ROUND, len(self._loaded) // 4)
            order = np.argsort(self.columns.length_gap[wanted], kind="stable")
            self._load_columns(wanted[order[:most]])
        self._idle += 1
        self._idle[active] = 0
        values, point = np.array(found.col_value), self._reference.astype(float)
        point[self._loaded] += values[2:] / weights[self._loaded]
        self._point = np.minimum(np.maximum(point, case.low), case.high)
        positive = {self._rows[at]: duals[at] for at in active.tolist()}
        return Solution(values[0] + _PENALTY * values[1], self._point, positive, slopes, weights)

    def _run(self) -> highspy.HighsSolution:
        solver = self._solver
        self.solves += 1
        for _ in range(2):
            if self.budget.spent:
                raise OutOfTime
            # HiGHS holds its time limit against all the runs of a model together.
            solver.setOptionValue("time_limit", solver.getRunTime() + self.budget.remaining)
            solver.run()
            if (status := solver.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
                return solver.getSolution()
            if status == highspy.HighsModelStatus.kTimeLimit:
                raise OutOfTime
            solver.clearSolver()  # try once more, from no basis
        # Any answer is safe, since bounds are recomputed exactly. This one hands the case to
        # the exact simplex.
        nothing = highspy.HighsSolution()
        nothing.col_value, nothing.row_dual = (
            [0.0] * (len(self._loaded) + 2),
            [0.0] * len(self._rows),
        )
        return nothing
