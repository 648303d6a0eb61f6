"""The pricing problem: find the arcs that share no link and have the highest total price."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.planning.channels import Arc, nodes_of
from mcrpc_ref.support.highs import Floats

Ints = NDArray[np.int64]


class Pricer:
    """Prices patterns of `arcs`. The arithmetic is exact for integers that sum to under 2**53."""

    def __init__(self, arcs: Sequence[Arc], gaps: Sequence[Arc] = ()) -> None:
        place = {node: at for at, node in enumerate(nodes_of([*arcs, *gaps]))}
        self.size = len(place)
        self._arcs, self._gaps = (
            np.array([(place[start], place[end]) for start, end in each], np.int64).reshape(-1, 2).T
            for each in (arcs, gaps)
        )

    def best_patterns(self, prices: Floats, cut: int, most: int) -> list[tuple[float, list[int]]]:
        """Up to `most` patterns on an empty wavelength as (price, indices of arcs), the best first.

        Each is the best pattern with one given arc across the node `cut`, or with no such arc.
        """
        starts, stops = self._unrolled(self._arcs, cut)
        across = np.flatnonzero((prices > 0) & (stops > self.size))
        lefts, rights = (
            np.append(stops[across] - self.size, 0),
            np.append(starts[across], self.size),
        )
        schedules = Schedules(starts, stops, prices, lefts, rights)
        values = schedules.values + np.append(prices[across], 0)
        return [
            (float(values[at]), across[at : at + 1].tolist() + schedules.arcs(at))
            for at in np.argsort(-values, kind="stable")[:most].tolist()
        ]

    def in_gaps(self, prices: Floats) -> "Schedules":
        """The best pattern within each gap."""
        starts, stops = self._unrolled(self._arcs, 0)
        return Schedules(starts, stops, prices, *self._unrolled(self._gaps, 0), lap=self.size)

    def _unrolled(self, arcs: Ints, cut: int) -> tuple[Ints, Ints]:
        """The arcs as intervals on a line that starts at `cut` and goes twice round the ring."""
        starts = (arcs[0] - cut) % self.size
        return starts, starts + (arcs[1] - arcs[0]) % self.size


class Schedules:
    """Weighted interval scheduling in many windows at once, each from a left to a right end.

    With a `lap`, every interval occurs a second time, that much further along.
    """

    def __init__(
        self, starts: Ints, stops: Ints, prices: Floats, lefts: Ints, rights: Ints, lap: int = 0
    ) -> None:
        self._count, self._rights = len(prices), rights
        if lap:
            starts, stops = np.append(starts, starts + lap), np.append(stops, stops + lap)
            prices = np.tile(prices, 2)
        origins, self._columns = np.unique(lefts, return_inverse=True)
        length = int(rights.max(initial=0))
        priced = np.flatnonzero(prices > 0)
        priced = priced[np.argsort(stops[priced], kind="stable")]
        firsts = np.searchsorted(stops[priced], np.arange(length + 2)).tolist()
        # From each origin to each node: the highest total price, and the last interval in it.
        best = np.where(np.arange(length + 1)[:, None] < origins, -np.inf, 0.0)
        last = np.full(best.shape, -1, np.int32)
        for node in range(1, length + 1):
            np.maximum(best[node], best[node - 1], out=best[node])
            last[node] = last[node - 1]
            if len(ending := priced[firsts[node] : firsts[node + 1]]):
                offers = best[starts[ending]] + prices[ending, None]
                top = offers.max(axis=0)
                better = top > best[node]
                best[node, better] = top[better]
                last[node, better] = ending[offers.argmax(axis=0)[better]]
        self._starts, self._last = starts, last
        self.values: Floats = best[rights, self._columns]
        """The highest total price within each window."""

    def arcs(self, window: int) -> list[int]:
        """The intervals that have that price."""
        members, node = [], self._rights[window]
        while (interval := int(self._last[node, self._columns[window]])) >= 0:
            members.append(interval % self._count)
            node = self._starts[interval]
        return members
