"""Decide which column of a demand list has which role: by --columns, or else by its heading."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.directions import FREE, way_round
from mcrpc_ref.formats.tables.header import RING, only, plain, roles, roles_of
from mcrpc_ref.formats.tables.numbers import is_weight
from mcrpc_ref.formats.tables.table import Row, Table, TableError
from mcrpc_ref.formats.units import unit_in, unit_named
from mcrpc_ref.support.errors import quoted

_FIXED = re.compile("pin|fix|locked|forced")
_SAMPLE = 1000

Chosen = dict[str, int | None]
"""The column of each role that has been decided. None means that no column has the role."""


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

    @classmethod
    def of(cls, chosen: Chosen) -> "Columns":
        """The chosen columns, which must include both ends."""
        source, target, *rest = map(chosen.get, cls._fields)
        if source is None or target is None:
            raise TableError("--columns", "name the source and the target, as no headings do")
        return cls(source, target, *rest)

    @property
    def weights(self) -> list[int]:
        """All the columns of weights."""
        return [column for column in (self.weight, *self[-4:]) if column is not None]


def is_position(name: str) -> bool:
    """Whether `name` is a column's number, or empty, and so not a heading."""
    return bool(re.fullmatch("|[1-9][0-9]{0,5}", name))


def find_column(table: Table, header: Row | None, name: str, option: str) -> int:
    """The column that the user's `option` names, by its heading or its number."""
    headings = header.cells if header else []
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
        raise TableError(option, f"no column is headed {quoted(name)}" + f"; {hint}" * bool(header))
    return found[0]


def given_columns(table: Table, header: Row | None, wanted: Mapping[str, str]) -> Chosen:
    """The columns that --columns names."""
    found = {r: find_column(table, header, name, "--columns") for r, name in wanted.items() if name}
    if len(set(found.values())) < len(found):
        raise TableError("--columns", "it names one column twice, by its heading and its number")
    return {role: found.get(role) for role in wanted}


class HeadedColumns:
    """The columns under a header, and the roles chosen so far. The weights are chosen later."""

    def __init__(self, table: Table, header: Row, body: list[Row], options: Options) -> None:
        self.table, self.header, self._sample = table, header, body[:_SAMPLE]
        self.chosen = given_columns(table, header, options.columns)
        self._roles = roles(header.cells) or roles_of(header.cells)
        self.choose("source", self.headed("source"))
        self.choose("target", self.headed("target"))
        fixed = [at for at in self.others() if _FIXED.search(self.word(at)) and self.has_ways(at)]
        self.choose("pin", self.headed("pin") or fixed)
        ids = sorted(self.headed("id"), key=lambda at: not self.word(at).endswith("id"))
        self.choose("id", ids[:1])
        self.choose("ring", self.headed(RING)[:1])
        self.choose("unit", list(filter(self._has_units, self.others())))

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
        return [cell for row in self._sample if (cell := row.cell(column))]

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

    def name(self, column: int | None) -> str:
        """The column as it can be typed in any shell: its heading if that is one word."""
        heading = self.header.cell(column or 0)
        is_unique = [cell.casefold() for cell in self.header.cells].count(heading.casefold()) == 1
        is_word = re.fullmatch(r"[^\W\d][\w.-]{0,40}", heading)
        return heading if is_word and is_unique else str((column or 0) + 1)

    def _has_units(self, column: int) -> bool:
        cells = self.cells(column)
        if column in self.headed("unit"):
            is_stated = any(map(unit_in, self.header.cells))  # so this may be a business unit
            return any(map(unit_named, cells)) or not (is_stated or self.has_numbers(column))
        return bool(cells) and all(unit_named(cell) and unit_in(cell) for cell in cells)
