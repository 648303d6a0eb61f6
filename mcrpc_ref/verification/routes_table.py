"""Makes the routes table of a verified answer, and reads it back before anyone else sees it.

The reading here is strict, and shares nothing with the code that words the cells.
"""

import csv
import io
from fractions import Fraction

from mcrpc_ref.formats.details import Details
from mcrpc_ref.formats.routes.writing import as_text, routes_rows
from mcrpc_ref.formats.tables.table import csv_text, unshield
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.verification.answer import VerifiedAnswer

SUFFIXES = (".csv", ".xlsx")


def routes_table(answer: VerifiedAnswer, details: Details, suffix: str) -> bytes:
    """The table as a workbook if `suffix` is `.xlsx`, and otherwise as CSV.

    If it differs from the answer, that is a bug and raises `RuntimeError`.
    """
    status = answer.change if answer.instance.has_kept_wavelengths else None
    assignment = answer.plan.assignment if answer.plan else None
    rows = routes_rows(answer.instance, answer.routing, assignment, details, status)
    if is_workbook := suffix.lower() == ".xlsx":
        from mcrpc_ref.formats.routes.xlsx import xlsx_bytes

        data = xlsx_bytes(rows, "Routes")
    else:
        data = csv_text(map(as_text, rows)).encode()
    try:
        _compare(_cells_of_xlsx(data) if is_workbook else _cells_of_csv(data), answer, details.grid)
    except (LookupError, ValueError, csv.Error) as error:
        raise RuntimeError(f"our routes table differs from the verified answer: {error}") from None
    return data


def _cells_of_csv(data: bytes) -> list[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(data)))
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def _cells_of_xlsx(data: bytes) -> list[list[str]]:
    import openpyxl
    from openpyxl.utils.escape import unescape

    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True).worksheets[0]

    def shown(value: object) -> str:
        return f"{value:.15g}" if isinstance(value, float) else unescape(str(value))

    return [["" if value is None else shown(value) for value in row] for row in sheet.values]


def _compare(cells: list[list[str]], answer: VerifiedAnswer, grid: Grid | None) -> None:
    header, *rows = cells
    for index, values in zip(range(len(answer.routing)), rows, strict=True):
        row = dict(zip(header, values, strict=True))
        for column, agrees in _agreement(row, answer, index, grid).items():
            if not agrees:
                raise ValueError(f"the {column} of demand {index + 1} is {row.get(column)!r}")


def _agreement(
    row: dict[str, str], answer: VerifiedAnswer, index: int, grid: Grid | None
) -> dict[str, bool]:
    """For each column, whether its cell says what the answer does."""
    demand, sign, ring = answer.instance.demands[index], answer.routing[index], answer.instance.ring
    is_clockwise = (sign == "+") == (demand.source < demand.target)
    second = (demand.source - 1 + (1 if is_clockwise else -1)) % ring.size + 1
    source, target, path = ring.node(demand.source), ring.node(demand.target), unshield(row["path"])
    return {
        "number": int(row["number"]) == index + 1,
        "id": unshield(row.get("id", "")) == (demand.id or ""),
        "source": unshield(row["source"]) == str(source),
        "target": unshield(row["target"]) == str(target),
        "weight": Fraction(row["weight"]) == demand.weight_on(sign),
        "direction": row["direction"] == sign,
        "way_round": row["way_round"] == ("clockwise" if is_clockwise else "anticlockwise"),
        "path": f"{path} > ".startswith(f"{source} > {ring.node(second)} > ")
        and path.endswith(f" > {target}"),
        "wavelengths": "wavelengths" not in row
        if answer.plan is None
        else _ranges(row["wavelengths"], grid) == answer.plan.assignment[index],
        "status": not answer.instance.has_kept_wavelengths or row["status"] == answer.change(index),
    }


def _ranges(cell: str, grid: Grid | None) -> Ranges:
    number = int if grid is None else grid.number
    items = (item.split(" to ") for item in cell.split(" and ") if cell)
    return tuple((number(ends[0]), number(ends[-1])) for ends in items)
