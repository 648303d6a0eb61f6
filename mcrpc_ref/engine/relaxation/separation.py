"""Separation: finding the rows that a point violates."""

from collections.abc import Iterable

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_among
from mcrpc_ref.algorithms.flow import SortedRoutes, Span
from mcrpc_ref.engine.relaxation.columns import Columns, Exact, Floats, Ints, Loads, Signs
from mcrpc_ref.engine.relaxation.staircase import Staircases, local_maxima


class Separator:
    """Separates in floating point, by the cheapest means that finds a row.

    The routes through one link come first. Then come staircases or, on a large grid, flows.
    """

    def __init__(self, columns: Columns, budget: Budget, *, both_routes: bool) -> None:
        self._columns, self._budget = columns, budget
        self._staircases = Staircases(columns, both_routes=both_routes)

    def rows(self, point: Floats | Ints, above: float, most: int) -> list[Signs]:
        """Up to `most` rows that weigh over `above` at a point."""
        loads = self._columns.loads(point)
        if rows := _link_rows(self._columns, loads, above, most):
            return rows
        if self._staircases.usable:
            return list(self._staircases.rows(loads, above, most))
        plus, minus = (np.maximum(side * 2**32, 0).astype(np.int64) for side in loads[:2])
        weight, signs = heaviest_row(self._columns, plus, minus, self._budget)
        return [signs] if weight > above * 2**32 else []


def _link_rows(columns: Columns, loads: Loads, above: float, most: int) -> list[Signs]:
    """The routes through each of the busiest links."""
    left, right, nodes = columns.left, columns.right, int(columns.right.max()) + 1
    gain = loads.plus - loads.minus
    change = np.bincount(left, gain, nodes) - np.bincount(right, gain, nodes)
    links = local_maxima(loads.minus.sum() + change.cumsum(), above, most)
    return [np.where((left <= link) & (link < right), np.int8(1), np.int8(-1)) for link in links]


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
    nodes = int(columns.right.max()) + 1
    nearest = np.full(nodes, nodes)
    np.minimum.at(nearest, columns.left[bundles], columns.right[bundles])
    nearest = np.minimum.accumulate(nearest[::-1])[::-1]
    return np.where(columns.right >= nearest[columns.left], np.int8(1), np.int8(-1))
