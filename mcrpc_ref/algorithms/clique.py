"""The heaviest clique of a routing, with proof. flow.py defines *interval* and *hole*.

The intervals of a clique share a link. Among the holes and the intervals through one link, the
heaviest clique is their weight less a maximum flow, and any smaller flow gives an upper bound. So
we sweep the links with one flow, and update it as intervals start and end. A maximum flow is
computed only where the updated flow leaves room for a heavier clique. The updates form the
certificate.
"""

from collections import defaultdict
from itertools import accumulate

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.algorithms.flow import Flow, SortedRoutes, Span
from mcrpc_ref.certificate import CliqueProof, Stretch
from mcrpc_ref.model import Instance, Routing

_REPAIR_WINDOW = 8
"""Two maximum flows within this many stops mean that many links tie, so `Flow.repair` helps."""


def heaviest_clique(instance: Instance, routing: str, budget: Budget | None = None) -> CliqueProof:
    """The heaviest set of routes that meet pairwise, and a proof that no set is heavier.

    It computes at most O(m) flows of O(m log m) comparisons each, whatever the ring's size.
    If a `budget` is spent on the way, it raises `OutOfTime`.

    >>> proof = heaviest_clique(Instance.build(3, [(1, 2), (2, 3), (1, 3)]), "--+")
    >>> proof.weight, proof.witness
    (Fraction(3, 1), (0, 1, 2))
    """
    bundles: dict[tuple[tuple[int, int], str], list[int]] = {}
    for demand, route in enumerate(
        zip(instance.ends, Routing(instance, routing).signs, strict=True)
    ):
        bundles.setdefault(route, []).append(demand)
    units = instance.units_on(routing)
    spans: dict[str, list[Span]] = {"+": [], "-": []}
    for (ends, sign), demands in bundles.items():
        spans[sign].append(Span(*ends, sum(map(units.__getitem__, demands)), demands))
    sweep = _Sweep(SortedRoutes(spans["+"], spans["-"]), instance.ring.size)
    cover = sweep.run(budget)
    members = (demand for span in sweep.best.clique() for demand in span.demands)
    witness = sorted(demand for demand in members if units[demand])
    return CliqueProof(routing, sweep.best.bound * instance.unit, tuple(witness), tuple(cover))


def heaviest_among(routes: SortedRoutes, size: int, budget: Budget) -> tuple[int, list[Span]]:
    """The weight and the members of the heaviest clique among any weighted routes."""
    sweep = _Sweep(routes, size)
    sweep.run(budget)
    return sweep.best.bound, sweep.best.clique()


class _Sweep:
    """Visits the *stops*: the links whose set of intervals is maximal."""

    def __init__(self, routes: SortedRoutes, size: int) -> None:
        self.routes = routes
        self.stops: list[int] = []
        self.entering: list[list[int]] = []
        self.leaving: defaultdict[int, list[int]] = defaultdict(list)
        """For each stop, the intervals that have ended since the previous one."""
        self.lasts: list[int] = []
        by_right = sorted(range(len(routes.intervals)), key=lambda at: -routes.intervals[at].right)
        for interval, span in enumerate(routes.intervals):
            if not self.stops or routes.intervals[by_right[-1]].right <= span.left:
                self.lasts += [span.left - 1] if self.stops else []
                while routes.intervals[by_right[-1]].right <= span.left:
                    self.leaving[len(self.stops)].append(by_right.pop())
                self.stops.append(0)
                self.entering.append([])
            self.stops[-1] = span.left
            self.entering[-1].append(interval)
        if not self.stops:
            self.stops, self.entering = [1], [[]]
        self.lasts.append(size - 1)
        self._entered = list(accumulate(map(len, self.entering)))
        self.best = self._maximum_flow(self._busiest_stop())

    def _busiest_stop(self) -> int:
        """The stop with the highest load, which is seldom far from the heaviest clique."""
        change: defaultdict[int, int] = defaultdict(int, dict.fromkeys(self.stops, 0))
        for spans, side in ((self.routes.intervals, 1), (self.routes.holes, -1)):
            for left, right, weight, _ in spans:
                change[left] += side * weight
                change[right] -= side * weight
        links = sorted(change)
        load = dict(zip(links, accumulate(map(change.__getitem__, links)), strict=True))
        return max(range(len(self.stops)), key=lambda stop: load[self.stops[stop]])

    def _maximum_flow(self, stop: int) -> Flow:
        flow, link, intervals = Flow(self.routes), self.stops[stop], self.routes.intervals
        for interval in range(self._entered[stop]):
            if intervals[interval].right > link:
                flow.add(interval)
        return flow

    def _raise_best(self, stop: int) -> None:
        """Raise `best` to this stop's clique, and try stops further on while they improve it."""
        stride = 1
        while stop < len(self.stops) and (flow := self._maximum_flow(stop)).bound > self.best.bound:
            self.best = flow
            stop, stride = stop + stride, 2 * stride

    def run(self, budget: Budget | None) -> list[Stretch]:
        """Return the certificate's cover. Afterwards `best` is the flow of the heaviest clique."""
        routes, flow, cover = self.routes, Flow(self.routes), []
        last_fresh, repairing = -_REPAIR_WINDOW, False
        for stop, added in enumerate(self.entering):
            if budget is not None and budget.spent:
                raise OutOfTime
            for interval in self.leaving[stop]:
                flow.remove(interval)
            for interval in added:
                flow.add(interval)
            changed = dict.fromkeys(added)
            for interval in added[-_REPAIR_WINDOW:] if repairing else ():
                if flow.bound > self.best.bound:
                    changed.update(dict.fromkeys(flow.repair(interval)))
            if not (keep := flow.bound <= self.best.bound):
                flow = self._maximum_flow(stop)
                last_fresh, repairing = stop, stop - last_fresh < _REPAIR_WINDOW
                if flow.bound > self.best.bound:
                    self._raise_best(stop)
            entries = tuple(
                (routes.intervals[interval].demands[0], routes.holes[hole].demands[0], amount)
                for interval in (changed if keep else flow.amounts)
                for hole, amount in flow.amounts[interval].items()
            )
            cover.append(Stretch(self.lasts[stop], keep, entries))
        return cover
