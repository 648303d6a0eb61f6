"""Writing rows of text and exact numbers as an xlsx workbook."""

import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.support.errors import InputError

_MAX_CHARACTERS = 32_767
# What XML cannot hold is written as _x0007_, so text of that form needs its first _ escaped too.
_ESCAPED = re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def xlsx_bytes(rows: Iterable[Sequence[str | int | Fraction | None]], title: str) -> bytes:
    """A workbook of one sheet. Text never becomes a formula.

    A number is written as text if a spreadsheet's 15 digits would change it, as for 7/3.
    """
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = title, "A2"
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, int | Fraction):
                if -(10**15) < value < 10**15 and Fraction(f"{float(value):.15g}") == value:
                    sheet.cell(number, column, float(value))
                    continue
                value = spell(Fraction(value))
            text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", value or "")
            if len(text.encode("utf-16-le")) > 2 * _MAX_CHARACTERS:
                cause = f"a cell of a workbook holds at most {_MAX_CHARACTERS} characters"
                raise InputError(f"row {number}, column {column}: {cause}; write .csv instead")
            if text:
                sheet.cell(number, column, text).data_type = "s"
    book.save(data := io.BytesIO())
    return data.getvalue()
