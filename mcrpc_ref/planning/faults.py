"""What is wrong with someone else's plan, in a planner's words. The checker has the last word."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import SupportsInt

from mcrpc_ref.model import Instance
from mcrpc_ref.model.limits import TOO_LARGE
from mcrpc_ref.model.naming import demand_name, link_name
from mcrpc_ref.model.wavelengths import Assignment, Ranges, highest, merged
from mcrpc_ref.planning.channels import arcs_of, channels_of
from mcrpc_ref.planning.spectrum import Spectrum
from mcrpc_ref.support.errors import FalseClaim, InputError, quoted
from mcrpc_ref.support.figures import counted

Claimed = Iterable[Iterable[Sequence[int]]]
"""For each demand, its `(first, last)` ranges in any order."""

_TOO_HIGH = TOO_LARGE**2
"""Far past what any instance needs, and within the digits that a certificate may hold."""


def valid_assignment(instance: Instance, routing: str, claimed: Claimed) -> Assignment:
    """The assignment with its ranges in order, or FalseClaim if it is no plan for `routing`."""
    rows = _items(claimed, "assignment")
    if len(rows) != len(instance.demands):
        raise InputError(
            f"assignment: its length is {len(rows)}, but the instance has"
            f" {len(instance.demands)} demands"
        )
    assignment = tuple(_ranges(instance, demand, row) for demand, row in enumerate(rows))
    _require_counts(instance, routing, assignment)
    _require_no_clash(instance, routing, assignment)
    return assignment


def _items(value: object, place: str) -> list[object]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{place}: expected a list, not {quoted(value)}")
    return list(value)


def _ranges(instance: Instance, demand: int, row: object) -> Ranges:
    place, ranges = f"the wavelengths of {demand_name(instance, demand)}", []
    for item in _items(row, place):
        match item:
            case [Integral() as first, Integral() as last] if _is_range(first, last):
                ranges.append((int(first), int(last)))
            case _:
                raise InputError(f"{place}: {quoted(item)} is not a range [first, last] from 1 up")
    return merged(ranges)


def _is_range(first: SupportsInt, last: SupportsInt) -> bool:
    return bool not in (type(first), type(last)) and 1 <= int(first) <= int(last) < _TOO_HIGH


def _require_counts(instance: Instance, routing: str, assignment: Assignment) -> None:
    for demand, need in enumerate(channels_of(instance, routing)):
        count = sum(last - first + 1 for first, last in assignment[demand])
        if count != need:
            name = demand_name(instance, demand)
            raise FalseClaim(f"{name} needs {counted(need, 'wavelength')}, but has {count}")


def _require_no_clash(instance: Instance, routing: str, assignment: Assignment) -> None:
    """Walk round the ring from link 1. At a node, routes leave before others enter."""
    events = []
    for demand, (start, end) in enumerate(arcs_of(instance, routing)):
        events.append((start, True, demand))
        if end > 1:
            events.append((end, False, demand))
        if start > end > 1:
            events.append((1, True, demand))
    spectrum, present = Spectrum(highest(assignment)), set[int]()
    for link, enters, demand in sorted(events):
        if not enters:
            spectrum.release(assignment[demand])
            present.remove(demand)
            continue
        for first, last in assignment[demand]:
            if (shared := spectrum.take(first, last)) is not None:
                holders = (d for d in present for a, b in assignment[d] if a <= shared <= b)
                raise _clash(instance, sorted((next(holders), demand)), link, shared)
        present.add(demand)


def _clash(instance: Instance, demands: list[int], link: int, wavelength: int) -> FalseClaim:
    one, other = (demand_name(instance, demand) for demand in demands)
    where = link_name(instance.ring, link)
    return FalseClaim(f"{one} and {other} both use wavelength {wavelength} on {where}")
