"""The report as a page to explore, alone or in a notebook. It has no ids, so several can share."""

from importlib import resources
from xml.etree.ElementTree import Element, tostring

from mcrpc_ref.certificate import Plan
from mcrpc_ref.report import captions, prose
from mcrpc_ref.report.ink import COLOURS, FONT, add, dark_theme
from mcrpc_ref.report.key import SAMPLE_HEIGHT, SAMPLE_WIDTH, Entry, draw_sample
from mcrpc_ref.report.loads import load_chart
from mcrpc_ref.report.railway import Chart
from mcrpc_ref.report.ring import DESK, RING_NOTE, RING_TITLE, draw_ring, ring_key
from mcrpc_ref.report.scene import Scene
from mcrpc_ref.report.wavelengths import wavelength_chart
from mcrpc_ref.report.words import number, shown
from mcrpc_ref.support.figures import in_figures

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
_HINT = "Point at a route or tap it to name its demand, or step through with the arrow keys."
_PLOT_WIDTHS = (120, 200, 500, 950, 2_000, 4_000, 8_000)
"""In pixels, from a phone to the greatest zoom. The wavelength chart gains text at each."""
_MOST_OPEN_ROWS = 100


def page(scene: Scene) -> str:
    """A self-contained HTML file, which loads nothing from anywhere."""
    html = Element("html", lang="en")
    head = add(html, "head")
    add(head, "meta", charset="utf-8")
    add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    add(head, "meta", name="color-scheme", content="light dark")
    add(head, "meta", http_equiv="Content-Security-Policy", content=_POLICY)
    name = "" if scene.input_name is None else f"{shown(scene.input_name)}: "
    add(head, "title", name + prose.headline(scene))
    _report(add(html, "body", class_="mcrpc-page"), scene)
    return f"<!doctype html>\n{_text(html)}\n"


def fragment(scene: Scene) -> str:
    """The report as a part of someone else's page."""
    return _text(_report(Element("div"), scene))


def refusal(cause: str) -> str:
    """What stands in for the fragment when there is nothing to draw."""
    return _text(add(Element("div"), "p", _sentence(cause)))


def _sentence(words: str) -> str:
    return shown(words[0].upper() + words[1:])


def _text(element: Element) -> str:
    return tostring(element, encoding="unicode", method="html")


def _report(parent: Element, scene: Scene) -> Element:
    # The last two classes keep a notebook from typesetting names with dollar signs as formulae.
    report = add(parent, "div", class_="mcrpc mcrpc-report tex2jax_ignore mathjax_ignore")
    add(report, "style", _style_sheet())
    _header(report, scene)
    if scene.plan is not None and scene.cost:
        _wavelengths(report, scene, scene.plan)
    row = add(report, "div", class_="mcrpc-row")
    _ring(row, scene)
    _chart(row, load_chart(scene))
    add(report, "p", " ".join(prose.small_print(scene)), class_="mcrpc-note")
    if scene.listed:
        _table(report, scene)
    findings = add(_section(report, "What the checker established, in exact figures"), "ul")
    for finding in scene.findings:
        add(findings, "li", f"{_sentence(in_figures(finding))}.")
    if scene.listed:
        add(report, "p", class_="mcrpc-readout", aria_live="polite")
        add(report, "script", _asset("report.js"))
    return report


def _header(report: Element, scene: Scene) -> None:
    add(report, "h1", prose.headline(scene))
    add(report, "p", prose.subject(scene), class_="mcrpc-note")
    add(report, "p", prose.explanation(scene), class_="mcrpc-lead")
    groups = add(report, "div", class_="mcrpc-figures")
    for heading, figures in prose.figures(scene).items():
        group = add(groups, "div")
        add(group, "h2", heading)
        for figure in figures:
            add(add(group, "p"), "b", figure.value).tail = f" {figure.meaning}"
    if scene.listed:
        add(report, "p", _HINT, class_="mcrpc-note mcrpc-hint")


def _panel(parent: Element, title: str, note: str, key: list[Entry]) -> Element:
    panel = add(parent, "section")
    add(panel, "h2", title)
    add(panel, "p", note, class_="mcrpc-note")
    entries = add(panel, "div", class_="mcrpc-key")
    for entry in key:
        sample = add(add(entries, "span"), "svg", width=SAMPLE_WIDTH, height=SAMPLE_HEIGHT)
        draw_sample(sample, entry)
        sample.tail = entry.words
    return panel


def _ring(parent: Element, scene: Scene) -> None:
    panel = _panel(parent, RING_TITLE, RING_NOTE, ring_key(scene))
    figure = add(panel, "div", class_="mcrpc-round", tabindex=0, role="img", aria_label=RING_TITLE)
    view = f"{-DESK.reach} {-DESK.reach} {2 * DESK.reach} {2 * DESK.reach}"
    draw_ring(add(figure, "svg", viewBox=view), scene, still=False)


def _chart(parent: Element, chart: Chart) -> Element:
    panel = _panel(parent, chart.title, chart.note, chart.key)
    columns = add(panel, "div", class_="mcrpc-chart")
    columns.append(chart.names)
    window = add(columns, "div", class_="mcrpc-window", role="img", aria_label=chart.title)
    add(window, "div", class_="mcrpc-plot").append(chart.plot)
    columns.append(chart.loads)
    return panel


def _wavelengths(report: Element, scene: Scene, plan: Plan) -> None:
    panel = _chart(report, wavelength_chart(scene, plan, _PLOT_WIDTHS, still=False))
    entries, window = panel.findall("div[@class='mcrpc-key']") + panel.findall("*/*[@role]")
    window.set("tabindex", "0")
    widest = min(_PLOT_WIDTHS[-1], 48 * plan.wavelengths)
    zoom = add(entries, "label", "Zoom", class_="mcrpc-zoom", hidden="")
    add(zoom, "input", type="range", min=0, max=1, step=0.05, value=0, data_widest=widest)


def _section(report: Element, title: str) -> Element:
    section = add(report, "details")
    add(section, "summary", title)
    return section


def _table(report: Element, scene: Scene) -> None:
    listed, demands = len(scene.listed), len(scene.instance.demands)
    part = f"{number(listed)} of the {number(demands)} demands"
    section = _section(report, "Routes of " + ("all demands" if listed == demands else part))
    if listed <= _MOST_OPEN_ROWS:
        section.set("open", "")
    columns = captions.columns(scene)
    # A phone has no room for headings, so the style sheet puts their words before the cells.
    words = (f'--before-{at}:"{column.before}"' for at, column in enumerate(columns, 1))
    table = add(section, "table", style=";".join(words))
    head = add(add(table, "thead"), "tr")
    for column in columns:
        add(head, "th", column.title, data_before=column.before, data_after=column.after)
    body = add(table, "tbody")
    for arc in scene.listed:
        row = add(body, "tr", data_demand=arc.demand)
        for cell in captions.cells(scene, arc):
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
