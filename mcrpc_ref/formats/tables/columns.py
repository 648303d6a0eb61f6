"""Decide which column of a demand list has which role: by --columns, or else by its heading."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.directions import FREE, way_round
from mcrpc_ref.formats.tables.header import RING, only, plain, roles, roles_of
from mcrpc_ref.formats.tables.margins import gives_units
from mcrpc_ref.formats.tables.numbers import NOTHING, is_weight
from mcrpc_ref.formats.tables.table import Row, Table, TableError
from mcrpc_ref.formats.units import unit_in, unit_named
from mcrpc_ref.support.errors import quoted

_FIXED = re.compile("pin|fix|locked|forced")
_SAMPLE = 1000
NO_HEADER = Row(0, [])


class Columns(NamedTuple):
    """The column of each role, counted from 0. The last four hold the weights of one route."""

    source: int
    target: int
    weight: int | None = None
    id: int | None = None
    quantity: int | None = None
    unit: int | None = None
    pin: int | None = None
    ring: int | None = None
    clockwise: int | None = None
    anticlockwise: int | None = None
    plus: int | None = None
    minus: int | None = None

    @property
    def weights(self) -> list[int]:
        """All the columns of weights."""
        return [column for column in (self.weight, *self[-4:]) if column is not None]


def is_position(name: str) -> bool:
    """Whether `name` is a column's number, or empty, and so not a heading."""
    return bool(re.fullmatch("|[1-9][0-9]{0,5}", name))


def find_column(table: Table, header: Row, name: str, option: str) -> int:
    """The column that the user's `option` names, by its heading or its number."""
    headings = header.cells
    found = [at for at, cell in enumerate(headings) if cell.casefold() == name.casefold()]
    if name and is_position(name):
        if int(name) <= (width := max(len(row.cells) for row in table.rows)):
            return int(name) - 1
        if not found:
            raise TableError(option, f"there is no column {name}, as there are {width}")
    if len(found) > 1:
        raise TableError(option, f"two columns are headed {quoted(name)}; give its number")
    if not found:
        close = get_close_matches(name[:100], [cell[:100] for cell in headings], 1)
        hint = f"did you mean {quoted(close[0])}?" if close else f"there are {some(headings, 8)}"
        raise TableError(
            option, f"no column is headed {quoted(name)}" + f"; {hint}" * bool(headings)
        )
    return found[0]


class DemandList:
    """A list's header and rows, and the roles of its columns. `choose_weights` adds the weights."""

    def __init__(self, table: Table, header: Row, body: list[Row], options: Options) -> None:
        self.table, self.header, self.body = table, header, body
        self.chosen: dict[str, int | None] = {  # None means that no column has the role
            role: find_column(table, header, name, "--columns") if name else None
            for role, name in options.columns.items()
        }
        if len(set(self.chosen.values()) - {None}) < sum(map(bool, options.columns.values())):
            raise TableError("--columns names one column twice, by its heading and its number")
        self._roles = roles(header.cells) or roles_of(header.cells)
        self.choose("source", self.headed("source"))
        self.choose("target", self.headed("target"))
        self.choose("ring", self.headed(RING)[:1])
        self._units = body.pop(0) if body and self._is_units_row(body[0]) else NO_HEADER
        fixed = [at for at in self.others() if _FIXED.search(self.word(at)) and self.has_ways(at)]
        self.choose("pin", self.headed("pin") or fixed)
        ids = sorted(self.headed("id"), key=lambda at: not self.word(at).endswith("id"))
        self.choose("id", ids[:1])
        self.choose("unit", list(filter(self._has_units, self.others())))

    @property
    def columns(self) -> Columns:
        """The roles that have been chosen, which must include both ends."""
        source, target, *rest = map(self.chosen.get, Columns._fields)
        if source is None or target is None:
            raise TableError("--columns must name the source and the target, as no headings do")
        return Columns(source, target, *rest)

    def choose(self, role: str, candidates: list[int]) -> None:
        """Give the role to its only candidate, unless the role is already decided."""
        if role not in self.chosen:
            self.chosen[role] = only(self.table, self.header, role, candidates)

    def others(self) -> list[int]:
        """The columns that have no role yet."""
        return [at for at in range(len(self.header.cells)) if at not in self.chosen.values()]

    def headed(self, *wanted: str) -> list[int]:
        """The columns that have no role yet, and whose headings suggest one of these roles."""
        found = {at for role in wanted for at in self._roles.get(role, ())}
        return sorted(found.difference(self.chosen.values()))

    def cells(self, column: int) -> list[str]:
        """A sample of the column's filled cells."""
        return [cell for row in self.body[:_SAMPLE] if (cell := row.cell(column))]

    def has_numbers(self, column: int) -> bool:
        """Whether any cell in the column is a weight."""
        return any(map(is_weight, self.cells(column)))

    def has_ways(self, column: int) -> bool:
        """Whether the column holds directions, some of them in words."""
        ways = [way_round(cell) for cell in self.cells(column) if cell.casefold() not in FREE]
        return all(ways) and not set(ways) <= {"+", "-"}

    def word(self, column: int) -> str:
        """The column's heading in `plain` form."""
        return plain(self.header.cell(column))

    def caption(self, column: int) -> str:
        """The column's heading, with the unit from the row under it."""
        unit = self._units.cell(column).strip("()[]")
        return self.header.cell(column) + f" ({unit})" * (unit not in NOTHING)

    def name(self, column: int | None) -> str:
        """The column as it can be typed in any shell: its heading if that is one word."""
        heading = self.header.cell(column or 0)
        is_unique = [cell.casefold() for cell in self.header.cells].count(heading.casefold()) == 1
        is_word = re.fullmatch(r"[^\W\d][\w.-]{0,40}", heading)
        return heading if is_word and is_unique else str((column or 0) + 1)

    def _is_units_row(self, row: Row) -> bool:
        ends = {row.cell(self.chosen[end] or 0) for end in ("source", "target")}
        has_no_ends = len(ends) < 2 or all(end in NOTHING or end[0] in "([" for end in ends)
        return has_no_ends and gives_units(row.cell(at) for at in self.others())

    def _has_units(self, column: int) -> bool:
        cells = self.cells(column)
        if column in self.headed("unit"):
            is_stated = any(map(unit_in, self.header.cells))  # so this may be a business unit
            return any(map(unit_named, cells)) or not (is_stated or self.has_numbers(column))
        return bool(cells) and all(unit_named(cell) and unit_in(cell) for cell in cells)
