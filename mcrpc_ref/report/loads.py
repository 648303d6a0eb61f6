"""A bar chart of the links' loads, with lines at the answer's cost and its lower bound."""

import math
from fractions import Fraction
from xml.etree.ElementTree import Element

from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import add, percent
from mcrpc_ref.report.legend import LegendEntry
from mcrpc_ref.report.link_axis import Chart, LinkAxis
from mcrpc_ref.report.text import clipped, number

_MAX_BARS = 300
_CLIQUE_LOAD = LegendEntry("From the heaviest clique", "clique", "clique")


def load_chart(content: Content) -> Chart:
    """The chart. With more than `_MAX_BARS` links, each bar shows the busiest of several."""
    axis, links = LinkAxis.of(content, top=18, height=560), len(content.nodes)
    merged = math.ceil(links / _MAX_BARS)
    pitch = axis.pitch * merged
    thick = min(30.0, pitch * 0.72) if pitch > 5 else pitch
    plot = axis.column("100%")
    bars = add(plot, "g", stroke_width=min(1.0, thick / 8) if pitch > 5 else 0)
    for first in range(0, links, merged):
        link = max(range(first, min(first + merged, links)), key=content.loads.__getitem__)
        _draw_bar(bars, content, link, axis.y(first + merged / 2) - thick / 2, thick)

    marks = _marks(content)
    for value, entry in marks:
        x, top, bottom = _bar_width(content, value), axis.top - 8, axis.bottom + 8
        mark = add(plot, "g", class_="mcrpc-mark", stroke="foreground", stroke_width=2)
        add(mark, "line", x1=x, x2=x, y1=top, y2=bottom, stroke_dasharray=entry.dashes)
    return Chart(
        "Load on each link" if merged == 1 else "Peak load along the ring",
        _busiest(content),
        [entry for _, entry in marks] + [_CLIQUE_LOAD] * any(content.clique_loads),
        axis.names(),
        plot,
        axis.loads(),
    )


def _busiest(content: Content) -> str:
    peak = max(content.loads)
    if content.loads.count(peak) > 1:
        return f"The busiest links carry {number(peak)}."
    link = content.loads.index(peak)
    one, other = (clipped(content.name(node), 12) for node in (link, link + 1))
    return f"It peaks at {number(peak)}, between {one} and {other}."


def _bar_width(content: Content, weight: Fraction) -> str:
    return percent(weight / content.cost if weight else 0)


def _draw_bar(parent: Element, content: Content, link: int, y: float, height: float) -> None:
    load, of_clique = content.loads[link], content.clique_loads[link]
    bar = add(parent, "g", class_="mcrpc-link", data_link=link)
    add(
        bar,
        "title",
        f"Between {content.name(link)} and {content.name(link + 1)}: load {number(load)}",
    )
    add(
        bar,
        "rect",
        y=y,
        height=height,
        width=_bar_width(content, load),
        fill="route",
        stroke="edge",
    )
    if of_clique:
        width = _bar_width(content, of_clique)
        add(bar, "rect", y=y, height=height, width=width, fill="clique", stroke="clique")


def _marks(content: Content) -> list[tuple[Fraction, LegendEntry]]:
    """A solid line at the cost, and a dashed one at the bound unless the two are equal."""
    cost = f"{'Clique weight' if content.plan is None else 'Wavelengths'} {number(content.cost)}"
    if content.cost == content.bound:
        return [(content.cost, LegendEntry(f"{cost} = lower bound", "none", "foreground", 0))]
    return [
        (content.cost, LegendEntry(cost, "none", "foreground", 0)),
        (
            content.bound,
            LegendEntry(f"Lower bound {number(content.bound)}", "none", "foreground", 0, "5 4"),
        ),
    ]
