"""Excel 97 to 2003 workbooks, as [MS-XLS] specifies them."""

import io
import re
from typing import Any

from mcrpc_ref.formats.tables.table import Formula, Merge
from mcrpc_ref.formats.workbooks.archive import HAS_PASSWORD
from mcrpc_ref.formats.workbooks.number_format import BUILT_IN_DATES
from mcrpc_ref.formats.workbooks.sheet import CellLimit, Sheet, Style
from mcrpc_ref.support.errors import InputError

_RECALC_ID = re.compile(rb"\xc1\x01\x08\0\xc1\x01\0\0(?!\0{4})")
"""The record that names the program which last calculated the formulas."""


def read_xls(data: bytes) -> list[Sheet]:
    """The worksheets."""
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(HAS_PASSWORD)
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("the file is a Word document; put its table in a workbook or CSV")
    options: dict[str, Any] = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    try:
        book: Any = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    except xlrd.biffh.XLRDError as error:
        raise InputError(HAS_PASSWORD) if "encrypted" in str(error) else error from None
    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    codes = {key: found.format_str or "" for key, found in book.format_map.items()}
    codes |= {key: "d" for key in BUILT_IN_DATES if not codes.get(key)}
    styles = [Style(codes.get(xf.format_key, ""), xf.font_index in struck) for xf in book.xf_list]
    # A program that cannot calculate stores empty text as the result of every formula.
    empty_text = "" if _RECALC_ID.search(data) else Formula("=")
    sheets, limit, visits = [], CellLimit(), CellLimit()
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, source.visibility == 0, limit, bool(book.datemode))
        visits.take(source.nrows + sum(map(source.row_len, range(source.nrows))))
        for at in range(source.nrows):
            for column, cell in enumerate(source.row(at)):
                value = cell.value
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code.get(value, "#VALUE!")
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    value = bool(value)
                elif cell.ctype == xlrd.XL_CELL_TEXT:
                    value = value or empty_text
                sheet.put(at + 1, column, value, styles[cell.xf_index])
        for top, below, left, beyond in source.merged_cells:
            sheet.merges.append(Merge(top + 1, left, below, beyond - 1))
        sheet.hidden_rows = {at + 1 for at, row in source.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {at for at, column in source.colinfo_map.items() if column.hidden}
        for (at, column), runs in source.rich_text_runlist_map.items():
            if any(font in struck for _, font in runs) or (at + 1, column) in sheet.struck_out:
                sheet.partly_struck_out.add((at + 1, column))
        sheets.append(sheet)
        book.unload_sheet(index)
    return sheets
