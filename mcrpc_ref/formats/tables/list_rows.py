"""Separate the demands of a list from repeated headers, remarks and totals."""

import re

from mcrpc_ref.formats.limits import limit_demands
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.columns import Columns
from mcrpc_ref.formats.tables.list_totals import without_totals
from mcrpc_ref.formats.tables.margins import MOST_REMARKS, leave_out
from mcrpc_ref.formats.tables.numbers import is_number, is_weight
from mcrpc_ref.formats.tables.selection import selected
from mcrpc_ref.formats.tables.table import Formula, Row, Table, TableError, refuse_formula

_NOT_A_NODE = {"", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}


def demand_rows(
    table: Table, header: Row, body: list[Row], columns: Columns, options: Options
) -> list[Row]:
    """The rows of `body` that are demands and meet --where. Each has both ends."""
    if not body:
        return []
    model, (source, target) = header if header.cells else body[0], columns[:2]
    width, least = len(model.cells), max(source, target) + 1
    if table.delimiter == " ":
        least = max(least, width)

    def is_complete(row: Row) -> bool:
        return len(row.cells) >= least and bool(row.cells[source] and row.cells[target])

    rows = []
    for at, row in enumerate(body := _unmerged(table, body, columns)):
        if row.cells == header.cells:
            options.note(f"{table.place(row)}: left out the repeated header")
        elif len(row.cells) == width and is_complete(row):
            rows.append(row)
        elif columns.ring is not None and row.filled == [row.cell(columns.ring)]:
            continue
        elif _is_remark(table, body, at, columns):
            leave_out(table, [row], options)
        else:
            rows.append(row)
    rows = selected(table, header, rows, options)
    rows = without_totals(table, rows, is_complete, columns, options)
    limit_demands(len(rows))
    for row in rows:
        if len(row.cells) != width:
            _require_width(table, row, model)
        for name, column in (("source", source), ("target", target)):
            if (end := row.cell(column)) in _NOT_A_NODE or type(end) is Formula:
                refuse_formula(table.place(row, column), end)
                raise TableError(table.place(row), f"the {name} is {end or 'missing'}")
    return rows


def _require_width(table: Table, row: Row, model: Row) -> None:
    """Refuse extra filled cells, and missing cells in text that is separated by spaces."""
    count, width = len(row.cells), len(model.cells)
    if any(row.cells[width:]) or (table.delimiter == " " and count < width):
        cause = f"{count} cells, where {table.place(model)} has {width}"
        hint = "; quote a name or number that holds the delimiter" * (count > width)
        raise TableError(table.place(row), cause + hint)


def _unmerged(table: Table, body: list[Row], columns: Columns) -> list[Row]:
    """Copy a cell that is merged downwards into each of its rows. Refuse a merged weight."""
    if not (covered := table.covered(downwards=True)):
        return body
    rows = []
    for row in body:
        for column in (*columns.weights, columns.quantity):
            if column is not None and (row.number, column) in covered:
                cause = "the weight is missing, as the cell is merged with the one above"
                raise TableError(table.place(row, column), f"{cause}; unmerge them")
        cells = [cell or covered.get((row.number, at), "") for at, cell in enumerate(row.cells)]
        rows.append(Row(row.number, cells))
    return rows


def _is_remark(table: Table, body: list[Row], at: int, columns: Columns) -> bool:
    """Whether an incomplete row is a row of units under the header, or a sentence at the end."""
    row = body[at]
    if at == 0:
        return not any(row.cell(c) for c in columns[:2]) and not any(map(is_weight, row.filled))
    if len(body) - at > MOST_REMARKS:
        return False
    words = row.text.split()
    if table.delimiter == " ":
        return row.number > body[at - 1].number + 1 and not is_number(words[-1])
    if len(words) < 2 or any(len(later.filled) > 1 for later in body[at:]):
        return False
    ends = {other.cell(c) for other in body[:at] for c in columns[:2] if len(other.filled) > 1}
    # A demand that was typed into one cell starts with a node, and ends with its weight.
    text = row.filled[0]
    starts = {text[: gap.start()] for gap in re.finditer(r"[\s,;|]", text[:200])}
    return text not in ends and not (text[-1].isdigit() and starts & ends)
