"""The report as interactive HTML. It uses no element ids, so a notebook can show several."""

from importlib import resources
from xml.etree.ElementTree import Element, tostring

from mcrpc_ref.report import captions, spectrum, summary
from mcrpc_ref.report.content import Content
from mcrpc_ref.report.elements import COLOURS, FONT, add, dark_theme
from mcrpc_ref.report.legend import SAMPLE_HEIGHT, SAMPLE_WIDTH, LegendEntry, draw_sample
from mcrpc_ref.report.link_axis import Chart
from mcrpc_ref.report.loads import load_chart
from mcrpc_ref.report.ring import DESKTOP, RING_NOTE, RING_TITLE, draw_ring, ring_legend
from mcrpc_ref.report.text import number, printable
from mcrpc_ref.report.wavelengths import shown_wavelengths, wavelength_chart
from mcrpc_ref.support.figures import in_figures
from mcrpc_ref.verification.answer import VerifiedPlan

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
_HINT = "Point at a route or tap it to name its demand, or step through with the arrow keys."
_PLOT_WIDTHS = (120, 200, 500, 950, 2_000, 4_000, 8_000)
"""The widths in pixels at which the wavelength chart shows more of its labels."""
_MAX_OPEN_ROWS = 100
_MAX_OPEN_ITEMS = 12
"""A longer table or list starts collapsed."""


def page(content: Content) -> str:
    """A self-contained HTML file, which loads nothing from anywhere."""
    html = Element("html", lang="en")
    head = add(html, "head")
    add(head, "meta", charset="utf-8")
    add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    add(head, "meta", name="color-scheme", content="light dark")
    add(head, "meta", http_equiv="Content-Security-Policy", content=_POLICY)
    name = "" if content.context.name is None else f"{printable(content.context.name)}: "
    add(head, "title", name + summary.headline(content.answer))
    _report(add(html, "body", class_="mcrpc-page"), content)
    return f"<!doctype html>\n{_to_html(html)}\n"


def fragment(content: Content) -> str:
    """The report as a fragment for another page, such as a notebook."""
    return _to_html(_report(Element("div"), content))


def _sentence(words: str) -> str:
    return printable(words[0].upper() + words[1:])


def _to_html(element: Element) -> str:
    return tostring(element, encoding="unicode", method="html")


def _report(parent: Element, content: Content) -> Element:
    # The last two classes keep a notebook from typesetting names with dollar signs as formulae.
    report = add(parent, "div", class_="mcrpc mcrpc-report tex2jax_ignore mathjax_ignore")
    add(report, "style", _style_sheet())
    _header(report, content)
    if content.plan is not None and content.cost:
        _wavelengths(report, content, content.plan)
        _free_spectrum(report, content, content.plan)
    row = add(report, "div", class_="mcrpc-row")
    _ring(row, content)
    _chart(row, load_chart(content))
    add(report, "p", " ".join(summary.footnotes(content)), class_="mcrpc-note")
    if content.listed:
        _table(report, content)
    findings = add(_section(report, "What the checker established, in exact figures"), "ul")
    for finding in content.answer.findings:
        add(findings, "li", f"{_sentence(in_figures(finding))}.")
    if content.listed:
        add(report, "p", class_="mcrpc-status", aria_live="polite")
        add(report, "script", _asset("report.js"))
    return report


def _header(report: Element, content: Content) -> None:
    add(report, "h1", summary.headline(content.answer))
    add(report, "p", summary.subtitle(content), class_="mcrpc-note")
    add(report, "p", summary.explanation(content), class_="mcrpc-lead")
    for ruling in summary.rulings(content):
        add(report, "p", str(ruling), class_="mcrpc-ruling", data_outcome=ruling.outcome)
    groups = add(report, "div", class_="mcrpc-figures")
    for heading, figures in summary.figures(content).items():
        group = add(groups, "div")
        add(group, "h2", heading)
        for figure in figures:
            add(add(group, "p"), "b", figure.value).tail = f" {figure.meaning}"
    if assumptions := summary.assumptions(content, _MAX_OPEN_ROWS):
        title = summary.ASSUMPTIONS_TITLE
        items = add(_section(report, title, is_open=len(assumptions) <= _MAX_OPEN_ITEMS), "ul")
        for assumption in assumptions:
            add(items, "li", assumption)
    if content.listed:
        add(report, "p", _HINT, class_="mcrpc-note mcrpc-hint")


def _panel(parent: Element, title: str, note: str, legend: list[LegendEntry]) -> Element:
    panel = add(parent, "section")
    add(panel, "h2", title)
    add(panel, "p", note, class_="mcrpc-note")
    entries = add(panel, "div", class_="mcrpc-legend")
    for entry in legend:
        sample = add(add(entries, "span"), "svg", width=SAMPLE_WIDTH, height=SAMPLE_HEIGHT)
        draw_sample(sample, entry)
        sample.tail = entry.label
    return panel


def _ring(parent: Element, content: Content) -> None:
    panel = _panel(parent, RING_TITLE, RING_NOTE, ring_legend(content))
    figure = add(
        panel, "div", class_="mcrpc-ring-figure", tabindex=0, role="img", aria_label=RING_TITLE
    )
    view = "{0} {0} {1} {1}".format(-DESKTOP.half_size, 2 * DESKTOP.half_size)
    draw_ring(add(figure, "svg", viewBox=view), content, static=False)


def _chart(parent: Element, chart: Chart) -> Element:
    panel = _panel(parent, chart.title, chart.note, chart.legend)
    columns = add(panel, "div", class_="mcrpc-chart")
    columns.append(chart.names)
    window = add(columns, "div", class_="mcrpc-window", role="img", aria_label=chart.title)
    add(window, "div", class_="mcrpc-plot").append(chart.plot)
    columns.append(chart.loads)
    return panel


def _wavelengths(report: Element, content: Content, plan: VerifiedPlan) -> None:
    panel = _chart(report, wavelength_chart(content, plan, _PLOT_WIDTHS, static=False))
    entries, window = panel.findall("div[@class='mcrpc-legend']") + panel.findall("*/*[@role]")
    window.set("tabindex", "0")
    widest = min(_PLOT_WIDTHS[-1], 48 * shown_wavelengths(content, plan))
    zoom = add(entries, "label", "Zoom", class_="mcrpc-zoom", hidden="")
    add(zoom, "input", type="range", min=0, max=1, step=0.05, value=0, data_widest=widest)


def _free_spectrum(report: Element, content: Content, plan: VerifiedPlan) -> None:
    links = spectrum.free_by_link(content, plan)
    section = _section(report, "Free wavelengths", is_open=len(links) <= _MAX_OPEN_ITEMS)
    add(section, "p", spectrum.free_everywhere(content, plan))
    items = add(section, "ul", class_="mcrpc-free")
    for name, free in links:
        add(add(items, "li"), "b", f"{name}:").tail = f" {free}"


def _section(report: Element, title: str, *, is_open: bool = False) -> Element:
    section = add(report, "details")
    if is_open:
        section.set("open", "")
    add(section, "summary", title)
    return section


def _table(report: Element, content: Content) -> None:
    listed, demands = len(content.listed), len(content.instance.demands)
    part = f"{number(listed)} of the {number(demands)} demands"
    title = "Routes of " + ("all demands" if listed == demands else part)
    section = _section(report, title, is_open=listed <= _MAX_OPEN_ROWS)
    columns = captions.columns(content)
    # A phone has no room for headings, so the style sheet puts their words before the cells.
    words = (f'--before-{at}:"{column.before}"' for at, column in enumerate(columns, 1))
    table = add(section, "table", style=";".join(words))
    head = add(add(table, "thead"), "tr")
    for column in columns:
        add(head, "th", column.title, data_before=column.before, data_after=column.after)
    body = add(table, "tbody")
    for arc in content.listed:
        row = add(body, "tr", data_demand=arc.demand)
        for cell in captions.cells(content, arc):
            add(row, "td", cell)


def _style_sheet() -> str:
    light, dark = (
        ";".join(f"--{name}:{values[theme]}" for name, values in COLOURS.items())
        for theme in (0, 1)
    )
    rules = [
        f".mcrpc-page,.mcrpc-report{{{light};font-family:{FONT}}}",
        f"@media (prefers-color-scheme:dark){{.mcrpc-page,.mcrpc-report{{{dark}}}}}",
        dark_theme(),
        *(
            f'@container (width < {width}px){{.mcrpc-plot [data-from="{width}"]{{display:none}}}}'
            for width in _PLOT_WIDTHS
        ),
        _asset("report.css"),
    ]
    return "\n".join(rules)


def _asset(name: str) -> str:
    return (resources.files(__package__) / name).read_text(encoding="utf-8")
