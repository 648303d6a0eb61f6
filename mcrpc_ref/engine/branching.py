"""Strong branching: solve the LP on both sides of each candidate, and pick the best."""

import numpy as np

from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.floating import TOLERANCE, FloatLp, Solution
from mcrpc_ref.engine.splits import set_limits
from mcrpc_ref.engine.tree import narrowed

_CANDIDATES = 12
"""How many single columns are tried. As many sets of columns are tried too."""
_BACK_OFF = 0.5


class Brancher:
    """Uses strong branching less and less often while it gains nothing, as in pure subset sum."""

    def __init__(self, lp: FloatLp) -> None:
        self._lp = lp
        self._misses = 0
        self._skips = 0

    def choose(
        self, case: Case, solution: Solution, cutoff: float
    ) -> tuple[Limit, list[tuple[Limit, Solution]]]:
        """Choose the limit to branch on, for a case whose LP has just been solved.

        Also return the limits within which the LP exceeds `cutoff`. Those sides are pruned at once.
        """
        fractional = solution.fractional
        lp, columns = self._lp, self._lp.columns
        heaviest = fractional[np.argsort(-columns.float_weight[fractional], kind="stable")]
        limits = [Limit.on(columns, c, int(solution.point[c])) for c in heaviest[:_CANDIDATES]]
        if self._skips:
            self._skips -= 1
            return limits[0], []
        limits += set_limits(lp, case, solution, _CANDIDATES)
        least = columns.float_unit / 100 + TOLERANCE
        best, best_score, pruned = limits[0], 1.0, []
        optima = solution.point[None]  # a side that holds one of these gains nothing: skip its LP
        for limit in limits:
            score, closed = 1.0, []
            for side in (limit, limit.opposite()):
                if (optima[:, side.members] @ side.coefficients).min() < side.most + 1e-7:
                    continue
                probe = lp.solve(narrowed(columns, case, side), cutoff, separations=0)
                gain = min(probe.value, cutoff + least) - solution.value
                score *= max(gain / least, 1.0)
                if probe.value > cutoff:
                    closed.append((side, probe))
                elif gain <= least:
                    optima = np.vstack([optima, probe.point])
            if len(closed) == 2:
                self._misses = 0
                return limit, []
            pruned += closed
            if score > 1.001 * best_score:
                best, best_score = limit, score
        self._misses = 0 if pruned or best_score > 1 else self._misses + 1
        self._skips = int(self._misses * _BACK_OFF)
        return best, pruned
