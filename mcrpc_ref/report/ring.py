"""Draw the ring, with the nodes' names outside it and the routes inside it."""

import math
from xml.etree.ElementTree import Element

from mcrpc_ref.report.captions import caption
from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import STRONG_COLOURS, add, coord
from mcrpc_ref.report.lanes import Band, lay_out
from mcrpc_ref.report.legend import LegendEntry, outline_of, route_legend
from mcrpc_ref.report.ring_layout import Circle, NodeLabels, Screen
from mcrpc_ref.report.text import BOLD_FACTOR, number, text_width

DESKTOP = Screen(half_size=376, name_width=118, font_sizes=(18, 16, 14, 12))
PHONE = Screen(half_size=179, name_width=78, font_sizes=(12, 11))
RING_TITLE = "Routes round the ring"
RING_NOTE = "Each runs from its source to its target. Thicker is heavier."

_CENTRE_RADIUS = 66
_RING_MARGIN = 18


def ring_legend(content: Content) -> list[LegendEntry]:
    """The legend of the ring."""
    busiest = [LegendEntry("Busiest link", "foreground", "none", 8)] if any(content.loads) else []
    clique = [LegendEntry("Outer band: heaviest clique", "tint", "rule")] if content.changes else []
    return route_legend(content) + clique + busiest


def draw_ring(parent: Element, content: Content, *, static: bool) -> None:
    """Draw about the origin, within `DESKTOP.half_size` of it.

    A page gets a second set of names, for phones. Its style sheet shows one set or the other, and
    shrinks the routes to suit, so that they are drawn only once.
    """
    names = NodeLabels.fit(content, DESKTOP)
    inside = add(parent, "g", class_="mcrpc-ring", data_nodes=len(content.nodes))
    _draw_inside(inside, content, names)
    desktop = add(parent, "g", class_="mcrpc-desktop")
    names.draw(desktop, content)
    weight = number(content.answer.clique_weight)
    size = min(34, 120 / BOLD_FACTOR / text_width(weight))
    centre = add(desktop, "g", text_anchor="middle")
    add(centre, "text", weight, y=4, font_size=size, font_weight=700, fill="foreground")
    add(centre, "text", "clique weight", y=24, font_size=14, fill="muted")
    if not static:
        small, scale = NodeLabels.fit(content, PHONE), DESKTOP.half_size / PHONE.half_size
        small.draw(add(parent, "g", class_="mcrpc-phone", transform=f"scale({scale:.4f})"), content)
        inside.set("style", f"--on-phone:{small.radius * scale / names.radius:.4f}")


def _draw_inside(inside: Element, content: Content, names: NodeLabels) -> None:
    circle, radius = names.circle, names.radius
    bands = lay_out(content.arcs, circle.nodes, radius - _RING_MARGIN - _CENTRE_RADIUS)
    inside.set("data-radius", coord(radius))
    if depths := [band.depth + band.thickness for band in bands if band.arc.in_clique]:
        width = max(depths) + _RING_MARGIN + 6
        add(inside, "circle", r=radius - width / 2, fill="none", stroke="tint", stroke_width=width)
    radial_lines = [
        f"M{circle.at(node, radius)}L{circle.at(node, _CENTRE_RADIUS - 6)}" for node in names.lines
    ]
    thin = min(1, 30 / len(radial_lines))
    add(inside, "path", d="".join(radial_lines), fill="none", stroke="rule", stroke_width=thin)
    routes = add(inside, "g", class_="mcrpc-routes")
    for band in bands:
        _draw_route(routes, content, circle, band, radius - _RING_MARGIN - band.depth)
    add(inside, "circle", r=radius, fill="none", stroke="foreground", stroke_width=2.5)
    if peak := max(content.loads):
        busiest = (link for link, load in enumerate(content.loads) if load == peak)
        step = max(1, circle.nodes // 180)  # finer marks would not be visible
        ticks = sorted({link - link % step for link in busiest})
        marks = "".join(circle.sector(link, link + step, radius + 4, radius - 4) for link in ticks)
        add(inside, "path", d=marks, fill="foreground")


def _draw_route(
    parent: Element, content: Content, circle: Circle, band: Band, outer: float
) -> None:
    """Draw a route as a band with an arrowhead at its target."""
    arc, inner = band.arc, outer - band.thickness
    pixel = circle.nodes / (math.tau * outer)
    inset = min(2.5 * pixel, 0.1, band.thickness * pixel)  # routes that share a node do not touch
    ends = arc.first + inset, arc.first + arc.length - inset
    source, target = ends if arc.clockwise else ends[::-1]
    tip = min(0.8 * band.thickness * pixel, arc.length / 3) if band.thickness >= 3 else 0
    route = add(
        parent,
        "g",
        data_demand=arc.demand,
        data_first=arc.first,
        data_length=arc.length,
        data_outer=outer,
        data_inner=inner,
    )
    add(route, "title", caption(content, arc))
    stroke, line = outline_of(arc.colour), min(1.2, band.thickness / 2, 0.15 + band.thickness / 6)
    if arc.colour in STRONG_COLOURS:
        line = 0.06
    if arc.pinned:
        stroke, line = "foreground", min(2.5, band.thickness / 3)
    shape = circle.sector(source, target, outer, inner, tip)
    add(route, "path", d=shape, fill=arc.colour, stroke=stroke, stroke_width=line)
    _draw_weight(route, circle, band, outer)


def _draw_weight(route: Element, circle: Circle, band: Band, outer: float) -> None:
    """Write the route's weight in the middle of its band, if it fits at a readable size."""
    arc, weight, size = band.arc, number(band.arc.weight), min(17.0, band.thickness * 0.95)
    length = math.tau * outer * arc.length / circle.nodes
    straight = math.sqrt(2 * outer * band.thickness)  # about the longest text the curve can hold
    if size < 12 or size * (text_width(weight) + 1) >= min(length, straight):
        return
    middle = arc.first + arc.length / 2
    turn = math.degrees(circle.angle(middle))
    turn += 180 if 90 < turn % 360 < 270 else 0
    turn *= len(weight) > 1  # one digit fits upright, and a turned 6 would read as 9
    place = circle.at(middle, outer - band.thickness / 2)
    add(
        route,
        "text",
        weight,
        class_="mcrpc-desktop",
        transform=f"translate({place}) rotate({coord(turn)})",
        dy=".35em",
        font_size=size,
        font_weight=600,
        text_anchor="middle",
        fill="background" if arc.colour in STRONG_COLOURS else "foreground",
    )
