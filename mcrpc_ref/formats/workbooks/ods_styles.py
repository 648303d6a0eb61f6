"""The styles of an OpenDocument spreadsheet, with number formats translated to Excel's codes."""

from mcrpc_ref.formats.limits import MAX_DEPTH
from mcrpc_ref.formats.workbooks.sheet import Style


class Styles:
    """The properties of each style, by family and name. A number format's family is `""`."""

    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], dict[str, str]] = {}
        self._resolved: dict[tuple[str, str], Style] = {}
        self._current: dict[str, str] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Read an element from outside the document's body."""
        found = {key.rpartition("}")[2]: value for key, value in attributes.items()}
        if name.endswith("style"):
            self._current = self._styles[found.get("family", ""), found.get("name", "")] = found
        elif name in ("text-properties", "table-properties"):
            self._current.update(found)
        elif name in ("number", "scientific-number", "fraction"):
            thousands = len(found.get("display-factor", "1").partition(".")[0][1:]) // 3
            self.append("code", "0" + "," * thousands)
        elif name == "map":  # another format, which comes earlier, applies under a condition
            test = found.get("condition", "").removeprefix("value()").strip().replace("!=", "<>")
            self.append("cases", f"[{test}]{self.get('', found['apply-style-name'], 'code')};")

    def append(self, key: str, text: str) -> None:
        """Extend the current format's own `code`, or the `cases` that come before it."""
        self._current[key] = (self._current.get(key, "") + text)[:255]

    def get(self, family: str, name: str, key: str) -> str:
        """A property that a style has or inherits."""
        for _ in range(MAX_DEPTH):
            style = self._styles.get((family, name), {})
            if key in style or not (name := style.get("parent-style-name", "")):
                break
        return style.get(key, "")

    def style(self, family: str, name: str) -> Style:
        """The style of a cell, or of a span of text."""
        if (family, name) not in self._resolved:
            data = self.get(family, name, "data-style-name")
            code = self.get("", data, "cases") + self.get("", data, "code")
            line = {self.get(family, name, f"text-line-through-{k}") for k in ("style", "type")}
            self._resolved[family, name] = Style(code, line != {""} and "none" not in line)
        return self._resolved[family, name]
