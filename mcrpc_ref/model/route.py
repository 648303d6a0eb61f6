"""A path on the ring, and the relations between two paths."""

import attrs

from mcrpc_ref.support.errors import InputError


@attrs.frozen
class Route:
    """The path [start, end] that runs forwards round a ring of `size` nodes.

    It holds the links `start` to `end - 1`, wrapping from link `size` to link 1.

    >>> Route(8, 7, 2).holds(8), Route(8, 1, 3).meets(Route(8, 3, 5))
    (True, False)
    """

    size: int
    start: int
    end: int

    def __attrs_post_init__(self) -> None:
        if self.start == self.end or not (
            1 <= self.start <= self.size and 1 <= self.end <= self.size
        ):
            raise InputError(f"[{self.start}, {self.end}] is no route on {self.size} nodes")

    @property
    def length(self) -> int:
        """The number of links."""
        return self._offset(self.end)

    @property
    def other(self) -> "Route":
        """The other way round between the same ends."""
        return Route(self.size, self.end, self.start)

    def _offset(self, position: int) -> int:
        return (position - self.start) % self.size

    def holds(self, link: int) -> bool:
        """Whether the route uses the link from position `link` to the next."""
        return self._offset(link) < self.length

    def meets(self, route: "Route") -> bool:
        """Whether the two share a link. A shared node is not enough."""
        return self.holds(route.start) or route.holds(self.start)

    def contains(self, route: "Route") -> bool:
        """Whether every link of `route` is a link of this one."""
        return self._offset(route.start) + route.length <= self.length

    def collides(self, route: "Route") -> bool:
        """Whether the two share a link and together cover the ring."""
        return self.contains(route.other) and self != route.other
