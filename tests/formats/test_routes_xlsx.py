import io
from fractions import Fraction

import openpyxl
import pytest

from mcrpc_ref import InputError
from mcrpc_ref.formats.routes.xlsx import xlsx_bytes
from mcrpc_ref.formats.workbooks import read_sheets


def first_row(data):
    return [
        (cell.value, cell.data_type) for cell in openpyxl.load_workbook(io.BytesIO(data)).active[1]
    ]


def test_text_stays_text():
    texts = ["=1+1", "#N/A", "007", "1/2", "TRUE", " Łódź\n東京 "]
    assert first_row(xlsx_bytes([texts], "Routes")) == [(text, "s") for text in texts]


def test_a_number_that_a_spreadsheet_would_change_is_text():
    data = xlsx_bytes([[3, Fraction(1, 10), None, Fraction(7, 3), 10**15 + 1, 10**400]], "Routes")
    numbers = [(3, "n"), (0.1, "n"), (None, "n")]
    assert first_row(data) == numbers + [(t, "s") for t in ("7/3", str(10**15 + 1), str(10**400))]


def test_characters_that_xml_cannot_hold_read_back():
    texts = ["a\0\x07\r\x1fb", "_x0041_", "_x0041\x07", "_x005F_x0041_", "\ud800\uffff", "<&>"]
    [sheet] = read_sheets(xlsx_bytes([texts], "Routes"))
    assert (sheet.title, sheet.rows[1]) == ("Routes", texts)


def test_text_that_is_too_long_for_a_cell_is_refused():
    assert first_row(xlsx_bytes([["x" * 32_767]], "Routes")) == [("x" * 32_767, "s")]
    with pytest.raises(InputError, match=r"row 2, column 1: .* 32767 characters"):
        xlsx_bytes([[], ["x" * 32_768]], "Routes")
