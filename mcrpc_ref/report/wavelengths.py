"""A plan as a chart of links against wavelengths.

A *block* is one range of a demand's wavelengths, over the links of its route. The file's size grows
with the number of blocks, and not with the number of channels.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.naming import demand_label
from mcrpc_ref.report.captions import caption
from mcrpc_ref.report.content import MAX_ROUTES_ON_RING, Arc, Content
from mcrpc_ref.report.elements import STRONG_COLOURS, add, coord, percent
from mcrpc_ref.report.legend import LegendEntry, route_legend
from mcrpc_ref.report.link_axis import Chart, LinkAxis
from mcrpc_ref.report.text import counted, number, printable, text_width
from mcrpc_ref.verification.answer import VerifiedPlan

MAX_BLOCKS = 30_000
"""With more blocks than this, only the widest are drawn."""

_MAX_LABELS = 600
_VIEW_WIDTH = 1000
"""The plot's width in its own coordinates, which is about its width in pixels on a desktop."""
_FONT_SIZE = 12
_SHADES = ("", "2", "3")
_MAX_EXTENSION = 8
"""The chart shows all the available wavelengths, up to this many times those that are in use."""


class _Block(NamedTuple):
    arc: Arc
    first: int
    last: int

    @property
    def width(self) -> int:
        return self.last - self.first + 1


def wavelength_chart(
    content: Content, plan: VerifiedPlan, widths: Sequence[int], *, static: bool
) -> Chart:
    """The chart, for a plot that may be shown at any of the ascending `widths`, in pixels.

    A label that fits only at a greater width is marked with that width, so that the page can
    hide it until there is room.
    """
    shown = shown_wavelengths(content, plan)
    axis = LinkAxis.of(content, top=28, height=400)
    blocks = heapq.nlargest(MAX_BLOCKS, _blocks(content, plan), key=lambda block: block.width)
    complete = len(blocks) == sum(map(len, plan.assignment))

    plot = axis.column("100%", text_anchor="middle")
    plot.set("font-size", str(_FONT_SIZE))
    height = axis.bottom - axis.top
    rules = add(plot, "g", stroke="rule")
    for y in map(axis.y, range(0, len(content.nodes), axis.label_step)):
        add(rules, "line", x2="100%", y1=y, y2=y)
    canvas = add(
        plot,
        "svg",
        class_="mcrpc-blocks",
        y=axis.top,
        width="100%",
        height=height,
        viewBox=f"0 0 {_VIEW_WIDTH} {coord(height)}",
        preserveAspectRatio="none",
    )
    # The page's script names a demand from the table, so a large page can do without tooltips.
    titled = static or len(content.listed) <= MAX_ROUTES_ON_RING
    _draw_blocks(canvas, axis, blocks, shown, titled=titled)
    add(plot, "rect", y=axis.top, width="100%", height=height, fill="none", stroke="muted")
    text = add(plot, "g", class_="mcrpc-text", pointer_events="none")
    layers = {width: add(text, "g", data_from=width) for width in widths}
    del layers[widths[0]].attrib["data-from"]
    _draw_wavelength_axis(layers, axis.top, shown, content.context.details.grid)
    _draw_labels(layers, axis, blocks[:_MAX_LABELS], shown)

    note = "Wavelengths run across and links run down. A block belongs to one demand"
    if complete:
        note += ", and a blank is free."
    else:
        note += f". Only {number(len(blocks))} wide blocks are drawn, so a blank may be in use."
    legend = route_legend(content)
    if content.capacity < shown:
        x = percent(Fraction(content.capacity, shown))
        limit = add(plot, "g", class_="mcrpc-limit", stroke="foreground", stroke_width=2)
        add(limit, "line", x1=x, x2=x, y1=axis.top, y2=axis.bottom + 8, stroke_dasharray="5 4")
        label = f"Limit of {counted(content.capacity, 'wavelength')}"
        legend.append(LegendEntry(label, "none", "foreground", 0, "5 4"))
    names, loads = axis.names(), axis.loads("In use")
    return Chart("Wavelengths on each link", note, legend, names, plot, loads)


def shown_wavelengths(content: Content, plan: VerifiedPlan) -> int:
    """The number of wavelengths across the chart."""
    return max(plan.wavelengths, min(content.capacity, _MAX_EXTENSION * plan.wavelengths))


def _blocks(content: Content, plan: VerifiedPlan) -> Iterator[_Block]:
    for arc in content.listed:
        for first, last in plan.assignment[arc.demand]:
            yield _Block(arc, first, last)


def _segments(arc: Arc, links: int) -> list[tuple[int, int]]:
    """The route as (first link, length). One that passes the first node is cut in two there."""
    over = arc.first + arc.length - links
    return [(arc.first, arc.length)] if over <= 0 else [(arc.first, arc.length - over), (0, over)]


def _draw_blocks(
    canvas: Element, axis: LinkAxis, blocks: list[_Block], wavelengths: int, *, titled: bool
) -> None:
    """One path for each demand. Shades tell neighbours apart, and pinned ones are drawn last."""
    content = axis.content
    outlines: dict[Arc, list[str]] = defaultdict(list)
    for block in blocks:
        left, right = (
            round(_VIEW_WIDTH * at / wavelengths, 2) for at in (block.first - 1, block.last)
        )
        for first, length in _segments(block.arc, len(content.nodes)):
            corner = f"M{coord(left)} {coord(first * axis.pitch)}"
            sides = f"H{coord(right)}v{coord(length * axis.pitch)}H{coord(left)}z"
            outlines[block.arc].append(corner + sides)

    typical = _VIEW_WIDTH * blocks[len(blocks) // 2].width / wavelengths if blocks else 0
    line = min(1.5, typical / 8, axis.pitch / 4)
    canvas.set("style", f"--line:{coord(line)}px")
    groups = {
        (pinned, colour + shade): add(
            canvas,
            "g",
            fill=colour + shade,
            stroke="foreground" if pinned else "background",
            stroke_width=1.5 * line if pinned else line,
        )
        for pinned in (False, True)
        for colour in sorted({arc.colour for arc in outlines})
        for shade in _SHADES
    }
    for arc, outline in outlines.items():
        path = add(groups[arc.pinned, _fill(arc)], "path", data_demand=arc.demand)
        path.set("d", "".join(outline))
        if titled:
            add(path, "title", caption(content, arc))


def _fill(arc: Arc) -> str:
    return arc.colour + _SHADES[arc.demand % len(_SHADES)]


def _draw_wavelength_axis(
    layers: dict[int, Element], top: float, wavelengths: int, grid: Grid | None
) -> None:
    """Label some wavelengths. Each wider layer adds labels between those of the one before."""
    name = number if grid is None else grid.name
    digits = min(len(f"{wavelengths:,}"), 15) if grid is None else len(name(wavelengths))
    tick_width = Fraction(2 * _FONT_SIZE, 3) * digits
    step, drawn = 0, set()
    for width, layer in layers.items():
        step = _round_step(wavelengths * (tick_width + _FONT_SIZE) / width, dividing=step)
        for tick in range(step, wavelengths + 1, step):
            middle = Fraction(2 * tick - 1, 2 * wavelengths)
            if tick not in drawn and (1 - middle) * width >= tick_width / 2:
                drawn.add(tick)
                x = percent(middle)
                add(layer, "line", x1=x, x2=x, y1=top - 5, y2=top, stroke="muted")
                add(layer, "text", name(tick), x=x, y=top - 10, fill="muted")


def _round_step(least: Fraction, dividing: int) -> int:
    """The first of 1, 2, 5, 10, 20 and so on that is at least `least` and divides `dividing`."""
    steps: Iterator[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step >= least and dividing % step == 0)


def _draw_labels(
    layers: dict[int, Element], axis: LinkAxis, blocks: list[_Block], wavelengths: int
) -> None:
    """Write each demand's id or number in its blocks, in the narrowest layer where it fits."""
    instance = axis.content.instance
    for block in blocks:
        text = printable(demand_label(instance, block.arc.demand))
        if not instance.demands[block.arc.demand].id:
            text = f"#{text}"  # a bare number could be mistaken for a weight
        share, needed = block.width / wavelengths, _FONT_SIZE * text_width(text) + 4
        layer = next((layer for width, layer in layers.items() if share * width >= needed), None)
        if layer is None:
            continue
        x = percent(Fraction(block.first - 1 + block.last, 2 * wavelengths))
        fill = "background" if block.arc.colour in STRONG_COLOURS else "foreground"
        for first, length in _segments(block.arc, len(axis.content.nodes)):
            if length * axis.pitch >= _FONT_SIZE + 2:
                y = axis.y(first + length / 2)
                add(layer, "text", text, x=x, y=y, dy=".35em", fill=fill)
