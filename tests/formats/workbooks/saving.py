"""One description of a sheet, and a writer of it for each workbook format."""

import io
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


def _ods_format(name, text="", factor=1, maps=""):
    number = f'<number:number number:display-factor="{factor}"/><number:text>{text}</number:text>'
    return f'<number:number-style style:name="{name}">{number}{maps}</number:number-style>'


def _ods_map(condition, name):
    return (
        f'<style:map style:condition="value(){escape(condition)}" style:apply-style-name="{name}"/>'
    )


# Each format as Excel spells it, and as ODF does.
FORMATS = {
    "General": "",
    '#,##0" Mbps"': _ods_format("NAME", " Mbps"),
    "0\\G": _ods_format("NAME", "G"),
    '0.0,"G"': _ods_format("NAME", "G", 1000),
    '#,##0.0,," Gbps"': _ods_format("NAME", " Gbps", 10**6),
    "0.0,": _ods_format("NAME", factor=1000),
    '0.0,"k"': _ods_format("NAME", "k", 1000),
    '0" km"': _ods_format("NAME", " km"),
    '[>=1000]0.0,"G";0"M"': _ods_format("NAMEa", "G", 1000)
    + _ods_format("NAME", "M", maps=_ods_map(">=1000", "NAMEa")),
}


class Cell(NamedTuple):
    value: object
    format: str = "General"
    struck_out: bool = False


class Sheet(NamedTuple):
    """Rows and columns count from 0. A merge is (top, left, bottom, right)."""

    rows: list
    merges: tuple = ()
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()

    def cells(self):
        for number, row in enumerate(self.rows):
            for column, cell in enumerate(row):
                yield number, column, cell if isinstance(cell, Cell) else Cell(cell)


def as_xlsx(sheet):
    book = xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True})
    out = book.add_worksheet("Plan")
    for merge in sheet.merges:
        out.merge_range(*merge, None)
    for row, column, cell in sheet.cells():
        style = book.add_format({"num_format": cell.format, "font_strikeout": cell.struck_out})
        out.write(row, column, cell.value, style)
    for row in sheet.hidden_rows:
        out.set_row(row, options={"hidden": True})
    for column in sheet.hidden_columns:
        out.set_column(column, column, options={"hidden": True})
    book.close()
    return data.getvalue()


def as_xls(sheet):
    book = xlwt.Workbook(style_compression=2)
    out = book.add_sheet("Plan", cell_overwrite_ok=True)
    for top, left, bottom, right in sheet.merges:
        out.merged_ranges.append((top, bottom, left, right))
    for row, column, cell in sheet.cells():
        style = xlwt.easyxf(f"font: struck_out {cell.struck_out}", cell.format)
        out.write(row, column, cell.value, style)
    for row in sheet.hidden_rows:
        out.row(row).hidden = True
    for column in sheet.hidden_columns:
        out.col(column).hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_ods(sheet):
    strike = '<style:text-properties style:text-line-through-style="solid"/>'
    styles = "".join(
        xml.replace("NAME", f"N{at}")
        + f'<style:style style:name="{at}False" style:family="table-cell"'
        f' style:data-style-name="N{at}"/><style:style style:name="{at}True"'
        f' style:family="table-cell" style:parent-style-name="{at}False">{strike}</style:style>'
        for at, xml in enumerate(FORMATS.values())
    )
    rows = [""] * len(sheet.rows)
    for row, column, cell in sheet.cells():
        name, more = "table-cell", ""
        for top, left, bottom, right in sheet.merges:
            if (row, column) == (top, left):
                more = f' table:number-rows-spanned="{bottom - top + 1}"'
                more += f' table:number-columns-spanned="{right - left + 1}"'
            elif top <= row <= bottom and left <= column <= right:
                name = "covered-table-cell"
        if isinstance(cell.value, bool):
            more += f' office:value-type="boolean" office:boolean-value="{str(cell.value).lower()}"'
        elif isinstance(cell.value, int | float):
            more += f' office:value-type="float" office:value="{cell.value!r}"'
        text = f"<text:p>{escape(cell.value)}</text:p>" if isinstance(cell.value, str) else ""
        style = f"{list(FORMATS).index(cell.format)}{cell.struck_out}"
        rows[row] += f'<table:{name} table:style-name="{style}"{more}>{text}</table:{name}>'

    def line(name, is_hidden, content=""):
        visibility = "collapse" if is_hidden else "visible"
        return f'<table:{name} table:visibility="{visibility}">{content}</table:{name}>'

    width = max(map(len, sheet.rows))
    table = [line("table-column", at in sheet.hidden_columns) for at in range(width)]
    table += [line("table-row", at in sheet.hidden_rows, row) for at, row in enumerate(rows)]
    return ods_of("".join(table), styles)


def ods_of(table, styles="", **other_parts):
    names = {name: name for name in ("office", "table", "text", "style")}
    names |= {"number": "datastyle", "draw": "drawing"}
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{prefix}="{urn}:{name}:1.0"' for prefix, name in names.items())
    body = f'<office:spreadsheet><table:table table:name="Plan">{table}</table:table>'
    parts = {
        "styles.xml": f"<office:document-styles {spaces}><office:styles>{styles}</office:styles>"
        "</office:document-styles>",
        "content.xml": f"<office:document-content {spaces}><office:body>{body}"
        "</office:spreadsheet></office:body></office:document-content>",
    }
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in (parts | other_parts).items():
            archive.writestr(name, content)
    return data.getvalue()


WRITERS = [as_xlsx, as_xls, as_ods]
