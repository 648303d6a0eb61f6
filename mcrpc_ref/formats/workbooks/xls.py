"""Excel 97 to 2003 workbooks."""

import io

from mcrpc_ref.formats.tables.table import DATE, Formula, Merge, stored
from mcrpc_ref.formats.workbooks.sheet import Room, Sheet
from mcrpc_ref.support.errors import InputError


def read_xls(data: bytes) -> list[Sheet]:
    """The worksheets."""
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password; save a copy without one")
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("the file is a Word document; put its table in a workbook or CSV")
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,  # for the merged cells
        on_demand=True,
        ragged_rows=True,
    )
    sheets, room, visited = [], Room(), Room()
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, source.visibility == 0, room)
        visited.take(source.nrows + sum(map(source.row_len, range(source.nrows))))
        for at in range(source.nrows):
            cells = zip(source.row_types(at), source.row_values(at), strict=True)
            for column, (kind, value) in enumerate(cells):
                sheet.put(at + 1, column, _text(kind, value))
        for top, below, left, beyond in source.merged_cells:
            sheet.merges.append(Merge(top + 1, left, below, beyond - 1))
        sheets.append(sheet)
        book.unload_sheet(index)
    return sheets


def _text(kind: int, value: str | float) -> str:
    import xlrd

    if kind == xlrd.XL_CELL_NUMBER:
        return stored(float(value))
    if kind == xlrd.XL_CELL_DATE:
        return DATE.format(value)
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(int(value), "#VALUE!")
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    if kind == xlrd.XL_CELL_TEXT and value == "":
        return Formula("=")  # this is also how a program that cannot calculate stores one
    return str(value).strip()
