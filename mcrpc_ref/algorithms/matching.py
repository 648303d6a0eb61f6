"""Maximum matching by Edmonds' blossom algorithm, with the set of vertices that proves it maximum.

NetworkX and rustworkx return only the matching, and need every edge listed. Our graphs have up to
m²/2 edges, so here a vertex's neighbours are computed when needed. See docs/one-cut.md.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
UNMATCHED = -1


def maximum_matching(size: int, neighbours: Callable[[int], Mask]) -> tuple[list[int], Mask]:
    """Each vertex's mate or `UNMATCHED`, and a *barrier* in the sense of the Tutte-Berge formula.

    Without the barrier, the graph has as many components of odd size as there are barrier vertices
    and unmatched vertices together. So no matching is larger. Loops are ignored.

    >>> star = np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]], bool)
    >>> maximum_matching(3, star.__getitem__)
    ([1, 0, -1], array([ True, False, False]))
    """
    mate = np.full(size, UNMATCHED)
    available, barrier = np.ones(size, bool), np.zeros(size, bool)

    def still_adjacent(vertex: int) -> Mask:
        return neighbours(vertex) & available

    for root in range(size):
        if mate[root] == UNMATCHED:
            tree = _AlternatingTree(root, mate)
            if not tree.augment(still_adjacent):
                # No later augmenting path can pass through a tree that has none.
                available[tree.even | tree.odd] = False
                barrier |= tree.odd
    return mate.tolist(), barrier


class _AlternatingTree:
    """A breadth-first search from one unmatched vertex, which contracts the odd cycles it meets."""

    def __init__(self, root: int, mate: NDArray[np.int64]) -> None:
        self._root, self._mate = root, mate
        self.even, self.odd = np.zeros((2, len(mate)), bool)
        """The vertices at the end of an even alternating path, and the rest of the tree."""
        self.even[root] = True
        self._base = np.arange(len(mate))
        """The base of the blossom that holds each vertex."""
        self._parent: dict[int, int] = {}
        """The next vertex on a path to the root that starts with an edge outside the matching."""
        self._queue = deque([root])

    def augment(self, neighbours: Callable[[int], Mask]) -> bool:
        """Enlarge the matching along a path from the root, if there is one."""
        mate, base = self._mate, self._base
        while self._queue:
            vertex = self._queue.popleft()
            adjacent = neighbours(vertex)
            new = np.flatnonzero(adjacent & ~(self.even | self.odd))
            if len(unmatched := new[mate[new] == UNMATCHED]):
                self._parent[unmatched[0]] = vertex
                self._flip_path(unmatched[0])
                return True
            for other in new.tolist():
                if not self.even[other]:
                    self._parent[other] = vertex
                    self.odd[other] = self.even[mate[other]] = True
                    self._queue.append(mate[other])
            for other in np.flatnonzero(adjacent & self.even & (base != base[vertex])).tolist():
                if base[other] != base[vertex]:
                    self._contract(vertex, other)
        return False

    def _flip_path(self, end: int) -> None:
        mate = self._mate
        while end != UNMATCHED:
            parent = self._parent[end]
            mate[end], mate[parent], end = parent, end, mate[parent]

    def _bases_to_root(self, vertex: int) -> list[int]:
        bases = [self._base[vertex]]
        while bases[-1] != self._root:
            bases.append(self._base[self._parent[self._mate[bases[-1]]]])
        return bases

    def _contract(self, one: int, other: int) -> None:
        """Merge into one blossom the cycle that an edge between two even vertices closes."""
        mate, base = self._mate, self._base
        above = set(self._bases_to_root(one))
        top = next(vertex for vertex in self._bases_to_root(other) if vertex in above)
        on_cycle = np.zeros(len(mate), bool)
        for vertex, previous in ((one, other), (other, one)):
            while base[vertex] != top:
                on_cycle[base[vertex]] = on_cycle[base[mate[vertex]]] = True
                self._parent[vertex], previous = previous, mate[vertex]
                vertex = self._parent[previous]
        merged = np.flatnonzero(on_cycle[base])
        self._queue += merged[self.odd[merged]].tolist()
        base[merged], self.even[merged], self.odd[merged] = top, True, False
