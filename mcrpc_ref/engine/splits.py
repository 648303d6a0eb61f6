"""Find sets of demands to branch on.

Columns with the same coefficients in the binding rows are interchangeable to the LP: after a branch
on one, another becomes fractional. The rows only determine the total weight that the set sends `+`.
If the weights are multiples of some unit, even roughly, we branch on that total in units.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain

import numpy as np

from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Columns, Ints
from mcrpc_ref.engine.relaxation.floating import FloatLp, Row, Solution

_MAX_COEFFICIENT = 10**6

Sum = tuple[Ints, Ints, int]
"""Columns, their coefficients, and what a coefficient of 1 weighs."""


def set_limits(lp: FloatLp, case: Case, solution: Solution, most: int) -> list[Limit]:
    """At most `most` limits on sets, such that the solution violates each one and its opposite."""
    if not solution.duals or any(limit.excess(solution.point) > 1e-6 for limit in case.limits):
        return []  # the LP is inaccurate, and might suggest the same split for ever
    binding = list(solution.duals)
    tight = lp.basis()[0] or binding
    # The rows with a dual give a few large sets; all the tight rows give many small ones.
    sums = chain(
        _shared(lp, case, binding, tight),
        _interchangeable(lp, case, solution, binding),
        _interchangeable(lp, case, solution, tight),
    )
    limits: dict[tuple[bytes, int], Limit] = {}
    for members, coefficients, unit in sums:
        value = coefficients @ solution.point[members]
        if len(members) > 1 and abs(value - round(value)) > 1e-5:
            limit = Limit(members, coefficients, math.floor(value), unit)
            limits.setdefault((members.tobytes(), unit), limit)
        if len(limits) == most:
            break
    return list(limits.values())


def _shared(lp: FloatLp, case: Case, binding: list[Row], tight: list[Row]) -> Iterator[Sum]:
    """The routes that two tight rows share. Branching on their sum exploits parity."""
    columns = lp.columns
    free = np.flatnonzero(case.low < case.high)
    first, others = (
        columns.gains(lp.pool.signs[[row for row in rows if isinstance(row, int)]], free)
        for rows in (binding, tight)
    )
    for gains in first[:2]:
        for other in others:
            shared = (gains == other) & (gains != 0)
            unit = int(np.gcd.reduce(np.abs(gains[shared]))) if shared.any() else 1
            if (np.abs(counts := gains[shared] // unit) <= _MAX_COEFFICIENT).all():
                yield free[shared], counts.astype(np.int64), unit


def _interchangeable(lp: FloatLp, case: Case, solution: Solution, rows: list[Row]) -> Iterator[Sum]:
    """For each fractional column, the columns of reduced cost 0 with the same coefficients."""
    tied = np.flatnonzero((case.low < case.high) & (np.abs(solution.slopes) < 1e-8))
    patterns = np.sign(lp.coefficients(rows)[:, tied]).astype(np.int64)
    is_row = np.array([isinstance(row, int) for row in rows])
    patterns[is_row] -= patterns[is_row][:1]  # K is free, so only differences of rows count
    sides = np.sign(patterns[(patterns != 0).argmax(axis=0), np.arange(len(tied))])
    keys = np.random.default_rng(0).integers(2**40, size=len(rows)) @ (patterns * sides)
    for at in np.flatnonzero(np.isin(tied, solution.fractional) & (sides != 0)):
        for members, counts, unit in _sums_in_units(lp.columns, tied[keys == keys[at]], tied[at]):
            yield members, counts * sides[np.searchsorted(tied, members)], unit


def _sums_in_units(columns: Columns, members: Ints, column: int) -> Iterator[Sum]:
    """Ways to count some of `members` in a unit, given that `column` is fractional."""
    weights = columns.weight[members]
    distinct = tuple(np.unique(weights).tolist())
    if (share := _approximate_unit(distinct)) is not None:
        counts = np.rint((weights / distinct[0]).astype(float) / share).astype(np.int64)
        yield members, counts, round(distinct[0] * Fraction(share))
    for unit in (math.gcd(*distinct), int(columns.weight[column])):
        chosen = (weights % unit == 0) & (weights // unit <= _MAX_COEFFICIENT)
        yield members[chosen], (weights[chosen] // unit).astype(np.int64), unit


@lru_cache(maxsize=256)
def _approximate_unit(weights: tuple[int, ...]) -> float | None:
    """A unit of which the ascending weights are nearly multiples, as a share of the first.

    Traffic that was scaled and then rounded has one, and so have weights that are nearly equal.
    """
    if weights[-1] > _MAX_COEFFICIENT * weights[0]:
        return None
    ratios = np.array([weight / weights[0] for weight in weights])
    units = 1 / np.arange(1, min(17, weights[0] // 2))
    for ratio in ratios:  # each heavier weight sharpens the estimate
        units = ratio / np.rint(ratio / units)
    counts = ratios[:, None] / units
    fitting = units[np.abs(counts - counts.round()).mean(axis=0) < 0.1]
    return float(fitting[0]) if len(fitting) else None
