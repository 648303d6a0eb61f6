"""A plan as a chart of links against wavelengths.

A *block* is one range of a demand's wavelengths, over the links of its route. The ink grows with
the number of blocks, and never with the number of channels.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from mcrpc_ref.certificate import Plan
from mcrpc_ref.model.naming import demand_label
from mcrpc_ref.report.captions import caption
from mcrpc_ref.report.ink import add, percent, short
from mcrpc_ref.report.key import route_key
from mcrpc_ref.report.railway import Chart, Railway
from mcrpc_ref.report.scene import MAX_ROUTES, Arc, Scene
from mcrpc_ref.report.words import ems, number, shown

MAX_BLOCKS = 30_000
"""Past this many, only the widest are drawn."""

_MOST_LABELS = 600
_SPAN = 1000
"""The plot's width in its own coordinates, which is about its width in pixels on a desk."""
_FONT_SIZE = 12
_SHADES = ("", "2", "3")


class _Block(NamedTuple):
    arc: Arc
    first: int
    last: int

    @property
    def width(self) -> int:
        return self.last - self.first + 1


def wavelength_chart(scene: Scene, plan: Plan, widths: Sequence[int], *, still: bool) -> Chart:
    """`widths` are those in pixels at which the plot may be shown, from the least upwards.

    Text that needs one of the greater widths is marked with it, so that a page can hide it until
    there is room.
    """
    railway = Railway.of(scene, top=28, height=400)
    blocks = heapq.nlargest(MAX_BLOCKS, _blocks(scene, plan), key=lambda block: block.width)
    whole = len(blocks) == sum(map(len, plan.assignment))

    plot = railway.column("100%", text_anchor="middle")
    plot.set("font-size", str(_FONT_SIZE))
    height = railway.bottom - railway.top
    rules = add(plot, "g", stroke="rule")
    for y in map(railway.y, range(0, len(scene.stops), railway.every)):
        add(rules, "line", x2="100%", y1=y, y2=y)
    sheet = add(
        plot,
        "svg",
        class_="mcrpc-blocks",
        y=railway.top,
        width="100%",
        height=height,
        viewBox=f"0 0 {_SPAN} {short(height)}",
        preserveAspectRatio="none",
    )
    # A page names a demand from its table, and has tooltips too only while they cost little.
    titled = still or len(scene.listed) <= MAX_ROUTES
    _draw_blocks(sheet, railway, blocks, plan.wavelengths, titled=titled)
    add(plot, "rect", y=railway.top, width="100%", height=height, fill="none", stroke="muted")
    text = add(plot, "g", class_="mcrpc-text", pointer_events="none")
    layers = {width: add(text, "g", data_from=width) for width in widths}
    del layers[widths[0]].attrib["data-from"]
    _draw_axis(layers, railway.top, plan.wavelengths)
    _draw_labels(layers, railway, blocks[:_MOST_LABELS], plan.wavelengths)

    note = "Wavelengths run across and links run down. A block belongs to one demand"
    if whole:
        note += ", and a blank is free."
    else:
        note += f". Only {number(len(blocks))} wide blocks are drawn, so a blank may be in use."
    names, loads = railway.names(), railway.loads("In use")
    return Chart("Wavelengths on each link", note, route_key(scene), names, plot, loads)


def _blocks(scene: Scene, plan: Plan) -> Iterator[_Block]:
    for arc in scene.listed:
        for first, last in plan.assignment[arc.demand]:
            yield _Block(arc, first, last)


def _stretches(arc: Arc, gaps: int) -> list[tuple[int, int]]:
    """The route as (first gap, length). One that passes the first stop is cut in two there."""
    over = arc.first + arc.length - gaps
    return [(arc.first, arc.length)] if over <= 0 else [(arc.first, arc.length - over), (0, over)]


def _draw_blocks(
    sheet: Element, railway: Railway, blocks: list[_Block], wavelengths: int, *, titled: bool
) -> None:
    """One path for each demand. Shades tell neighbours apart, and pinned ones are drawn last."""
    scene = railway.scene
    outlines: dict[Arc, list[str]] = defaultdict(list)
    for block in blocks:
        left, right = (round(_SPAN * at / wavelengths, 2) for at in (block.first - 1, block.last))
        for first, length in _stretches(block.arc, len(scene.stops)):
            corner = f"M{short(left)} {short(first * railway.pitch)}"
            sides = f"H{short(right)}v{short(length * railway.pitch)}H{short(left)}z"
            outlines[block.arc].append(corner + sides)

    typical = _SPAN * blocks[len(blocks) // 2].width / wavelengths if blocks else 0
    line = min(1.5, typical / 8, railway.pitch / 4)
    sheet.set("style", f"--line:{short(line)}px")
    groups = {
        (pinned, colour + shade): add(
            sheet,
            "g",
            fill=colour + shade,
            stroke="ink" if pinned else "paper",
            stroke_width=1.5 * line if pinned else line,
        )
        for pinned in (False, True)
        for colour in ("route", "clique")
        for shade in _SHADES
    }
    for arc, outline in outlines.items():
        path = add(groups[arc.pinned, _fill(arc)], "path", data_demand=arc.demand)
        path.set("d", "".join(outline))
        if titled:
            add(path, "title", caption(scene, arc))


def _fill(arc: Arc) -> str:
    return ("clique" if arc.in_clique else "route") + _SHADES[arc.demand % len(_SHADES)]


def _draw_axis(layers: dict[int, Element], top: float, wavelengths: int) -> None:
    """Round numbers over their wavelengths. A wider plot adds more between those of a narrower."""
    text_width = Fraction(2 * _FONT_SIZE, 3) * min(len(f"{wavelengths:,}"), 15)
    step, drawn = 0, set()
    for width, layer in layers.items():
        step = _round_step(wavelengths * (text_width + _FONT_SIZE) / width, dividing=step)
        for tick in range(step, wavelengths + 1, step):
            middle = Fraction(2 * tick - 1, 2 * wavelengths)
            if tick not in drawn and (1 - middle) * width >= text_width / 2:
                drawn.add(tick)
                x = percent(middle)
                add(layer, "line", x1=x, x2=x, y1=top - 5, y2=top, stroke="muted")
                add(layer, "text", number(tick), x=x, y=top - 10, fill="muted")


def _round_step(least: Fraction, dividing: int) -> int:
    """The first of 1, 2, 5, 10, 20 and so on that reaches `least` and divides the other number."""
    steps: Iterator[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step >= least and dividing % step == 0)


def _draw_labels(
    layers: dict[int, Element], railway: Railway, blocks: list[_Block], wavelengths: int
) -> None:
    """Each demand's id or number in its blocks, from the least width at which it fits."""
    instance = railway.scene.instance
    for block in blocks:
        text = shown(demand_label(instance, block.arc.demand))
        if not instance.demands[block.arc.demand].id:
            text = f"#{text}"  # a bare number would pass for a weight
        share, needed = block.width / wavelengths, _FONT_SIZE * ems(text) + 4
        layer = next((layer for width, layer in layers.items() if share * width >= needed), None)
        if layer is None:
            continue
        x = percent(Fraction(block.first - 1 + block.last, 2 * wavelengths))
        fill = "paper" if block.arc.in_clique else "ink"
        for first, length in _stretches(block.arc, len(railway.scene.stops)):
            if length * railway.pitch >= _FONT_SIZE + 2:
                y = railway.y(first + length / 2)
                add(layer, "text", text, x=x, y=y, dy=".35em", fill=fill)
