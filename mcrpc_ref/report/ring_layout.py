"""The positions of the nodes on the drawn ring, and the layout of their names around it."""

import math
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

import attrs

from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import LINE_HEIGHT, add, add_lines, coord
from mcrpc_ref.report.text import text_width, wrapped


@attrs.frozen
class Circle:
    """Geometry of a circle about the origin, with nodes evenly spaced clockwise from the top."""

    nodes: int

    def angle(self, node: float) -> float:
        """The node's angle, in radians clockwise from the top."""
        return math.tau * node / self.nodes

    def point(self, node: float, radius: float) -> tuple[float, float]:
        """The node's x and y at that distance from the origin."""
        return radius * math.sin(self.angle(node)), -radius * math.cos(self.angle(node))

    def at(self, node: float, radius: float) -> str:
        """The same point, as SVG path data."""
        return " ".join(map(coord, self.point(node, radius)))

    def sector(self, start: float, end: float, outer: float, inner: float, tip: float = 0) -> str:
        """Path data for a band from `start` to `end`, in either direction.

        The last `tip` of its length is an arrowhead. Each side is drawn as two half arcs, because
        a single SVG arc is numerically unstable when it is nearly a full circle.
        """
        middle, shoulder = (start + end) / 2, end - math.copysign(tip, end - start)
        out = f"A{coord(outer)} {coord(outer)} 0 0 {int(start < end)} "
        back = f"A{coord(inner)} {coord(inner)} 0 0 {int(start > end)} "
        point = f"L{self.at(end, (outer + inner) / 2)}" if tip else ""
        return (
            f"M{self.at(start, outer)}{out}{self.at(middle, outer)}{out}{self.at(shoulder, outer)}"
            f"{point}L{self.at(shoulder, inner)}"
            f"{back}{self.at(middle, inner)}{back}{self.at(start, inner)}Z"
        )


class Screen(NamedTuple):
    """The space that a kind of screen has for the ring, in pixels."""

    half_size: int
    """The distance from the centre to the edge of the drawing."""
    name_width: int
    font_sizes: tuple[int, ...]
    """In order of preference, from the largest to the smallest."""


class _Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def overlaps(self, other: "_Box") -> bool:
        across = -other.width - 4 < other.left - self.left < self.width + 4
        return across and -other.height < other.top - self.top < self.height


@attrs.frozen
class NodeLabels:
    """The layout of the nodes' names. The ring is as large as the names allow."""

    circle: Circle
    half_size: int
    size: int
    lines: dict[int, list[str]]
    """The lines of text for each node that has a label."""
    horizontal: bool
    """Whether the names are horizontal. If not, they point away from the centre."""

    @classmethod
    def fit(cls, content: Content, screen: Screen) -> "NodeLabels":
        """Label every node horizontally if the names fit. Otherwise label some, radially."""
        circle, smallest = Circle(len(content.nodes)), screen.font_sizes[-1]

        def attempt(size: int, step: int, max_lines: int, *, horizontal: bool) -> "NodeLabels":
            named = range(0, circle.nodes - step + 1, step)
            room = screen.name_width / size
            lines = {node: wrapped(content.name(node), room, max_lines) for node in named}
            return cls(circle, screen.half_size, size, lines, horizontal)

        circumference = math.tau * (screen.half_size - screen.name_width)
        step = math.ceil(circle.nodes * smallest / circumference)
        for size in screen.font_sizes if step == 1 else ():
            names = attempt(size, 1, 3, horizontal=True)
            if names._do_not_overlap() and (size == smallest or not names._any_is_clipped()):
                return names
        spacing = circumference * step / circle.nodes
        size = screen.font_sizes[-2] if spacing > 2 * smallest else smallest
        return attempt(size, step, 2 if spacing > 3 * size else 1, horizontal=False)

    @property
    def node_radius(self) -> float:
        """The radius of the dot that marks a node."""
        return min(self.half_size / 47, max(2.0, 0.6 * self.half_size / len(self.lines)))

    @property
    def radius(self) -> float:
        """The radius of the ring."""
        return self._label_radius - self.node_radius - 5

    @property
    def _label_radius(self) -> float:
        """How far from the centre the names begin."""
        edge = self.half_size - 2
        if not self.horizontal:
            return edge - max(self._box(node, 0).width for node in self.lines)
        limits = [edge - self.size * 1.5]
        for node in self.lines:
            box, (across, down) = self._box(node, 0), self.circle.point(node, 1)
            if abs(across) > 0.01:
                limits.append((edge - max(-box.left, box.left + box.width)) / abs(across))
            if abs(down) > 0.01:
                limits.append((edge - max(-box.top, box.top + box.height)) / abs(down))
        return min(limits)

    def _anchor(self, node: int) -> str:
        across, _ = self.circle.point(node, 1)
        return "middle" if abs(across) < 0.15 else "start" if across > 0 else "end"

    def _box(self, node: int, start: float) -> _Box:
        """The bounding box of a horizontal name, if names begin `start` from the centre."""
        lines, (x, y) = self.lines[node], self.circle.point(node, start)
        width, height = (
            self.size * max(map(text_width, lines)),
            self.size * LINE_HEIGHT * len(lines),
        )
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[self._anchor(node)]
        _, down = self.circle.point(node, 1)
        return _Box(left, y - height * (1 - down) / 2, width, height)

    def _do_not_overlap(self) -> bool:
        start = self._label_radius
        boxes = [self._box(node, start) for node in self.lines]
        return not any(one.overlaps(other) for one, other in pairwise([*boxes, boxes[0]]))

    def _any_is_clipped(self) -> bool:
        return any("…" in line for lines in self.lines.values() for line in lines)

    def draw(self, parent: Element, content: Content) -> None:
        """Draw the nodes and their names about the origin."""
        start, radius, dot = self._label_radius, self.radius, self.node_radius
        for node, lines in self.lines.items():
            group = add(parent, "g", class_="mcrpc-node")
            add(group, "title", content.name(node))
            x, y = self.circle.point(node, radius)
            marker = add(group, "g", fill="background", stroke="foreground")
            add(marker, "circle", cx=x, cy=y, r=dot, stroke_width=dot / 3)
            label = add(group, "g", font_size=self.size, fill="foreground")
            if self.horizontal:
                box = self._box(node, start)
                label.set("text-anchor", self._anchor(node))
                add_lines(label, lines, self.circle.point(node, start)[0], box.top + box.height / 2)
                continue
            on_left = x < -1e-6
            turn = math.degrees(self.circle.angle(node)) + (90 if on_left else -90)
            place = self.circle.at(node, start)
            label.set("transform", f"translate({place}) rotate({coord(turn)})")
            label.set("text-anchor", "end" if on_left else "start")
            add_lines(label, lines, 0, 0)
