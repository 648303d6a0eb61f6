"""What a report says of the whole. The page and the still picture say it in the same words."""

from typing import NamedTuple

from mcrpc_ref.report.scene import Scene
from mcrpc_ref.report.words import clipped, counted, number, shown
from mcrpc_ref.support.figures import gap, percent_down, percent_up


class Figure(NamedTuple):
    """A large number, and what it counts."""

    value: str
    meaning: str


def subject(scene: Scene) -> str:
    """The input's name and size."""
    instance = scene.instance
    size = f"{counted(instance.ring.size, 'node')}, {counted(len(instance.demands), 'demand')}"
    if instance.pins:
        size += f", {number(len(instance.pins))} pinned"
    return size if scene.input_name is None else f"{clipped(shown(scene.input_name), 40)} · {size}"


def headline(scene: Scene) -> str:
    """The verdict. It says "optimal" or "fewest" only when the exact bound is met."""
    if scene.plan is not None:
        uses = f"This plan uses {counted(scene.plan.wavelengths, 'wavelength')}"
        if scene.cost == scene.bound:
            return f"{uses}, the fewest possible"
        return f"{uses}, at most {number(scene.cost - scene.bound)} more than needed"
    if scene.cost == scene.bound:
        return "This routing is optimal"
    if scene.better_weight is not None:
        return "This routing is not optimal"
    if scene.bound == 0:
        return "This routing is not shown to be optimal"
    return f"Another routing could save at most {percent_up(gap(scene.cost, scene.bound))}"


def explanation(scene: Scene) -> str:
    """The verdict's grounds. With pins, the bound speaks only of what keeps them."""
    if not scene.arcs:
        return "There are no demands, so there is nothing to route."
    rival = "routing" if scene.plan is None else "plan"
    if scene.instance.pins:
        rival += " that keeps the pins"
    if scene.plan is not None:
        valid = "No two demands use the same wavelength on the same link"
        if scene.cost == scene.bound:
            return f"{valid}, and no {rival} can use fewer."
        return f"{valid}. No {rival} can use fewer than {number(scene.bound)}."
    weight = f"Its bottleneck, a set of routes that all overlap, weighs {number(scene.cost)}"
    if scene.cost == scene.bound:
        return f"{weight}, and no {rival} has a lighter one."
    bound = f"No {rival} can go below {number(scene.bound)}."
    if scene.better_weight is not None:
        return f"{weight}, and another routing reaches {number(scene.better_weight)}. {bound}"
    return f"{weight}. {bound} A lighter one is not ruled out."


def figures(scene: Scene) -> dict[str, tuple[Figure, Figure]]:
    """The main numbers, under headings that say which of them the checker stands behind."""
    if scene.plan is None:
        cost, shortest = "at the bottleneck", "with shortest routes"
    else:
        cost, shortest = "wavelengths used", "by first fit on shortest routes"
    return {
        "Proved by the certificate": (
            Figure(number(scene.cost), cost),
            Figure(number(scene.bound), "needed at least"),
        ),
        "Computed for comparison, not proved": (
            Figure(number(scene.cost_on_shortest), shortest),
            _saving(scene),
        ),
    }


def _saving(scene: Scene) -> Figure:
    saved, rival = scene.cost_on_shortest - scene.cost, "routing" if scene.plan is None else "plan"
    if saved < 0:
        return Figure(number(-saved), f"more with this {rival}")
    share = percent_down(gap(scene.cost_on_shortest, scene.cost))
    return Figure(number(saved), f"saved by this {rival}" + (f" ({share})" if saved else ""))


def small_print(scene: Scene) -> list[str]:
    """What the figures assume, and what the pictures leave out."""
    instance, notes = scene.instance, ["Certificate verified."]
    if scene.plan is not None:
        notes.append("A demand goes one way round, on the same wavelengths from end to end.")
        notes.append("First fit gives each demand in turn the lowest wavelengths that are free.")
    if instance.pins:
        notes.append("The comparison keeps the pins too.")
    if instance.is_two_sided:
        notes.append("A demand counts for what it needs on the way that it goes.")
    if len(scene.stops) < instance.ring.size:
        notes.append("Idle nodes are left out.")
    if len(scene.arcs) < len(instance.demands):
        drawn = number(len(scene.arcs))
        notes.append(f"Only {drawn} heavy routes are drawn on the ring; loads count all.")
    return notes
