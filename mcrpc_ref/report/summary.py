"""The verdict, the main figures and the footnotes, which the page and the picture share."""

from typing import NamedTuple

from mcrpc_ref.model.wavelengths import count
from mcrpc_ref.report.content import Content
from mcrpc_ref.report.text import clipped, counted, number, printable
from mcrpc_ref.support.figures import gap, percent_down, percent_up
from mcrpc_ref.verification.answer import VerifiedAnswer, VerifiedPlan
from mcrpc_ref.verification.gates import Ruling

ASSUMPTIONS_TITLE = "Assumed in reading the input"


class Figure(NamedTuple):
    """A number to print in large type, and what it counts."""

    value: str
    meaning: str


def subtitle(content: Content) -> str:
    """The input's name and size."""
    instance = content.instance
    size = f"{counted(instance.ring.size, 'node')}, {counted(len(instance.demands), 'demand')}"
    if content.pins:
        size += f", {number(content.pins)} pinned"
    name = content.context.name
    return size if name is None else f"{clipped(printable(name), 40)} · {size}"


def headline(answer: VerifiedAnswer) -> str:
    """The verdict. It says "optimal" or "fewest" only when the exact bound is met."""
    if (plan := answer.plan) is not None:
        uses = f"This plan uses {counted(plan.wavelengths, 'wavelength')}"
        if (distinct := plan.distinct) < plan.wavelengths:
            spanned = number(plan.wavelengths)
            uses = f"This plan spans {spanned} wavelengths ({number(distinct)} in use)"
        if plan.wavelengths == plan.bound:
            return f"{uses}, the fewest possible"
        return f"{uses}, at most {number(plan.wavelengths - plan.bound)} more than needed"
    if answer.clique_weight == answer.lower_bound:
        return "This routing is optimal"
    if answer.better is not None:
        return "This routing is not optimal"
    if answer.lower_bound == 0:
        return "This routing is not shown to be optimal"
    return f"Another routing could save at most {percent_up(answer.bounds.gap)}"


def explanation(content: Content) -> str:
    """The reasons for the verdict. With pins, the bound covers only answers that keep them."""
    if not content.arcs:
        return "There are no demands, so there is nothing to route."
    kind = "routing" if content.plan is None else "plan"
    if kept := _kept_things(content):
        kind += f" that keeps {kept}"
    if content.plan is not None:
        valid = "No two demands use the same wavelength on the same link"
        verb = _verb(content.plan)
        if content.cost == content.bound:
            return f"{valid}, and no {kind} can {verb} fewer.{_adjacency(content.plan)}"
        bound = f"No {kind} can {verb} fewer than {number(content.bound)}."
        return f"{valid}. {bound}{_adjacency(content.plan)}"
    weight = f"Its heaviest clique, a set of routes that all overlap, weighs {number(content.cost)}"
    if content.cost == content.bound:
        return f"{weight}, and no {kind} has a lighter one."
    bound = f"No {kind} can go below {number(content.bound)}."
    if (better := content.answer.better) is not None:
        return f"{weight}, and another routing reaches {number(better.clique_weight)}. {bound}"
    return f"{weight}. {bound} A lighter one is not ruled out."


def _kept_things(content: Content) -> str:
    """What the bound takes as given, if anything."""
    live = ["the live circuits"] * content.instance.has_kept_wavelengths
    return " and ".join(live + ["the pins"] * bool(content.pins))


def _verb(plan: VerifiedPlan) -> str:
    """The bound is about the highest wavelength, which differs from the count if some are idle."""
    return "use" if plan.distinct == plan.wavelengths else "span"


def _adjacency(plan: VerifiedPlan) -> str:
    """A further sentence, unless every demand has at most one wavelength."""
    if split := sum(len(ranges) > 1 for ranges in plan.assignment):
        return f" The wavelengths of {counted(split, 'demand')} are not adjacent."
    is_wide = any(count(ranges) > 1 for ranges in plan.assignment)
    return " Each demand's wavelengths are adjacent." if is_wide else ""


def rulings(content: Content) -> list[Ruling]:
    """The verdict of each gate that was asked for, such as `--at-most` and `--grid`."""
    return content.context.gates.rulings(content.answer.bounds, content.context.details.grid)


def assumptions(content: Content, most: int) -> list[str]:
    """What was assumed in reading the input. Past `most` assumptions, the rest are counted."""
    made = content.context.details.assumptions
    rest = [f"{counted(len(made) - most, 'more assumption')}, listed by --json"]
    return [printable(assumption) for assumption in made[:most]] + rest * (len(made) > most)


def figures(content: Content) -> dict[str, list[Figure]]:
    """The main numbers, under headings that say which of them the checker has verified."""
    cost = "clique weight"
    if content.plan is not None:
        cost = "wavelengths used" if _verb(content.plan) == "use" else "wavelengths spanned"
    return {
        "Proved by the certificate": [
            Figure(number(content.cost), cost),
            Figure(number(content.bound), "needed at least"),
        ],
        "Computed for comparison, not proved": _comparison(content),
    }


def _comparison(content: Content) -> list[Figure]:
    """The cost on shortest routes, and the saving. For a plan, both are only lower bounds."""
    shortest, saved = content.shortest_weight, content.shortest_weight - content.cost
    share = f" ({percent_down(gap(shortest, content.cost))})" if saved > 0 else ""
    if content.plan is not None:
        needed = Figure(number(shortest), "needed at least on shortest routes")
        if (fresh := content.context.fresh_bound) is not None:
            return [Figure(number(fresh), "needed at least if planned afresh"), needed]
        saving = Figure(number(saved), f"or more saved by this plan{share}")
        return [needed, saving] if saved > 0 else [needed]
    change = "more with this routing" if saved < 0 else f"saved by this routing{share}"
    return [Figure(number(shortest), "with shortest routes"), Figure(number(abs(saved)), change)]


def footnotes(content: Content) -> list[str]:
    """What the figures assume, and what the drawings leave out."""
    instance, notes = content.instance, ["Certificate verified."]
    if content.plan is not None:
        notes.append("A demand goes one way round, on the same wavelengths from end to end.")
    if kept := _kept_things(content):
        notes.append(f"The figure for shortest routes keeps {kept} too.")
    if content.context.details.span_km is not None:
        notes.append("Optical impairments beyond reach are not modelled.")
    if instance.is_two_sided:
        notes.append("A demand with two weights counts at the weight of its chosen route.")
    if len(content.nodes) < instance.ring.size:
        notes.append("Nodes at which no demand ends are left out.")
    if len(content.arcs) < len(instance.demands):
        drawn = number(len(content.arcs))
        notes.append(f"Only {drawn} routes are drawn on the ring. The loads include all routes.")
    return notes
