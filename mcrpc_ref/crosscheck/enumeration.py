"""All candidate answers to a small case, with their exact weights.

This is far faster than solving and certifying, but no checker has seen its figures. So the search
uses them only to choose its next case, and to pick the answers that need a certified judgement.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.crosscheck.case import Case

Booleans = NDArray[np.bool_]
Integers = NDArray[Any]
"""64-bit integers, or Python's own where those could overflow."""

MAX_ENUMERATED = {"solve": 13, "clique": 20}
"""The most demands for which enumerating is faster than certifying."""
MAX_NODES = 62
"""A set of links is held as the bits of one 64-bit integer."""


class Candidates:
    """What the routings of an instance and the cliques of a routing have in common."""

    members: Booleans
    """`members[demand, candidate]`: whether it goes the long way, or is in the clique."""
    costs: Integers
    """The weight of each routing, or minus that of each clique, times `scale`. Less is better."""
    paths: Sequence[int]
    """The links of each demand's shortest route, or of its given one, as bits."""

    def __init__(self, case: Case) -> None:
        self.case, weights = case, case.weights
        self.scale = math.lcm(*[weight.denominator for weight in weights])
        self._dtype = np.int64 if sum(weights) * self.scale < 2**61 else object

    @cached_property
    def least_cost(self) -> int:
        """The cost of the best candidates."""
        return int(self.costs.min())

    @property
    def best_weight(self) -> Fraction:
        """The optimum, or the weight of the heaviest clique."""
        return Fraction(abs(self.least_cost), self.scale)

    @cached_property
    def excess(self) -> NDArray[np.float64]:
        """By what share each candidate is worse than the best."""
        differences = np.array(self.costs - self.least_cost, np.float64)
        differences /= float(abs(self.least_cost) or 1)
        return differences

    @cached_property
    def neighbours(self) -> list[int]:
        """For each demand, the others whose `paths` share a link with its own, as bits."""
        return _neighbours(self.paths)

    def _route(self, demand: int, sign: str) -> tuple[int, int]:
        """The route's links as bits, and its weight times `scale`."""
        entry = self.case.entries[demand]
        between = abs((1 << entry.source) - (1 << entry.target)) >> 1
        links = between if sign == "+" else (1 << self.case.size) - 1 - between
        return links, int(entry.route_weights[sign == "-"] * self.scale)


class Routings(Candidates):
    """Every routing. Bit d of a routing's index is set if demand d goes the long way.

    >>> from mcrpc_ref.crosscheck.case import Entry
    >>> routings = Routings(Case("solve", 4, [Entry(1, 2, 5), Entry(1, 3, 2)]))
    >>> routings.costs.tolist(), routings.best_weight, routings.weight_of("--")
    ([7, 7, 5, 7], Fraction(5, 1), Fraction(7, 1))
    """

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.shortest = "".join(
            "+" if 2 * abs(entry.source - entry.target) <= case.size else "-"
            for entry in case.entries
        )
        routes = [
            self._route(demand, sign)
            for demand, short in enumerate(self.shortest)
            for sign in ("+-" if short == "+" else "-+")
        ]
        self.links = tuple(links for links, _ in routes)
        """The links of demand d's short route are at 2d, and those of its long route at 2d + 1."""
        self.paths = self.links[::2]
        self._weights = np.array([weight for _, weight in routes], self._dtype)
        self.members = _binary_digits(len(case.entries))
        self.costs = self._heaviest_row(_clique_rows(self.links))
        for demand, entry in enumerate(case.entries):
            if entry.pin:  # a routing that breaks it costs more than any that does not
                breaks = self.members[demand] == (entry.pin == self.shortest[demand])
                self.costs[breaks] = self._weights.sum() + 1

    @cached_property
    def loads(self) -> Integers:
        """The weight on the busiest link of each routing, times `scale`."""
        return self._heaviest_row(_as_columns(self.links, self.case.size).T)

    @cached_property
    def local_optima(self) -> Integers:
        """For each routing, the index of the one that repeated best single flips lead to."""
        indices = np.arange(len(self.costs))
        flips = np.array([0, *(1 << demand for demand in range(len(self.members)))])
        reached: Integers = indices ^ flips[self.costs[indices[:, None] ^ flips].argmin(axis=1)]
        for _ in self.members:  # each round doubles the number of steps
            reached = reached[reached]
        return reached

    def weight_of(self, signs: str) -> Fraction:
        """The clique weight of a routing that keeps the pins."""
        index = sum(1 << d for d, sign in enumerate(signs) if sign != self.shortest[d])
        return Fraction(int(self.costs[index]), self.scale)

    def _heaviest_row(self, rows: Booleans) -> Integers:
        """For each routing, the most that its routes weigh in one row. `rows` is [route, row]."""
        weights = rows * self._weights[:, None]
        changes = weights[1::2] - weights[::2]
        totals = np.empty((rows.shape[1], 1 << len(changes)), self._dtype)
        totals[:, 0] = weights[::2].sum(axis=0)
        for demand, change in enumerate(changes):
            done = 1 << demand
            np.add(totals[:, :done], change[:, None], out=totals[:, done : 2 * done])
        heaviest: Integers = totals.max(axis=0)
        return heaviest


class Cliques(Candidates):
    """Every maximal clique of the case's routing.

    >>> from mcrpc_ref.crosscheck.case import Entry
    >>> Cliques(Case("clique", 4, [Entry(1, 2, 5, "+"), Entry(1, 3, 2, "-")])).best_weight
    Fraction(5, 1)
    """

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        routes = [self._route(demand, entry.sign) for demand, entry in enumerate(case.entries)]
        self.paths = [links for links, _ in routes]
        self.cliques = list(_maximal_cliques(self.neighbours))
        """Each one is a set of demands, as bits."""
        self.members = _as_columns(self.cliques, len(routes))
        self.costs = -(np.array([weight for _, weight in routes], self._dtype) @ self.members)

    @cached_property
    def on_links(self) -> list[int]:
        """For each link, the demands whose routes use it, as bits."""
        return [
            sum([1 << demand for demand, links in enumerate(self.paths) if links >> link & 1])
            for link in range(self.case.size)
        ]


def enumerated(case: Case) -> Candidates | None:
    """The candidates for the case's task, or None if the case is too large."""
    if len(case.entries) > MAX_ENUMERATED[case.task] or case.size > MAX_NODES:
        return None
    return Routings(case) if case.task == "solve" else Cliques(case)


@lru_cache(maxsize=64)
def _clique_rows(links: tuple[int, ...]) -> Booleans:
    """Sets of routes that include every clique of every routing, as [route, row].

    A routing takes one route of each demand, so a row may hold both. That makes far fewer rows.
    """
    neighbours = [others | 1 << (route ^ 1) for route, others in enumerate(_neighbours(links))]
    return _as_columns(list(_maximal_cliques(neighbours)), len(links))


def _neighbours(links: Sequence[int]) -> list[int]:
    """For each route, the other routes that share a link with it, as bits."""
    return [
        sum([1 << other for other, theirs in enumerate(links) if theirs & ours]) ^ 1 << route
        for route, ours in enumerate(links)
    ]


def _maximal_cliques(neighbours: list[int]) -> Iterator[int]:
    """The Bron-Kerbosch algorithm with a pivot, on sets held as bits."""
    pending = [(0, (1 << len(neighbours)) - 1, 0)]
    while pending:
        clique, candidates, excluded = pending.pop()
        if not candidates | excluded:
            yield clique
            continue
        choices = candidates & ~neighbours[(excluded or candidates).bit_length() - 1]
        while choices:
            vertex = choices.bit_length() - 1
            bit, others = 1 << vertex, neighbours[vertex]
            pending.append((clique | bit, candidates & others, excluded & others))
            choices, candidates, excluded = choices ^ bit, candidates ^ bit, excluded | bit


def _as_columns(sets: Sequence[int], count: int) -> Booleans:
    """[element, set]: whether the set, given as bits, has the element."""
    has: Booleans = (np.array(sets) >> np.arange(count)[:, None] & 1).astype(bool)
    return has


@cache
def _binary_digits(count: int) -> Booleans:
    return _as_columns(range(1 << count), count)
