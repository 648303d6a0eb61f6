"""From the cells of a demand list to demands."""

from fractions import Fraction

from mcrpc_ref.formats.json_instance import ring_of
from mcrpc_ref.formats.json_text import parse_json
from mcrpc_ref.formats.network import Entry, Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.columns import Columns
from mcrpc_ref.formats.tables.directions import FREE, way_round
from mcrpc_ref.formats.tables.header import RING, is_counted
from mcrpc_ref.formats.tables.list_rows import whole_rows
from mcrpc_ref.formats.tables.numbers import NOTHING, holds_traffic, is_missing, is_weight
from mcrpc_ref.formats.tables.rates import Rates
from mcrpc_ref.formats.tables.table import Row, Table, refuse_formula, unshield
from mcrpc_ref.formats.units import Unit, unit_among
from mcrpc_ref.model import Ring
from mcrpc_ref.support.errors import InputError, quoted

_Units = dict[int, Unit | None]

_ONE = Fraction(1)


def read_list(
    table: Table, header: Row | None, body: list[Row], columns: Columns, options: Options
) -> Network:
    """The network in the rows `body`, which end the table. Every demand is kept, in order."""
    every = whole_rows(table, header, body, columns, options)
    rows = _without_empty_cells(table, every, columns, options)
    if not columns.weights and columns.quantity is None and rows:
        options.note("there is no column of weights, so every demand weighs 1")
    reader = _Entries(table, _units(table, header, body, columns), rows, columns, options)
    entries = list(map(reader.entry, rows))
    _remark_on(entries, options)
    ends = None
    if len(rows) < len(every):
        ends = [unshield(row.cells[column]) for row in every for column in columns[:2]]
    ring = None if columns.ring is None else _ring(table, body, columns.ring)
    return Network(entries, ring, unit=reader.rates.unit, ends=ends)


def _units(table: Table, header: Row | None, body: list[Row], columns: Columns) -> _Units:
    """The unit of each column of weights: in or under its heading, or else in the titles."""
    above = table.rows[: len(table.rows) - len(body)]
    headings = above[above.index(header) :] if header else []
    units = {at: unit_among(row.cell(at) for row in headings) for at in columns.weights}
    stated = next(filter(None, units.values()), None)
    if not stated and not (header and any(is_counted(header.cell(at)) for at in units)):
        stated = unit_among(" ".join(row.filled) for row in above if row not in headings)
    return {column: unit or stated for column, unit in units.items()}


class _Entries:
    """Reads the cells of one row after another."""

    def __init__(
        self, table: Table, units: _Units, rows: list[Row], columns: Columns, options: Options
    ) -> None:
        self.table, self.units, self.columns = table, units, columns
        stated = next(iter(units.values()), None)
        cells = [row.cell(column) for column in columns.weights for row in rows]
        self.rates = Rates(table, cells, stated, options)
        self.sides, self.other_way = _sides(columns)

    def entry(self, row: Row) -> Entry:
        columns, place = self.columns, self.table.place(row)
        weight = self._weight(place, row, self.sides[0])
        other = None if self.sides == (None, None) else self._weight(place, row, self.sides[1])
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
        )

    def _weight(self, place: str, row: Row, side: int | None) -> Fraction:
        """The weight of one route: in its own column, or else in that of both."""
        columns = self.columns
        column = side
        if side is None or (not row.cell(side) and columns.weight is not None):
            column = columns.weight
        weight = _ONE
        if column is not None:
            unit = "" if columns.unit is None else row.cell(columns.unit)
            weight = self.rates.read(place, row.cell(column), unit, self.units[column])
        if columns.quantity is None:
            return weight
        if not (cell := row.cell(columns.quantity)):
            raise InputError(f"{place}: the quantity is missing")
        return weight * self.rates.numbers.read(place, cell)


def _sides(columns: Columns) -> tuple[tuple[int | None, int | None], str]:
    """The columns of the two routes' own weights, and the second route's name."""
    by_word, by_sign = (columns.clockwise, columns.anticlockwise), (columns.plus, columns.minus)
    if by_word != (None, None) and by_sign != (None, None):
        raise InputError("there are weights both by clockwise and by sign; choose with --columns")
    sides, other = (by_sign, "-") if by_word == (None, None) else (by_word, "anticlockwise")
    if sides.count(None) == 1 and columns.weight is None:
        raise InputError(
            "only one way round has a column of weights; add the other, or a column headed weight"
        )
    return sides, other


def _pin(place: str, cell: str) -> str | None:
    if cell.casefold() in FREE or is_missing(cell):
        return None
    refuse_formula(place, cell)
    if (way := way_round(cell)) is None:
        raise InputError(
            f"{place}: the pin is {quoted(cell)}, not clockwise, anticlockwise, + or -, or blank;"
            " if the column holds no pins, give --columns pin="
        )
    return way


def _without_empty_cells(
    table: Table, rows: list[Row], columns: Columns, options: Options
) -> list[Row]:
    """The rows, less those that a matrix leaves when it is listed cell by cell.

    Only where every source meets every target, itself included, is the list surely a matrix. Its
    diagonal and its empty cells are then left out as in any matrix. Elsewhere, only loops without
    traffic are.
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
        options.note(
            f"{table.place(first)}: left out {len(rows) - len(kept)} of the rows, which have no"
            " weight or join a node to itself"
        )
    if traffic := [
        row.cell(weight) for row in loops if is_matrix and holds_traffic(row.cell(weight))
    ]:
        options.note(f"left out the diagonal, which is not zero: {some(traffic)}")
    return kept


def _remark_on(entries: list[Entry], options: Options) -> None:
    pins = {entry.pin for entry in entries}
    if "-" in pins and "+" not in pins and pins & {"clockwise", "anticlockwise"}:
        first = next(entry for entry in entries if entry.pin == "-")
        options.note(f"{first.place}: the pin - is read as a sign; a free demand's pin is blank")
    if len(entries) > 4 and options.pairs is None:
        weights = {(entry.source, entry.target): entry.weight for entry in entries}
        if all(weights.get((e.target, e.source)) == e.weight for e in entries):
            options.note("each pair is listed both ways, as two demands (--pairs max makes it one)")


def _ring(table: Table, body: list[Row], column: int) -> Ring | None:
    """The ring, which stands whole in one cell so that sorting the rows cannot change it."""
    stated = {row.cell(column): row for row in body if row.cell(column) not in ("", RING)}
    if len(stated) > 1:
        raise InputError(f"{table.place([*stated.values()][1])}: {RING} is given a second time")
    for cell, row in stated.items():
        try:
            return ring_of("nodes", parse_json(cell))
        except InputError as error:
            raise error.at(f"{table.place(row)}: {RING}") from None
    return None
