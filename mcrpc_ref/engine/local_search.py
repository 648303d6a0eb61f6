"""Tabu search for a routing that keeps every pooled row at or below a target."""

import numpy as np

from mcrpc_ref.engine.moves import HALF_SIZE, Move, Violation, best_pair, best_subset
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.columns import Floats, Ints
from mcrpc_ref.engine.relaxation.floating import FloatLp

_STEPS = 200
_WARM_UP = 0.08
"""In this first share of the steps, a new best point is not worth a round of separation."""
_DRAWS = 150
"""Each step samples this many random columns, heavy columns, and columns with similar routes."""
_TENURE = 2
_PENALTY_DECAY = 0.9
"""The share of a row's extra penalty that remains after a step."""
_SUBSET_EVERY = 10
_ALL_ROWS_EVERY = 4


class LocalSearch:
    """Its random choices are seeded, so every run makes the same moves."""

    def __init__(self, lp: FloatLp) -> None:
        self._lp = lp
        self._random = np.random.default_rng(0)
        self._slack = lp.columns.float_unit / 100 + 2e-8
        self.steps = 0

    def improve(self, start: Ints, case: Case, target: float, ceiling: float) -> Ints | None:
        """A point within the case's ranges that reaches `target`, or the best under `ceiling`."""
        lp, columns, random = self._lp, self._lp.columns, self._random
        point, best = start.clip(case.low, case.high), None
        free = np.flatnonzero(case.low < case.high)
        free = free[np.argsort(columns.float_weight[free], kind="stable")]
        weights, ranges = columns.float_weight[free], case.high - case.low
        by_length_gap = np.argsort(columns.length_gap[free], kind="stable")
        frozen_until = np.zeros(len(columns), np.int64)
        penalty = np.ones(0)  # grows on the rows that stay overweight, to leave local minima
        steps = min(_STEPS, 3 * len(free) + 2)
        for step in range(steps):
            if lp.budget.spent:
                break
            self.steps += 1
            if len(penalty) < len(lp.pool):
                excess = lp.pool.weights(point) - target - self._slack
                penalty = np.append(penalty, np.ones(len(lp.pool) - len(penalty)))
            worst = excess.max()
            if worst <= 0 or (target + worst < ceiling and step >= _WARM_UP * steps):
                lp.separate(point, target + max(worst, 0) + 2 * self._slack)
                if len(penalty) < len(lp.pool):
                    continue
                best, ceiling = point.copy(), target + worst - self._slack
                if worst <= 0:
                    break
            sample = free[self._sample(weights, by_length_gap, worst)]
            sample = sample[frozen_until[sample] <= step]
            if not len(sample):
                continue
            down = point[sample] - case.low[sample] > random.random() * ranges[sample]
            amounts = np.where(down, -1, 1) * columns.float_weight[sample]
            effects = columns.slopes(lp.pool.signs, sample) * amounts
            violation = Violation(excess, penalty)
            flips, left = self._move(step, effects, np.abs(amounts), violation)
            if left >= violation.total - self._slack:
                penalty[excess > 0] += 1
            penalty = 1 + _PENALTY_DECAY * (penalty - 1)
            point[sample[flips]] += np.where(down[flips], -1, 1)
            excess += effects[:, flips].sum(axis=1)
            frozen_until[sample[flips]] = step + 2 + random.integers(_TENURE)
        return best

    def _move(self, step: int, effects: Floats, weights: Floats, violation: Violation) -> Move:
        """Choose the flips to make. The kind of move depends on the step."""
        random = self._random
        over = np.flatnonzero(violation.excess > 0)
        row = int(over[random.integers(len(over))])
        if step % _SUBSET_EVERY == 3 and len(weights) > 2:
            # Heavy flips upset the other rows, so favour light ones, by a varying degree.
            order = np.argsort(weights ** random.random() * random.random(len(weights)))
            few = random.permutation(order[: 2 * HALF_SIZE])
            flips, left = best_subset(effects[:, few], violation, row)
            return Move(few[flips] if left <= violation.total else flips[:0], left)
        if step % _ALL_ROWS_EVERY == 2:
            near = np.flatnonzero(violation.excess > -3 * weights[len(weights) // 2])
            return best_pair(effects, violation, near)
        return best_pair(effects, violation, np.array([row]))

    def _sample(self, weights: Floats, by_length_gap: Ints, excess: float) -> Ints:
        """Sample distinct indices into `weights`, which are in ascending order."""
        count = len(weights)
        if count <= 2 * _DRAWS:
            return np.arange(count)
        heavy = min(int(weights.searchsorted(excess / 4)), count - 2 * _DRAWS)
        shares, drawn = self._random.random((3, _DRAWS)), np.zeros(count, bool)
        drawn[(shares[0] * count).astype(int)] = True
        drawn[heavy + (shares[1] * (count - heavy)).astype(int)] = True
        drawn[by_length_gap[(shares[2] * count / 4).astype(int)]] = True
        return np.flatnonzero(drawn)
