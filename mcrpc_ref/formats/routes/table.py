"""A routes table: its columns, and the route and the wavelengths in each row."""

import re
from collections.abc import Collection
from typing import NamedTuple
from unicodedata import normalize

import attrs

from mcrpc_ref.formats.names import locator, whole
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.routes.cells import path_text, sign_of
from mcrpc_ref.formats.routes.wavelength_column import OPTION, wavelength_column
from mcrpc_ref.formats.tables.columns import Columns, find_column
from mcrpc_ref.formats.tables.directions import way_round
from mcrpc_ref.formats.tables.header import CHANNELS, find_header, only, plain, roles
from mcrpc_ref.formats.tables.list_rows import demand_rows
from mcrpc_ref.formats.tables.table import Row, Table, unshield
from mcrpc_ref.model import Demand, Instance, Ring
from mcrpc_ref.support.errors import InputError, quoted

HEADINGS = ("number", "id", "source", "target", "weight", "direction", "path", "way_round")
"""The columns that we write for every route."""
EXTRA_HEADINGS = ("status", "km", "rate")
"""Columns that we write for people, and do not read back."""
RENAMED = "input {}"
"""The heading of an input column whose own heading is one of ours."""
_WAYS = ("direction", "way_round")


class Route(NamedTuple):
    """The positions of a row's ends, and the sign of its route."""

    source: int
    target: int
    sign: str

    @property
    def ends(self) -> tuple[int, int]:
        """The two positions, the lower first."""
        return min(self.source, self.target), max(self.source, self.target)


class RoutesTable:
    """The rows of a table of routes on `ring`."""

    def __init__(self, table: Table, ring: Ring, options: Options) -> None:
        at = find_header(table)
        self.columns = {} if at is None else _columns(table, table.rows[at])
        if at is None or self.columns.keys().isdisjoint((*_WAYS, "path")):
            cause = "this looks like a list of traffic, as it has no direction or path; " * (
                at is not None
            )
            raise InputError(
                f"{cause}expected a table with the columns source, target and direction"
            )
        self.table, self.header, self._options = table, table.rows[at], options
        self._ring, self._locate = ring, locator(ring)
        # Naming a column for the ring says that the nodes are known, so no name is a total.
        ends = self.columns["source"], self.columns["target"]
        columns = Columns(*ends, self.columns.get("weight"), ring=len(self.header.cells))
        body, known = table.rows[at + 1 :], attrs.evolve(options, totals="yes")
        self.rows = demand_rows(table, self.header, body, columns, known)

    def cell(self, row: Row, meaning: str) -> str:
        """The row's cell in that column, or nothing if the table has no such column."""
        return row.cell(self.columns[meaning]) if meaning in self.columns else ""

    def names(self, row: Row) -> tuple[str, str]:
        """The row's source and target."""
        return unshield(self.cell(row, "source")), unshield(self.cell(row, "target"))

    def number(self, row: Row) -> int | None:
        """The number of the row's demand, which a spreadsheet may have given separators."""
        return whole(re.sub(r"\D(?=\d{3})", "", self.cell(row, "number")))

    def find_wavelengths(
        self, instance: Instance, given: str | None, carried: Collection[str]
    ) -> bool:
        """Choose the column of wavelengths, report the unread columns, and say if there is one.

        `given` is --wavelength-column. `carried` are the headings of the instance's other columns,
        which a table that we wrote repeats.
        """
        table, header = self.table, self.header
        unread = [at for at in range(len(header.cells)) if at not in self.columns.values()]
        if self.columns.keys() >= {"number", "path", "way_round"}:  # a table that we wrote
            ours = {*carried, *map(RENAMED.format, carried), *EXTRA_HEADINGS} - {"wavelengths"}
            unread = [at for at in unread if unshield(header.cells[at]) not in ours]
            filled = [at for at in unread if any(row.cell(at) for row in self.rows)]
            column = next((at for at in filled if header.cells[at] == "wavelengths"), None)
        else:
            column = None
        if given is not None:
            column = None if given in ("", "none") else find_column(table, header, given, OPTION)
        elif column is None:
            ends = self.columns["source"], self.columns["target"]
            column = wavelength_column(table, header, self.rows, ends, unread, instance)
        if left_out := [header.cells[at] for at in unread if header.cells[at] and at != column]:
            message = f"left out the column{'s' * (len(left_out) > 1)} {some(left_out)}"
            self._options.assume("column", "", message, OPTION, is_settled=given is not None)
        if column is not None:
            self.columns["wavelengths"] = column
        return column is not None

    def ends(self, row: Row) -> tuple[int, int]:
        """The positions of the row's source and target."""
        names = self.names(row)
        source, target = map(self._locate, names)
        if source is None or target is None:
            raise InputError(f"unknown node {quoted(names[source is not None])}")
        return source, target

    def route(self, row: Row) -> Route:
        """The row's route. Its direction, way round and path must agree, where they are given."""
        # Clockwise is from the row's own source, even where the instance has the ends swapped.
        demand = Demand(*self.ends(row))
        sign, path = self._stated_sign(row, demand), unshield(self.cell(row, "path"))
        if path:
            alone = Instance(self._ring, [demand])
            paths = {each: path_text(alone, 0, each) for each in sign or "+-"}
            fitting = [each for each, ours in paths.items() if _is_same_path(path, ours)]
            if sign and not fitting:  # only the path reveals a table for another ring order
                raise InputError(
                    f"going {demand.direction(sign)} is the path {quoted(paths[sign])} on this"
                    f" ring, not {quoted(path)}; check the ring order, or clear the path if you"
                    " changed the direction"
                )
            if len(fitting) != 1:
                raise InputError(
                    f"there is no direction, and the path is not one of {some(paths.values())}"
                )
            [sign] = fitting
        if sign is None:
            raise InputError("the direction is missing")
        return Route(demand.source, demand.target, sign)

    def _stated_sign(self, row: Row, demand: Demand) -> str | None:
        signs = []
        for column in _WAYS:
            if cell := self.cell(row, column):
                if (sign := sign_of(cell, demand.clockwise)) is None:
                    raise InputError(
                        f"the {column} is {quoted(cell)}, not clockwise, anticlockwise, + or -"
                    )
                signs.append(sign)
        if len(set(signs)) > 1:
            raise InputError(
                f"the direction {quoted(self.cell(row, 'direction'))} is"
                f" {demand.direction(signs[0])} on this ring, but way_round says"
                f" {demand.direction(signs[1])}; check the ring order, or clear the one that you"
                " did not change, and the path"
            )
        return signs[0] if signs else None


def _columns(table: Table, header: Row) -> dict[str, int]:
    """The index of each known column, except the wavelengths, which are found later."""
    columns: dict[str, int] = {}
    meanings = {plain(name): name for name in ("number", "id", "path", *_WAYS)}
    for at, cell in enumerate(header.cells):
        meaning = meanings.get(plain(cell))
        if meaning in columns and meaning in _WAYS:
            raise InputError(f"{table.place(header, at)}: a second column holds the {meaning}")
        if meaning is not None:
            columns.setdefault(meaning, at)
    words = list(map(plain, header.cells))
    if "route" in words and columns.keys().isdisjoint(("path", *_WAYS)):
        route = words.index("route")
        cells = [row.cell(route) for row in table.rows if row.number > header.number]
        columns["direction" if any(map(way_round, cells)) else "path"] = route
    found = roles(header.cells)
    if ids := sorted(
        found.get("id", []), key=lambda at: not plain(header.cells[at]).endswith("id")
    ):
        columns.setdefault("id", ids[0])
    for meaning in ("source", "target", "weight"):
        candidates = [at for at in found.get(meaning, []) if not CHANNELS.search(header.cells[at])]
        if (column := only(table, header, meaning, candidates)) is not None:
            columns[meaning] = column
    return columns


def _is_same_path(given: str, ours: str) -> bool:
    """Compare paths in either direction, whatever separates their names."""

    def words(path: str) -> list[str]:
        return re.findall(r"[^\s>,;/\u2013\u2192-]+", normalize("NFC", path))

    return given == ours or words(given) in (words(ours), words(">".join(ours.split(">")[::-1])))
