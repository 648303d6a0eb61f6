"""The two layouts with one demand per row: with a header, and without."""

from mcrpc_ref.formats.names import counts_up, whole
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.columns import NO_HEADER, Columns, DemandList, is_position
from mcrpc_ref.formats.tables.demand_list import read_list
from mcrpc_ref.formats.tables.header import find_header, role
from mcrpc_ref.formats.tables.margins import count_titles, leave_out
from mcrpc_ref.formats.tables.numbers import is_name, is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.table import TOP, Evidence, Matches, Reading, Row, Table, TableError
from mcrpc_ref.formats.tables.weight_columns import choose_weights

_USUAL = ("source", "target", "weight")


def headed_list(table: Table, options: Options) -> Matches:
    """A list whose headings are known, or are named by --columns."""
    named = {name.casefold() for name in options.columns.values() if not is_position(name)}
    counts = [len(named & {cell.casefold() for cell in row.cells}) for row in table.rows[:TOP]]
    at = counts.index(max(counts)) if any(counts) else find_header(table)
    if at is None and named:
        at = max(0, count_titles(table) - 1)  # so that the error can list its headings
    if at is None:
        return

    def read() -> Network:
        found = DemandList(table, table.rows[at], table.rows[at + 1 :], options)
        choose_weights(found, options)
        _refuse_demands_above(table, at, found.columns)
        leave_out(table, table.rows[:at], options)
        return read_list(found, options)

    yield Reading("list", Evidence.HEADINGS, read)


def _refuse_demands_above(table: Table, at: int, columns: Columns) -> None:
    """Refuse a header that sorting has moved in among the demands."""
    ends = {row.cell(column) for row in table.rows[at + 1 :][:1000] for column in columns[:2]}
    for row in table.rows[:at]:
        joins = all(row.cell(c) in ends - {""} or whole(row.cell(c)) for c in columns[:2])
        if joins and all(is_weight(row.cell(column)) for column in columns.weights):
            advice = f"move the header up, or give --skip {table.rows[at].number - 1}"
            raise TableError(table.place(row), f"this may be a demand above the header; {advice}")


def headless_list(table: Table, options: Options) -> Matches:
    """A list without a header: source, target and perhaps weight, or as --columns says."""
    titles = count_titles(table)
    titles += _counts_the_rest(table.rows[titles:]) and len(table.rows[-1].filled) > 2
    is_indexed = _has_default_labels(table.rows[titles:])
    above, body = table.rows[: titles + is_indexed], table.rows[titles + is_indexed :]
    used = sorted({at for row in body[:TOP] for at, cell in enumerate(row.cells) if cell})
    used = used[is_indexed:]
    first = [column for column in used if body[0].cell(column)]
    overflows = len(used) > 3 and len(body[0].cells) > used[3]
    if not options.columns and (len(first) not in (2, 3) or overflows):
        return
    taken = used if len(used) == 3 and len(body[0].cells) > used[2] else first

    def read() -> Network:
        found = DemandList(table, NO_HEADER, body, options)
        if not options.columns:
            _refuse_other_headings(table, above[-1:], body, first, options)
            found.chosen.update(zip(_USUAL, taken, strict=False))
            message = (
                f"there is no known header, so the columns are {', '.join(_USUAL[: len(taken)])};"
                f" if this row is not a demand, give --skip {body[0].number}"
            )
            options.assume("columns", table.place(body[0]), message, "--columns")
        leave_out(table, above, options)
        return read_list(found, options)

    is_usual = bool(options.columns) or _starts_like_a_list(body[:4], taken)
    yield Reading("list", Evidence.SHAPE if is_usual else Evidence.LITTLE, read)


def _starts_like_a_list(rows: list[Row], columns: list[int]) -> bool:
    """Whether the ends are names or whole numbers, and the rows unlike those of a matrix."""
    rows = [row for row in rows if not all(map(is_name, row.filled)) or len(row.filled) == 2]
    ends = [(row.cell(columns[0]), row.cell(columns[1])) for row in rows]
    if any(not is_name(end) and whole(end) is None and end != "NA" for p in ends for end in p):
        return False
    weights = [row.cell(column) for row in rows for column in columns[2:]]
    if not all(map(is_weight, weights)):
        return False
    diagonal = [row.cell(column) for row, column in zip(rows, columns, strict=False)]
    loops = any(whole(a) == whole(b) and is_number(a) for a, b in ends)
    return not loops or (len(rows) <= 3 and any(map(shows_traffic, diagonal)))


def _has_default_labels(rows: list[Row]) -> bool:
    """Whether pandas has numbered both the columns and the rows from 0."""
    is_header = rows[0].cells in (["", "0", "1"], ["", "0", "1", "2"]) and len(rows) > 1
    return is_header and all(row.cell(0) == str(at) for at, row in enumerate(rows[1:]))


def _counts_the_rest(rows: list[Row]) -> bool:
    """Whether the first row could be the number of nodes and the number of demands."""
    counts = [whole(cell) for cell in rows[0].filled]
    if len(counts) != 2 or not counts[0] or counts[1] != len(rows) - 1:
        return False
    ends = [whole(cell) for row in rows[1:] for cell in row.filled[:2]]
    return all(end is not None and end <= counts[0] for end in ends)


def _refuse_other_headings(
    table: Table, above: list[Row], body: list[Row], columns: list[int], options: Options
) -> None:
    """Refuse headings under which the columns may not be source, target and weight."""
    are_numbers = all(is_number(row.cell(column)) for row in body[:TOP] for column in columns)
    for row in [*above, body[0]]:
        if len(row.filled) != len(columns) or (table.delimiter == " " and len(columns) > 2):
            continue
        found = ["weight" if r in ("size", "quantity") else r for r in map(role, row.filled)]
        is_misplaced = any(r not in (None, usual) for r, usual in zip(found, _USUAL, strict=False))
        # Above nothing but numbers, any of the columns could be the weight.
        is_unknown = row in above and are_numbers and table.delimiter != " " and not options.format
        is_misplaced &= not any(map(is_number, row.filled))
        if is_misplaced or (is_unknown and not counts_up(row.filled)):
            cause = f"the headings {some(row.filled)} do not name both a source and a target"
            raise TableError(table.place(row), f"{cause}; give --columns SOURCE,TARGET,WEIGHT")
