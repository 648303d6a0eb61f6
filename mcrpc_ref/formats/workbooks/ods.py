"""OpenDocument spreadsheets, as ODF 1.3 part 3 specifies them."""

from bisect import bisect_right
from operator import itemgetter

from mcrpc_ref.formats.tables.table import Formula, Merge
from mcrpc_ref.formats.units import split_unit
from mcrpc_ref.formats.workbooks.archive import Archive
from mcrpc_ref.formats.workbooks.ods_styles import Styles
from mcrpc_ref.formats.workbooks.sheet import CellLimit, Sheet, Value, date_text, parse_number
from mcrpc_ref.formats.xml_text import Parser

_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = ("table-cell", "covered-table-cell")
_WHITE_SPACE = {"p": "\n", "h": "\n", "line-break": "\n", "s": " ", "tab": "\t"}
_IN_CELL = {*_WHITE_SPACE, "span", "a", "date", "time", "sheet-name"}
"""The elements of a cell's own text. Any other element in a cell is a drawing or a comment."""
_ASIDES = ("shapes", "dde-links", "tracked-changes")
_Attributes = dict[str, str]


def read_ods(archive: Archive) -> list[Sheet]:
    """The sheets."""
    reader = _Reader()
    for name in filter(archive.names.get, ("styles.xml", "content.xml")):
        with archive.part(name) as chunks:
            reader.parser = Parser()
            reader.parser.run(chunks, reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    """Fills the sheets from XML elements. A run of equal rows or cells is written only once."""

    def __init__(self) -> None:
        self.parser, self.styles, self.limit = Parser(), Styles(), CellLimit()
        self.sheets: list[Sheet] = []
        self.columns: list[tuple[int, _Attributes]] = []  # each run of them, with its end
        self.row: _Attributes = {}
        self.cell: _Attributes | None = None
        self.number, self.column = 1, 0
        self.pieces: list[str] = []
        self.has_struck_span = False
        self.skipping = 0  # the depth inside an element that is not read

    def start(self, name: str, attributes: _Attributes) -> None:
        path = self.parser.path
        if "body" not in path:
            self.styles.start(name, attributes)
        elif self.skipping or name in _ASIDES or (self.cell is not None and name not in _IN_CELL):
            self.skipping += 1
        elif name in _CELLS:
            self.cell, self.pieces, self.has_struck_span = attributes, [], False
        elif name in _WHITE_SPACE:
            self.pieces.append(_WHITE_SPACE[name] * min(int(attributes.get(_TEXT + "c", 1)), 8))
        elif name == "span":
            style = self.styles.style("text", attributes.get(_TEXT + "style-name", ""))
            self.has_struck_span |= style.struck_out
        elif name == "table-row":
            self.row, self.column = attributes, 0
        elif name == "table-column":
            start = self.columns[-1][0] if self.columns else 0
            self.columns.append((start + _count(attributes, "number-columns-repeated"), attributes))
        elif name == "table":
            title, style_name = (attributes.get(_TABLE + key, "") for key in ("name", "style-name"))
            is_visible = self.styles.get("table", style_name, "display") != "false"
            self.sheets.append(Sheet(title, is_visible, self.limit))
            self.number, self.columns = 1, []

    def text(self, piece: str) -> None:
        parent = self.parser.path[-1]
        if self.cell is not None and not self.skipping and parent not in _CELLS:
            self.pieces.append(piece)
        elif parent in ("text", "currency-symbol"):
            self.styles.append("code", '"' + piece.replace('"', "") + '"')

    def end(self, name: str) -> None:
        if self.skipping:
            self.skipping -= 1
        elif name == "table-row":
            self.number += _count(self.row, "number-rows-repeated")
        elif name in _CELLS and (cell := self.cell) is not None:
            columns, shown = _count(cell, "number-columns-repeated"), "".join(self.pieces)
            if name == "table-cell" and (value := _value(cell, shown)) != "":
                bottom = self.number + _count(self.row, "number-rows-repeated") - 1
                area = self.number, self.column, bottom, self.column + columns - 1
                for number, column in CellLimit().places(*area):
                    self._put(number, column, cell, value, shown.strip())
            self.column, self.cell = self.column + columns, None

    def _put(self, number: int, column: int, cell: _Attributes, value: Value, shown: str) -> None:
        sheet, row, default = self.sheets[-1], self.row, _TABLE + "default-cell-style-name"
        at = bisect_right(self.columns, column, key=itemgetter(0))
        above = self.columns[at][1] if at < len(self.columns) else {}
        name = cell.get(_TABLE + "style-name") or row.get(default) or above.get(default, "")
        style = self.styles.style("table-cell", name)
        # A script may write no format, and give the unit only in the text that is shown.
        unit = not style.number_format and split_unit(shown)[1]
        if unit and shown.replace(",", "").startswith(str(value).removesuffix(".0")):
            style = style._replace(number_format=f'0"{unit}"')
        sheet.put(number, column, value, style)
        if self.has_struck_span:
            sheet.partly_struck_out.add((number, column))
        if row.get(_TABLE + "visibility", "visible") != "visible":
            sheet.hidden_rows.add(number)
        if above.get(_TABLE + "visibility", "visible") != "visible":
            sheet.hidden_columns.add(column)
        if isinstance(value, Formula):
            sheet.put_uncalculated_array(_area(number, column, cell, "number-matrix"), value)
        if (merge := _area(number, column, cell, "number"))[:2] != merge[2:]:
            sheet.merges.append(merge)


def _value(cell: _Attributes, shown: str) -> Value:
    kind = cell.get(_OFFICE + "value-type")
    if cell.get(_CALC + "value-type") == "error":
        return shown.strip() or "#VALUE!"
    truth = cell.get(_OFFICE + "boolean-value", shown.strip())
    if truth and (kind == "boolean" or (kind == "float" and truth in ("TRUE", "FALSE"))):
        return truth.lower() in ("true", "1")
    if _OFFICE + "value" in cell and kind in ("float", "percentage", "currency"):
        return parse_number(cell[_OFFICE + "value"])
    if _TABLE + "formula" in cell and not shown and kind != "string":
        return Formula("=" + cell[_TABLE + "formula"].partition("=")[2])
    if kind in ("date", "time"):
        return date_text(cell.get(_OFFICE + "date-value", shown.strip()))
    return cell.get(_OFFICE + "string-value") or shown.strip()


def _area(top: int, left: int, cell: _Attributes, prefix: str) -> Merge:
    high, wide = (_count(cell, f"{prefix}-{way}-spanned") for way in ("rows", "columns"))
    return Merge(top, left, top + high - 1, left + wide - 1)


def _count(attributes: _Attributes, name: str) -> int:
    return max(1, int(attributes.get(_TABLE + name, 1)))
