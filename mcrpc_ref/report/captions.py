"""What a report says of one demand: a row of the table, or the same cells as a sentence."""

from typing import NamedTuple

from mcrpc_ref.certificate.evidence import Pairs
from mcrpc_ref.model.naming import demand_label, ranges_text
from mcrpc_ref.report.scene import Arc, Scene
from mcrpc_ref.report.words import counted, number, shown

_MOST_RANGES = 12


class Column(NamedTuple):
    """A heading, and the words that go before and after a cell in the sentence."""

    title: str
    before: str
    after: str


def columns(scene: Scene) -> list[Column]:
    """The table's columns."""
    amounts = ["Weight"] if scene.plan is None else ["Channels", "Wavelengths"]
    return [
        Column("Demand", "Demand ", ":"),
        Column("Route", "", "."),
        *(Column(title, f"{title}: ", ".") for title in amounts),
        Column("Notes", "", "."),
    ]


def cells(scene: Scene, arc: Arc) -> list[str]:
    """One cell for each column. The route runs from the demand's source to its target."""
    demand, sign = scene.instance.demands[arc.demand], scene.routing.signs[arc.demand]
    source, target = (shown(scene.instance.ring.node(at)) for at in (demand.source, demand.target))
    weight = number(arc.weight)
    if demand.minus_weight is not None:
        weight += f" ({number(demand.weight_on('+' if sign == '-' else '-'))} the other way)"
    notes = ["pinned"] * arc.pinned + ["in the bottleneck"] * arc.in_clique
    return [
        shown(demand_label(scene.instance, arc.demand)),
        f"{source} → {target}, {demand.direction(sign)}",
        weight,
        *([] if scene.plan is None else [_ranges(scene.plan.assignment[arc.demand])]),
        ", ".join(notes).capitalize(),
    ]


def caption(scene: Scene, arc: Arc) -> str:
    """The row as a sentence. The page's script builds the same one from the table."""
    parts = zip(columns(scene), cells(scene, arc), strict=True)
    return " ".join(column.before + cell + column.after for column, cell in parts if cell)


def _ranges(ranges: Pairs) -> str:
    """Exact, however long the numbers, since people copy them."""
    words, rest = ranges_text(ranges[:_MOST_RANGES]), ranges[_MOST_RANGES:]
    return f"{words} and {counted(len(rest), 'more range')}" if rest else words
