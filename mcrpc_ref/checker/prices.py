"""Priced rows. The prices of the routes on any one wavelength sum to at most the row's cap."""

from collections import Counter
from collections.abc import Mapping

from .faults import Rejected
from .multipliers import Row
from .problem import Problem, indices
from .schema import Document


def priced_row(problem: Problem, row: Document, place: str) -> Row:
    """Check that no pairwise disjoint routes have a total price above the cap; return the row.

    Such a set has at most one `-` route, and then its `+` routes lie within that demand's span.
    """
    spans = problem.spans
    plus = _prices(problem, row["plus"], f"{place}.plus")
    minus = _prices(problem, row["minus"], f"{place}.minus")
    holes: dict[int, list[tuple[int, int]]] = {1: [(problem.size, 0)]}  # first, with no `-` route
    for demand, price in minus.items():
        left, right = spans[demand]
        holes.setdefault(left, []).append((right, price))
    nodes = sorted({1, problem.size, *(end for demand in plus | minus for end in spans[demand])})
    for left, starting_here in holes.items():
        within = best_totals(spans, plus, nodes, left)
        if any(price + within[right] > row["cap"] for right, price in starting_here):
            raise Rejected("cap", place, "one wavelength can collect more than the cap")
    prices = {2 * demand: price for demand, price in plus.items()}
    prices |= {2 * demand + 1: price for demand, price in minus.items()}
    return Row(Counter(prices), row["cap"])  # a Counter gives 0 for every other route


def best_totals(
    spans: list[tuple[int, int]], plus: Mapping[int, int], nodes: list[int], start: int
) -> dict[int, int]:
    """The highest total price of disjoint spans from `start` to each of the ascending `nodes`."""
    ending: dict[int, list[tuple[int, int]]] = {}
    for demand, price in plus.items():
        left, right = spans[demand]
        if left >= start:
            ending.setdefault(right, []).append((left, price))
    best: dict[int, int] = {}
    most = 0
    for node in nodes:
        for left, price in ending.get(node, ()):
            most = max(most, best[left] + price)
        best[node] = most
    return best


def _prices(problem: Problem, pairs: list[tuple[int, int]], place: str) -> dict[int, int]:
    indices([demand for demand, _ in pairs], len(problem.spans), place)
    if any(price < 0 for _, price in pairs):
        raise Rejected("price-sign", place, "a price is negative")
    return dict(pairs)
