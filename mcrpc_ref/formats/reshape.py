"""Apply --pairs, --rate and --split, in that order, to the demands that were read."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.limits import past
from mcrpc_ref.formats.units import Unit, split_unit
from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure


class Rate(NamedTuple):
    """The traffic that one channel carries. Without a unit, it has the weights' unit."""

    amount: Fraction
    unit: Unit | None

    @classmethod
    def of(cls, given: Number) -> "Rate":
        """Parse the value of --rate."""
        number, unit = split_unit(given.strip()) if isinstance(given, str) else (given, None)
        try:
            if amount := exact(number):
                return cls(amount, unit)
        except InputError:
            pass
        raise InputError(f"--rate is a number above 0, such as 2.5 or 100G, not {quoted(given)}")

    def measured_in(self, unit: Unit | None) -> Fraction:
        """The rate in the unit of a file's weights."""
        if self.unit is None:
            return self.amount
        if unit is None:
            raise InputError(
                f"--rate is in {self.unit}, but the file gives its weights no unit; give --rate a"
                " plain number, in the unit that they have"
            )
        return self.amount * self.unit.measured_in(unit)


def merge_pairs(instance: Instance, how: str) -> Instance:
    """One demand per pair of nodes, where the pair first occurs, with the `sum` or the `max`.

    The `+` and `-` weights are merged separately. Demands with different pins are refused.
    """
    combine = sum if how == "sum" else max
    merged: dict[tuple[int, int], Demand] = {}
    for index, demand in enumerate(instance.demands):
        if first := merged.get(demand.ends):
            if first.pin != demand.pin:
                raise InputError(
                    f"--pairs {how} cannot merge {demand_name(instance, index)} with an earlier one"
                    " between the same nodes, since their pins differ"
                )
            plus, minus = (combine((first.weight_on(s), demand.weight_on(s))) for s in "+-")
            demand = Demand(first.source, first.target, plus, None, first.pin, minus)
        merged[demand.ends] = demand
    return Instance(instance.ring, merged.values())


def in_channels(instance: Instance, rate: Fraction) -> Instance:
    """Replace each weight by the whole number of channels needed to carry it."""

    def counted(demand: Demand) -> Demand:
        plus, minus = (math.ceil(demand.weight_on(sign) / rate) for sign in "+-")
        return attrs.evolve(demand, weight=plus, minus_weight=minus)

    return Instance(instance.ring, map(counted, instance.demands))


def split_channels(instance: Instance) -> Instance:
    """Make one demand of weight 1 per channel, with the same pin and a numbered id."""
    counts = [_channels(instance, index) for index in range(len(instance.demands))]
    if sum(counts) > MAX_DEMANDS:
        error = past(MAX_DEMANDS, f"demands, with {quoted(sum(counts))}; give a larger --rate")
        raise error.at("--split")

    def channels() -> Iterator[Demand]:
        for demand, count in zip(instance.demands, counts, strict=True):
            for channel in range(1, count + 1):
                id = demand.id if demand.id is None or count == 1 else f"{demand.id}/{channel}"
                yield Demand(demand.source, demand.target, id=id, pin=demand.pin)

    return Instance(instance.ring, channels())


def _channels(instance: Instance, index: int) -> int:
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
