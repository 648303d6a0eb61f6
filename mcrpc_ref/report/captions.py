"""The description of one demand: as a row of the table, or as a sentence for a tooltip."""

from typing import NamedTuple

from mcrpc_ref.model.naming import demand_label, ranges_text
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.report.content import Arc, Content
from mcrpc_ref.report.text import counted, number, printable

_MAX_RANGES = 12


class Column(NamedTuple):
    """A column's title, and the text that goes before and after its cell in the sentence."""

    title: str
    before: str
    after: str


def columns(content: Content) -> list[Column]:
    """The table's columns."""
    details = content.context.details
    titles = ["Length"] * (details.span_km is not None) + ["Rate"] * (details.rates is not None)
    titles += ["Weight"] if content.plan is None else ["Channels", "Wavelengths"]
    return [
        Column("Demand", "Demand ", ":"),
        Column("Route", "", "."),
        *(Column(title, f"{title}: ", ".") for title in titles),
        Column("Notes", "", "."),
    ]


def cells(content: Content, arc: Arc) -> list[str]:
    """One cell for each column. The route runs from the demand's source to its target."""
    instance, details, index = content.instance, content.context.details, arc.demand
    demand, sign = instance.demands[index], content.answer.routing[index]
    source, target = (printable(instance.ring.node(at)) for at in (demand.source, demand.target))
    row = [
        printable(demand_label(instance, index)),
        f"{source} → {target}, {demand.direction(sign)}",
    ]
    if (km := details.route_km(instance, index, sign)) is not None:
        row.append(f"{number(km)} km")
    if details.rates is not None:
        row.append(printable(details.route_rate(index, sign) or ""))
    row.append(number(arc.weight))
    if demand.minus_weight is not None:
        row[-1] += f" ({number(demand.weight_on('+' if sign == '-' else '-'))} the other way)"
    if content.plan is not None:
        row.append(wavelengths_text(content, content.plan.assignment[index]))
    return [*row, _notes(content, arc)]


def _notes(content: Content, arc: Arc) -> str:
    notes: list[str] = [] if arc.change is None else [arc.change]
    if arc.change == "grown":
        notes[0] += f" from {wavelengths_text(content, content.instance.demands[arc.demand].keep)}"
    notes += ["pinned"] * arc.pinned + ["in the heaviest clique"] * arc.in_clique
    return ", ".join(notes).capitalize()


def caption(content: Content, arc: Arc) -> str:
    """The row as a sentence. The page's script builds the same one from the table."""
    parts = zip(columns(content), cells(content, arc), strict=True)
    return " ".join(column.before + cell + column.after for column, cell in parts if cell)


def wavelengths_text(content: Content, ranges: Ranges) -> str:
    """The ranges by the grid's names. They are never rounded, because people copy them."""
    words = ranges_text(ranges[:_MAX_RANGES], content.context.details.grid)
    rest = len(ranges) - _MAX_RANGES
    return f"{words} and {counted(rest, 'more range')}" if rest > 0 else words
