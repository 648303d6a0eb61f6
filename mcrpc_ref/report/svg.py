"""The report as one static SVG picture, laid out from the top down."""

from xml.etree.ElementTree import Element, indent, tostring

import attrs

from mcrpc_ref.report import spectrum, summary
from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import FONT, add, dark_theme
from mcrpc_ref.report.legend import SAMPLE_WIDTH, LegendEntry, draw_sample
from mcrpc_ref.report.link_axis import Chart
from mcrpc_ref.report.loads import load_chart
from mcrpc_ref.report.ring import DESKTOP, RING_NOTE, RING_TITLE, draw_ring, ring_legend
from mcrpc_ref.report.text import BOLD_FACTOR, text_width, wrapped
from mcrpc_ref.report.wavelengths import wavelength_chart

WIDTH = 1240
_MARGIN = 32
_MAX_ASSUMPTIONS = 10
_MIN_PLOT_WIDTH = 900
"""The width that is left for the wavelengths beside the longest names and loads."""


def picture(content: Content) -> str:
    """A self-contained SVG file, with no script."""
    svg = add(
        Element("file"),
        "svg",
        xmlns="http://www.w3.org/2000/svg",
        class_="mcrpc",
        font_family=FONT,
        role="img",
        aria_label=f"{summary.headline(content.answer)}. {summary.explanation(content)}",
    )
    add(svg, "style", dark_theme())
    # The picture has its own background, so it is readable on a page of any colour.
    background = add(
        svg, "rect", x=1, y=1, width=WIDTH - 2, rx=12, fill="background", stroke="rule"
    )
    page = _TextColumn(svg, _MARGIN, WIDTH - 2 * _MARGIN, y=20)
    page.write(summary.headline(content.answer), 30, bold=True)
    page.write(summary.subtitle(content), 17, "muted")
    page.write(summary.explanation(content), 19)
    for ruling in summary.rulings(content):
        page.write(str(ruling), 19, bold=True)
    page.figures(content)
    if content.plan is not None and content.cost:
        page.chart(wavelength_chart(content, content.plan, [_MIN_PLOT_WIDTH], static=True))
        page.write(spectrum.free_everywhere(content, content.plan), 15)

    ring = attrs.evolve(page, width=2 * DESKTOP.half_size)
    ring.heading(RING_TITLE, RING_NOTE, ring_legend(content))
    centre = f"translate({_MARGIN + DESKTOP.half_size} {ring.y + 8 + DESKTOP.half_size})"
    draw_ring(add(svg, "g", transform=centre), content, static=True)
    beside = ring.width + 40
    loads = attrs.evolve(page, x=page.x + beside, width=page.width - beside)
    loads.chart(load_chart(content))
    page.y = max(ring.y + 2 * DESKTOP.half_size + 12, loads.y)

    page.write(" ".join(summary.footnotes(content)), 15, "muted")
    for assumption in summary.assumptions(content, _MAX_ASSUMPTIONS):
        page.write(f"{summary.ASSUMPTIONS_TITLE}: {assumption}", 15)
    svg.set("viewBox", f"0 0 {WIDTH} {page.y + 20}")
    background.set("height", str(page.y + 18))
    indent(svg, " ")
    return tostring(svg, encoding="unicode") + "\n"


@attrs.define
class _TextColumn:
    """A column of the picture. Everything that is added to it moves `y` down."""

    svg: Element
    x: int
    width: int
    y: int

    def write(
        self, text: str, size: int, colour: str = "foreground", *, bold: bool = False
    ) -> None:
        for line in wrapped(text, self.width / size / (BOLD_FACTOR if bold else 1), max_lines=5):
            self.y += round(size * 1.45)
            y, weight = self.y - round(size * 0.4), 700 if bold else 400
            add(
                self.svg,
                "text",
                line,
                x=self.x,
                y=y,
                font_size=size,
                font_weight=weight,
                fill=colour,
            )

    def figures(self, content: Content) -> None:
        quarter = self.width // 4
        for half, (heading, figures) in enumerate(summary.figures(content).items()):
            group = _TextColumn(self.svg, self.x + 2 * half * quarter, 2 * quarter, self.y + 14)
            group.write(heading, 15, "muted", bold=True)
            for at, figure in enumerate(figures):
                tile = attrs.evolve(group, x=group.x + at * quarter, width=quarter)
                tile.write(figure.value, 28, bold=True)
                tile.write(figure.meaning, 16, "muted")
        self.y = tile.y

    def heading(self, title: str, note: str, legend: list[LegendEntry]) -> None:
        self.y += 22
        self.write(title, 19, bold=True)
        self.write(note, 15, "muted")
        x = self.x
        for entry in legend:
            width = SAMPLE_WIDTH + 8 + round(15 * text_width(entry.label))
            if x > self.x and x + width > self.x + self.width:
                x, self.y = self.x, self.y + 24
            sample = add(self.svg, "g", transform=f"translate({x} {self.y + 6})")
            draw_sample(sample, entry)
            add(
                sample,
                "text",
                entry.label,
                x=SAMPLE_WIDTH + 8,
                y=13,
                font_size=15,
                fill="foreground",
            )
            x += width + 16
        self.y += 28

    def chart(self, chart: Chart) -> None:
        self.heading(chart.title, chart.note, chart.legend)
        left, right = chart.margins
        chart.plot.set("width", str(self.width - left - right))
        for part, x in (chart.names, 0), (chart.plot, left), (chart.loads, self.width - right):
            part.attrib |= {"x": str(self.x + x), "y": str(self.y)}
            self.svg.append(part)
        self.y += int(chart.plot.attrib["height"])
