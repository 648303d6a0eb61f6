"""XML elements and their colours. All text is added through ElementTree, which escapes it."""

from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

FONT = "system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif"
LINE_HEIGHT = 1.15

COLOURS = {  # in the light theme, and in the dark theme
    "background": ("#ffffff", "#12171e"),
    "foreground": ("#1b2430", "#e9eef4"),
    "muted": ("#566270", "#a3afbd"),
    "rule": ("#d5dbe2", "#364150"),
    "clique": ("#c2410c", "#fb9a4b"),
    "clique2": ("#9a3412", "#e8822e"),
    "clique3": ("#ad3f16", "#fdba7c"),
    "tint": ("#fdf1e8", "#261f1c"),
    "route": ("#cfe0f0", "#24415f"),
    "route2": ("#a9c7e4", "#33597f"),
    "route3": ("#8bb3d9", "#3b6690"),
    "kept": ("#e3e6ea", "#2f3640"),
    "kept2": ("#d0d5db", "#3b434e"),
    "kept3": ("#bec5cd", "#48515d"),
    "grown": ("#6fc79a", "#1c7049"),
    "grown2": ("#5dbb8a", "#19653f"),
    "grown3": ("#82d1a8", "#1f784f"),
    "new": ("#1d4ed8", "#8db4ff"),
    "new2": ("#1e3a8a", "#6f9ff7"),
    "new3": ("#1e40af", "#b3cdff"),
    "edge": ("#5283b0", "#5f93c6"),
}
STRONG_COLOURS = ("clique", "new")
"""These stand out from the background in grey too. Text on them has the background's colour."""


def add(parent: Element, tag: str, text: str | None = None, **attributes: str | float) -> Element:
    """Append an element. `font_size` becomes `font-size`, and `class_` becomes `class`.

    A `fill` or `stroke` is a name in `COLOURS`. The light value is written on the element, for
    programs that read no style sheet, and a class lets `dark_theme` replace it.
    """
    values = {
        key.rstrip("_").replace("_", "-"): value if isinstance(value, str) else coord(value)
        for key, value in attributes.items()
    }
    classes = values.pop("class", "").split()
    for paint in ("fill", "stroke"):
        if (colour := values.get(paint, "none")) != "none":
            values[paint] = COLOURS[colour][0]
            classes.append(f"{paint}-{colour}")
    element = SubElement(parent, tag, values | ({"class": " ".join(classes)} if classes else {}))
    element.text = text
    return element


def add_lines(parent: Element, lines: list[str], x: float, y: float) -> None:
    """Append lines of text centred on `y`."""
    for at, line in enumerate(lines):
        offset = 0.35 + LINE_HEIGHT * (at - (len(lines) - 1) / 2)
        add(parent, "text", line, x=x, y=y, dy=f"{coord(offset)}em")


def coord(value: float) -> str:
    """A coordinate as text, rounded to two decimal places."""
    return f"{round(value, 2) + 0.0:g}" if isinstance(value, float) else str(value)


def percent(share: Fraction | float) -> str:
    """A length as a percentage of the parent element's width."""
    return f"{100 * float(share):.4f}".rstrip("0").rstrip(".") + "%"


def dark_theme() -> str:
    """The style sheet for readers who prefer a dark theme."""
    rules = (
        f".mcrpc .{paint}-{name}{{{paint}:{dark}}}"
        for name, (_, dark) in COLOURS.items()
        for paint in ("fill", "stroke")
    )
    return f"@media (prefers-color-scheme:dark){{{''.join(rules)}}}"
