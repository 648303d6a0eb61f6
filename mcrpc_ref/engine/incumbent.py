"""The best routing so far, and the lower bound at which the search can stop."""

import math
from collections.abc import Callable
from fractions import Fraction

from mcrpc_ref.algorithms.budget import OutOfTime
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import CliqueProof, checking_time
from mcrpc_ref.engine.relaxation.columns import Ints
from mcrpc_ref.engine.relaxation.floating import MARGIN, FloatLp
from mcrpc_ref.engine.relaxation.separation import row_holding


class Incumbent:
    """`best` weighs `upper` units. `on_change` is called whenever that falls."""

    def __init__(
        self,
        lp: FloatLp,
        best: CliqueProof,
        goal: Fraction | None,
        within: Fraction,
        on_change: Callable[[], None],
    ) -> None:
        self._lp, self._within, self._on_change = lp, within, on_change
        self._unit = lp.columns.instance.unit
        self._goal = None if goal is None else math.ceil(goal / self._unit)
        self._keep(best)

    def _keep(self, best: CliqueProof) -> None:
        self.best, self.upper = best, int(best.weight / self._unit)
        enough = math.ceil(self.upper / self._within)
        self.target = enough if self._goal is None else min(enough, self._goal)
        """The bound that closes a node."""

    @property
    def beats_goal(self) -> bool:
        """Whether the optimum is known to be below the goal."""
        return self._goal is not None and self.upper < self._goal

    @property
    def cutoff(self) -> float:
        """An LP value above this should close a node."""
        columns = self._lp.columns
        return (self.target - 1) / columns.scale + max(MARGIN, columns.float_unit / 50)

    @property
    def ceiling(self) -> float:
        """A point at which a row weighs more than this is no improvement."""
        columns = self._lp.columns
        return (self.upper - 1) / columns.scale + max(MARGIN, columns.float_unit / 50)

    def offer(self, point: Ints) -> int:
        """Keep the routing if it is the best so far.

        Returns the index of its heaviest row, or of a row that shows it to be no improvement.
        """
        columns, pool = self._lp.columns, self._lp.pool
        weights = pool.weights(point)
        if weights.max() > self.ceiling + columns.float_unit:
            return int(weights.argmax())
        found = heaviest_clique(columns.instance, columns.routing(point), self._lp.budget)
        if found.weight < self.best.weight:
            self._leave_time_for(found)
            self._keep(found)
            self._on_change()
        held = [demand for demand in found.witness if found.routing[demand] == "+"]
        return pool.add(row_holding(columns, columns.bundle_of[held]))

    def _leave_time_for(self, found: CliqueProof) -> None:
        """Reserve the time to check a better routing. Raise `OutOfTime` if too little is left."""
        more = checking_time.of_cover(found) - checking_time.of_cover(self.best)
        if more > self._lp.budget.remaining + checking_time.OVERTIME:
            raise OutOfTime
        self._lp.budget.reserve(more)
