"""Office Open XML workbooks, transitional or strict, as ECMA-376 part 1 specifies them."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

import attrs

from mcrpc_ref.formats.tables.table import Formula, Merge
from mcrpc_ref.formats.workbooks.archive import Archive
from mcrpc_ref.formats.workbooks.number_format import BUILT_IN_DATES
from mcrpc_ref.formats.workbooks.sheet import (
    CellLimit,
    Sheet,
    Style,
    Value,
    date_text,
    parse_number,
)
from mcrpc_ref.formats.xml_text import elements
from mcrpc_ref.support.errors import InputError

_DIGITS = "0123456789"
_TRUE = ("1", "true")
_PLAIN = Style()


def read_xlsx(archive: Archive) -> list[Sheet]:
    """The worksheets."""
    books = _related(archive, "")["officeDocument"]
    if not books:
        raise InputError("a zip archive but no xlsx workbook; save it as .xlsx or CSV")
    [book] = books.values()
    parts = _related(archive, book)
    listed = list(_elements(archive, [book], "sheet", "calcPr", "workbookPr"))
    reader = _Reader(
        strings=list(map(_string, _elements(archive, parts["sharedStrings"].values(), "si"))),
        styles=_styles(archive, parts["styles"].values()),
        is_uncalculated=any(e.get("fullCalcOnLoad") in _TRUE for e in listed),
    )
    sheets, limit = [], CellLimit()
    dates_from_1904 = any(e.get("date1904") in _TRUE for e in listed)
    for element in listed:
        ids = (value for key, value in element.items() if key.endswith("}id"))
        if part := parts["worksheet"].get(next(ids, "")):  # and not a chart
            is_visible = element.get("state", "visible") == "visible"
            sheets.append(Sheet(element.attrib["name"], is_visible, limit, dates_from_1904))
            reader.fill(sheets[-1], _elements(archive, [part], "row", "mergeCell", "cols"))
    return sheets


@attrs.define
class _Reader:
    """Fills sheets, using the strings and styles that they share."""

    strings: list[tuple[str, bool]]
    styles: dict[str, Style]
    is_uncalculated: bool
    """A program that cannot calculate sets this flag, and stores 0 or nothing as each result."""
    arrays: list[tuple[Merge, Formula]] = attrs.field(factory=list)

    def fill(self, sheet: Sheet, found: Iterable[Element]) -> None:
        number, hidden = 0, list[range]()
        for element in found:
            if element.tag.endswith("row"):
                number = int(float(element.get("r", number + 1)))
                self._row(sheet, number, element)
                if element.get("hidden") in _TRUE or element.get("ht") == "0":
                    sheet.hidden_rows.add(number)
            elif element.tag.endswith("cols"):
                runs = (run.attrib for run in element if run.get("hidden") in _TRUE)
                hidden += (range(int(run["min"]) - 1, int(run["max"])) for run in runs)
            else:
                sheet.merges.append(_area(element.attrib["ref"]))
        while self.arrays:
            sheet.put_uncalculated_array(*self.arrays.pop())
        width = max(map(len, sheet.rows.values()), default=0)
        for columns in (range(run.start, min(run.stop, width)) for run in hidden):
            sheet.limit.take(len(columns))
            sheet.hidden_columns.update(columns)

    def _row(self, sheet: Sheet, number: int, row: Element) -> None:
        namespace, column = row.tag.removesuffix("row"), -1
        value_tag, formula_tag = namespace + "v", namespace + "f"
        for cell in row:
            place, previous = cell.get("r"), column
            column = _column(place.rstrip(_DIGITS)) if place else column + 1
            if column <= previous:
                raise ValueError(f"the cell {place} is out of order")
            if not len(cell):  # it has only a style
                continue
            kind, text = cell.get("t", "n"), cell.findtext(value_tag)
            value: Value | None = None
            if (formula := cell.find(formula_tag)) is not None:
                value = self._unknown_result(formula, kind, text)
            if value is None and text and kind != "s":
                value = parse_number(text) if kind == "n" else _other_value(kind, text)
            elif value is None:
                string = cell.find(namespace + "is")
                value, is_partly_struck = self.strings[int(text)] if text else _string(string)
                if is_partly_struck:
                    sheet.partly_struck_out.add((number, column))
            sheet.put(number, column, value, self.styles.get(cell.get("s", "0"), _PLAIN))

    def _unknown_result(self, element: Element, kind: str, text: str | None) -> Formula | None:
        """The formula, if the cell does not hold its result."""
        formula = Formula("=" + (element.text or ""))
        is_missing = text is None or (not text and kind != "str")
        if element.get("t") in ("array", "dataTable") and (is_missing or self.is_uncalculated):
            self.arrays.append((_area(element.attrib["ref"]), formula))
        return formula if is_missing or (self.is_uncalculated and text in ("0", "")) else None


def _other_value(kind: str, text: str) -> Value:
    if kind == "d":
        return date_text(text)
    return text in _TRUE if kind == "b" else _unescaped(text)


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


def _string(string: Element | None) -> tuple[str, bool]:
    """A string without its pronunciation guide, and whether any run of it is struck out."""
    if string is None:
        return "", False
    namespace = string.tag[:-2]  # of <si> or <is>
    if len(string) == 1 and (whole := string.findtext(namespace + "t")) is not None:
        return _unescaped(whole), False
    runs = [string, *string.findall(namespace + "r")]
    text = "".join(run.findtext(namespace + "t", "") for run in runs)
    return _unescaped(text), _has_strike(string)


def _has_strike(element: Element) -> bool:
    return any(e.get("val", "1") in _TRUE for e in element.iterfind(".//{*}strike"))


def _styles(archive: Archive, parts: Iterable[str]) -> dict[str, Style]:
    """The cell styles, by their number."""
    found = _elements(archive, parts, "numFmts", "fonts", "cellXfs")
    lists = defaultdict(list, {e.tag.rpartition("}")[2]: list(e) for e in found})
    codes: dict[str | None, str] = dict.fromkeys(map(str, BUILT_IN_DATES), "d")
    codes.update((e.get("numFmtId"), e.get("formatCode", "")) for e in lists["numFmts"])
    struck = {str(at) for at, font in enumerate(lists["fonts"]) if _has_strike(font)}
    return {
        str(at): Style(codes.get(xf.get("numFmtId"), ""), xf.get("fontId") in struck)
        for at, xf in enumerate(lists["cellXfs"])
    }


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
    return text


def _area(reference: str) -> Merge:
    first, _, last = reference.partition(":")
    return Merge(*_address(first), *_address(last or first))


def _address(place: str) -> tuple[int, int]:
    letters = place.rstrip(_DIGITS)
    return int(place[len(letters) :]), _column(letters)


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is called {letters}")
    return sum(26**at * (ord(c) - 64) for at, c in enumerate(letters.upper()[::-1])) - 1
