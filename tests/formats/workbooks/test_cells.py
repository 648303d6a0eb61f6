"""A sheet reads as it is shown, and alike in every workbook format."""

import datetime
import io
import random
from decimal import Decimal
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from openpyxl.worksheet.formula import ArrayFormula

from mcrpc_ref import InputError
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.workbook import read_workbook
from mcrpc_ref.formats.workbooks.number_format import section_for
from tests.formats.workbooks.saving import FORMATS, WRITERS, Cell, Sheet, as_ods, as_xls, ods_of

HEADER = ["From", "To", "Traffic"]
every_format = pytest.mark.parametrize("save_as", WRITERS)


def weights(instance):
    return [demand.weight for demand in instance.demands]


def cells_of(data):
    return [row.cells for row in read_workbook(data, Options()).rows]


def random_sheet(draw):
    def cell():
        numbers = [draw.randrange(5000), draw.randrange(10**6) / 100, draw.randrange(99) * 1.1]
        value = draw.choice([None, "Oslo", "a & b", True, *numbers])
        return Cell(value, draw.choice(list(FORMATS)), draw.random() < 0.1)

    merges = []
    for top in draw.sample(range(0, 6, 2), 2):
        left, (down, across) = draw.randrange(3), draw.choice([(1, 0), (0, 1), (1, 2)])
        merges.append((top, left, top + down, left + across))
    rows = [[cell() for _ in range(5)] for _ in range(6)]
    return Sheet(rows, merges, draw.sample(range(6), 2), draw.sample(range(5), draw.randrange(2)))


def expected_text(cell):
    if cell.value is None or isinstance(cell.value, str | bool):
        return str(cell.value or "")
    power, unit = {
        '#,##0" Mbps"': (0, " Mbps"),
        "0\\G": (0, " G"),
        '0.0,"G"': (3, " G"),
        '#,##0.0,," Gbps"': (6, " Gbps"),
        "0.0,": (3, ""),
        '[>=1000]0.0,"G";0"M"': (3, " G") if cell.value >= 1000 else (0, " M"),
    }.get(cell.format, (0, ""))
    return str(float(Decimal(f"{cell.value:.2f}") / 10**power)).removesuffix(".0") + unit * bool(
        cell.value
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_random_sheet_reads_alike_in_every_format(seed):
    sheet = random_sheet(random.Random(seed))
    expected = {(row + 1, column): expected_text(cell) for row, column, cell in sheet.cells()}
    for top, left, bottom, right in sheet.merges:
        area = [(r + 1, c) for r in range(top, bottom + 1) for c in range(left, right + 1)]
        expected |= dict.fromkeys(area[1:], "")
    others = []
    for save_as in WRITERS:
        table = read_workbook(save_as(sheet), options := Options())
        found = {(n, at): text for n, cells in table.rows for at, text in enumerate(cells) if text}
        assert found == {place: text for place, text in expected.items() if text}
        others.append((table.covered(), options.log.assumptions))
    assert others[0] == others[1] == others[2]


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [
        ("#,##0", 2500, "2500"),
        ("#,##0,", 2500, "2.5"),
        ('0,.0" Gbps"', 2500, "2.5 Gbps"),
        ('0,,,"G"', 25 * 10**8, "2.5 G"),
        ('0,,"M"', 25 * 10**5, "2.5 M"),
        ('0," thousand"', 2500, "2500"),
        ('[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', 25 * 10**5, "2500000"),
        ('[<1000]0" Mbps";[<1000000]0," Gbps";0,," Tbps"', 25 * 10**5, "2.5 Tbps"),
        ('[<1000]0" Mbps";[<1000000]0," Gbps";0,," Tbps"', 2500, "2.5 Gbps"),
        ('[>=1000]0,"G"', 900, "900"),
        ('[Red]0\\ \\G\\b\\p\\s;-0;"-";@', 3, "3 Gbps"),
        ('_-* #,##0" Gbps"_-;-* #,##0_-;_-* "-"_-;_-@_-', 3, "3 Gbps"),
        ('General" Mbit/s"', 3, "3 Mbit/s"),
        ("0 [$Gbps-409]", 3, "3 Gbps"),
        ('"Gbps "0', 3, "3 Gbit/s"),
        ('0" x 10G"', 3, "3 x 10G"),
        ('"T"0', 3, "3"),
        ('0"; days"', 3, "3"),
        ("0%", 0.5, "0.5"),
        ("0.00E+00", 2**53 - 1.0, "9007199254740991"),
        ("@", 0.1 + 0.2, "0.3"),
    ],
)
def test_number_formats(code, number, text):
    section = section_for(code, number)
    assert (section.text(number), section.is_date) == (text, False)


@every_format
@pytest.mark.parametrize("decimal", [None, "comma"])
def test_a_scaled_rate_has_a_decimal_point(read, save_as, decimal):
    rows = [[1, 2, Cell(1234, '0.0,"G"')], [2, 3, Cell(1200, '#,##0" Mbps"')], [1, 3, "7G"]]
    found = read(save_as(Sheet([HEADER, *rows])), decimal=decimal)
    assert weights(found) == [Fraction("1.234"), Fraction("1.2"), 7]


@every_format
def test_a_zero_with_a_unit_is_no_traffic(read, save_as):
    zero, some = (Cell(value, "0\\G") for value in (0, 5))
    sheet = Sheet([[None, "A", "B"], ["A", zero, some], ["B", zero, zero]])
    assert weights(read(save_as(sheet), pairs="each", strict=True)) == [5]


@every_format
def test_scaling_without_a_unit_is_an_assumption(read, notes, save_as):
    assert weights(read(save_as(Sheet([HEADER, [1, 2, Cell(3000, "0.0,")]])))) == [3]
    assert "row 2: the format divides by thousands" in notes[0]


@every_format
def test_a_calculated_number_buys_no_extra_channel(read, save_as):
    assert weights(read(save_as(Sheet([HEADER, [1, 2, 100 * 1.1]])), rate=10)) == [11]


@every_format
def test_a_covered_cell_shows_the_merged_value(read, save_as):
    sheet = Sheet([HEADER, [1, 2, 5], [4, 3, 6]], merges=[(1, 0, 2, 0)])
    assert [demand.source for demand in read(save_as(sheet)).demands] == [1, 1]


@every_format
def test_hidden_and_struck_out_cells(read, notes, save_as):
    struck = [Cell(value, struck_out=True) for value in (1, 3, 7)]
    data = save_as(Sheet([HEADER, [1, 2, 5], [2, 3, 6], struck], hidden_rows=[2]))
    assert weights(read(data)) == [5, 6, 7]
    assert ["row 3: hidden" in notes[0], "row 4: struck out" in notes[1]] == [True, True]
    with pytest.raises(InputError, match=r"row 4: struck out.*--strict"):
        read(data, hidden="keep", strict=True)
    assert weights(read(data, hidden="drop", struck_out="keep", strict=True)) == [5, 7]
    assert weights(read(data, hidden="keep", struck_out="drop", strict=True)) == [5, 6]


@every_format
def test_a_hidden_column_of_a_matrix(read, notes, save_as):
    rows = [[None, "A", "B", "C"], ["A", 0, 1, 2], ["B", 0, 0, 3], ["C", 0, 0, 0]]
    data = save_as(Sheet(rows, hidden_rows=[3], hidden_columns=[3]))
    assert weights(read(data)) == [1, 2, 3]
    assert "column 4: hidden" in notes[1]
    assert weights(read(data, hidden="drop")) == [1]


def test_a_struck_out_site_on_the_sheet_of_the_ring_order(read, notes):
    def fill(book, _):
        ring = book.add_worksheet("Ring")
        ring.write_column(0, 0, "ACB")
        ring.write(3, 0, "D", book.add_format({"font_strikeout": True}))

    data = with_xlsxwriter(fill, [HEADER, ["A", "B", 1], ["B", "C", 2]])
    assert read(data).ring.names == tuple("ACBD")
    assert any("sheet 'Ring', row 4: struck out" in note for note in notes)
    assert read(data, struck_out="drop").ring.names == tuple("ACB")


def with_xlsxwriter(fill, rows=(), **options):
    book = xlsxwriter.Workbook(data := io.BytesIO(), options)
    sheet = book.add_worksheet()
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)
    fill(book, sheet)
    book.close()
    return data.getvalue()


def ods_row(*cells):
    return f"<table:table-row>{''.join(cells)}</table:table-row>"


def ods_cell(content="", attributes=""):
    return f"<table:table-cell {attributes}>{content}</table:table-cell>"


def partly_struck_xlsx():
    return with_xlsxwriter(
        lambda b, s: s.write_rich_string("A1", b.add_format({"font_strikeout": 1}), "1", "2")
    )


def partly_struck_xls():
    book = xlwt.Workbook()
    book.add_sheet("Plan").write_rich_text(0, 0, [("1", xlwt.easyfont("struck_out on")), "2"])
    book.save(data := io.BytesIO())
    return data.getvalue()


def partly_struck_ods():
    style = '<style:style style:name="T" style:family="text"><style:text-properties'
    style += ' style:text-line-through-type="single"/></style:style>'
    text = '<text:p><text:span text:style-name="T">1</text:span>2</text:p>'
    return ods_of(ods_row(ods_cell(text)), style)


@pytest.mark.parametrize("build", [partly_struck_xlsx, partly_struck_xls, partly_struck_ods])
def test_partly_struck_out_text_is_never_dropped(build):
    options = Options(struck_out="drop")
    assert read_workbook(build(), options).rows[0].cells == ["12"]
    assert [assumption.kind for assumption in options.log.assumptions] == ["struck-out"]


@pytest.mark.parametrize("shape", ["rect", "ellipse", "g", "custom-shape", "line", "caption"])
def test_the_text_of_a_drawing_is_not_in_its_cell(shape):
    drawing = f"<draw:{shape}><text:p>40</text:p></draw:{shape}>"
    cells = [drawing, f"{drawing}<text:p>A</text:p>", f"<text:p>B{drawing}</text:p>"]
    assert cells_of(ods_of(ods_row(*map(ods_cell, cells)))) == [["", "A", "B"]]


def test_an_ods_cell_takes_the_style_of_its_column():
    style = '<number:number-style style:name="N"><number:number/><number:text>G</number:text>'
    style += '</number:number-style><style:style style:name="S" style:family="table-cell"'
    style += ' style:data-style-name="N"/>'
    columns = '<table:table-column table:number-columns-repeated="2"/>'
    columns += '<table:table-column table:default-cell-style-name="S"/>'
    number = 'office:value-type="float" office:value="3" table:number-columns-repeated="4"'
    assert cells_of(ods_of(columns + ods_row(ods_cell("", number)), style)) == [
        ["3", "3", "3 G", "3"]
    ]


def test_dates_read_alike():
    day = datetime.date(2031, 3, 7)
    files = [
        with_xlsxwriter(lambda *_: None, [[day]], default_date_format="d-mmm", date_1904=system)
        for system in (False, True)
    ]
    files.append(as_xls(Sheet([[Cell(day, "D-MMM")]])))
    pd.DataFrame([[day]]).to_excel(ods := io.BytesIO(), engine="odf", header=False, index=False)
    for data in [*files, ods.getvalue()]:
        assert cells_of(data) == [["a date (2031-03-07)"]]


LABELS = [[None, "A", "B"], ["A"], ["B"]]


def array_from_openpyxl():
    book = openpyxl.Workbook()
    for row in LABELS:
        book.active.append(row)
    book.active["B2"] = ArrayFormula("B2:C3", "={0,1;2,0}")
    book.save(data := io.BytesIO())
    return data.getvalue()


def array_in_ods():
    a, b = (ods_cell(f"<text:p>{name}</text:p>") for name in "AB")
    array = 'table:formula="of:={0;1|2;0}" table:number-matrix-rows-spanned="2"'
    array += ' table:number-matrix-columns-spanned="2"'
    return ods_of(ods_row(ods_cell(), a, b) + ods_row(a, ods_cell("", array)) + ods_row(b))


@pytest.mark.parametrize(
    "build",
    [
        lambda: with_xlsxwriter(lambda _, s: s.write_array_formula("B2:C3", "{=E1:F2}"), LABELS),
        lambda: with_xlsxwriter(
            lambda _, s: s.write_dynamic_array_formula("B2:C3", "=E1:F2", None, 4), LABELS
        ),
        array_from_openpyxl,
        array_in_ods,
    ],
)
def test_an_uncalculated_array_formula_is_refused(read, build):
    with pytest.raises(InputError, match="never calculated"):
        read(build())


def test_an_xls_formula_whose_result_is_empty_text(read):
    rows = [[None, "A", "B"], ["A", 0, 5], ["B", xlwt.Formula('IF(1;"";2)'), 0]]
    data = as_xls(Sheet(rows))
    with pytest.raises(InputError, match="empty text, or was never calculated"):
        read(data)
    # Excel and LibreOffice write a RecalcId record. Here it takes the place of two unread ones.
    unread = bytes.fromhex("40000200 0000 8d000200 0000")
    assert unread in data
    recalculated = data.replace(unread, bytes.fromhex("c1010800 c1010000 548d0100"))
    assert weights(read(recalculated)) == [5]


def test_a_password_is_named_as_the_cause(read):
    manifest = "<manifest:manifest><manifest:encryption-data/></manifest:manifest>"
    ods = ods_of("", **{"META-INF/manifest.xml": manifest, "content.xml": b"\x93\x07"})
    # A FilePass record, in the place of InterfaceHdr.
    xls = as_xls(Sheet([HEADER])).replace(bytes.fromhex("e1000200b004"), b"\x2f\0\2\0\0\0")
    for data in (ods, xls):
        with pytest.raises(InputError, match="has a password"):
            read(data)


def test_a_huge_merge_or_array_costs_no_time(read):
    data = as_ods(Sheet([HEADER, [1, 2, 3]], merges=[(1, 2, 10**9, 10**9)]))
    assert weights(read(data)) == [3]
    array = 'table:formula="of:=1" table:number-matrix-rows-spanned="999999999"'
    with pytest.raises(InputError, match="2000000 cells"):
        read(ods_of(ods_row(ods_cell("", array))))
