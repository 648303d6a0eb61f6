"""Cuts of the ring: pairs of links, and the demands whose ends they separate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Signs = NDArray[np.int8]


class Cut(NamedTuple):
    """Two links. A demand that they separate has one route through each."""

    first: int
    second: int


class Chords(NamedTuple):
    """Pairs of ends, on a ring of `size` nodes that are numbered from 0 and are all ends.

    Link i joins the nodes i and i + 1. Each `left` is below its `right`.
    """

    left: Ints
    right: Ints
    size: int

    @classmethod
    def of(cls, ends: Sequence[tuple[int, int]]) -> "Chords":
        """Renumber the ends, leaving out the nodes that are not ends."""
        rank = {node: at for at, node in enumerate(sorted({end for pair in ends for end in pair}))}
        left, right = (np.array([rank[pair[at]] for pair in ends], np.int64) for at in (0, 1))
        return cls(left, right, len(rank))

    def take(self, members: Ints) -> "Chords":
        """Some of the chords, on the same ring."""
        return Chords(self.left[members], self.right[members], self.size)

    def through(self, link: int) -> Signs:
        """Each chord's route through the link: 1 for `+` and -1 for `-`."""
        return np.where((self.left <= link) & (link < self.right), np.int8(1), np.int8(-1))

    def separated(self, cut: Cut) -> Ints:
        """The chords that have one end on each side of the cut."""
        return np.flatnonzero(self.through(cut.first) != self.through(cut.second))

    def positions(self, cut: Cut) -> tuple[Ints, Ints]:
        """For separated chords, how far one end is past the first link, and one past the second.

        Two such chords cross exactly when one has both positions lower than the other.
        """
        ends = (np.stack([self.left, self.right]) - cut.first - 1) % self.size
        return ends.min(axis=0), ends.max(axis=0) - (cut.second - cut.first) % self.size

    def link_sums(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each link, the sum of the values of the chords whose `+` route uses it."""
        starting, ending = (np.bincount(end, values, self.size) for end in (self.left, self.right))
        return (starting - ending).cumsum(dtype=float)

    def best_cut(self, weights: NDArray[np.float64]) -> Cut:
        """The cut that separates the most weight. It takes O(size) steps for each chord."""
        separated = self.link_sums(weights)  # by each link, together with the last link
        changes: list[list[tuple[int, int, float]]] = [[] for _ in range(self.size)]
        for left, right, weight in zip(*(a.tolist() for a in (*self[:2], weights)), strict=True):
            changes[left].append((left, right, weight))
            changes[right].append((left, right, -weight))
        best, most, offset = Cut(0, 0), -1.0, 0.0
        for first, at_node in enumerate(changes):
            for left, right, weight in at_node:
                separated[left:right] -= 2 * weight
                offset += weight
            second = first + int(separated[first:].argmax())
            if separated[second] + offset > most:
                best, most = Cut(first, second), separated[second] + offset
        return best

    def components(self, cut: Cut) -> list[Ints]:
        """For separated chords, the connected components of the graph of parallel pairs.

        They are in order round the ring. Chords of different components cross.
        """
        near, far = self.positions(cut)
        order = np.lexsort((-far, near))
        highest_before = np.maximum.accumulate(far[order])[:-1]
        lowest_after = np.minimum.accumulate(far[order][::-1])[::-1][1:]
        return (
            np.split(order, np.flatnonzero(highest_before < lowest_after) + 1) if len(far) else []
        )
