"""Office Open XML workbooks, transitional or strict."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

import attrs

from mcrpc_ref.formats.tables.table import DATE, Formula, Merge, stored
from mcrpc_ref.formats.units import unit_in
from mcrpc_ref.formats.workbooks.archive import Archive
from mcrpc_ref.formats.workbooks.sheet import Room, Sheet
from mcrpc_ref.formats.xml_text import elements
from mcrpc_ref.support.errors import InputError

_DIGITS = "0123456789"
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}


def read_xlsx(archive: Archive) -> list[Sheet]:
    """The worksheets."""
    books = _related(archive, "")["officeDocument"]
    if not books:
        raise InputError("a zip archive but no xlsx workbook; save it as .xlsx or CSV")
    [book] = books.values()
    parts = _related(archive, book)
    listed = list(_elements(archive, [book], "sheet", "calcPr"))
    strings = _elements(archive, parts["sharedStrings"].values(), "si")
    cells = _Cells(
        strings=list(map(_text, strings)),
        templates=_templates(archive, parts["styles"].values()),
        is_uncalculated=any(e.get("fullCalcOnLoad") in ("1", "true") for e in listed),
    )
    sheets, room = [], Room()
    for element in listed:
        ids = (value for key, value in element.items() if key.endswith("}id"))
        if part := parts["worksheet"].get(next(ids, "")):  # and not a chart
            is_visible = element.get("state", "visible") == "visible"
            sheets.append(Sheet(element.attrib["name"], is_visible, room))
            cells.fill(sheets[-1], _elements(archive, [part], "row", "mergeCell"))
    return sheets


@attrs.frozen
class _Cells:
    """What the cells of all sheets refer to."""

    strings: list[str]
    templates: dict[str | None, str]
    is_uncalculated: bool

    def fill(self, sheet: Sheet, found: Iterable[Element]) -> None:
        number = 0
        for element in found:
            if (span := element.get("ref")) is not None:
                first, _, last = span.partition(":")
                sheet.merges.append(Merge(*_address(first), *_address(last or first)))
            else:
                number = int(float(element.get("r", number + 1)))
                sheet.put_row(number, self._row(element))

    def _row(self, row: Element) -> list[str]:
        space, column = row.tag.removesuffix("row"), -1
        value, formula = space + "v", space + "f"
        cells: list[str] = []
        for cell in row:
            place = cell.get("r")
            column = _column(place.rstrip(_DIGITS)) if place else column + 1
            if column != len(cells):
                if column < len(cells):
                    raise ValueError(f"the cell {place} is out of order")
                if not len(cell):  # only its style, perhaps far to the right
                    continue
                cells += [""] * (column - len(cells))
            cells.append(self._cell(cell, cell.findtext(value), cell.findtext(formula)))
        return cells

    def _cell(self, cell: Element, value: str | None, formula: str | None) -> str:
        kind = cell.get("t", "n")
        if formula is not None:
            # A program that cannot calculate stores nothing, or stores 0 and sets the flag.
            is_empty = value is None or (not value and kind != "str")
            if is_empty or (self.is_uncalculated and value in ("0", "")):
                return Formula("=" + formula)
        if not value:
            string = cell.find(cell.tag[:-1] + "is")
            return "" if string is None else _text(string)
        if kind == "s":
            return self.strings[int(value)]
        if kind == "n":
            template = self.templates.get(cell.get("s", "0"))
            return template.format(_number(value)) if template else _number(value)
        return str(value != "0") if kind == "b" else _unescaped(value)


def _elements(archive: Archive, parts: Iterable[str], *names: str) -> Iterator[Element]:
    for part in parts:
        with archive.part(part) as chunks:
            yield from elements(chunks, names)


def _related(archive: Archive, part: str) -> dict[str, dict[str, str]]:
    """The parts that `part` refers to, by kind and then by id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    parts: dict[str, dict[str, str]] = defaultdict(dict)
    for link in _elements(archive, [listing] * (listing.lower() in archive.names), "Relationship"):
        target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:]
        kind = link.attrib["Type"].rpartition("/")[2]
        if kind == "worksheet" or target.lower() in archive.names:
            parts[kind][link.attrib["Id"]] = target
    return parts


def _text(string: Element) -> str:
    """A string, plain or in runs, without the guide to its pronunciation."""
    space = string.tag[:-2]  # of <si> or <is>
    if len(string) == 1 and (whole := string.findtext(space + "t")) is not None:
        return _unescaped(whole)
    runs = [string, *string.findall(space + "r")]
    return _unescaped("".join(run.findtext(space + "t", "") for run in runs))


@lru_cache(maxsize=2**14)
def _number(value: str) -> str:
    return stored(int(value) if value.isdecimal() else float(value))


def _templates(archive: Archive, parts: Iterable[str]) -> dict[str | None, str]:
    """By the number of a cell's style, how it shows a number as a date or with a unit."""
    formats: dict[str | None, str] = dict.fromkeys(map(str, _BUILT_IN_DATES), DATE)
    styles: list[str | None] = []
    for section in _elements(archive, parts, "numFmts", "cellXfs"):
        if section.tag.endswith("numFmts"):
            formats.update((e.get("numFmtId"), _template(e.get("formatCode", ""))) for e in section)
        else:
            styles = [style.get("numFmtId") for style in section]
    return {str(at): formats[style] for at, style in enumerate(styles) if formats.get(style)}


def _template(code: str) -> str:
    first = code[:255].partition(";")[0]
    if re.search("[dmyhs]", first, re.IGNORECASE) and _is_date(first):
        return DATE
    scaled = re.search(r"[0#],(?![0#])|\[[<>=]", first)  # 2500 shown as 2.5 Gbps
    unit = None if scaled else unit_in(re.sub(r'[\\"0#.,]', "", first))
    return f"{{}} {unit}" if unit else ""


def _is_date(code: str) -> bool:
    from openpyxl.styles.numbers import is_date_format  # slow to import, and seldom needed

    return is_date_format(code)


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
    return text.strip()


def _address(place: str) -> tuple[int, int]:
    letters = place.rstrip(_DIGITS)
    return int(place[len(letters) :]), _column(letters)


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is called {letters}")
    return sum(26**at * (ord(c) - 64) for at, c in enumerate(letters.upper()[::-1])) - 1
