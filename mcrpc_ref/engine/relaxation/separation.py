"""Separation: finding the rows that a point violates."""

from collections.abc import Iterable

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_among
from mcrpc_ref.algorithms.flow import SortedRoutes, Span
from mcrpc_ref.engine.relaxation.columns import Columns, Exact, Floats, Ints, Loads, Signs
from mcrpc_ref.engine.relaxation.cut_rows import CutSeparator
from mcrpc_ref.engine.relaxation.pool import Pool
from mcrpc_ref.engine.relaxation.staircase import Staircases, local_maxima


class Separator:
    """Separates in floating point, by the cheapest means that finds a row.

    The routes through one link come first, then a few cuts if there are groups. Last comes an exact
    method: all staircases or, on a large grid, flows.
    """

    def __init__(self, pool: Pool, budget: Budget, *, both_routes: bool) -> None:
        self._pool, self._budget = pool, budget
        self._columns = columns = pool.columns
        self._staircases = Staircases(columns, both_routes=both_routes)
        self.cuts: CutSeparator | None = None

    def rows(self, point: Floats | Ints, above: float, most: int) -> list[int]:
        """Add to the pool up to `most` rows that weigh more than `above` at a point."""
        loads, pool = self._columns.loads(point), self._pool
        if rows := _link_rows(self._columns, loads, above, most):
            return [pool.add(signs) for signs in rows]
        if self.cuts is not None and (found := self.cuts.rows(loads, above)):
            return [pool.add(row.signs, row.groups) for row in found]
        return [pool.add(signs) for signs in self._clique_rows(loads, above, most)]

    def _clique_rows(self, loads: Loads, above: float, most: int) -> list[Signs]:
        if self._staircases.usable:
            return list(self._staircases.rows(loads, above, most))
        plus, minus = (np.maximum(side * 2**32, 0).astype(np.int64) for side in loads[:2])
        weight, signs = heaviest_row(self._columns, plus, minus, self._budget)
        return [signs] if weight > above * 2**32 else []


def _link_rows(columns: Columns, loads: Loads, above: float, most: int) -> list[Signs]:
    """The routes through each of the busiest links."""
    weights = loads.minus.sum() + columns.chords.link_sums(loads.plus - loads.minus)
    return [columns.chords.through(link) for link in local_maxima(weights, above, most)]


def heaviest_row(columns: Columns, plus: Exact, minus: Exact, budget: Budget) -> tuple[int, Signs]:
    """The heaviest clique of H for these integer route weights, and a maximal row with it."""
    intervals, holes = (
        [Span(*columns.ends[at], weight, [sign * (at + 1)]) for at, weight in enumerate(side)]
        for sign, side in ((1, plus.tolist()), (-1, minus.tolist()))
    )
    weight, members = heaviest_among(
        SortedRoutes(intervals, holes), columns.instance.ring.size, budget
    )
    names = [span.demands[0] for span in members]
    return weight, row_holding(columns, (name - 1 for name in names if name > 0))


def row_holding(columns: Columns, plus_bundles: Iterable[int]) -> Signs:
    """`+` for every bundle whose span contains one of those given, and `-` for the rest."""
    bundles = list(plus_bundles)
    left, right, nodes = columns.chords
    nearest = np.full(nodes, nodes)
    np.minimum.at(nearest, left[bundles], right[bundles])
    nearest = np.minimum.accumulate(nearest[::-1])[::-1]
    return np.where(right >= nearest[left], np.int8(1), np.int8(-1))
