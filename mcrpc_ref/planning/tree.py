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
from mcrpc_ref.planning.cases import Case, Group, Tariff
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.covering import TOLERANCE, Covering, scale_for
from mcrpc_ref.support.highs import Floats

_SMOOTH = 720_720 * 2**12
"""Prices are mostly fractions with a small denominator, and this is a multiple of most of those."""
_MAX_PRICES = 600_000
"""What a certificate has room for."""


def possible_arcs(groups: Sequence[Group]) -> list[Arc]:
    """The arcs that some routing puts a channel on."""
    needs = (group.needs(count) for group in groups for count in group.counts)
    return sorted({arc for need in needs for arc in need if need[arc]})


class Tree:
    """Whenever it stops, `root` proves `lower`. The LP lets a demand go partly each way."""

    def __init__(self, instance: Instance, groups: Sequence[Group], budget: Budget) -> None:
        self._shortest, self._groups, self._budget = shortest_routing(instance), groups, budget
        self.lp = Covering(possible_arcs(groups), budget)
        self._scale = scale_for(sum(len(g.demands) * max(g.plus, g.minus) for g in groups))
        self._columns = [self._add_choice(group) for group in groups]
        needs: Counter[Arc] = Counter()
        for group in groups:
            needs.update(group.needs(group.counts[0]))
        self.lp.require(needs[arc] / self._scale for arc in self.lp.arcs)
        self.root = Case((), Tariff({}, 1), 0)
        self._open = [(0, 0, self.root)]
        self._order = itertools.count(-1, -1)
        self._bounds = Counter([0])
        """Of the cases that are not divided."""
        self._room = _MAX_PRICES

    def _add_choice(self, group: Group) -> int:
        """The column for how many more than the fewest of the group go `+`."""
        relief = {group.span: -group.plus, group.around: group.minus} if group.pin is None else {}
        return self.lp.add_choice({arc: n / self._scale for arc, n in relief.items() if n})

    @property
    def lower(self) -> int:
        """The least bound of any case that is not divided."""
        return min(self._bounds)

    def advance(self, known: int, target: int) -> str | None:
        """Bound and divide one more case, and return a routing near its LP's solution.

        No plan needs fewer than `known`, and a bound of `target` closes a case. The result is None
        when no case is left, or the proof has no room for more.
        """
        while self._open and self._room > 0:
            case = heapq.heappop(self._open)[-1]
            if case.bound >= target:
                continue
            counts = case.counts(self._groups)
            point = self._relax(case, counts, known)
            if case.bound < target:
                self._divide(case, counts, point, known)
            return self._routing(point)
        return None

    def _relax(self, case: Case, counts: list[tuple[int, int]], known: int) -> list[float]:
        """Raise the case's bound, and return how many of each group the LP sends `+`."""
        base = [group.counts[0] for group in self._groups]
        low, high = (np.array(counts) - np.array(base)[:, None]).T.tolist()
        self.lp.limit(self._columns, low, high)
        cover = self.lp.solve((max(known, case.bound) + TOLERANCE) / self._scale)
        tariff = self._tariff(cover.prices)
        if (bound := tariff.bound(self._groups, counts)) > case.bound:
            self._bounds += Counter([bound])
            self._bounds -= Counter([case.bound])
            case.tariff, case.bound = tariff, bound
        self._pay_for(tariff)
        return [first + cover.columns[at] for first, at in zip(base, self._columns, strict=True)]

    def _tariff(self, duals: Floats) -> Tariff:
        """The duals as whole prices. The cap is worked out afresh, so they need not be right."""
        prices = np.rint(np.minimum(duals, 1) * _SMOOTH).astype(np.int64)
        prices //= max(1, np.gcd.reduce(prices))
        cap, _ = self.lp.pricer.dearest(prices.astype(float), 0, 1)[0]
        pairs = zip(self.lp.arcs, prices.tolist(), strict=True)
        return Tariff({arc: price for arc, price in pairs if price}, max(1, int(cap)))

    def _pay_for(self, tariff: Tariff) -> None:
        """Leave room in the certificate, and time, for one more row and its leaves."""
        demands = len(self._shortest)
        origins = len({end for start, end in tariff.prices if start > end})
        self._room -= demands + 10
        self._budget.reserve(checking_time.of_priced_row(demands, origins))

    def _divide(
        self, case: Case, counts: list[tuple[int, int]], point: list[float], known: int
    ) -> None:
        """Split on the group whose rounding moves the most channels, the nearer side first.

        A whole point is split too, since its routing may need more than the LP says.
        """

        def moved(at: int) -> tuple[int, int]:
            weight = self._groups[at].plus + self._groups[at].minus
            return round(1000 * abs(point[at] - round(point[at]))) * weight, weight

        free = [at for at, (low, high) in enumerate(counts) if low < high]
        if not free:
            return
        group = max(free, key=moved)
        low, high = counts[group]
        count = min(max(math.floor(point[group]), low), high - 1)
        children = case.divide(group, count)
        self._bounds[case.bound] += 1
        for child in children if point[group] > count + 0.5 else reversed(children):
            heapq.heappush(self._open, (max(child.bound, known), next(self._order), child))

    def _routing(self, point: list[float]) -> str:
        signs = list(self._shortest)
        for group, count in zip(self._groups, point, strict=True):
            for place, demand in enumerate(group.demands):
                signs[demand] = "+" if place < round(count) else "-"
        return "".join(signs)
