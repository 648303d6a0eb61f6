"""Compares the instance in a certificate with the one that it is supposed to be about."""

from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.naming import demand_name, ranges_text


def difference(held: Instance, given: Instance) -> str | None:
    """The first difference that changes the problem. Ids and the order of two ends do not."""
    if held.ring.size != given.ring.size:
        return f"the certificate has {held.ring.size} nodes, the instance {given.ring.size}"
    if held.ring != given.ring:  # a count is the same ring as the names "1" to "n"
        for position in range(1, held.ring.size + 1):
            ours, theirs = str(held.ring.node(position)), str(given.ring.node(position))
            if ours != theirs:
                return f"node {position} is {ours!r} in the certificate, {theirs!r} in the instance"
    if len(held.demands) != len(given.demands):
        return f"the certificate has {len(held.demands)} demands, the instance {len(given.demands)}"
    for index, (one, other) in enumerate(zip(held.demands, given.demands, strict=True)):
        if cause := _demand_difference(one, other):
            return f"demands[{index}] {cause}; that is {demand_name(given, index)}"
    return None


def _demand_difference(held: Demand, given: Demand) -> str | None:
    """Directions are named as seen from the source of the `given` demand."""
    if held.ends != given.ends:
        return "has other ends in the certificate"
    is_two_sided = held.minus_weight is not None or given.minus_weight is not None
    for sign in "+-":
        if (ours := held.weight_on(sign)) != (theirs := given.weight_on(sign)):
            way = f" {given.direction(sign)}" if is_two_sided else ""
            return f"weighs {ours}{way} in the certificate, not {theirs}"
    if held.pin != given.pin:
        pins = [f"pinned {given.direction(d.pin)}" if d.pin else "free" for d in (held, given)]
        return f"is {pins[0]} in the certificate, but {pins[1]} in the instance"
    if held.keep != given.keep:
        kept = [ranges_text(demand.keep) or "none" for demand in (held, given)]
        return f"keeps the wavelengths {kept[0]} in the certificate, but {kept[1]} in the instance"
    return None
