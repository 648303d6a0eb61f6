"""Raise `InputError` for an instance that a theorem does not cover, naming the demand at fault.

`subject` is the method or theorem, such as "the method fpt". `advice` is what to do instead.
"""

from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.figures import figure

USE_EXACT = "use the method exact"


def require_plain(instance: Instance, subject: str, advice: str = USE_EXACT) -> None:
    """Refuse pins and two-sided weights: the paper assumes that both routes weigh the same."""
    if instance.is_plain:
        return
    for index, demand in enumerate(instance.demands):
        if demand.pin is not None:
            raise InputError(
                f"{subject} needs every demand free to go either way round, but"
                f" {demand_name(instance, index)} is pinned {demand.direction(demand.pin)}:"
                f" {advice}"
            )
        if demand.minus_weight is not None:
            plus, minus = (
                f"{figure(demand.weight_on(sign))} {demand.direction(sign)}" for sign in "+-"
            )
            raise InputError(
                f"{subject} needs each demand to weigh the same both ways round, but"
                f" {demand_name(instance, index)} weighs {plus} and {minus}: {advice}"
            )


def require_equal_weights(instance: Instance, subject: str, advice: str = USE_EXACT) -> None:
    """Refuse an instance on which the results of Section 5 do not hold."""
    require_plain(instance, subject, advice)
    for index, units in enumerate(instance.units):
        if units != instance.units[0]:
            first, other = (
                f"{demand_name(instance, at)} weighs {figure(instance.demands[at].weight)}"
                for at in (0, index)
            )
            raise InputError(
                f"for {subject} the weights must be equal, but {first} and {other}: {advice}"
            )
