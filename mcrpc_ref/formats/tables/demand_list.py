"""Read the cells of a demand list, once its columns are known."""

import re
from fractions import Fraction

from mcrpc_ref.formats.foreign import refuse_links
from mcrpc_ref.formats.json_instance import ring_of
from mcrpc_ref.formats.json_text import parse_json
from mcrpc_ref.formats.network import Entry, Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.columns import Columns, DemandList, find_column
from mcrpc_ref.formats.tables.directions import FREE, way_round
from mcrpc_ref.formats.tables.header import RING, role
from mcrpc_ref.formats.tables.list_rows import demand_rows
from mcrpc_ref.formats.tables.margins import leave_out_diagonal
from mcrpc_ref.formats.tables.numbers import NOTHING, holds_traffic, is_missing, is_weight
from mcrpc_ref.formats.tables.rates import Rates
from mcrpc_ref.formats.tables.selection import check_repeats
from mcrpc_ref.formats.tables.table import TOP, Row, Table, TableError, refuse_formula, unshield
from mcrpc_ref.formats.tables.weight_columns import CIRCUIT_RATES
from mcrpc_ref.formats.units import unit_among
from mcrpc_ref.model import Ring
from mcrpc_ref.support.errors import InputError, quoted

_ONE = Fraction(1)
_OWN_UNIT = re.compile(r"(?i)wave|lambda|channel|slot|erlang|circuit|q\w*ty|[(\[]")


def read_list(found: DemandList, options: Options) -> Network:
    """The network in the rows of a list. Demands stay in their order."""
    table, header, columns = found.table, found.header, found.columns
    others, unread = _other_columns(found, options)
    every = demand_rows(table, header, found.body, columns, options)
    rows = _without_empty_cells(table, every, columns, options)
    for column in unread if options.pairs is None else ():
        check_repeats(table, header, rows, columns, column, options)
    if not columns.weights and columns.quantity is None and rows:
        options.note("there is no column of weights, so every demand weighs 1")
    top = (header if header.cells else found.body[0]).number
    titles = [row.text for row in (*table.comments, *table.rows[:TOP]) if row.number < top]
    reader = _RowReader(found, titles, rows, options)
    entries = [reader.entry(row, others) for row in rows]
    headings = tuple(header.cells[at] or f"column {at + 1}" for at in others)
    captions = list(filter(None, map(found.caption, columns.weights)))
    if options.format is None and not options.columns:
        refuse_links(titles, captions, headings, entries)
    if "weight" not in options.columns:
        units = [] if columns.unit is None else found.cells(columns.unit)[:1]
        reader.rates.refuse_channels(units + (captions or titles), "--columns SOURCE,TARGET,WEIGHT")
        if options.has_rate and not reader.rates.unit and "quantity" in map(role, captions):
            options.assume("rate", "", "--rate is taken as circuits per channel", "--columns")
    _remark_on(entries, options)
    ends = None
    if len(rows) < len(every):
        ends = [unshield(row.cells[column]) for row in every for column in columns[:2]]
    ring = None if columns.ring is None else _ring(table, found.body, columns.ring)
    return Network(entries, ring, unit=reader.rates.unit, ends=ends, headings=headings)


def _other_columns(found: DemandList, options: Options) -> tuple[list[int], list[int]]:
    """The columns without a role, except an index; and those that --where does not use either."""
    cells, start = found.header.cells, found.columns.source
    others = [at for at in found.others() if cells[at] or (at > start and found.cells(at))]
    used = {find_column(found.table, found.header, c.column, "--where") for c in options.where}
    if unread := [at for at in others if at not in used]:
        message = f"left out the column{'s' * (len(unread) > 1)} "
        message += (
            some(cells[at] or at + 1 for at in unread) + ", which only the routes table copies"
        )
        if found.columns.pin is None and (ways := list(filter(found.has_ways, unread))):
            message += f"; add pin={found.name(ways[0])} to --columns if those routes are fixed"
        is_stated = options.columns.keys() >= {"source", "target"}
        options.assume("column", "", message, "--columns", is_settled=is_stated)
    return others, unread


class _RowReader:
    """Turns each row into an `Entry`."""

    def __init__(self, found: DemandList, titles: list[str], rows: list[Row], options: Options):
        self.table, self.columns = found.table, found.columns
        weights = self.columns.weights
        units = {at: unit_among([found.caption(at)]) for at in weights}
        stated = next(filter(None, units.values()), None)
        # A title's unit does not apply to a column whose heading says what it counts.
        if weights and not stated and not any(_OWN_UNIT.search(found.caption(w)) for w in weights):
            stated = unit_among(titles)
        self.units = {at: unit or stated for at, unit in units.items()}
        self.rates = Rates(
            self.table, [r.cell(at) for at in weights for r in rows], stated, options
        )
        self.sides, self.other_way = _sides(self.columns)
        are_rates = any(found.word(at) in CIRCUIT_RATES for at in weights)
        self.are_circuits = are_rates or self.columns.quantity is not None

    def entry(self, row: Row, others: list[int]) -> Entry:
        columns, place = self.columns, self.table.place(row)
        weight, circuits = self._weight(place, row, self.sides[0])
        other, other_circuits = None, 0
        if self.sides != (None, None):
            other, other_circuits = self._weight(place, row, self.sides[1])
        id = "" if columns.id is None else row.cell(columns.id)
        refuse_formula(place, id)
        return Entry(
            place,
            unshield(row.cells[columns.source]),
            unshield(row.cells[columns.target]),
            weight,
            unshield(id) if id else None,
            None if columns.pin is None else _pin(place, row.cell(columns.pin)),
            other,
            self.other_way,
            (circuits, other_circuits),
            tuple(unshield(str(row.cell(at))) for at in others) if others else (),
        )

    def _weight(self, place: str, row: Row, column: int | None) -> tuple[Fraction, int]:
        """One route's weight, and how many circuits make it up. `column` is that route's own."""
        columns = self.columns
        if column is None or (not row.cell(column) and columns.weight is not None):
            column = columns.weight
        weight, times = _ONE, 0
        if column is not None:
            unit = "" if columns.unit is None else row.cell(columns.unit)
            weight, times = self.rates.read(place, row.cell(column), unit, self.units[column])
            times = times or int(self.are_circuits)
        if columns.quantity is None:
            return weight, times
        if not (cell := row.cell(columns.quantity)):
            raise TableError(place, "the quantity is missing")
        quantity = self.rates.numbers.read(place, cell)
        return weight * quantity, times * quantity.numerator * (quantity.denominator == 1)


def _sides(columns: Columns) -> tuple[tuple[int | None, int | None], str]:
    """The columns that hold the weights of the two routes, and the name of the second route."""
    by_word, by_sign = (columns.clockwise, columns.anticlockwise), (columns.plus, columns.minus)
    if by_word != (None, None) and by_sign != (None, None):
        raise TableError("there are weights both by clockwise and by sign; choose with --columns")
    sides, other = (by_sign, "-") if by_word == (None, None) else (by_word, "anticlockwise")
    if sides.count(None) == 1 and columns.weight is None:
        raise TableError("only one way round has a column of weights; add one for the other way")
    return sides, other


def _pin(place: str, cell: str) -> str | None:
    if cell.casefold() in FREE or is_missing(cell):
        return None
    if cell.casefold() in ("both", "1+1"):
        return "both"
    refuse_formula(place, cell)
    if (way := way_round(cell)) is None:
        cause = f"the pin is {quoted(cell)}, not clockwise, anticlockwise, +, -, both or blank"
        raise TableError(place, f"{cause}; if the column holds no pins, give --columns pin=")
    return way


def _without_empty_cells(
    table: Table, rows: list[Row], columns: Columns, options: Options
) -> list[Row]:
    """Drop the rows from a node to itself that have no traffic.

    A list that pairs every source with every target is a matrix, listed cell by cell. Its whole
    diagonal and its empty cells are dropped, as in any matrix.
    """
    source, target = columns[:2]
    loops = [row for row in rows if row.cells[source] == row.cells[target]]
    if not loops or len(columns.weights) != 1:
        return rows
    [weight] = columns.weights
    pairs = {(row.cells[source], row.cells[target]) for row in rows}
    sources, targets = (set(ends) for ends in zip(*pairs, strict=True))
    is_matrix = len(rows) == len(pairs) == len(sources) * len(targets) and len(loops) > 1

    def is_demand(row: Row) -> bool:
        cell = row.cell(weight)
        if row.cells[source] == row.cells[target]:
            return holds_traffic(cell) and not (is_matrix and is_weight(cell))
        return not (is_matrix and cell in NOTHING)

    kept = list(filter(is_demand, rows))
    if len(kept) < len(rows):
        first = next(row for row in rows if not is_demand(row))
        cause = "which have no weight or join a node to itself"
        options.note(f"{table.place(first)}: left out {len(rows) - len(kept)} of the rows, {cause}")
    if is_matrix:
        leave_out_diagonal([row.cell(weight) for row in loops], options)
    return kept


def _remark_on(entries: list[Entry], options: Options) -> None:
    pins = {entry.pin for entry in entries}
    if "-" in pins and "+" not in pins and pins & {"clockwise", "anticlockwise"}:
        first = next(entry for entry in entries if entry.pin == "-")
        options.assume("pin", first.place, "the pin - is read as a sign; a free pin is blank")
    if len(entries) > 4 and options.pairs is None:
        weights = {(entry.source, entry.target): entry.weight for entry in entries}
        if all(weights.get((e.target, e.source)) == e.weight for e in entries):
            options.note("each pair is listed both ways, as two demands (--pairs max makes it one)")


def _ring(table: Table, body: list[Row], column: int) -> Ring | None:
    """The ring, which is written in one cell so that sorting the rows cannot change it."""
    stated = {row.cell(column): row for row in body if row.cell(column) not in ("", RING)}
    if len(stated) > 1:
        raise TableError(table.place([*stated.values()][1]), f"{RING} is given a second time")
    for cell, row in stated.items():
        try:
            return ring_of("nodes", parse_json(cell))
        except InputError as error:
            raise error.at(f"{table.place(row)}: {RING}") from None
    return None
