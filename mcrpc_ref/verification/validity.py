"""Refuses a caller's routing or plan that breaks a rule, and says why in the ring's own names."""

from mcrpc_ref.checker.plan import find_clash
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.naming import demand_name, link_name, ranges_text
from mcrpc_ref.model.wavelengths import Assignment, count, merged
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


def require_valid_plan(
    instance: Instance, routing: str, assignment: Assignment, grid: Grid | None
) -> None:
    """Raise `FalseClaim` for a wrong number of wavelengths, a kept one that is lost, or a clash."""
    for index, (demand, ranges) in enumerate(zip(instance.demands, assignment, strict=True)):
        if (has := count(ranges)) != (needs := int(demand.weight_on(routing[index]))):
            name = demand_name(instance, index)
            raise FalseClaim(f"{name} needs {counted(needs, 'wavelength')}, but has {has}")
        if merged(ranges + demand.keep) != ranges:
            raise FalseClaim(
                f"{demand_name(instance, index)} must keep {ranges_text(demand.keep, grid)},"
                f" but has {ranges_text(ranges, grid)}"
            )
    if cause := _clash(instance, routing, assignment, grid):
        raise FalseClaim(cause)


def require_adjacent(instance: Instance, assignment: Assignment, grid: Grid | None) -> None:
    """Raise `FalseClaim` if some demand's wavelengths are in more than one range."""
    for index, ranges in enumerate(assignment):
        if len(ranges) > 1:
            raise FalseClaim(
                f"{demand_name(instance, index)} has the wavelengths {ranges_text(ranges, grid)},"
                " which are not adjacent"
            )


def require_valid_live_plan(instance: Instance, grid: Grid | None) -> None:
    """Raise `FalseClaim` if two demands are to keep the same wavelength on the same link."""
    if not instance.has_kept_wavelengths:
        return
    routing = "".join(demand.pin or "+" for demand in instance.demands)
    kept = tuple(demand.keep for demand in instance.demands)
    if cause := _clash(instance, routing, kept, grid):
        raise FalseClaim(f"the circuits to keep clash with each other: {cause}")


def _clash(
    instance: Instance, routing: str, assignment: Assignment, grid: Grid | None
) -> str | None:
    """The first clash that the checker finds, in words."""
    if (clash := find_clash(instance.ring.size, instance.ends, routing, assignment)) is None:
        return None
    *demands, wavelength, link = clash
    one, other = (demand_name(instance, demand) for demand in sorted(demands))
    name = wavelength if grid is None else grid.name(wavelength)
    return f"{one} and {other} both use wavelength {name} on {link_name(instance.ring, link)}"
