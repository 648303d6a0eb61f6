"""The local search's moves.

Near the bound, a few rows must weigh exactly the same, much as in subset sum. So a move has two
halves, matched so that together they bring overweight rows just down to the target. A half is a
single flip, or a subset of a few flips. `effects[row, flip]` is what the flip adds to the row.
"""

from typing import NamedTuple

import numpy as np

from mcrpc_ref.engine.relaxation.columns import Floats, Ints

HALF_SIZE = 11
"""Flips in each half of a subset move. The move covers up to 4**HALF_SIZE combinations."""
_MOVES_EVALUATED = 256
_SUBSETS = (np.arange(2**HALF_SIZE)[:, None] >> np.arange(HALF_SIZE) & 1).astype(float)


class Violation(NamedTuple):
    """By how much each row exceeds the target, and the penalty per unit of excess."""

    excess: Floats
    penalty: Floats

    @property
    def total(self) -> float:
        """What the search tries to bring to 0."""
        return float(self.penalty @ np.maximum(self.excess, 0))

    def after(self, effects: Floats) -> Floats:
        """The total after each of several moves."""
        return self.penalty @ np.maximum(effects + self.excess[:, None], 0)


class Move(NamedTuple):
    """Some flips, and the total violation after them."""

    flips: Ints
    left: float


def best_pair(effects: Floats, violation: Violation, rows: Ints) -> Move:
    """The best flip, or the best pair of flips that bring `rows` close to the target."""
    count, over = effects.shape[1], np.maximum(violation.excess[rows], 0)
    if len(rows) == 1:
        partners = _partners(effects[rows[0]] + over, effects[rows[0]])
    else:  # by least squares
        scale = np.sqrt(violation.penalty[rows])
        lines = (effects[rows].T * scale).astype(np.float32)
        misfits = (lines + (over * scale).astype(np.float32)) @ lines.T
        misfits += (lines * lines).sum(axis=1) / 2
        np.fill_diagonal(misfits, np.inf)
        partners = misfits.argmin(axis=1)
    singles, pairs = violation.after(effects), violation.after(effects + effects[:, partners])
    pairs[partners == np.arange(count)] = np.inf
    single, pair = singles.argmin(), pairs.argmin()
    if singles[single] <= pairs[pair]:
        return Move(np.array([single]), singles[single])
    return Move(np.array([pair, partners[pair]]), pairs[pair])


def best_subset(effects: Floats, violation: Violation, row: int) -> Move:
    """The best of the subsets of flips that bring `row` closest to the target."""
    half = effects.shape[1] // 2
    subsets = _SUBSETS[: 2**half, :half]
    first = subsets @ effects[row, :half] + violation.excess[row]
    second = subsets @ effects[row, half : 2 * half]
    partners = _partners(first, second)
    closest = np.abs(first + second[partners]).argsort()[:_MOVES_EVALUATED]
    moves = np.hstack([subsets[closest], subsets[partners[closest]]])
    left = violation.after(effects[:, : 2 * half] @ moves.T)
    left[~moves.any(axis=1)] = np.inf
    best = left.argmin()
    return Move(np.flatnonzero(moves[best]), left[best])


def _partners(first: Floats, second: Floats) -> Ints:
    """For each of `first`, the one of `second` that brings it closest to 0 from below."""
    order = second.argsort()
    return order[np.maximum(second[order].searchsorted(-first) - 1, 0)]
