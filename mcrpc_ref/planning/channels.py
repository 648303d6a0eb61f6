"""Routes as arcs, and weights as whole numbers of channels."""

from collections.abc import Iterable, Mapping
from itertools import accumulate

from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.model.wavelengths import count
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import figure

Arc = tuple[int, int]
"""A route's start and end in ring order. It wraps past the last node if its start is higher."""


def require_channels(instance: Instance) -> None:
    """Refuse an instance with a weight that is not a whole number."""
    if instance.unit.denominator == 1:
        return
    for index, demand in enumerate(instance.demands):
        for weight in map(demand.weight_on, "+-"):
            if weight.denominator != 1:
                raise InputError(
                    f"{demand_name(instance, index)} weighs {figure(weight)}, but a plan needs"
                    " whole channels: give the capacity of one channel with --rate"
                )


def arcs_of(instance: Instance, routing: str) -> list[Arc]:
    """The arc of each demand."""
    pairs = zip(instance.ends, routing, strict=True)
    return [(low, high) if sign == "+" else (high, low) for (low, high), sign in pairs]


def channels_of(instance: Instance, routing: str) -> list[int]:
    """How many wavelengths each demand needs."""
    unit = int(instance.unit)
    return [units * unit for units in instance.units_on(routing)]


def new_channels_of(instance: Instance, routing: str) -> list[int]:
    """How many wavelengths each demand needs besides those that it keeps."""
    pairs = zip(channels_of(instance, routing), instance.demands, strict=True)
    return [
        channels - count(demand.keep) if demand.keep else channels for channels, demand in pairs
    ]


def link_loads(needs: Mapping[Arc, int]) -> dict[int, int]:
    """The channels on the link after each node at which an arc starts or ends, in ring order."""
    change = dict.fromkeys(nodes_of(needs), 0)
    for (start, end), need in needs.items():
        change[start] += need
        change[end] -= need
    wrapping = sum(need for (start, end), need in needs.items() if start > end)
    sums = zip(change, accumulate(change.values()), strict=True)
    return {node: wrapping + load for node, load in sums}


def nodes_of(arcs: Iterable[Arc]) -> list[int]:
    """The nodes at which some arc starts or ends, ascending."""
    return sorted({node for arc in arcs for node in arc})
