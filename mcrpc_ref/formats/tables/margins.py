"""Recognise the rows around a table: titles above it, a row of units, and remarks below."""

from collections.abc import Iterable

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.header import WEIGHT_ROLES, role
from mcrpc_ref.formats.tables.numbers import NOTHING, is_name, is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.table import TOP, Row, Table
from mcrpc_ref.formats.tables.totals import must_be_total
from mcrpc_ref.formats.units import unit_named
from mcrpc_ref.support.errors import quoted

MOST_REMARKS = 5


def count_titles(table: Table) -> int:
    """How many rows at the top are unlike those below. The last of them may be a header."""
    rows = without_remarks(table)
    most = min(TOP, len(rows) - 1)
    return next((at for at in range(most) if _is_like(table, rows[at], rows[at + 1 :][:TOP])), most)


def _is_like(table: Table, row: Row, below: list[Row]) -> bool:
    filled = row.filled
    if len(filled) == 1:
        # A lone number is the tip of a triangle, unless it is a count above wider rows.
        is_count = bool(whole(row.cells[0])) and len(below[0].filled) > 2
        return not is_name(filled[0]) and not is_count
    if not any(map(is_name, filled[:2])):
        return True
    if any(cell in other.cells for cell in filled[:2] if not is_number(cell) for other in below):
        return True
    model = _typical(below)
    if len(filled) != len(model):
        return False
    if not any(map(is_weight, model)):
        return True
    if is_name(filled[-1]) or any(map(is_name, model)) or not is_name(filled[0]):
        return not is_name(filled[-1])
    # Above nothing but numbers, `Traffic in 2031` is a title, and `Hub,2,45` is not.
    return table.delimiter != " " and len(filled) > 2 and not is_name(filled[1])


def _typical(rows: list[Row]) -> list[str]:
    """The cells of the last row that is neither a total nor a remark."""
    filled = [cells for row in rows if len(cells := row.filled) > 1 and not must_be_total(cells[0])]
    weighed = [cells for cells in filled if not is_name(cells[-1])]
    return (weighed or filled or [rows[-1].filled])[-1]


def without_remarks(table: Table) -> list[Row]:
    """The rows without the sentences below the table."""
    rows = table.rows
    end = len(rows)
    while end > max(1, len(rows) - MOST_REMARKS) and _is_remark(table, end - 1):
        end -= 1
    return rows[:end]


def _is_remark(table: Table, at: int) -> bool:
    cells = table.rows[at].filled
    if table.delimiter == " ":
        return len(cells) > 2 and all(map(is_name, cells[1:3])) and "-" not in cells
    is_label = any(cells[0] in row.cells for row in table.rows[: min(at, TOP)])
    return len(cells) == 1 and " " in cells[0] and not is_weight(cells[0]) and not is_label


def gives_units(cells: Iterable[str]) -> bool:
    """Whether cells under headings hold units, and no numbers."""
    words = [cell.strip("()[]") for cell in cells if cell not in NOTHING]
    has_unit = any(unit_named(word) or role(word) in WEIGHT_ROLES or word == "km" for word in words)
    return has_unit and not any(map(is_weight, words))


def leave_out(table: Table, rows: Iterable[Row], options: Options) -> None:
    """Report that these rows are not read."""
    for row, top in zip(rows, table.rows, strict=False):
        option = "--skip" if row is top else None  # it helps only with the first rows
        options.assume("row", table.place(row), f"left out {quoted(row.text)}", option)


def leave_out_diagonal(cells: Iterable[str], options: Options) -> None:
    """Report any traffic among these cells, which go from a node to itself."""
    if traffic := list(filter(shows_traffic, cells)):
        options.assume("diagonal", "", f"left out the diagonal, which is not zero: {some(traffic)}")
