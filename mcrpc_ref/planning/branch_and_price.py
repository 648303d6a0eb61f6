"""Branch and price: a bound on the wavelengths of every plan, and routings that may meet it."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.certificate.checking_time import PricedRows
from mcrpc_ref.model import Instance
from mcrpc_ref.planning.cases import ArcPrices, Case, Commodity, possible_arcs
from mcrpc_ref.planning.channels import Arc, arcs_of, new_channels_of
from mcrpc_ref.planning.covering import TOLERANCE, CoveringLp, LpFailure, scale_for
from mcrpc_ref.planning.filling import BestFill
from mcrpc_ref.planning.kept import KeptWavelengths
from mcrpc_ref.planning.patterns import needs_of
from mcrpc_ref.support.highs import Floats

_PRICE_SCALE = 720_720 * 2**12
"""Duals mostly have small denominators, so multiplying by this makes most of them integers."""
_MAX_CASES = 60_000


class LpRouting(NamedTuple):
    """The routing nearest to an LP's solution, and whether the two are equal."""

    routing: str
    is_unrounded: bool


class BranchAndPrice:
    """At all times, `root` proves `lower` if that is above the bound that was `known` at first.

    The LP lets a demand go partly each way. Each case whose bound rises uses one of the `rows`.
    """

    def __init__(
        self,
        instance: Instance,
        commodities: Sequence[Commodity],
        kept: KeptWavelengths,
        known: int,
        rows: PricedRows,
    ) -> None:
        self._instance, self._commodities, self._kept = instance, commodities, kept
        self._row_seconds, self._rows_left = rows
        self._cases_left = _MAX_CASES
        self.lp = CoveringLp(possible_arcs(commodities), list(kept.gaps))
        self._scale = scale_for(sum(len(c.demands) * max(c.plus, c.minus) for c in commodities))
        self._columns = [self._add_choice(commodity) for commodity in commodities]
        needs: Counter[Arc] = Counter()
        for commodity in commodities:
            needs.update(commodity.needs(commodity.counts[0]))
        self.lp.require(needs, kept.gaps, self._scale)
        self.root = Case((), ArcPrices({}, 1, kept, {}), known)
        self._open = [(0, 0, self.root)] if commodities else []
        self._order = itertools.count(-1, -1)
        self._bounds = Counter([known])
        """How many of the undivided cases have each bound."""
        self.stopped_by: str | None = None
        """Why the tree cannot grow although cases are left, worded as for `Budget.stopped_by`."""

    def _add_choice(self, commodity: Commodity) -> int:
        """Add the column that counts the commodity's unpinned demands that go `+`."""
        relief = {commodity.span: -commodity.plus, commodity.complement: commodity.minus}
        is_free = commodity.pin is None
        return self.lp.add_choice({a: n / self._scale for a, n in relief.items() if n and is_free})

    def add_patterns_of(self, routing: str, budget: Budget) -> None:
        """Start the LP with the patterns that best fill finds for a good routing."""
        instance, kept = self._instance, self._kept
        needs = needs_of(arcs_of(instance, routing), new_channels_of(instance, routing))
        filler = BestFill(needs, kept.gaps, self.lower - kept.lit)
        filler.run(budget)
        self.lp.add(filler.patterns)

    @property
    def lower(self) -> int:
        """The least bound of any case that is not divided."""
        return min(self._bounds)

    def advance(self, known: int, target: int, budget: Budget) -> LpRouting | None:
        """Bound and divide one more case, unless none is left or the tree has been stopped.

        No plan needs fewer than `known`, and a bound of `target` closes a case. After `OutOfTime`,
        the next call resumes the same case.
        """
        while self._open and self._open[0][-1].bound >= target:
            heapq.heappop(self._open)
        if not self._open:
            return None
        if not self._rows_left or not self._cases_left:
            self.stopped_by = "its tree had reached the size that a certificate allows"
            return None
        case = self._open[0][-1]
        counts = case.counts(self._commodities)
        try:
            point = self._relax(case, counts, known, budget)
        except LpFailure:
            self.stopped_by = "its linear program ran into rounding errors"
            return None
        heapq.heappop(self._open)
        self._cases_left -= 1
        if case.bound < target:
            self._divide(case, counts, point, known)
        return self._routing(point)

    def _relax(
        self, case: Case, counts: list[tuple[int, int]], known: int, budget: Budget
    ) -> list[float]:
        """Raise the case's bound, and return how many of each commodity the LP sends `+`."""
        base = [commodity.counts[0] for commodity in self._commodities]
        low, high = (np.array(counts) - np.array(base)[:, None]).T.tolist()
        self.lp.limit(self._columns, low, high)
        enough = (max(known, case.bound) - self._kept.lit + TOLERANCE) / self._scale
        solution = self.lp.solve(enough, budget)
        if solution.value > enough or self._scale > 1:  # scaled values are too coarse to tell
            prices = self._integer_prices(solution.prices)
            if (bound := prices.bound(self._commodities, counts)) > case.bound:
                self._bounds += Counter([bound])
                self._bounds -= Counter([case.bound])
                case.prices, case.bound = prices, bound
                self._rows_left -= 1
                budget.reserve(self._row_seconds)
        return [first + solution.columns[at] for first, at in zip(base, self._columns, strict=True)]

    def _integer_prices(self, duals: Floats) -> ArcPrices:
        """Round the duals to integers. The caps are recomputed, so wrong duals do no harm."""
        rounded = np.rint(np.minimum(duals, 1) * _PRICE_SCALE).astype(np.int64)
        prices = (rounded // max(1, np.gcd.reduce(rounded))).astype(float)
        cap, _ = self.lp.pricer.best_patterns(prices, 0, 1)[0]
        in_gaps = self.lp.pricer.in_gaps(prices).values
        by_arc, by_gap = (
            {arc: int(price) for arc, price in zip(arcs, values.tolist(), strict=True) if price}
            for arcs, values in ((self.lp.arcs, prices), (self.lp.gaps, in_gaps))
        )
        return ArcPrices(by_arc, max(1, int(cap)), self._kept, by_gap)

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

    def _routing(self, point: list[float]) -> LpRouting:
        signs = list(shortest_routing(self._instance))
        for commodity, count in zip(self._commodities, point, strict=True):
            for place, demand in enumerate(commodity.demands):
                signs[demand] = "+" if place < round(count) else "-"
        return LpRouting("".join(signs), all(abs(x - round(x)) < TOLERANCE for x in point))
