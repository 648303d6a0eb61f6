"""The pricing problem: find the arcs that share no link and have the highest total price."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.patterns import nodes_of
from mcrpc_ref.support.highs import Floats

Ints = NDArray[np.int64]


class Pricer:
    """Cut the ring at a node. For each arc across the cut, the rest is interval scheduling."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        nodes = nodes_of(arcs)
        place = {node: at for at, node in enumerate(nodes)}
        self.size = len(nodes)
        self._arcs = np.array([(place[start], place[end]) for start, end in arcs])

    def best_patterns(self, prices: Floats, cut: int, most: int) -> list[tuple[float, list[int]]]:
        """Up to `most` patterns as (price, indices of arcs), with the highest price of all first.

        Each is the best pattern with one given arc across the node `cut`, or with no such arc. The
        arithmetic is exact for integer prices whose sum is below 2**53.
        """
        starts = (self._arcs[:, 0] - cut) % self.size
        ends = (self._arcs[:, 1] - cut - 1) % self.size + 1
        over = np.flatnonzero((prices > 0) & (starts > ends))
        origins, line = np.unique(np.append(ends[over], 0), return_inverse=True)
        best, last = self._schedule(starts, ends, prices, origins)
        deadlines = np.append(starts[over], self.size)
        values = best[deadlines, line] + np.append(prices[over], 0)
        found = []
        for at in np.argsort(-values, kind="stable")[:most].tolist():
            members, node = over[at : at + 1].tolist(), deadlines[at]
            while (arc := int(last[node, line[at]])) >= 0:
                members.append(arc)
                node = starts[arc]
            found.append((float(values[at]), members))
        return found

    def _schedule(
        self, starts: Ints, ends: Ints, prices: Floats, origins: Ints
    ) -> tuple[Floats, Ints]:
        """The highest price of disjoint arcs from each origin to each node, and their last arc."""
        inner = np.flatnonzero((prices > 0) & (starts < ends))
        inner = inner[np.argsort(ends[inner], kind="stable")]
        firsts = np.searchsorted(ends[inner], np.arange(self.size + 2)).tolist()
        best = np.where(np.arange(self.size + 1)[:, None] < origins, -np.inf, 0.0)
        last = np.full(best.shape, -1)
        for node in range(1, self.size + 1):
            np.maximum(best[node], best[node - 1], out=best[node])
            last[node] = last[node - 1]
            if len(ending := inner[firsts[node] : firsts[node + 1]]):
                offers = best[starts[ending]] + prices[ending, None]
                top = offers.max(axis=0)
                better = top > best[node]
                best[node, better] = top[better]
                last[node, better] = ending[offers.argmax(axis=0)[better]]
        return best, last
