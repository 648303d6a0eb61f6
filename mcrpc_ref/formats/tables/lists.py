"""The layouts with one row to a demand: under headings, and without any."""

from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.order import counts_up, whole
from mcrpc_ref.formats.tables.columns import (
    Columns,
    Headed,
    as_columns,
    given_columns,
    is_position,
    wanted_columns,
)
from mcrpc_ref.formats.tables.demand_list import read_list
from mcrpc_ref.formats.tables.grid import is_name
from mcrpc_ref.formats.tables.header import find_header, holds_units, role
from mcrpc_ref.formats.tables.margins import count_titles, leave_out, leave_out_comments
from mcrpc_ref.formats.tables.numbers import is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.reading import Evidence, Misfit, Reading
from mcrpc_ref.formats.tables.table import TOP, Row, Table
from mcrpc_ref.support.errors import InputError, quoted

_USUAL = ("source", "target", "weight")


def headed_list(table: Table, options: Options) -> Reading:
    """A list under headings that are known, or that --columns names."""
    wanted = wanted_columns(options.columns or ())
    at = _header(table, {name.casefold() for name in wanted.values() if not is_position(name)})
    if at is None:
        raise Misfit

    def read() -> Network:
        header, body = table.rows[at], table.rows[at + 1 :]
        if body and holds_units(body[0]):
            body = body[1:]
        leave_out_comments(table.comments, options)
        columns = Headed(table, header, body, given_columns(table, header, wanted)).columns(options)
        _refuse_demands_above(table, at, columns)
        leave_out(table, table.rows[:at], options)
        return read_list(table, header, body, columns, options)

    return Reading("list", Evidence.HEADINGS, read)


def _header(table: Table, headings: set[str]) -> int | None:
    """The first row with the most of these headings, or else the one with known headings."""
    counts = [len(headings & {c.casefold() for c in row.cells}) for row in table.rows[:TOP]]
    if any(counts):
        return counts.index(max(counts))
    if (at := find_header(table)) is None and headings:
        return max(0, count_titles(table) - 1)  # so that the refusal can list its headings
    return at


def _refuse_demands_above(table: Table, at: int, columns: Columns) -> None:
    """Refuse a header that sorting has moved in among the demands."""
    ends = {row.cell(column) for row in table.rows[at + 1 :][:1000] for column in columns[:2]}
    for row in table.rows[:at]:
        joins = all(row.cell(c) in ends - {""} or whole(row.cell(c)) for c in columns[:2])
        if joins and all(is_weight(row.cell(column)) for column in columns.weights):
            raise InputError(
                f"{table.place(row)}: this looks like a demand, but stands above the header; move"
                f" the header up, or give --skip {table.rows[at].number - 1} if it is none"
            )


def headless_list(table: Table, options: Options) -> Reading:
    """Two or three columns, taken as source, target and weight, or those that --columns numbers."""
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
        raise Misfit
    taken = used if len(used) == 3 and len(body[0].cells) > used[2] else first

    def read() -> Network:
        leave_out_comments(table.comments, options)
        if options.columns:
            columns = as_columns(given_columns(table, None, wanted_columns(options.columns)))
        else:
            _refuse_other_headings(table, [*above[-1:]], body, first, options)
            columns = Columns(*taken)
            meanings = ", ".join(_USUAL[: len(taken)])
            options.note(f"there is no known header, so the columns are taken to be {meanings}")
        leave_out(table, above, options)
        _warn_of_first_row(table, body, options)
        return read_list(table, None, body, columns, options)

    is_usual = bool(options.columns) or _starts_as_usual(body[:4], taken)
    return Reading("list", Evidence.SHAPE if is_usual else Evidence.LITTLE, read)


def _starts_as_usual(rows: list[Row], columns: list[int]) -> bool:
    """Whether the ends are names or whole numbers, and the rows unlike those of a matrix."""
    rows = [
        row for row in rows if not all(map(is_name, row.filled)) or len(row.filled) == 2
    ]  # no remark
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


def _warn_of_first_row(table: Table, body: list[Row], options: Options) -> None:
    first = body[0]
    if _counts_the_rest(body):
        other = "the number of nodes and of demands"
    elif len(body) > 1 and counts_up(first.filled):
        other = "headings that number the columns"
    elif len(body) > 2 and _stands_alone(first, body[1:]):
        other = "headings" if is_name(first.filled[-1]) else "a title"
    else:
        return
    options.note(
        f"{table.place(first)}: {quoted(' '.join(first.filled))} is read as a demand; if it is"
        f" {other}, give --skip {first.number}"
    )


def _stands_alone(first: Row, others: list[Row]) -> bool:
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
        meanings = [
            {"size": "weight", "quantity": "weight"}.get(r, r)
            for r in (role(c) or "" for c in row.filled)
        ]
        misplaced = any(m not in ("", usual) for m, usual in zip(meanings, _USUAL, strict=False))
        if misplaced and (table.delimiter != " " or len(row.filled) == 2):
            raise InputError(
                f"{table.place(row)}: the headings {some(row.filled)} do not name both a source"
                " and a target; add them, or give --columns SOURCE,TARGET,WEIGHT"
            )
    if above and len(above[0].filled) == len(columns) and options.format is None:
        numbered = all(is_number(row.cell(column)) for row in body[:TOP] for column in columns)
        if numbered and table.delimiter != " " and not counts_up(above[0].filled):
            raise InputError(  # any of the columns could be the weights
                f"{table.place(above[0])}: the headings {some(above[0].filled)} are not known;"
                " say what they are with --columns SOURCE,TARGET,WEIGHT"
            )
