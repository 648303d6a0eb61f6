"""The legend of a drawing: a sample of each style, with its meaning."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import STRONG_COLOURS, add
from mcrpc_ref.report.text import counted, number

SAMPLE_WIDTH, SAMPLE_HEIGHT = 26, 16


class LegendEntry(NamedTuple):
    """A label and its sample, which is a rectangle, or a line if its height is 0."""

    label: str
    fill: str
    stroke: str
    height: int = 12
    dashes: str = "none"


def draw_sample(parent: Element, entry: LegendEntry) -> None:
    """Draw the sample with its top left corner at the origin."""
    outline = f"M1 {(SAMPLE_HEIGHT - entry.height) // 2}h{SAMPLE_WIDTH - 2}"
    add(
        parent,
        "path",
        d=f"{outline}v{entry.height}H1z" if entry.height else outline,
        fill=entry.fill,
        stroke=entry.stroke,
        stroke_width=2 if entry.stroke == "foreground" else 1,
        stroke_dasharray=entry.dashes,
    )


def outline_of(colour: str) -> str:
    """The colour of the line around a route of that colour."""
    return colour if colour in STRONG_COLOURS else "edge" if colour == "route" else "muted"


def route_legend(content: Content) -> list[LegendEntry]:
    """An entry for each kind of route that is drawn."""
    if changes := content.changes:
        kinds = [
            (changes["kept"], "kept", f"Kept: {number(changes['kept'])}"),
            (changes["grown"], "grown", f"Kept and grown: {number(changes['grown'])}"),
            (changes["new"], "new", f"New: {number(changes['new'])}"),
        ]
    else:
        members = len(content.answer.clique)
        others = len(content.instance.demands) - members
        clique = f"Heaviest clique: {counted(members, 'route')}"
        clique += ", of which any two share a link" if members > 1 else ""
        kinds = [(members, "clique", clique), (others, "route", counted(others, "other route"))]
    entries = [LegendEntry(label, fill, outline_of(fill)) for count, fill, label in kinds if count]
    if pins := content.pins:
        entries.append(LegendEntry(f"Pinned: {pins} in all", "background", "foreground"))
    return entries
