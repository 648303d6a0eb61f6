"""The definitions: a route is a set of links, and two routes meet when the sets do.

Route 2d is demand d's `+` and route 2d + 1 its `-`, so `route ^ 1` is the other way round.
"""

from collections.abc import Iterable
from typing import NamedTuple

from mcrpc_ref.model import Instance

MAX_DEMANDS = 2_000
"""A query lists pairs of routes, so its size grows with the square of this."""

Row = tuple[int, ...]
"""Routes of which any two meet, unless they belong to one demand.

Whichever of them a routing takes form a clique of that routing.
"""


class Group(NamedTuple):
    """Demands of which every routing is claimed to take `bound` units from one of `rows`."""

    demands: tuple[int, ...]
    rows: tuple[Row, ...]
    bound: int


class GroupRow(NamedTuple):
    """Routes and groups that are claimed to meet each other, so that their cliques add up."""

    routes: Row
    groups: tuple[Group, ...]

    @property
    def constant(self) -> int:
        """What the groups add to the weight that a routing takes from `routes`."""
        return sum(group.bound for group in self.groups)


def groups_in(rows: Iterable[GroupRow]) -> list[Group]:
    """The groups of these rows, each once."""
    return list(dict.fromkeys(group for row in rows for group in row.groups))


def routes_of(signs: str) -> list[int]:
    """The routes that `signs` names, where `*` is both of a demand's and anything else neither.

    >>> routes_of("+-.*")
    [0, 3, 6, 7]
    """
    return [
        2 * demand + side
        for demand, sign in enumerate(signs)
        for side, spellings in enumerate(("+*", "-*"))
        if sign in spellings
    ]


class Routes:
    """Every route of an instance as a set of links, one bit each.

    No route starts or stops between two consecutive ends of demands, so the links there lie in
    the same routes and share a bit. Bit i stands for the links from `ends[i]` to the next end.

    >>> [f"{links:03b}" for links in Routes(Instance.build(99, [(7, 1), (7, 50)])).links]
    ['001', '110', '010', '101']
    """

    def __init__(self, instance: Instance) -> None:
        pairs = [(demand.source, demand.target) for demand in instance.demands]
        self.count, self.unit = len(pairs), instance.unit
        sides = zip(instance.units, instance.minus_units, strict=True)
        self.weights = [units for both in sides for units in both]
        """The weight of each route, in `unit`s."""
        self.pinned = {2 * demand + (pin == "-") for demand, pin in instance.pins.items()}
        """The routes that every routing must take."""
        self.kept = {
            2 * at + (demand.pin == "-"): demand.keep
            for at, demand in enumerate(instance.demands)
            if demand.keep
        }
        """The ranges of wavelengths that a pinned route must have in every plan."""
        self.ends = sorted({end for pair in pairs for end in pair} or {1})
        self.ring = (1 << len(self.ends)) - 1
        before = {end: (1 << bit) - 1 for bit, end in enumerate(self.ends)}
        between = [before[source] ^ before[target] for source, target in pairs]
        self.links = [links for plus in between for links in (plus, self.ring ^ plus)]
        self._apart: dict[int, int] = {}

    def meet(self, route: int, other: int) -> bool:
        """Whether the two share a link. Z3 decides this again wherever it matters."""
        return bool(self.links[route] & self.links[other])

    def weight(self, routes: Iterable[int]) -> int:
        """The weight of the routes, in the instance's units."""
        return sum(self.weights[route] for route in routes)

    def channels(self, route: int) -> int:
        """The route's weight as a number of wavelengths, if the unit is a whole number."""
        return int(self.weights[route] * self.unit)

    def extended(self, row: Iterable[int], candidates: Iterable[int]) -> Row:
        """Greedily add candidates while `row` stays a `Row`. Z3 confirms the result later."""
        members = sum(1 << route for route in set(row))
        for route in candidates:
            if not self._missed_by(route) & members:
                members |= 1 << route
        return tuple(route for route in range(len(self.links)) if members >> route & 1)

    def _missed_by(self, route: int) -> int:
        """The routes of other demands that share no link with this one, one bit each."""
        links = self.links[route]
        if links not in self._apart:
            bits = ["0" if links & other else "1" for other in reversed(self.links)]
            self._apart[links] = int("".join(bits), 2)
        return self._apart[links] & ~(1 << (route ^ 1))
