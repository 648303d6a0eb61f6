"""Remove the unnecessary changes between a given routing and a lighter one.

A *move* is a demand that the two route differently. Moves are reverted in blocks, which double in
size while the routing gets no heavier. A block that fails yields a clique, and a sum over that
clique rules out other blocks. So few heaviest cliques are computed.
"""

from bisect import bisect_left, bisect_right
from itertools import accumulate

import attrs

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import CliqueProof
from mcrpc_ref.model import Instance


def moves_between(routing: str, other: str) -> list[int]:
    """The demands that go different ways in the two."""
    return [demand for demand, sign in enumerate(routing) if sign != other[demand]]


def needed_moves(
    instance: Instance, original: str, better: CliqueProof, budget: Budget
) -> tuple[CliqueProof, bool]:
    """A routing no heavier than `better`, and whether there was time to finish.

    If there was, putting any one demand back as `original` has it makes the routing heavier.

    >>> instance = Instance.build(4, [(1, 2, 5), (1, 2, 5), (3, 4, 0)])
    >>> needed_moves(instance, "+++", heaviest_clique(instance, "+--"), Budget())[0].routing
    '+-+'
    """
    reverter, before = _MoveReverter(instance, original, better), None
    try:
        while reverter.best is not before:
            before = reverter.best
            reverter.try_each_move(budget)
    except OutOfTime:
        return reverter.best, False
    return reverter.best, True


@attrs.define
class _Row:
    """Routes that meet pairwise: their weight now, and what reverting each move adds to it."""

    weight: int
    added: dict[int, int]


class _MoveReverter:
    """Holds the best routing so far, and the cliques that showed some move to be needed."""

    def __init__(self, instance: Instance, original: str, best: CliqueProof) -> None:
        self.instance, self.original, self.best = instance, original, best
        self._rows: list[_Row] = []

    def try_each_move(self, budget: Budget) -> None:
        """Revert every move that can be reverted, the lightest first."""
        units = self.instance.units_on(self.original)
        moves = sorted(moves_between(self.original, self.best.routing), key=units.__getitem__)
        start, size = 0, 1
        while block := self._block(moves, start, size):
            if budget.spent:
                raise OutOfTime
            succeeded = self._revert([moves[at] for at in block], budget)
            if succeeded or len(block) == 1:
                start = block[-1] + 1
            size = 2 * len(block) if succeeded else max(1, len(block) // 2)

    def _block(self, moves: list[int], start: int, size: int) -> list[int]:
        """The indices of the next moves that the known cliques allow to be reverted together."""
        limit = int(self.best.weight / self.instance.unit)
        slack = {at: limit - row.weight for at, row in enumerate(self._rows)}
        tightest_first = sorted(slack, key=slack.__getitem__)
        block: list[int] = []
        for place in range(start, len(moves)):
            demand = moves[place]
            if all(self._rows[at].added[demand] <= slack[at] for at in tightest_first):
                block.append(place)
                if len(block) == size:
                    break
                for at, row in enumerate(self._rows):
                    slack[at] -= row.added[demand]
        return block

    def _revert(self, demands: list[int], budget: Budget) -> bool:
        """Revert these moves if the routing gets no heavier. Otherwise store the heavier clique."""
        signs = list(self.best.routing)
        for demand in demands:
            signs[demand] = self.original[demand]
        trial = heaviest_clique(self.instance, "".join(signs), budget)
        if trial.weight > self.best.weight:
            self._rows.append(self._row(trial))
            return False
        self.best = trial
        for row in self._rows:
            row.weight += sum(row.added[demand] for demand in demands)
        return True

    def _row(self, clique: CliqueProof) -> _Row:
        weights = _maximal_clique(self.instance, clique)
        now, then = self.best.routing, self.original
        added = {d: weights[then[d]][d] - weights[now[d]][d] for d in moves_between(now, then)}
        return _Row(sum(weights[sign][demand] for demand, sign in enumerate(now)), added)


def _maximal_clique(instance: Instance, clique: CliqueProof) -> dict[str, list[int]]:
    """Extend the clique to all routes. Return each route's units if it is included, else 0.

    The `-` routes all meet, and so do the `+` routes through one link. A `-` route misses a `+`
    route exactly when its ends enclose the other's.
    """
    ends = instance.ends
    plus = sorted({ends[d] for d in clique.witness if clique.routing[d] == "+"})
    lows = [low for low, _ in plus]
    earliest_high = [*accumulate((high for _, high in reversed(plus)), min)][::-1]

    def meets_each_plus(low: int, high: int) -> bool:
        at = bisect_left(lows, low)
        return at == len(plus) or earliest_high[at] > high

    has_minus = [meets_each_plus(*pair) for pair in ends]
    minus = sorted({pair for pair, held in zip(ends, has_minus, strict=True) if held})
    minus_lows = [low for low, _ in minus]
    latest_high = [0, *accumulate((high for _, high in minus), max)]
    link = lows[-1] if lows else 0

    def joins_as_plus(low: int, high: int) -> bool:
        return low <= link < high and latest_high[bisect_right(minus_lows, low)] < high

    return {
        "+": [w * joins_as_plus(*pair) for pair, w in zip(ends, instance.units, strict=True)],
        "-": [w * held for held, w in zip(has_minus, instance.minus_units, strict=True)],
    }
