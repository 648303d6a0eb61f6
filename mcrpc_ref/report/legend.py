"""The legend of a drawing: a sample of each style, with its meaning."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import add
from mcrpc_ref.report.text import counted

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


def route_legend(content: Content) -> list[LegendEntry]:
    """An entry for each kind of route that is drawn."""
    members, pins = len(content.answer.clique), len(content.instance.pins)
    others = len(content.instance.demands) - members
    clique = f"Heaviest clique: {counted(members, 'route')}"
    clique += ", of which any two share a link" if members > 1 else ""
    kinds = [
        (members, LegendEntry(clique, "clique", "clique")),
        (others, LegendEntry(counted(others, "other route"), "route", "edge")),
        (pins, LegendEntry(f"Pinned: {pins} in all", "background", "foreground")),
    ]
    return [entry for count, entry in kinds if count]
