"""Theorem 5.1: with equal weights, collisions can be removed at no cost.

When p and q collide, each one's other route lies within the route of its partner. Flip both. The
new routes miss each other, so a clique holds at most one, and the partner's old route could have
stood in for it. With equal weights, no clique is heavier than before.
"""

from bisect import bisect_right
from itertools import combinations

from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.scope import require_equal_weights
from mcrpc_ref.certificate import Uncrossing
from mcrpc_ref.model import Instance, Route, Routing


def collisions(instance: Instance, routing: str) -> tuple[tuple[int, int], ...]:
    """The pairs of demands whose routes share a link and together cover the ring.

    >>> collisions(Instance.build(4, [(1, 2), (3, 4), (3, 4)]), "--+")
    ((0, 1),)
    """
    pairs = combinations(enumerate(Routing(instance, routing).routes), 2)
    return tuple((p, q) for (p, one), (q, other) in pairs if one.collides(other))


def remove_collisions(instance: Instance, routing: str) -> tuple[str, Uncrossing]:
    """A routing without collisions that is no heavier, and the flips that lead to it.

    Only a route that strictly contains p's old one can collide with p's new one. Both demands of
    a flip have routes that no other contains, so neither collides again, and one pass is enough.

    >>> signs, uncrossing = remove_collisions(Instance.build(4, [(1, 2), (3, 4)]), "--")
    >>> signs, uncrossing.flips
    ('++', ((0, 1),))
    """
    routes = Routing(instance, routing).routes
    require_equal_weights(instance, "uncrossing", "the result could be heavier, or not allowed")
    unflipped, signs, flips = _RouteIndex(routes), list(routing), []
    for p in sorted(range(len(routes)), key=lambda demand: -routes[demand].length):
        if signs[p] != routing[p]:
            continue
        q = unflipped.furthest_from(routes[p].end)
        if q is not None and routes[p].collides(routes[q]):
            flips.append((min(p, q), max(p, q)))
            for demand in (p, q):
                signs[demand] = "+" if routing[demand] == "-" else "-"
                unflipped.remove(demand)
    witness = heaviest_clique(instance, routing).witness
    return "".join(signs), Uncrossing(routing, witness, tuple(flips))


class _RouteIndex:
    """Routes on the ring unrolled twice, sorted by start, in a segment tree of furthest ends."""

    _EMPTY = (0, 0, -1)

    def __init__(self, routes: tuple[Route, ...]) -> None:
        unrolled = sorted(
            (route.start - turn, demand)
            for demand, route in enumerate(routes)
            for turn in (0, route.size)
        )
        self._starts = [start for start, _ in unrolled]
        self._leaves: list[list[int]] = [[] for _ in routes]
        self._tree = [self._EMPTY] * len(unrolled)
        for start, demand in unrolled:
            self._leaves[demand].append(len(self._tree))
            self._tree.append((start + routes[demand].length, -start, demand))
        for node in range(len(unrolled) - 1, 0, -1):
            self._tree[node] = max(self._tree[2 * node], self._tree[2 * node + 1])

    def furthest_from(self, link: int) -> int | None:
        """Of the routes through `link`, the longest of those that run furthest beyond it."""
        best, low = self._EMPTY, len(self._starts)
        high = low + bisect_right(self._starts, link)
        while low < high:
            best = max(best, self._tree[low], self._tree[high - 1])
            low, high = (low + 1) // 2, high // 2
        return best[2] if best[0] > link else None

    def remove(self, demand: int) -> None:
        """Forget the demand's route."""
        tree = self._tree
        for node in self._leaves[demand]:
            tree[node] = self._EMPTY
            while (node := node // 2) and tree[node][2] == demand:
                tree[node] = max(tree[2 * node], tree[2 * node + 1])
