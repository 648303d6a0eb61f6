"""Refuses a caller's routing or plan that breaks a rule, and says why in the ring's own names."""

from mcrpc_ref.checker.plan import find_clash
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.naming import demand_name, link_name
from mcrpc_ref.model.wavelengths import Assignment, count
from mcrpc_ref.support.errors import FalseClaim
from mcrpc_ref.support.figures import counted


def require_pins(instance: Instance, routing: str) -> None:
    """Raise `FalseClaim` if the routing sends a pinned demand the other way."""
    if not (broken := Routing(instance, routing).broken_pins):
        return
    index, *others = broken
    way = instance.demands[index].direction
    more = f"; the routing breaks {len(broken)} pins in all" if others else ""
    raise FalseClaim(
        f"{demand_name(instance, index)} is pinned {way(instance.pins[index])},"
        f" but goes {way(routing[index])}{more}"
    )


def require_valid_plan(instance: Instance, routing: str, assignment: Assignment) -> None:
    """Raise `FalseClaim` if a demand has the wrong number of wavelengths, or two of them clash."""
    for index, (demand, ranges) in enumerate(zip(instance.demands, assignment, strict=True)):
        if (has := count(ranges)) != (needs := int(demand.weight_on(routing[index]))):
            name = demand_name(instance, index)
            raise FalseClaim(f"{name} needs {counted(needs, 'wavelength')}, but has {has}")
    require_no_clash(instance, routing, assignment)


def require_no_clash(instance: Instance, routing: str, assignment: Assignment) -> None:
    """Raise `FalseClaim` if the checker finds two routes with one wavelength on one link."""
    if clash := find_clash(instance.ring.size, instance.ends, routing, assignment):
        *demands, wavelength, link = clash
        one, other = (demand_name(instance, demand) for demand in sorted(demands))
        where = link_name(instance.ring, link)
        raise FalseClaim(f"{one} and {other} both use wavelength {wavelength} on {where}")
