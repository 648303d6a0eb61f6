"""Branch and price: a bound on the wavelengths of every plan, and routings that may meet it."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.certificate import checking_time
from mcrpc_ref.model import Instance
from mcrpc_ref.planning.cases import ArcPrices, Case, Commodity
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.covering import TOLERANCE, CoveringLp, scale_for
from mcrpc_ref.support.highs import Floats

_PRICE_SCALE = 720_720 * 2**12
"""Duals mostly have small denominators, so multiplying by this makes most of them integers."""
_MAX_PRICES = 600_000
"""The number of prices that fit in about a quarter of the largest certificate."""


def possible_arcs(commodities: Sequence[Commodity]) -> list[Arc]:
    """The arcs that some routing puts a channel on."""
    needs = (commodity.needs(count) for commodity in commodities for count in commodity.counts)
    return sorted({arc for need in needs for arc in need if need[arc]})


class BranchAndPrice:
    """At all times, `root` proves `lower`. The LP lets a demand go partly each way."""

    def __init__(
        self, instance: Instance, commodities: Sequence[Commodity], budget: Budget
    ) -> None:
        self._shortest, self._commodities, self._budget = (
            shortest_routing(instance),
            commodities,
            budget,
        )
        self.lp = CoveringLp(possible_arcs(commodities), budget)
        self._scale = scale_for(sum(len(c.demands) * max(c.plus, c.minus) for c in commodities))
        self._columns = [self._add_choice(commodity) for commodity in commodities]
        needs: Counter[Arc] = Counter()
        for commodity in commodities:
            needs.update(commodity.needs(commodity.counts[0]))
        self.lp.require(needs[arc] / self._scale for arc in self.lp.arcs)
        self.root = Case((), ArcPrices({}, 1), 0)
        self._open = [(0, 0, self.root)]
        self._order = itertools.count(-1, -1)
        self._bounds = Counter([0])
        """How many of the undivided cases have each bound."""
        self._room = _MAX_PRICES

    def _add_choice(self, commodity: Commodity) -> int:
        """Add the column that counts the commodity's unpinned demands that go `+`."""
        relief = (
            {commodity.span: -commodity.plus, commodity.complement: commodity.minus}
            if commodity.pin is None
            else {}
        )
        return self.lp.add_choice({arc: n / self._scale for arc, n in relief.items() if n})

    @property
    def lower(self) -> int:
        """The least bound of any case that is not divided."""
        return min(self._bounds)

    @property
    def is_full(self) -> bool:
        """Whether the proof has no room for another row."""
        return self._room <= 0

    def advance(self, known: int, target: int) -> str | None:
        """Bound and divide one more case, and return a routing near its LP's solution.

        No plan needs fewer than `known`, and a bound of `target` closes a case. The result is None
        when no case is left, or the proof has no room for more.
        """
        while self._open and not self.is_full:
            case = heapq.heappop(self._open)[-1]
            if case.bound >= target:
                continue
            counts = case.counts(self._commodities)
            point = self._relax(case, counts, known)
            if case.bound < target:
                self._divide(case, counts, point, known)
            return self._routing(point)
        return None

    def _relax(self, case: Case, counts: list[tuple[int, int]], known: int) -> list[float]:
        """Raise the case's bound, and return how many of each commodity the LP sends `+`."""
        base = [commodity.counts[0] for commodity in self._commodities]
        low, high = (np.array(counts) - np.array(base)[:, None]).T.tolist()
        self.lp.limit(self._columns, low, high)
        solution = self.lp.solve((max(known, case.bound) + TOLERANCE) / self._scale)
        prices = self._integer_prices(solution.prices)
        if (bound := prices.bound(self._commodities, counts)) > case.bound:
            self._bounds += Counter([bound])
            self._bounds -= Counter([case.bound])
            case.prices, case.bound = prices, bound
        self._reserve_for(prices)
        return [first + solution.columns[at] for first, at in zip(base, self._columns, strict=True)]

    def _integer_prices(self, duals: Floats) -> ArcPrices:
        """Round the duals to integers. The cap is recomputed, so wrong duals do no harm."""
        prices = np.rint(np.minimum(duals, 1) * _PRICE_SCALE).astype(np.int64)
        prices //= max(1, np.gcd.reduce(prices))
        cap, _ = self.lp.pricer.best_patterns(prices.astype(float), 0, 1)[0]
        pairs = zip(self.lp.arcs, prices.tolist(), strict=True)
        return ArcPrices({arc: price for arc, price in pairs if price}, max(1, int(cap)))

    def _reserve_for(self, prices: ArcPrices) -> None:
        """Leave room in the certificate, and time, for one more row and its leaves."""
        demands = len(self._shortest)
        origins = len({end for start, end in prices.by_arc if start > end})
        self._room -= demands + 10
        self._budget.reserve(checking_time.of_priced_row(demands, origins))

    def _divide(
        self, case: Case, counts: list[tuple[int, int]], point: list[float], known: int
    ) -> None:
        """Split on the commodity whose rounding moves the most channels, the nearer side first.

        An integer solution is split too, since its routing may need more than the LP says.
        """

        def moved(at: int) -> tuple[int, int]:
            weight = self._commodities[at].plus + self._commodities[at].minus
            return round(1000 * abs(point[at] - round(point[at]))) * weight, weight

        free = [at for at, (low, high) in enumerate(counts) if low < high]
        if not free:
            return
        commodity = max(free, key=moved)
        low, high = counts[commodity]
        count = min(max(math.floor(point[commodity]), low), high - 1)
        children = case.divide(commodity, count)
        self._bounds[case.bound] += 1
        for child in children if point[commodity] > count + 0.5 else reversed(children):
            heapq.heappush(self._open, (max(child.bound, known), next(self._order), child))

    def _routing(self, point: list[float]) -> str:
        signs = list(self._shortest)
        for commodity, count in zip(self._commodities, point, strict=True):
            for place, demand in enumerate(commodity.demands):
                signs[demand] = "+" if place < round(count) else "-"
        return "".join(signs)
