"""Turn the LP's duals into an exact bound, by the same sum that the checker computes."""

import math
from collections.abc import Mapping

import attrs
import numpy as np

from mcrpc_ref.certificate import Leaf
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Columns, Exact, Ints
from mcrpc_ref.engine.relaxation.pool import Pool

_COMMON_DENOMINATOR = 720_720 * 3
"""A multiple of most small denominators, so that typical duals are scaled without rounding."""


@attrs.frozen(eq=False)
class Bound:
    """`leaf` proves that every routing of a case has a clique of at least `least / scale` units."""

    multipliers: Mapping[int | Limit, int]
    leaf: Leaf
    least: int
    scale: int
    costs: Exact
    """For each column, how much `least` grows when one of its demands goes `+` instead of `-`."""

    @property
    def value(self) -> int:
        """The bound in whole units."""
        return -(-self.least // self.scale)

    def forced(self, columns: Columns, case: Case, target: int) -> tuple[Ints, Ints]:
        """Reduced-cost fixing: the columns that are fixed below `target`, and their counts."""
        untouched = case.high - case.low == columns.count
        members = np.flatnonzero(
            untouched & (np.abs(self.costs) > (target - 1) * self.scale - self.least)
        )
        return members, columns.count[members] * (self.costs[members] < 0)


def whole_multipliers(
    columns: Columns, duals: Mapping[int | Limit, float]
) -> dict[int | Limit, int]:
    """Scale the duals to integers, finely enough that rounding loses far less than a unit."""
    doublings = min(max(0, columns.total.bit_length() - 8), 20)
    scaled = {row: round(dual * (_COMMON_DENOMINATOR << doublings)) for row, dual in duals.items()}
    scaled |= {row: value * row.unit for row, value in scaled.items() if isinstance(row, Limit)}
    divisor = math.gcd(*scaled.values())
    return {row: value // divisor for row, value in scaled.items() if value > 0}


def bound_from(
    columns: Columns, pool: Pool, case: Case, multipliers: Mapping[int | Limit, int]
) -> Bound:
    """The bound that the multipliers give. It is valid whatever they are."""
    rows = {row: value for row, value in multipliers.items() if isinstance(row, int)} or {0: 1}
    splits = {
        at: multipliers[limit] for at, limit in enumerate(case.limits) if limit in multipliers
    }
    factors = np.array(list(rows.values()), np.int64 if sum(rows.values()) < 2**62 else object)
    size = sum(rows.values()) * columns.total
    size += sum(value * case.limits[at].largest for at, value in splits.items()) * int(
        columns.count.sum()
    )
    exact = np.int64 if size < 2**60 else object
    costs = columns.costs(pool.signs[list(rows)], factors, exact)
    least = sum(value * pool.constants[row] for row, value in rows.items())
    for at, value in splits.items():
        limit = case.limits[at]
        costs[limit.members] += limit.coefficients.astype(exact) * value
        least -= value * limit.most
    least += int(np.minimum(costs * case.low, costs * case.high).sum())
    # The checker knows a column's range only through its limits, the last being the tightest.
    tightest = {
        (int(limit.members[0]), int(limit.coefficients[0])): at
        for at, limit in enumerate(case.limits)
        if len(limit.members) == 1
    }
    for (column, sign), at in tightest.items():
        if sign * costs[column] < 0:
            splits[at] = abs(int(costs[column]))
    leaf = Leaf(tuple(rows.items()), tuple(splits.items()))
    return Bound(multipliers, leaf, least, sum(rows.values()), costs)
