"""Match each row of a routes table to a demand, and read its direction."""

import re
from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import cached_property
from unicodedata import normalize

import attrs

from mcrpc_ref.formats.names import locator, whole
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.routes.cells import path_text, shows_weight, sign_of
from mcrpc_ref.formats.routes.wavelength_column import OPTION, wavelength_column
from mcrpc_ref.formats.tables.columns import Columns, find_column
from mcrpc_ref.formats.tables.header import CHANNELS, find_header, only, plain, roles
from mcrpc_ref.formats.tables.list_rows import demand_rows
from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.formats.tables.table import Row, Table, unshield
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError, quoted

_HEADINGS = {
    "number": "number",
    "id": "id",
    "direction": "direction",
    "path": "path",
    "wayround": "way_round",
}
_OUR_OTHER_HEADINGS = ("km", "rate", "status")
_WAYS = ("direction", "way_round")
_SAME_OPTIONS = "if the table was made with --rate, --split or --pairs, give the same here"


class RoutesTable:
    """A routes table whose rows are checked against an instance."""

    def __init__(self, table: Table, instance: Instance, options: Options) -> None:
        at = find_header(table)
        self._columns = {} if at is None else _columns(table, table.rows[at])
        if at is None or self._columns.keys().isdisjoint(_WAYS):
            raise InputError(
                "expected signs, or a table with the columns source, target and direction"
            )
        self.table, self._header, self._options = table, table.rows[at], options
        # Naming a column for the ring says that the nodes are known, so no name is a total.
        source, target, weight = (
            self._columns["source"],
            self._columns["target"],
            self._columns.get("weight"),
        )
        columns = Columns(source, target, weight, ring=len(self._header.cells))
        body, known = table.rows[at + 1 :], attrs.evolve(options, totals="yes")
        self.rows = demand_rows(table, self._header, body, columns, known)
        if len(self.rows) != len(instance.demands):
            raise InputError(
                f"the table has {len(self.rows)} routes, but the instance has"
                f" {len(instance.demands)} demands; {_SAME_OPTIONS}"
            )
        self._instance, self._locate = instance, locator(instance.ring)
        self._ids = {demand.id: index for index, demand in enumerate(instance.demands)}
        if {unshield(self.cell(row, "id")) for row in self.rows} != self._ids.keys():
            self._ids = {}

    def cell(self, row: Row, meaning: str) -> str:
        """The row's cell in that column, or nothing if the table has no such column."""
        return row.cell(self._columns[meaning]) if meaning in self._columns else ""

    def find_wavelengths(self, given: str | None, carried: Collection[str]) -> bool:
        """Choose the column of wavelengths, report the unread columns, and say if this is a plan.

        `given` is --wavelength-column. `carried` are the headings of the instance's other columns,
        which a table that we wrote repeats.
        """
        table, header, options = self.table, self._header, self._options
        unread = [at for at in range(len(header.cells)) if at not in self._columns.values()]
        if self._columns.keys() >= {"number", "path", "way_round"}:
            repeated = {*carried, *_OUR_OTHER_HEADINGS} - {"wavelengths"}
            unread = [at for at in unread if unshield(header.cells[at]) not in repeated]
        if given is None:
            ends = self._columns["source"], self._columns["target"]
            column = wavelength_column(table, header, self.rows, ends, unread, self._instance)
        else:
            column = None if given in ("", "none") else find_column(table, header, given, OPTION)
        if left_out := [header.cells[at] for at in unread if header.cells[at] and at != column]:
            message = f"left out the column{'s' * (len(left_out) > 1)} {some(left_out)}"
            if given is None:
                options.assume("column", table.place(header), message, OPTION)
            else:
                options.note(message)
        if column is None:
            return False
        self._columns["wavelengths"] = column
        needs_wavelengths = any(map(min, self._instance.units, self._instance.minus_units))
        if needs_wavelengths and not any(row.cell(column) for row in self.rows):
            message = "the column of wavelengths is blank, so only the routes are judged"
            options.assume("column", table.place(header, column), message, OPTION)
            return False
        return True

    def route(self, row: Row) -> tuple[int, str]:
        """The demand that the row is about, and its sign."""
        names = unshield(self.cell(row, "source")), unshield(self.cell(row, "target"))
        source, target = (self._locate(name) or 0 for name in names)
        ends = min(source, target), max(source, target)
        # Clockwise is from the row's own source, even where the instance has the ends swapped.
        clockwise = "+" if source < target else "-"
        if (index := self._stated_demand(row)) is None:
            index = self._next_demand(row, ends, names, clockwise)
        else:
            self._require_same(row, index, ends, names)
        sign = self._sign(row, clockwise)
        self._require_path(row, index, sign, clockwise)
        return index, sign

    def _stated_demand(self, row: Row) -> int | None:
        """The demand that the row names by its number, or by its id if all ids are distinct."""
        if "number" in self._columns:
            written = self.cell(row, "number")
            number = whole(re.sub(r"\D(?=\d{3})", "", written))
            if not number or number > len(self._instance.demands):
                raise InputError(f"the instance has no demand number {quoted(written)}")
            return number - 1
        if len(self._ids) == len(self.rows):
            return self._ids[unshield(self.cell(row, "id"))]
        return None

    def _require_same(
        self, row: Row, index: int, ends: tuple[int, int], names: tuple[str, str]
    ) -> None:
        demand, node = self._instance.demands[index], self._instance.ring.node
        if ends != demand.ends:
            ours = (str(node(end)) for end in (demand.source, demand.target))
            raise InputError(
                f"demand number {index + 1} joins {some(ours)} in the instance, not {some(names)}"
            )
        # Accept either route's weight: a user who flips a route may not update this cell.
        weights = dict.fromkeys(map(demand.weight_on, "+-"))
        cell = self.cell(row, "weight")
        if "weight" in self._columns and not any(shows_weight(cell, w) for w in weights):
            spelt = " or ".join(quoted(spell(weight)) for weight in weights)
            raise InputError(
                f"demand number {index + 1} weighs {spelt} in the instance, not {quoted(cell)};"
                f" {_SAME_OPTIONS}"
            )

    def _next_demand(
        self, row: Row, ends: tuple[int, int], names: tuple[str, str], clockwise: str
    ) -> int:
        """The next demand with these ends and this weight."""
        by_weight, cell = (
            self._unmatched[ends, self._sign(row, clockwise)],
            self.cell(row, "weight"),
        )
        if cell in by_weight:
            weights = [cell]
        else:
            unweighed = "weight" not in self._columns
            weights = [w for w in by_weight if unweighed or shows_weight(cell, Fraction(w))]
        fitting = [queue for weight in weights for queue in by_weight[weight]]
        between = f"between {quoted(names[0])} and {quoted(names[1])}"
        if len(fitting) > 1:
            raise InputError(f"several demands run {between}; add the column `number`")
        if not fitting or not fitting[0]:
            weighing = f" of weight {quoted(cell)}" if "weight" in self._columns else ""
            raise InputError(f"the instance has no further demand {between}{weighing}")
        return fitting[0].pop()

    @cached_property
    def _unmatched(self) -> dict[tuple[tuple[int, int], str], dict[str, list[list[int]]]]:
        """Stacks of interchangeable demands that have no row yet, by ends, sign and weight."""
        alike = defaultdict(list)
        for index, d in reversed(list(enumerate(self._instance.demands))):
            alike[d.ends, d.weight_on("+"), d.weight_on("-"), d.pin].append(index)
        unmatched: dict[tuple[tuple[int, int], str], dict[str, list[list[int]]]] = defaultdict(dict)
        for (ends, plus, minus, _), queue in alike.items():
            unmatched[ends, "+"].setdefault(spell(plus), []).append(queue)
            unmatched[ends, "-"].setdefault(spell(minus), []).append(queue)
        return unmatched

    def _sign(self, row: Row, clockwise: str) -> str:
        """The row's sign, from `direction` or `way_round`. If both are filled they must agree."""
        signs = []
        for column in _WAYS:
            if cell := self.cell(row, column):
                if (sign := sign_of(cell, clockwise)) is None:
                    raise InputError(
                        f"the {column} is {quoted(cell)}, not clockwise, anticlockwise, + or -"
                    )
                signs.append(sign)
        if not signs:
            raise InputError("the direction is missing")
        if signs[0] != signs[-1]:
            raise InputError(
                f"the direction {quoted(self.cell(row, 'direction'))} is"
                f" {_way(signs[0], clockwise)} on this ring, but way_round says"
                f" {_way(signs[-1], clockwise)}; check the ring order, or clear the one that you"
                " did not change, and the path"
            )
        return signs[0]

    def _require_path(self, row: Row, index: int, sign: str, clockwise: str) -> None:
        """Check the path, which reveals a table that was made for another ring order."""
        path = unshield(self.cell(row, "path"))
        if not path or path == (ours := path_text(self._instance, index, sign)):
            return
        given, expected = _path_names(path), _path_names(ours)
        if expected not in (given, given[::-1]):
            raise InputError(
                f"going {_way(sign, clockwise)} is the path {quoted(ours)} on this ring, not"
                f" {quoted(path)}; check the ring order, or clear the path if you changed the"
                " direction"
            )


def _columns(table: Table, header: Row) -> dict[str, int]:
    """The index of each known column, except the wavelengths, which are found later."""
    columns: dict[str, int] = {}
    for at, cell in enumerate(header.cells):
        meaning = _HEADINGS.get(plain(cell))
        if meaning in columns and meaning in _WAYS:
            raise InputError(f"{table.place(header, at)}: a second column holds the {meaning}")
        if meaning is not None:
            columns.setdefault(meaning, at)
    found = roles(header.cells)
    for meaning in ("source", "target", "weight"):
        candidates = [at for at in found.get(meaning, []) if at not in columns.values()]
        candidates = [at for at in candidates if not CHANNELS.search(header.cells[at])]
        if (column := only(table, header, meaning, candidates)) is not None:
            columns[meaning] = column
    return columns


def _path_names(path: str) -> list[list[str]]:
    """The names on a path, with accents and spaces normalised."""
    return [normalize("NFC", stop).split() for stop in path.split(">")]


def _way(sign: str, clockwise: str) -> str:
    return "clockwise" if sign == clockwise else "anticlockwise"
