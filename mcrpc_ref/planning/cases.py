"""The cases of the branch-and-price tree, their bounds, and their form in a certificate.

Give each route a price. If the routes on one wavelength never cost more than `cap` together, then
the number of wavelengths is at least the total price of all channels, divided by `cap`.
A wavelength with kept routes can collect only what fits in its gaps, which raises that bound.
"""

from collections.abc import Iterator, Mapping, Sequence

import attrs

from mcrpc_ref.certificate import Leaf, Prices, Split, Step
from mcrpc_ref.model import Instance
from mcrpc_ref.planning.channels import Arc, new_channels_of
from mcrpc_ref.planning.kept import KeptWavelengths


@attrs.frozen
class Commodity:
    """Demands with the same ends, weights and pin. Only the number that go `+` matters."""

    demands: tuple[int, ...]
    span: Arc
    plus: int
    minus: int
    """The new channels of one demand on each route."""
    pin: str | None

    @property
    def complement(self) -> Arc:
        """The `-` route."""
        return self.span[1], self.span[0]

    def needs(self, count: int) -> dict[Arc, int]:
        """The channels on each route when `count` of the demands go `+`."""
        return {
            self.span: count * self.plus,
            self.complement: (len(self.demands) - count) * self.minus,
        }

    @property
    def counts(self) -> tuple[int, int]:
        """The least and the greatest number of the demands that may go `+`."""
        size = len(self.demands)
        return size * (self.pin == "+"), size * (self.pin != "-")


def commodities_of(instance: Instance) -> list[Commodity]:
    """Collect identical demands, leaving out those that need no new channel on either route."""
    plus, minus = (new_channels_of(instance, sign * len(instance.demands)) for sign in "+-")
    alike: dict[tuple[Arc, int, int, str | None], list[int]] = {}
    for at, demand in enumerate(instance.demands):
        if plus[at] or minus[at]:
            alike.setdefault((demand.ends, plus[at], minus[at], demand.pin), []).append(at)
    return [Commodity(tuple(demands), *key) for key, demands in alike.items()]


def possible_arcs(commodities: Sequence[Commodity]) -> list[Arc]:
    """The arcs that some routing puts a channel on."""
    needs = (commodity.needs(count) for commodity in commodities for count in commodity.counts)
    return sorted({arc for need in needs for arc in need if need[arc]})


@attrs.frozen(eq=False)
class ArcPrices:
    """Integer prices on arcs. The arcs on one wavelength cost at most `cap` together."""

    by_arc: Mapping[Arc, int]
    cap: int
    kept: KeptWavelengths
    by_gap: Mapping[Arc, int]
    """The most that the arcs within each gap cost together."""

    def cost(self, commodity: Commodity, count: int) -> int:
        """What the commodity's channels cost when `count` of its demands go `+`."""
        return sum(self.by_arc.get(arc, 0) * need for arc, need in commodity.needs(count).items())

    def bound(self, commodities: Sequence[Commodity], counts: Sequence[tuple[int, int]]) -> int:
        """A lower bound on the wavelengths of every routing that stays within `counts`."""
        pairs = zip(commodities, counts, strict=True)
        least = sum(min(self.cost(commodity, count) for count in ends) for commodity, ends in pairs)
        in_gaps = sum(price * self.kept.gaps[gap] for gap, price in self.by_gap.items())
        return self.kept.lit - (in_gaps - least) // self.cap

    def row(self, commodities: Sequence[Commodity]) -> Prices:
        """The same prices as a certificate's row, which lists them by demand."""
        plus = [(d, self.by_arc.get(c.span, 0)) for c in commodities for d in c.demands]
        minus = [(d, self.by_arc.get(c.complement, 0)) for c in commodities for d in c.demands]
        listed = [tuple(sorted(pair for pair in pairs if pair[1])) for pairs in (plus, minus)]
        return Prices(listed[0], listed[1], self.cap, tuple(self._caps(commodities)))

    def _caps(self, commodities: Sequence[Commodity]) -> Iterator[tuple[int, int, int]]:
        """The cap of each block of kept wavelengths. A kept demand has a price only if it grows."""
        pinned = {
            demand: self.by_arc.get(c.span if c.pin == "+" else c.complement, 0)
            for c in commodities
            for demand in c.demands
        }
        for first, last, demands, gaps in self.kept.blocks:
            cap = sum(pinned.get(demand, 0) for demand in demands)
            cap += sum(self.by_gap.get(gap, 0) for gap in gaps)
            if cap < self.cap:
                yield first, last, cap


@attrs.frozen
class Limit:
    """At most `count` of a commodity's demands go `+`, or more than `count` if `above`."""

    commodity: int
    count: int
    above: bool


@attrs.define(eq=False)
class Case:
    """The routings that satisfy `limits`. `prices` proves that they need `bound` wavelengths."""

    limits: tuple[Limit, ...]
    prices: ArcPrices
    bound: int
    children: tuple["Case", ...] = ()

    def counts(self, commodities: Sequence[Commodity]) -> list[tuple[int, int]]:
        """For each commodity, the least and the greatest number of demands that may go `+`."""
        counts = [commodity.counts for commodity in commodities]
        for limit in self.limits:
            low, high = counts[limit.commodity]
            counts[limit.commodity] = (limit.count + 1, high) if limit.above else (low, limit.count)
        return counts

    def divide(self, commodity: int, count: int) -> tuple["Case", ...]:
        """Make two children: at most `count` of the commodity's demands go `+`, or more do."""
        limits = (Limit(commodity, count, above) for above in (False, True))
        self.children = tuple(Case((*self.limits, x), self.prices, self.bound) for x in limits)
        return self.children


def proof(
    commodities: Sequence[Commodity], root: Case, bound: int
) -> tuple[tuple[Prices, ...], tuple[Step, ...]]:
    """The certificate's rows and tree. A case that reaches `bound` becomes a leaf."""
    numbers: dict[ArcPrices, int] = {}
    tree = tuple(_preorder(commodities, root, bound, numbers))
    return tuple(prices.row(commodities) for prices in numbers), tree


def _preorder(
    commodities: Sequence[Commodity], root: Case, bound: int, numbers: dict[ArcPrices, int]
) -> Iterator[Step]:
    waiting = [root]
    while waiting:
        case = waiting.pop()
        if case.bound >= bound:
            row = numbers.setdefault(case.prices, len(numbers))
            yield Leaf(((row, 1),), tuple(_multipliers(commodities, case)))
        else:
            limit = case.children[0].limits[-1]
            yield Split(tuple((d, 1) for d in commodities[limit.commodity].demands), limit.count)
            waiting += reversed(case.children)


def _multipliers(commodities: Sequence[Commodity], case: Case) -> Iterator[tuple[int, int]]:
    """A limit that forces demands onto the costlier route gets the extra cost as multiplier."""
    tightest = {(limit.commodity, limit.above): at for at, limit in enumerate(case.limits)}
    for (index, above), at in tightest.items():
        extra = case.prices.cost(commodities[index], 1) - case.prices.cost(commodities[index], 0)
        if (multiplier := extra if above else -extra) > 0:
            yield at, multiplier
