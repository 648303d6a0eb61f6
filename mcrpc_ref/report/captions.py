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
    amounts = ["Weight"] if content.plan is None else ["Channels", "Wavelengths"]
    return [
        Column("Demand", "Demand ", ":"),
        Column("Route", "", "."),
        *(Column(title, f"{title}: ", ".") for title in amounts),
        Column("Notes", "", "."),
    ]


def cells(content: Content, arc: Arc) -> list[str]:
    """One cell for each column. The route runs from the demand's source to its target."""
    demand, sign = content.instance.demands[arc.demand], content.answer.routing[arc.demand]
    source, target = (
        printable(content.instance.ring.node(at)) for at in (demand.source, demand.target)
    )
    weight = number(arc.weight)
    if demand.minus_weight is not None:
        weight += f" ({number(demand.weight_on('+' if sign == '-' else '-'))} the other way)"
    notes = ["pinned"] * arc.pinned + ["in the heaviest clique"] * arc.in_clique
    return [
        printable(demand_label(content.instance, arc.demand)),
        f"{source} → {target}, {demand.direction(sign)}",
        weight,
        *([] if content.plan is None else [_ranges(content.plan.assignment[arc.demand])]),
        ", ".join(notes).capitalize(),
    ]


def caption(content: Content, arc: Arc) -> str:
    """The row as a sentence. The page's script builds the same one from the table."""
    parts = zip(columns(content), cells(content, arc), strict=True)
    return " ".join(column.before + cell + column.after for column, cell in parts if cell)


def _ranges(ranges: Ranges) -> str:
    """The ranges as text. The numbers are never rounded, because people copy them."""
    words, rest = ranges_text(ranges[:_MAX_RANGES]), ranges[_MAX_RANGES:]
    return f"{words} and {counted(len(rest), 'more range')}" if rest else words
