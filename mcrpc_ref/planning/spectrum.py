"""The free wavelengths of a link, stored as ranges."""

from bisect import bisect_right

from mcrpc_ref.model.wavelengths import Ranges


class Spectrum:
    """The wavelengths that are free on one link: at first, all from 1 to `size`."""

    def __init__(self, size: int) -> None:
        self._edges = [1, size + 1]
        """Ascending. A free range runs from an edge at an even index to just before the next."""

    def take_lowest(self, count: int, least: int) -> Ranges:
        """Occupy the lowest `count` free wavelengths from `least` up. There must be that many."""
        edges, taken = self._edges, []
        while count:
            at = bisect_right(edges, least) & ~1
            first = max(least, edges[at])
            stop = min(first + count, edges[at + 1])
            self._toggle(at + 1, first, stop)
            taken.append((first, stop - 1))
            count -= stop - first
        return tuple(taken)

    def release(self, ranges: Ranges) -> None:
        """Free ranges that are taken."""
        for first, last in ranges:
            self._toggle(bisect_right(self._edges, first), first, last + 1)

    def _toggle(self, at: int, first: int, stop: int) -> None:
        """Flip a range that lies between the edges `at - 1` and `at`. Equal edges cancel."""
        edges = self._edges
        joins_below = at > 0 and edges[at - 1] == first
        joins_above = at < len(edges) and edges[at] == stop
        edges[at - joins_below : at + joins_above] = (first, stop)[joins_below : 2 - joins_above]
