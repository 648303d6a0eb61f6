"""The bound that multipliers on rows give within one case of a tree.

A row puts a price on each route. What a routing pays in a row, plus the row's constant, is at most
`cap` times the quantity that is being bounded. That holds for any weighted sum of rows too. The
sum has one term for each demand, and each term is at least the smaller of its two possible values.

Route 2d is demand d's `+`, and route 2d + 1 its `-`.
"""

from collections.abc import Mapping, Sequence
from operator import mul
from typing import NamedTuple

from .faults import Rejected
from .problem import Problem, indices

Pairs = list[list[int]]

_PRICES = {ord("+"): "\1\0", ord("-"): "\0\1", ord("*"): "\1\1", ord("."): "\0\0"}


class Row(NamedTuple):
    """A price for each route."""

    prices: bytes | Mapping[int, int]
    cap: int
    constant: int = 0


class Split(NamedTuple):
    """In this case, `side` * (the sum of the terms that go `+`, less `constant`) is at most 0."""

    terms: Pairs
    constant: int
    side: int


class Bound(NamedTuple):
    """Every routing of the case reaches `least / scale`."""

    least: int
    scale: int
    cost: dict[int, int]
    """What each route of an unsettled demand adds to `least`."""


def clique_row(problem: Problem, text: str, place: str, alphabet: str = "+-*.") -> Row:
    """Pairwise meeting routes at price 1: those that a routing takes are one of its cliques."""
    problem.clique(enumerate(problem.signs(text, place, alphabet)), place)
    return Row(unit_prices(text), 1)


def unit_prices(text: str) -> bytes:
    """Price 1 for each route that the string holds, and 0 for the others."""
    return text.translate(_PRICES).encode()


class Scope:
    """The rows, simplified for a case in which the `settled` routes are taken."""

    def __init__(self, weights: list[int], rows: list[Row], settled: list[int]) -> None:
        self.weights, self.rows, self.settled = weights, rows, settled
        self.taken = set(settled)
        self.free = [
            route
            for route in range(len(weights))
            if route not in self.taken and route ^ 1 not in self.taken
        ]
        self._parts: dict[int, tuple[int, Sequence[int]]] = {}

    def parts(self, index: int) -> tuple[int, Sequence[int]]:
        """A row's constant plus what the settled routes pay, and its price for each free route."""
        if index not in self._parts:
            prices, _, paid = self.rows[index]
            paid += sum([prices[route] * self.weights[route] for route in self.settled])
            free = [prices[route] for route in self.free]
            self._parts[index] = paid, bytes(free) if isinstance(prices, bytes) else free
        return self._parts[index]


def bound_of(
    scope: Scope,
    on_rows: Pairs,
    on_splits: Pairs,
    branched: list[int],
    splits: list[Split],
    place: str,
) -> Bound:
    """The three steps of docs/certificate-format.md: the rows, the splits, the cheaper routes."""
    indices([index for index, _ in on_rows], len(scope.rows), f"{place}.rows")
    indices([index for index, _ in on_splits], len(splits), f"{place}.splits")
    if any(multiplier < 0 for _, multiplier in on_rows + on_splits):
        raise Rejected("multiplier-sign", place, "a multiplier is negative")
    scale = sum(multiplier * scope.rows[index].cap for index, multiplier in on_rows)
    if scale == 0:
        raise Rejected("multiplier-sum", place, "the rows' multipliers sum to zero")

    least, cost = _sum_of_rows(scope, on_rows)
    for index, multiplier in on_splits:
        least += _add_split(scope, cost, splits[index], multiplier)
    for route in branched:  # both routes get the cost of the one that was taken
        if route in cost:
            cost[route ^ 1] = cost[route]
    least += sum([min(cost[plus], cost[plus + 1]) for plus in scope.free[::2]])
    return Bound(least, scale, cost)


def _sum_of_rows(scope: Scope, on_rows: Pairs) -> tuple[int, dict[int, int]]:
    """The fixed part of the weighted sum, and what each free route would add to it."""
    multipliers = [multiplier for _, multiplier in on_rows]
    paid, prices = zip(*(scope.parts(index) for index, _ in on_rows), strict=True)
    prices_by_route = zip(*prices, strict=True)
    cost = {
        route: scope.weights[route] * sum(map(mul, multipliers, in_each_row))
        for route, in_each_row in zip(scope.free, prices_by_route, strict=True)
    }
    return sum(map(mul, multipliers, paid)), cost


def _add_split(scope: Scope, cost: dict[int, int], split: Split, multiplier: int) -> int:
    """Add a quantity that is at most 0 in this case. Returns the part that is not in `cost`."""
    factor = split.side * multiplier
    fixed = -factor * split.constant
    for demand, coefficient in split.terms:
        plus = 2 * demand
        if plus in cost:
            cost[plus] += factor * coefficient
        elif plus in scope.taken:
            fixed += factor * coefficient
    return fixed
