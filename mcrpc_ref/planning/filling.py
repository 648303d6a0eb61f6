"""Best fill: build a plan one pattern at a time, each covering the fullest links as well as it can.

A link's *slack* is the number of wavelengths that may still leave it unused if the goal is to be
met. A pattern's value is the sum of 1 / slack over the links that it covers. Gaps are filled first,
the shortest first. Then each empty wavelength takes the longest remaining arc, and the most
valuable set of arcs that fits beside it.
"""

import math
from bisect import bisect_left
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.channels import Arc, nodes_of
from mcrpc_ref.planning.greedy import MAX_RANGES
from mcrpc_ref.planning.patterns import WHOLE_RING, Pattern, Patterns

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

_MAX_CANDIDATES = 2000
"""One pattern is chosen from a sample of at most this many arcs."""
_LENGTH_BONUS = 0.001
"""Breaks ties in favour of long arcs, since short ones are easier to place later."""
_SLACK_SHARE, _SLACK_CHANNELS = 0.003, 0.3
"""Added to every link's slack, so that full links count for much but not for everything."""


class BestFill:
    """Builds `patterns` that meet the `needs`, and aim to take only `goal` empty wavelengths.

    Arcs and gaps are numbered together, the arcs first. Nodes are numbered from 0.
    """

    def __init__(self, needs: Counter[Arc], gaps: Counter[Arc], goal: int) -> None:
        self.patterns: Patterns = Counter()
        self._items, self._rng = [*needs, *gaps], np.random.default_rng(0)
        self._left = [*needs.values(), *gaps.values()]
        """The channels that each arc still needs, and the wavelengths that each gap still has."""
        self._is_waiting = np.ones(len(needs), bool)
        self._room = MAX_RANGES - len(needs)

        place = {node: at for at, node in enumerate(nodes_of(self._items))}
        self._size = len(place)
        self._places = [(place[start], place[end]) for start, end in self._items]
        self._starts, self._ends = np.array(self._places, np.int64).reshape(-1, 2).T
        self._lengths = (self._ends - self._starts) % self._size
        self._bonuses = 1 + _LENGTH_BONUS * self._lengths / self._size
        shortest_first = np.argsort(self._lengths, kind="stable").tolist()
        self._order = [item for item in shortest_first if item >= len(needs)]
        self._order += np.argsort(-self._lengths[: len(needs)], kind="stable").tolist()

        # Loads are shares of the total need, since the need itself may be too large for a float.
        self._total = max(1, needs.total())
        self._empty = self._share(goal)
        self._loads = np.zeros(self._size)
        """On each link, the channels that are still to be placed, less the room in gaps."""
        for item, count in enumerate(self._left):
            self._change_load(item, self._share(count))

    def run(self, budget: Budget, max_patterns: float = math.inf) -> bool:
        """Add patterns, and say whether every need is met. A later call continues the work."""
        for item in self._order:
            while self._left[item]:
                if len(self.patterns) >= max_patterns or self._room < 0 or budget.spent:
                    return False
                start, end = self._places[item]
                if item < len(self._is_waiting):
                    self._add([item, *self._best_between(end, start)], None)
                else:
                    self._add(self._best_between(start, end), item)
        return True

    def _best_between(self, start: int, end: int) -> list[int]:
        """The most valuable disjoint arcs between two nodes."""
        waiting = self._is_waiting.nonzero()[0]
        if (step := math.ceil(len(waiting) / _MAX_CANDIDATES)) > 1:
            waiting = waiting[self._rng.integers(step) :: step]
        firsts = (self._starts[waiting] - start) % self._size
        stops = firsts + self._lengths[waiting]
        fitting = (stops <= (end - start) % self._size).nonzero()[0]
        if not len(fitting):
            return []
        fitting = fitting[stops[fitting].argsort(kind="stable")]
        arcs, before = waiting[fitting], stops[fitting].searchsorted(firsts[fitting], "right")
        return [int(arcs[at]) for at in _schedule(before.tolist(), self._values(arcs).tolist())]

    def _values(self, arcs: Ints) -> Floats:
        self._empty = max(self._empty, self._loads.max(), 0)  # a goal that is missed is raised
        spare = self._empty * _SLACK_SHARE + max(self._share(1) * _SLACK_CHANNELS, 1e-12)
        upto = (1 / (self._empty + spare - self._loads)).cumsum()
        values: Floats = (upto[self._ends[arcs] - 1] - upto[self._starts[arcs] - 1]) % upto[-1]
        return values * self._bonuses[arcs]

    def _add(self, members: list[int], gap: int | None) -> None:
        """Use a pattern until one of its arcs has all its channels, or its gap is used up."""
        items = members if gap is None else [*members, gap]
        count = min(self._left[item] for item in items)
        share = self._share(count)
        for item in items:
            self._left[item] -= count
            self._change_load(item, -share)
        for arc in members:
            self._is_waiting[arc] = self._left[arc] > 0
        if gap is None:
            self._empty -= share
        self._room -= len(members)
        arcs = tuple(sorted(self._items[arc] for arc in members))
        self.patterns[Pattern(arcs, WHOLE_RING if gap is None else self._items[gap])] += count

    def _share(self, count: int) -> float:
        return max(0, min(count, self._total)) / self._total

    def _change_load(self, item: int, share: float) -> None:
        """Add to the load along an arc, or to the room along a gap."""
        start, end = self._places[item]
        change = share if item < len(self._is_waiting) else -share
        if start < end:
            self._loads[start:end] += change
        else:
            self._loads[start:] += change
            self._loads[:end] += change


def _schedule(before: list[int], values: list[float]) -> list[int]:
    """Weighted interval scheduling. Interval i, by end, is disjoint from the first `before[i]`."""
    best, most = [0.0], 0.0
    for earlier, value in zip(before, values, strict=True):
        if (offer := best[earlier] + value) > most:
            most = offer
        best.append(most)
    chosen, count = [], len(values)
    while count := bisect_left(best, best[count]):
        chosen.append(count - 1)
        count = before[count - 1]
    return chosen
