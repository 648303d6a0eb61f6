"""The vertical axis that the charts share: nodes down the page, with each link between its ends.

The names on the left and the loads on the right have fixed widths. The plot between them takes
the remaining width and is drawn in percentages, so that text keeps its size on any screen.
"""

import math
from xml.etree.ElementTree import Element

import attrs

from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import add, add_lines, coord
from mcrpc_ref.report.legend import LegendEntry
from mcrpc_ref.report.text import BOLD_FACTOR, number, text_width, wrapped

_MAX_NAMES = 66
_NAME_WIDTH = 112
_MIN_PITCH, _MAX_PITCH = 14.0, 72.0
_CROWDED_HEIGHT = 720
_BOTTOM_MARGIN = 24


@attrs.frozen
class LinkAxis:
    """The vertical position of each node, and which nodes are labelled."""

    content: Content
    top: float
    pitch: float
    """The height of one link."""
    label_step: int
    """The distance in links from one name to the next."""

    @classmethod
    def of(cls, content: Content, top: float, height: float) -> "LinkAxis":
        """An axis whose height is as close to `height` as the labels allow."""
        links = len(content.nodes)
        if links > _MAX_NAMES:
            return cls(content, top, _CROWDED_HEIGHT / links, math.ceil(links / 40))
        return cls(content, top, min(_MAX_PITCH, max(_MIN_PITCH, height / links)), 1)

    def y(self, node: float) -> float:
        """The y coordinate of a node, or of a point between two nodes."""
        return self.top + self.pitch * node

    @property
    def bottom(self) -> float:
        """The y coordinate of the end of the axis, where the first node appears again."""
        return self.y(len(self.content.nodes))

    @property
    def height(self) -> int:
        """The height of the whole chart."""
        return math.ceil(self.bottom) + _BOTTOM_MARGIN

    @property
    def font_size(self) -> int:
        """The font size of the names and the loads."""
        return 14 if self.pitch >= 24 else 12

    def names(self) -> Element:
        """The left column, with the nodes' names."""
        links, size = len(self.content.nodes), self.font_size
        named = range(links + 1) if self.label_step == 1 else range(0, links, self.label_step)
        max_lines = 2 if self.pitch >= 2.6 * size else 1
        names = {
            node: wrapped(self.content.name(node), _NAME_WIDTH / size, max_lines) for node in named
        }
        width = (
            math.ceil(size * max(text_width(line) for name in names.values() for line in name)) + 20
        )
        column = self.column(width, text_anchor="end")
        line = f"M{width - 9} {coord(self.top)}V{coord(self.bottom)}"
        add(column, "path", d=line, stroke="foreground")
        for node, name in names.items():
            y = self.y(node)
            add(
                column,
                "circle",
                cx=width - 9,
                cy=y,
                r=size / 4,
                fill="background",
                stroke="foreground",
            )
            add_lines(column, name, width - 18, y)
        return column

    def loads(self, title: str = "") -> Element:
        """The right column, with each link's load. It is empty if there are too many links."""
        if self.label_step > 1:
            return self.column(2)
        loads = self.content.loads
        figures, peak = [number(load) for load in loads], max(loads)
        width = math.ceil(BOLD_FACTOR * self.font_size * max(map(text_width, figures))) + 10
        width = max(width, math.ceil(12 * text_width(title)) + 4)
        column = self.column(width, text_anchor="end")
        if title:
            add(column, "text", title, x=width - 1, y=self.top - 10, font_size=12, fill="muted")
        for link, figure in enumerate(figures):
            bold = 700 if loads[link] == peak else 400
            y = self.y(link + 0.5)
            add(column, "text", figure, x=width - 1, y=y, dy=".35em", font_weight=bold)
        return column

    def column(self, width: int | str, **attributes: str) -> Element:
        """An empty `svg` element as high as the chart."""
        return add(
            Element("chart"),
            "svg",
            None,
            width=width,
            height=self.height,
            font_size=self.font_size,
            fill="foreground",
            overflow="visible",
            **attributes,
        )


@attrs.frozen
class Chart:
    """Three `svg` elements to set side by side, with their title, note and legend."""

    title: str
    note: str
    legend: list[LegendEntry]
    names: Element
    plot: Element
    loads: Element

    @property
    def margins(self) -> tuple[int, int]:
        """The widths of the left and the right column."""
        return int(self.names.attrib["width"]), int(self.loads.attrib["width"])
