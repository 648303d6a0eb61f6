"""Turn the demands as they were read into the demands to plan.

The steps are, in order: --pairs, the pin `both`, --rate and --split.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.formats.circuits import pack
from mcrpc_ref.formats.details import Details
from mcrpc_ref.formats.limits import past
from mcrpc_ref.formats.line_rates import Rate
from mcrpc_ref.formats.network import Entry, Network
from mcrpc_ref.formats.options import Options
from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.support.errors import FalseClaim, InputError, quoted
from mcrpc_ref.support.figures import figure

Rows = Sequence[tuple[Demand, Entry]]
"""The rows of the file that one demand comes from."""


class Reshaper:
    """Holds the demands, and applies one step after another to them."""

    def __init__(
        self, instance: Instance, network: Network, details: Details, options: Options
    ) -> None:
        self.instance, self._details, self._options = instance, details, options
        pairs = zip(instance.demands, network.entries, strict=True)
        self._rows: list[Rows] = [(row,) for row in pairs]
        self._loosely_packed: set[int] = set()

    def details(self) -> Details:
        """The details, with the other columns' text for each demand."""
        if not self._details.headings:
            return self._details
        return attrs.evolve(self._details, cells=tuple(map(_joined_cells, self._rows)))

    def merge_pairs(self, how: str) -> None:
        """Make one demand per pair of nodes, with the `sum` or `max` of each route's weights."""
        groups: dict[tuple[int, int], list[tuple[Demand, Entry]]] = {}
        for index, [(demand, entry)] in enumerate(self._rows):
            if group := groups.setdefault(demand.ends, []):
                first, first_entry = group[0]
                if (first.pin, first_entry.pin == "both") != (demand.pin, entry.pin == "both"):
                    raise InputError(
                        f"--pairs {how} cannot merge {demand_name(self.instance, index)} with an"
                        " earlier one between the same nodes, since their pins differ"
                    )
            group.append((demand, entry))
        if len(groups) < len(self._rows):
            self._options.note(f"--pairs {how} made {len(groups)} demands of {len(self._rows)}")
        self._rows = list(groups.values())
        self.instance = Instance(self.instance.ring, (_merged(rows, how) for rows in self._rows))

    def protect(self) -> None:
        """Replace each demand whose pin is `both` by two demands, one pinned each way round."""
        if not any(rows[0][1].pin == "both" for rows in self._rows):
            return
        copies: list[list[Demand]] = []
        for demand, rows in zip(self.instance.demands, self._rows, strict=True):
            copies.append(list(_both_ways(demand)) if rows[0][1].pin == "both" else [demand])
        self._replace_each(copies)

    def count_channels(self, rates: Sequence[Rate]) -> None:
        """Count each route's channels at the highest rate that reaches. Bar those out of reach."""
        if self._details.span_km is None and any(rate.reach_km for rate in rates):
            raise InputError(
                "--rate gives a reach, so the length of each span is needed: give --order a table"
                " of spans with the columns from, to and km"
            )
        rates = sorted(rates, key=lambda rate: rate.amount, reverse=True)
        demands, chosen = [], []
        for index, demand in enumerate(self.instance.demands):
            plus, minus = (self._best_rate(index, sign, rates) for sign in "+-")
            chosen.append((plus.text if plus else None, minus.text if minus else None))
            usable = {sign: rate for sign, rate in (("+", plus), ("-", minus)) if rate}
            demands.append(self._in_channels(index, demand, usable))
        self.instance = Instance(self.instance.ring, demands)
        self._details = attrs.evolve(self._details, rates=tuple(chosen))

    def split(self) -> None:
        """Make one demand of weight 1 per channel, with the same pin and a numbered id."""
        counts = [_channel_count(self.instance, index) for index in range(len(self._rows))]
        if sum(counts) > MAX_DEMANDS:
            error = past(MAX_DEMANDS, f"demands, with {quoted(sum(counts))}; give a larger --rate")
            raise error.at("--split")
        self._replace_each(list(map(_single_channels, self.instance.demands, counts)))

    def _replace_each(self, copies: Sequence[Sequence[Demand]]) -> None:
        """Replace each demand by its copies, which inherit its rows and rates."""
        origins = [index for index, demands in enumerate(copies) for _ in demands]
        self.instance = Instance(self.instance.ring, (d for demands in copies for d in demands))
        self._rows = [self._rows[index] for index in origins]
        if (rates := self._details.rates) is not None:
            self._details = attrs.evolve(self._details, rates=tuple(rates[i] for i in origins))

    def _best_rate(self, index: int, sign: str, rates: Sequence[Rate]) -> Rate | None:
        km = self._details.route_km(self.instance, index, sign) or 0
        return next((rate for rate in rates if rate.reach_km is None or km <= rate.reach_km), None)

    def _in_channels(self, index: int, demand: Demand, rates: dict[str, Rate]) -> Demand:
        """The demand in channels. `rates` has the signs of the routes that are within reach."""
        allowed = demand.pin or "+-"
        if rates.keys().isdisjoint(allowed):
            if not any(map(demand.weight_on, allowed)):
                return demand
            lengths = " or ".join(
                f"{figure(self._details.route_km(self.instance, index, sign) or Fraction(0))} km"
                f" {demand.direction(sign)}"
                for sign in allowed
            )
            name = demand_name(self.instance, index)
            raise FalseClaim(f"{name} is out of reach of every --rate: it must go {lengths}")
        counts = [self._channels(index, sign, rate.amount) for sign, rate in rates.items()]
        pin = demand.pin if len(rates) == 2 else next(iter(rates))
        try:
            return attrs.evolve(demand, weight=counts[0], minus_weight=counts[-1], pin=pin)
        except InputError as error:  # it keeps more wavelengths than it now needs
            raise error.at(f"--rate: {demand_name(self.instance, index)}") from None

    def _channels(self, index: int, sign: str, rate: Fraction) -> int:
        rows = self._rows[index]
        if not any(any(entry.circuits) for _, entry in rows):
            return math.ceil(self.instance.demands[index].weight_on(sign) / rate)
        groups = [rows] if self._options.pairs == "sum" else [[row] for row in rows]
        count, is_fewest = max(pack(*_circuits(group, sign), rate) for group in groups)
        if not is_fewest and index not in self._loosely_packed:
            self._loosely_packed.add(index)
            self._options.assume(
                "packing",
                rows[0][1].place,
                f"the circuits of {demand_name(self.instance, index)} are packed largest first"
                f" into {count} channels, which may not be the fewest",
                "--pairs",
            )
        return count


def _merged(rows: Rows, how: str) -> Demand:
    first = rows[0][0]
    if len(rows) == 1:
        return first
    combine = sum if how == "sum" else max
    plus, minus = (combine(demand.weight_on(sign) for demand, _ in rows) for sign in "+-")
    if any(demand.keep for demand, _ in rows):
        raise InputError(
            f"{rows[0][1].place}: --pairs {how} cannot merge demands that keep wavelengths"
        )
    return attrs.evolve(first, weight=plus, minus_weight=minus, id=None)


def _joined_cells(rows: Rows) -> tuple[str, ...]:
    """The text of each other column. Merged rows list their different values."""
    if len(rows) == 1:
        return rows[0][1].cells
    columns = zip(*(entry.cells for _, entry in rows), strict=True)
    return tuple("; ".join(filter(None, dict.fromkeys(column))) for column in columns)


def _both_ways(demand: Demand) -> Iterator[Demand]:
    anticlockwise = "-" if demand.clockwise == "+" else "+"
    for sign, suffix in ((demand.clockwise, "cw"), (anticlockwise, "ccw")):
        yield attrs.evolve(demand, pin=sign, id=demand.id and f"{demand.id}/{suffix}")


def _circuits(rows: Rows, sign: str) -> tuple[Counter[Fraction], Fraction]:
    """How many circuits of each size the rows have on one route, and their other traffic."""
    circuits, other = Counter[Fraction](), Fraction(0)
    for demand, entry in rows:
        weight = demand.weight_on(sign)
        if weight and (count := entry.circuits[weight != entry.weight]):
            circuits[weight / count] += count
        else:
            other += weight
    return circuits, other


def _single_channels(demand: Demand, count: int) -> list[Demand]:
    is_numbered = demand.id is not None and count > 1
    ids = (f"{demand.id}/{k}" if is_numbered else demand.id for k in range(1, count + 1))
    kept = (((k, k),) for first, last in demand.keep for k in range(first, last + 1))
    one = Demand(demand.source, demand.target, pin=demand.pin)
    return [attrs.evolve(one, id=id, keep=next(kept, ())) for id in ids]


def _channel_count(instance: Instance, index: int) -> int:
    demand = instance.demands[index]
    if demand.pin is None and demand.minus_weight is not None:
        raise InputError(
            f"--split: {demand_name(instance, index)} has a different weight each way round, so"
            " its number of channels is not fixed; pin it, or leave out --split"
        )
    weight = demand.weight_on(demand.pin or "+")
    if weight.denominator != 1:
        raise InputError(
            f"--split needs whole channels, but {demand_name(instance, index)} weighs"
            f" {figure(weight)}; give --rate, the traffic that one channel carries"
        )
    return weight.numerator
