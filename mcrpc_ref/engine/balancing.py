"""Look for a routing whose weight equals a case's bound exactly.

In such a routing all binding rows weigh the same, which is a subset sum over the *tied* columns:
those with a reduced cost near 0. The other rows only need to stay below the bound, so they are used
to choose the probability with which each item is tried.
"""

import math
from collections.abc import Iterator

import numpy as np

from mcrpc_ref.engine.incumbent import Incumbent
from mcrpc_ref.engine.max_entropy import entropy, max_entropy_logits, probabilities
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Floats, Ints
from mcrpc_ref.engine.relaxation.floating import MARGIN, FloatLp, Row, Solution
from mcrpc_ref.engine.subset_sum import MAX_ITEMS, capacity, closest_subsets

_CANDIDATES = 4096
_MIN_SIZE, _MAX_SIZE = 2**12, 2**20
_OFFERS = 6
_MAX_SEPARATIONS = 5
_MAX_BITS = 58
"""Sums of keys must stay within 64 bits."""


class RowBalancer:
    """Its random choices are seeded, so every run makes the same attempts."""

    def __init__(self, lp: FloatLp, incumbent: Incumbent) -> None:
        self._lp, self._incumbent = lp, incumbent
        self._random = np.random.default_rng(0)

    def attempt(self, tied: Case, solution: Solution) -> None:
        """Offer the incumbent the best balanced points near `solution` that no row rules out."""
        lp = self._lp
        base, items = self._items(tied, solution)
        if len(items) < 4:
            return
        binding = list(solution.duals)
        # Longer lists are of no use once the matches are exact.
        digits = int(np.abs(self._keys(base, items, binding)[0]).sum()).bit_length()
        size = min(max(min(lp.solves**2, 2 ** (digits // 3 + 7)), _MIN_SIZE), _MAX_SIZE)
        logits = self._logits(base, items, solution.value)
        while entropy(logits).sum() > capacity(size):
            base, items = self._fix_some(base, items, logits)
            room = solution.value - lp.pool.weights(base)
            logits = max_entropy_logits(self._effects(items), room)
        values, goal = self._keys(base, items, binding)
        subsets = closest_subsets(values, logits, goal, size, _CANDIDATES, self._random)
        for _ in range(_OFFERS):
            weights = (subsets @ self._effects(items).T + lp.pool.weights(base)).max(axis=1)
            promising = np.flatnonzero(weights < self._incumbent.ceiling)
            if not len(promising):
                return
            best = promising[np.argmax(weights[promising] < weights.min() + MARGIN)]
            self._incumbent.offer(base + np.bincount(items[subsets[best]], minlength=len(base)))
            subsets = subsets[promising[promising != best]]

    def _items(self, tied: Case, solution: Solution) -> tuple[Ints, Ints]:
        """A base point, and the items: a column is listed once for each demand it may add."""
        random = self._random
        point = solution.point
        low = np.maximum(tied.low, np.floor(point).astype(np.int64) - 2)
        high = np.minimum(tied.high, np.ceil(point).astype(np.int64) + 2)
        free = random.permutation(np.flatnonzero(low < high))
        free = free[np.argsort(~np.isin(free, solution.fractional), kind="stable")]
        free = free[(high - low)[free].cumsum() <= MAX_ITEMS]
        base = solution.rounded.clip(tied.low, tied.high)
        base[free] = low[free]
        return base, np.repeat(free, (high - low)[free])

    def _fix_some(self, base: Ints, items: Ints, logits: Floats) -> tuple[Ints, Ints]:
        """Fix some items at random, mostly heavy ones, since light ones can compensate."""
        random, weights = self._random, self._lp.columns.float_weight[items]
        order = np.argsort(-np.sqrt(weights) * random.random(len(items)) ** 2, kind="stable")
        decided, rest = np.split(order, [1 + len(items) // 6])
        taken = items[decided[random.random(len(decided)) < probabilities(logits[decided])]]
        return base + np.bincount(taken, minlength=len(base)), items[rest]

    def _effects(self, items: Ints) -> Floats:
        columns = self._lp.columns
        return columns.slopes(self._lp.pool.signs, items) * columns.float_weight[items]

    def _logits(self, base: Ints, items: Ints, level: float) -> Floats:
        """Log-odds for the items under which no row's expected weight exceeds `level`."""
        lp = self._lp
        for _ in range(_MAX_SEPARATIONS):
            effects = self._effects(items)
            logits = max_entropy_logits(effects, level - lp.pool.weights(base))
            mean = base + np.bincount(items, probabilities(logits), len(base))
            if not lp.separate(mean, lp.pool.weights(mean).max() + MARGIN):
                break
        return logits

    def _keys(self, base: Ints, items: Ints, binding: list[Row]) -> tuple[Ints, int]:
        """Pack all the equations into one subset sum, each in its own range of digits."""
        values, goal, radix = np.zeros(len(items), object), 0, 1
        equations = sorted(self._equations(base, items, binding), key=lambda e: -np.abs(e[0]).sum())
        for terms, wanted in equations:
            values, goal = values + radix * terms, goal + radix * wanted
            radix *= 2 * (np.abs(terms).sum() + abs(wanted)) + 1
        surplus = max(0, int(max(np.abs(values).sum(), abs(goal))).bit_length() - _MAX_BITS)
        return (values >> surplus).astype(np.int64), goal >> surplus

    def _equations(self, base: Ints, items: Ints, binding: list[Row]) -> Iterator[tuple[Ints, int]]:
        """Equations, in lowest terms, that make binding limits tight and binding rows equal."""
        columns, pool = self._lp.columns, self._lp.pool
        loads = columns.exact_loads(columns.divisor * base)
        rows = [row for row in binding if isinstance(row, int)]
        equations = [
            (
                columns.gains(pool.signs[row], items) - columns.gains(pool.signs[rows[0]], items),
                pool.exact_weight(rows[0], loads) - pool.exact_weight(row, loads),
            )
            for row in rows[1:]
        ]
        for limit in binding:
            if isinstance(limit, Limit):
                line = np.zeros(len(columns), np.int64)
                line[limit.members] = limit.coefficients
                equations.append((line[items], limit.most - int(line @ base)))
        for terms, wanted in equations:
            if divisor := math.gcd(*terms.tolist()):
                yield terms.astype(object) // divisor, (wanted + divisor // 2) // divisor
