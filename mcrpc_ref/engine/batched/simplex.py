"""A dual simplex with bound flipping, on many small LPs at once. Like HiGHS, it proves nothing.

Each LP minimises K subject to `constants + matrix @ x + slacks = K`, and has its own bounds on x.
The variables are numbered in the order x, slacks, K.
"""

import attrs
import numpy as np

from mcrpc_ref.engine.relaxation.columns import Floats, Ints

_FEASIBLE = 1e-6
_SMALLEST_PIVOT = 1e-7
_UNBOUNDED = 1e18


@attrs.frozen(eq=False)
class Tableaux:
    """Dual feasible bases. The first axis of each array is the LP, and K is basic in line 0."""

    rates: Floats
    """`rates[lp, i, j]` is the change of basic variable i per unit of non-basic variable j."""
    basic: Ints
    values: Floats
    basic_bounds: Floats
    others: Ints
    """The non-basic variables. Those that are fixed may be left out."""
    directions: Floats
    """1 for a non-basic variable at its lower bound, and -1 for one at its upper bound."""
    other_bounds: Floats

    @classmethod
    def of(
        cls, matrix: Floats, constants: Floats, low: Floats, high: Floats, basic: Ints
    ) -> "Tableaux":
        """Start each LP from a basis that was dual feasible for wider bounds."""
        rows, count = len(matrix), len(basic)
        lps = np.arange(count)[:, None]
        full = np.hstack([matrix, np.eye(rows), -np.ones((rows, 1))])
        rest = np.tile([[0.0, _UNBOUNDED]] * rows + [[-_UNBOUNDED, _UNBOUNDED]], (count, 1, 1))
        bounds = np.concatenate([np.stack([low, high], axis=2), rest], axis=1)
        is_basic = np.zeros(bounds.shape[:2], bool)
        is_basic[lps, basic] = True
        movable = (bounds[..., 0] < bounds[..., 1]) & ~is_basic
        others = np.argsort(2 * is_basic + ~movable, kind="stable")[:, : movable.sum(axis=1).max()]

        inverse = np.linalg.inv(full.T[basic].transpose(0, 2, 1))
        rates = -inverse @ full.T[others].transpose(0, 2, 1)
        at_high = (rates[:, 0] < 0) & (others < matrix.shape[1])
        point = bounds[..., 0].copy()
        point[lps, others] = bounds[lps, others, at_high.astype(int)]
        point[is_basic] = 0
        values = -(inverse @ (point @ full.T + constants)[..., None])[..., 0]
        directions = np.where(at_high, -1.0, 1.0)
        return cls(
            rates, basic, values, bounds[lps, basic], others, directions, bounds[lps, others]
        )

    def take(self, lps: Ints) -> "Tableaux":
        """A copy of some of the LPs."""
        return Tableaux(*(array[lps] for array in attrs.astuple(self, recurse=False)))

    def branch(self, lps: Ints, lines: Ints) -> "Tableaux":
        """Two copies of each of `lps`, with one basic variable fixed at each of its bounds."""
        copies, each, lines = self.take(lps.repeat(2)), np.arange(2 * len(lps)), lines.repeat(2)
        copies.basic_bounds[each, lines] = copies.basic_bounds[each, lines, each % 2, None]
        return copies

    def fractional_parts(self, columns: int) -> Floats:
        """How far each basic variable is from its nearer bound, or 0 if it is not part of x."""
        low, high = self.basic_bounds.transpose(2, 0, 1)
        parts: Floats = np.minimum(self.values - low, high - self.values) * (self.basic < columns)
        return parts

    def points(self, low: Floats) -> Floats:
        """The value of x in each LP, given its lower bounds."""
        lps = np.arange(len(low))[:, None]
        point = np.hstack([low, np.zeros((len(low), self.basic.shape[1] + 1))])
        point[lps, self.others] = np.where(
            self.directions > 0, *self.other_bounds.transpose(2, 0, 1)
        )
        point[lps, self.basic] = self.values
        return point[:, : low.shape[1]]

    def duals(self, columns: int) -> Floats:
        """The multiplier of each row in each LP, given the length of x."""
        costs = np.zeros((len(self.basic), columns + self.basic.shape[1]))
        costs[np.arange(len(costs))[:, None], self.others] = self.rates[:, 0]
        return np.maximum(costs[:, columns:], 0)

    def solve(self, cutoff: float, steps: int) -> None:
        """Pivot each LP until it is optimal or over `cutoff`, at most `steps` times."""
        for _ in range(steps):
            below = self.basic_bounds[..., 0] - self.values
            violations = np.maximum(below, self.values - self.basic_bounds[..., 1])
            lps = np.flatnonzero(
                (violations.max(axis=1) > _FEASIBLE) & (self.values[:, 0] <= cutoff)
            )
            if not len(lps):
                return
            lines = violations[lps].argmax(axis=1)
            self._step(
                lps, lines, np.where(below[lps, lines] > 0, 1.0, -1.0), violations[lps, lines]
            )

    def _step(self, lps: Ints, lines: Ints, wanted: Floats, needs: Floats) -> None:
        """In each LP, move one basic variable by `needs` in the direction `wanted`, to its bound.

        The non-basic variables that help are moved cheapest first. The last enters the basis.
        """
        directions, (low, high) = self.directions[lps], self.other_bounds[lps].transpose(2, 0, 1)
        helps = self.rates[lps, lines] * directions * wanted[:, None]
        usable = (helps > _SMALLEST_PIVOT) & (low < high)
        costs = np.abs(self.rates[lps, 0])
        order = np.where(usable, costs / np.maximum(helps, _SMALLEST_PIVOT), np.inf).argsort(axis=1)
        each = np.arange(len(lps))
        supply = (usable * helps * (high - low))[each[:, None], order].cumsum(axis=1)
        enough = supply >= needs[:, None] - _FEASIBLE / 2
        if not enough[:, -1].all():
            raise np.linalg.LinAlgError("rounding errors made an LP look infeasible")
        flipped = np.empty_like(enough)
        flipped[each[:, None], order] = ~enough
        entering = order[each, enough.argmax(axis=1)]

        rates = self.rates[lps]
        pivot = rates[each, lines, entering]
        moves = flipped * directions * (high - low)
        moves[each, entering] = (wanted * needs - (rates[each, lines] * moves).sum(axis=1)) / pivot
        values = self.values[lps] + (rates @ moves[..., None])[..., 0]
        start = np.where(directions > 0, low, high)[each, entering]
        values[each, lines] = start + moves[each, entering]
        directions[flipped] *= -1
        directions[each, entering] = wanted

        column, line = rates[each, :, entering], rates[each, lines] / pivot[:, None]
        rates -= column[:, :, None] * line[:, None, :]
        rates[each, :, entering], rates[each, lines] = column / pivot[:, None], -line
        rates[each, lines, entering] = 1 / pivot
        self.rates[lps], self.values[lps], self.directions[lps] = rates, values, directions
        for basic, other in ((self.basic, self.others), (self.basic_bounds, self.other_bounds)):
            basic[lps, lines], other[lps, entering] = other[lps, entering], basic[lps, lines]
