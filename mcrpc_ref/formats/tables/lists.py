"""The two layouts with one demand per row: with a header, and without."""

from mcrpc_ref.formats.names import counts_up, whole
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.columns import Columns, HeadedColumns, given_columns, is_position
from mcrpc_ref.formats.tables.demand_list import Header, read_list
from mcrpc_ref.formats.tables.grid import is_name
from mcrpc_ref.formats.tables.header import RING, find_header, role
from mcrpc_ref.formats.tables.margins import count_titles, gives_units, leave_out
from mcrpc_ref.formats.tables.numbers import NOTHING, is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.table import TOP, Evidence, Reading, Row, Table, TableError
from mcrpc_ref.formats.tables.weight_columns import choose_weights
from mcrpc_ref.support.errors import quoted

_USUAL = ("source", "target", "weight")


def headed_list(table: Table, options: Options) -> Reading:
    """A list whose headings are known, or are named by --columns."""
    named = {name.casefold() for name in options.columns.values() if not is_position(name)}
    if (at := _header_index(table, named)) is None:
        raise TableError

    def read() -> Network:
        header, body = table.rows[at], table.rows[at + 1 :]
        units = body.pop(0) if body and _is_units_row(header, body[0]) else None
        headed = HeadedColumns(table, header, body, options)
        choose_weights(headed, options)
        columns = Columns.of(headed.chosen)
        _refuse_demands_above(table, at, columns)
        leave_out(table, table.rows[:at], options)
        return read_list(
            table, Header(header, units, *_others(headed, options)), body, columns, options
        )

    return Reading("list", Evidence.HEADINGS, read)


def _header_index(table: Table, headings: set[str]) -> int | None:
    """The first row with the most of these headings, or else the one with known headings."""
    counts = [len(headings & {c.casefold() for c in row.cells}) for row in table.rows[:TOP]]
    if any(counts):
        return counts.index(max(counts))
    if (at := find_header(table)) is None and headings:
        return max(0, count_titles(table) - 1)  # so that the error can list its headings
    return at


def _is_units_row(header: Row, row: Row) -> bool:
    """Whether a row has no numbers and no ends, but gives a unit under some heading."""
    ends = {row.cell(at) for at, cell in enumerate(header.cells) if role(cell) in _USUAL[:2]}
    ends = ends or set(row.cells[:2])
    has_no_ends = len(ends) < 2 or all(end in NOTHING or end[0] in "([" for end in ends)
    pairs = zip(header.cells, row.cells, strict=False)
    return has_no_ends and gives_units(
        c for heading, c in pairs if c not in ends and heading != RING
    )


def _others(headed: HeadedColumns, options: Options) -> tuple[list[int], list[int]]:
    """The columns without a role, except an index, and those that --where does not use either."""
    header, chosen = headed.header, headed.chosen
    start = chosen["source"] or 0
    others = [at for at in headed.others() if header.cells[at] or (at > start and headed.cells(at))]
    selecting = {condition.column.casefold() for condition in options.where}
    unread = [
        at for at in others if selecting.isdisjoint((header.cells[at].casefold(), str(at + 1)))
    ]
    if not unread:
        return others, unread
    message = f"left out the column{'s' * (len(unread) > 1)} "
    message += some(header.cells[at] or at + 1 for at in unread)
    if chosen["pin"] is None and (ways := list(filter(headed.has_ways, unread))):
        message += f"; add pin={headed.name(ways[0])} to --columns if those routes are fixed"
    if chosen.get("quantity") is None and (counts := headed.headed("quantity")):
        message += f"; add quantity={headed.name(counts[0])} to --columns if it multiplies weights"
    if options.columns.keys() >= set(_USUAL[:2]):
        options.note(message)
    else:
        options.assume("column", "", message, "--columns")
    return others, unread


def _refuse_demands_above(table: Table, at: int, columns: Columns) -> None:
    """Refuse a header that sorting has moved in among the demands."""
    ends = {row.cell(column) for row in table.rows[at + 1 :][:1000] for column in columns[:2]}
    for row in table.rows[:at]:
        joins = all(row.cell(c) in ends - {""} or whole(row.cell(c)) for c in columns[:2])
        if joins and all(is_weight(row.cell(column)) for column in columns.weights):
            raise TableError(
                table.place(row),
                f"this looks like a demand, but is above the header; move"
                f" the header up, or give --skip {table.rows[at].number - 1} if it is none",
            )


def headless_list(table: Table, options: Options) -> Reading:
    """A list without a header: source, target and perhaps weight, or as --columns says."""
    titles = count_titles(table)
    if _counts_the_rest(table.rows[titles:]) and len(table.rows[-1].filled) > 2:
        titles += 1
    is_indexed = _has_default_labels(table.rows[titles:])
    above, body = table.rows[: titles + is_indexed], table.rows[titles + is_indexed :]
    used = sorted({at for row in body[:TOP] for at, cell in enumerate(row.cells) if cell})
    used = used[is_indexed:]
    first = [column for column in used if body[0].cell(column)]
    overflows = len(used) > 3 and len(body[0].cells) > used[3]
    if not options.columns and (len(first) not in (2, 3) or overflows):
        raise TableError
    taken = used if len(used) == 3 and len(body[0].cells) > used[2] else first

    def read() -> Network:
        if options.columns:
            columns = Columns.of(given_columns(table, None, options.columns))
        else:
            _refuse_other_headings(table, above[-1:], body, first, options)
            columns, meanings = Columns(*taken), ", ".join(_USUAL[: len(taken)])
            message = f"there is no known header, so the columns are taken to be {meanings}"
            options.assume("columns", table.place(body[0]), message, "--columns")
        leave_out(table, above, options)
        _question_first_row(table, body, options)
        return read_list(table, None, body, columns, options)

    is_usual = bool(options.columns) or _starts_like_a_list(body[:4], taken)
    return Reading("list", Evidence.SHAPE if is_usual else Evidence.LITTLE, read)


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


def _question_first_row(table: Table, body: list[Row], options: Options) -> None:
    first = body[0]
    if _counts_the_rest(body):
        other = "the number of nodes and of demands"
    elif len(body) > 1 and counts_up(first.filled):
        other = "headings that number the columns"
    elif len(body) > 2 and _has_unique_names(first, body[1:]):
        other = "headings" if is_name(first.filled[-1]) else "a title"
    else:
        return
    message = (
        f"{quoted(first.text)} is read as a demand; if it is {other}, give --skip {first.number}"
    )
    options.assume("row", table.place(first), message, "--skip")


def _has_unique_names(first: Row, others: list[Row]) -> bool:
    """Whether a row starts with two names that occur nowhere else, though others recur."""
    words = first.filled[:2]
    if not all(is_name(word) and not any(word in row.cells for row in others) for word in words):
        return False
    ends = [cell for row in others[:TOP] for cell in row.filled[:2]]
    return is_name(first.filled[-1]) or len(set(ends)) < len(ends)


def _refuse_other_headings(
    table: Table, above: list[Row], body: list[Row], columns: list[int], options: Options
) -> None:
    """Refuse headings under which the columns may not be source, target and weight."""
    for row in [*above, body[0]]:
        if len(row.filled) != len(columns) or any(map(is_number, row.filled)):
            continue
        found = ["weight" if r in ("size", "quantity") else r for r in map(role, row.filled)]
        misplaced = any(r not in (None, usual) for r, usual in zip(found, _USUAL, strict=False))
        if misplaced and (table.delimiter != " " or len(row.filled) == 2):
            raise TableError(
                table.place(row),
                f"the headings {some(row.filled)} do not name both a source"
                " and a target; add them, or give --columns SOURCE,TARGET,WEIGHT",
            )
    if above and len(above[0].filled) == len(columns) and options.format is None:
        numbered = all(is_number(row.cell(column)) for row in body[:TOP] for column in columns)
        if numbered and table.delimiter != " " and not counts_up(above[0].filled):
            raise TableError(
                table.place(above[0]),
                f"the headings {some(above[0].filled)} are not known;"
                " say what they are with --columns SOURCE,TARGET,WEIGHT",
            )
