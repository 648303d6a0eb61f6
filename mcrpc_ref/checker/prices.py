"""Priced rows. The prices of the routes on any one wavelength sum to at most the row's cap.

Here the ring is unrolled: node x is also at x + n, so that every route is an interval. Between the
routes that a wavelength is known to have lie *gaps*, and each of its other routes is inside one.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from .faults import Rejected
from .multipliers import Row
from .problem import Problem, indices
from .schema import Document

Interval = tuple[int, int]
"""From a node to the same or a later one, going `+`. It starts at a node from 1 to n."""


def priced_row(problem: Problem, row: Document, place: str) -> Row:
    """Check that no wavelength can collect more than its cap, and return the row."""
    prices = _prices(problem, row["plus"], 0, f"{place}.plus")
    prices.update(_prices(problem, row["minus"], 1, f"{place}.minus"))
    cap, caps, previous = row["cap"], row.get("caps", []), 0
    for first, last, _ in caps:
        if not previous < first <= last:
            raise Rejected("caps-range", place, "ranges must ascend from 1, and not overlap")
        previous = last
    # Each test is a cap, and routes that the wavelength has. It has at most one `-` route.
    tests = [(cap, []), *((cap, [route]) for route in prices if route % 2)]
    for (first, last, own_cap), kept in zip(caps, keepers(problem.kept, caps), strict=True):
        if not kept:
            raise Rejected("caps-kept", place, f"no demand keeps all of {first} to {last}")
        tests.append((own_cap, [problem.kept[at][2] for at in kept]))

    line = Line(problem.size, problem.spans)
    gaps = [line.gaps(routes) for _, routes in tests]
    best = dict(Totals(line, prices, (gap for some in gaps for gap in some)).of_gaps())
    for (limit, routes), some in zip(tests, gaps, strict=True):
        if sum(prices[route] for route in routes) + sum(best[gap] for gap in some) > limit:
            raise Rejected("cap", place, f"one wavelength can collect more than the cap {limit}")
    return Row(prices, cap, sum((cap - own) * (last - first + 1) for first, last, own in caps))


def _prices(problem: Problem, pairs: list[list[int]], side: int, place: str) -> Counter[int]:
    """The price of each route on one side. A Counter gives 0 for every other route."""
    indices([demand for demand, _ in pairs], len(problem.spans), place)
    if any(price < 0 for _, price in pairs):
        raise Rejected("price-sign", place, "a price is negative")
    return Counter({2 * demand + side: price for demand, price in pairs})


def keepers(kept: Sequence[Sequence[int]], caps: Iterable[Sequence[int]]) -> Iterator[list[int]]:
    """For each range of `caps`, the places in `kept` of the ranges that hold it. Both ascend."""
    holding: list[int] = []
    start = 0
    for first, last, _ in caps:
        stop = bisect_right(kept, first, key=lambda wavelengths: wavelengths[0])
        holding = [at for at in (*holding, *range(start, stop)) if last <= kept[at][1]]
        start = stop
        yield holding


class Line:
    """The unrolled ring."""

    def __init__(self, size: int, spans: list[tuple[int, int]]) -> None:
        self.size, self._spans = size, spans

    def interval(self, route: int) -> Interval:
        """The nodes at which a route starts and stops."""
        left, right = self._spans[route // 2]
        return (right, left + self.size) if route % 2 else (left, right)

    def gaps(self, routes: list[int]) -> list[Interval]:
        """The gap after each of some disjoint routes, in ring order.

        With no route, it is one gap that holds every `+` route and no `-` route.
        """
        ordered, gaps = sorted(map(self.interval, routes)), []
        for (_, end), (stop, _) in zip(ordered, ordered[1:] + ordered[:1], strict=True):
            start = end if end <= self.size else end - self.size
            gaps.append((start, stop if start <= stop else stop + self.size))
        return gaps or [(1, self.size)]


class Totals:
    """The highest total price of pairwise disjoint routes inside each of some gaps."""

    def __init__(self, line: Line, prices: Mapping[int, int], gaps: Iterable[Interval]) -> None:
        self.stops: dict[int, set[int]] = {}
        """For each node at which a gap starts, where such gaps stop."""
        for start, stop in gaps:
            self.stops.setdefault(start, set()).add(stop)
        nodes = set(self.stops).union(*self.stops.values())
        self._ending: dict[int, list[tuple[int, int]]] = {}
        for route, price in prices.items():
            start, stop = line.interval(route)
            for shift in (0, line.size):
                self._ending.setdefault(stop + shift, []).append((start + shift, price))
                nodes.update((start + shift, stop + shift))
        self._nodes = sorted(nodes)

    def starting_at(self, start: int) -> dict[int, int]:
        """The total from `start` to each node that matters, as far as its longest gap goes."""
        nodes, totals, most = self._nodes, dict[int, int](), 0
        furthest = max(self.stops.get(start, [start]))
        for node in nodes[bisect_left(nodes, start) : bisect_right(nodes, furthest)]:
            for left, price in self._ending.get(node, ()):
                if left >= start and (total := totals[left] + price) > most:
                    most = total
            totals[node] = most
        return totals

    def of_gaps(self) -> Iterator[tuple[Interval, int]]:
        """Each gap, with its total."""
        for start, stops in self.stops.items():
            totals = self.starting_at(start)
            yield from (((start, stop), totals[stop]) for stop in stops)
