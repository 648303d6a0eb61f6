"""The cell model that all workbook formats fill, and the one place where it becomes a table."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import chain, islice, product
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.assumptions import Kind
from mcrpc_ref.formats.limits import MAX_ROWS, MAX_VALUES, past
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.table import DATE, Formula, Merge, Row, Table
from mcrpc_ref.formats.workbooks.number_format import section_for

Value = str | float | bool
"""What a cell holds. An error is its text, such as `#REF!`; an unknown result is a `Formula`."""

Place = tuple[int, int]
"""A cell's row, from 1, and its column, from 0."""


class Style(NamedTuple):
    """The formatting that can change what a cell means."""

    number_format: str = ""
    struck_out: bool = False


@attrs.define
class CellLimit:
    """How many more cells may be stored or visited. The gaps in a row count too."""

    cells: int = MAX_VALUES

    def take(self, count: int) -> None:
        """Refuse `count` cells, before they are made, if they are too many."""
        self.cells -= count
        if self.cells < 0:
            raise past(MAX_VALUES, "cells")

    def places(self, top: int, left: int, bottom: int, right: int) -> Iterable[Place]:
        """Take the cells of a rectangle, and list them."""
        numbers, columns = range(top, bottom + 1), range(left, right + 1)
        self.take(len(numbers) * len(columns))
        return product(numbers, columns) if numbers and columns else ()


@attrs.define
class Sheet:
    """The cells of a sheet as text, and which of them are merged, hidden or struck out."""

    title: str
    visible: bool
    limit: CellLimit
    dates_from_1904: bool = False
    rows: dict[int, list[str]] = attrs.field(factory=dict)
    merges: list[Merge] = attrs.field(factory=list)
    hidden_rows: set[int] = attrs.field(factory=set)
    hidden_columns: set[int] = attrs.field(factory=set)
    struck_out: set[Place] = attrs.field(factory=set)
    partly_struck_out: set[Place] = attrs.field(factory=set)
    scaled: set[Place] = attrs.field(factory=set)
    """The cells that are read as their format scales them, though it names no unit."""

    def put(self, number: int, column: int, value: Value, style: Style) -> None:
        """Fill a cell."""
        text, is_scaled = _text(value, style.number_format, self.dates_from_1904)
        if not text:
            return
        if (cells := self.rows.get(number)) is None:
            if len(self.rows) >= MAX_ROWS:
                raise past(MAX_ROWS - 1, "demands, or rows below the first of a sheet")
            cells = self.rows[number] = []
        if column == len(cells) and self.limit.cells:  # the usual case, kept quick
            self.limit.cells -= 1
            cells.append(text)
        else:
            self.limit.take(gap := max(0, column + 1 - len(cells)))
            cells += [""] * gap
            cells[column] = text
        if style.struck_out:
            self.struck_out.add((number, column))
        if is_scaled:
            self.scaled.add((number, column))

    def put_uncalculated_array(self, area: Merge, formula: Formula) -> None:
        """Put an array formula in each cell of its area that holds a placeholder: 0 or nothing."""
        for number, column in self.limit.places(*area):
            if self._cell(number, column) in ("", "0"):
                self.put(number, column, formula, Style())

    def table(self) -> Table:
        """The rows, all of one width. A cell that a merge covers is empty, whatever it holds."""
        width, last = max(map(len, self.rows.values()), default=0), max(self.rows, default=0)
        CellLimit().take(width * len(self.rows))
        for cells in self.rows.values():
            cells += [""] * (width - len(cells))
        visits = CellLimit()
        for top, left, bottom, right in self.merges:
            merged = visits.places(top, left, min(bottom, last), min(right, width - 1))
            self._empty(islice(merged, 1, None))
        rows = [Row(number, cells) for number, cells in self.rows.items() if any(cells)]
        return Table(sorted(rows), None, merges=self.merges)

    def apply_options(self, options: Options, prefix: str) -> None:
        """Empty hidden and struck-out cells if `options` say so, and record what is assumed.

        `prefix` goes before the place of each assumption.
        """

        def assume(kind: Kind, places: Iterable[Place], message: str, word: str = "row") -> None:
            filled = (place for place in places if place[0] > options.skip and self._cell(*place))
            if numbers := sorted({row if word == "row" else at + 1 for row, at in filled}):
                where = prefix + ", ".join(f"{word} {number}" for number in numbers[:10])
                where += f" and {len(numbers) - 10} more" * (len(numbers) > 10)
                option = None if kind == "number-format" else f"--{kind}"
                options.assume(kind, where, message, option)

        rows = [(row, at) for row in self.hidden_rows for at in range(len(self.rows.get(row, ())))]
        columns = product(self.rows, self.hidden_columns)
        struck = self.struck_out - self.partly_struck_out
        if options.hidden == "drop":
            self._empty(chain(rows, columns))
        if options.struck_out == "drop":
            self._empty(struck)
        if options.hidden is None:
            assume("hidden", rows, "hidden or filtered out, but read all the same")
            assume("hidden", columns, "hidden, but read all the same", "column")
        if options.struck_out != "keep":
            assume("struck-out", struck, "struck out, but read all the same")
            assume("struck-out", self.partly_struck_out, "partly struck out, but read in full")
        assume("number-format", self.scaled, "the format divides by thousands; read as shown")

    def _cell(self, number: int, column: int) -> str:
        cells = self.rows.get(number, ())
        return cells[column] if column < len(cells) else ""

    def _empty(self, places: Iterable[Place]) -> None:
        for number, column in places:
            if self._cell(number, column):
                self.rows[number][column] = ""


@lru_cache(maxsize=2**14, typed=True)
def _text(value: Value, number_format: str, dates_from_1904: bool) -> tuple[str, bool]:
    """A cell's text, and whether it belongs in `Sheet.scaled`."""
    if isinstance(value, str | bool):
        return value if type(value) is Formula else str(value).strip(), False
    section = section_for(number_format, value)
    if not section.is_date:
        return section.text(value), section.scale > 1 and not section.unit
    start = datetime(1904, 1, 1) if dates_from_1904 else datetime(1899, 12, 30)
    with suppress(OverflowError, ValueError):
        value = str(start + timedelta(seconds=round(value * 86_400)))
    return date_text(str(value).removeprefix(f"{start.date()} ")), False


def date_text(iso: str) -> str:
    """The text of a cell that holds this date or time."""
    return DATE.format(iso.replace("T", " ").removesuffix(" 00:00:00"))


@lru_cache(maxsize=2**14)
def parse_number(text: str) -> float:
    """A number in XML. A whole number keeps all its digits."""
    return int(text) if text.isdecimal() else float(text)
