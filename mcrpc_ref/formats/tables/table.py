"""A table as rows of text cells, the result of recognising one, and writing names safely."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from itertools import islice, product
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.limits import MAX_VALUES, past
from mcrpc_ref.formats.network import Network
from mcrpc_ref.support.errors import InputError, quoted

TOP = 30
"""How many rows are searched for the header."""

DATE = "a date ({})"
"""The text for a number that a workbook shows as a date, as it does when 1/2 is typed."""

_ACTIVE = ("=", "+", "-", "@", "'", "#")


class Evidence(IntEnum):
    """How well a table matches a layout."""

    NONE = 0
    LITTLE = 1
    """The shape fits, but the cells are unusual for the layout."""
    SHAPE = 2
    SOME_LABELS = 3
    HEADINGS = 4
    ALL_LABELS = 5


class Reading(NamedTuple):
    """A layout that matches. `format` is its --format, and `read` reads the cells."""

    format: str
    evidence: Evidence
    read: Callable[[], Network]


class TableError(InputError):
    """Why a table cannot be read. From a layout, `evidence` is how well it matched otherwise."""

    def __init__(self, *place_and_cause: str, evidence: Evidence = Evidence.NONE) -> None:
        super().__init__(": ".join(place_and_cause))
        self.evidence = evidence


Matches = Iterator[Reading | TableError]
"""What a layout yields: each way in which it reads the table, or almost does."""


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point."""

    __slots__ = ()


class Formula(str):
    """A formula that a workbook holds without its value."""

    __slots__ = ()


class Row(NamedTuple):
    """A row that is not empty, with its cells trimmed."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        """The filled cells, joined by spaces."""
        return " ".join(self.filled)

    def cell(self, column: int) -> str:
        """The cell in `column`, from 0; empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """Merged cells, from the first row's number and column to the last's."""

    top: int
    left: int
    bottom: int
    right: int


@attrs.frozen
class Table:
    """The rows of a file. `delimiter` is a space for spaced text, and `None` where cells are given.

    Of merged cells, only the first is filled.
    """

    rows: list[Row]
    delimiter: str | None
    comments: Sequence[Row] = ()
    merges: Sequence[Merge] = ()

    def place(self, row: Row, column: int | None = None) -> str:
        """The name of a row or a cell in a message."""
        where = f"{'row' if self.delimiter is None else 'line'} {row.number}"
        where = where if row.number else "the header"
        return where if column is None else f"{where}, column {column + 1}"

    def covered(self, *, downwards: bool = False) -> dict[tuple[int, int], str]:
        """The text shown in each cell that a merge covers, by row number and column."""
        if not self.merges:
            return {}
        rows, width = {row.number: row for row in self.rows}, len(self.rows[0].cells)
        covered, room = {}, MAX_VALUES
        for top, left, bottom, right in self.merges:
            if top in rows and (left == right or not downwards) and (text := rows[top].cell(left)):
                numbers = range(top, min(bottom, self.rows[-1].number) + 1)
                columns = range(left, min(right + 1, width))
                if (room := room - len(numbers) * max(1, len(columns))) < 0:
                    raise past(MAX_VALUES, "cells")
                covered.update(dict.fromkeys(islice(product(numbers, columns), 1, None), text))
        return covered


def stored(number: float) -> Stored:
    """The shortest text for a number."""
    return Stored(repr(number).removesuffix(".0"))


def refuse_formula(place: str, cell: str) -> None:
    """Refuse a cell whose value is not known."""
    if type(cell) is Formula:
        cause = f"the formula {quoted(str(cell))} has no stored value, as it was never calculated"
        if cell == "=":  # an xls file stores both cases in the same way
            cause = "a formula has no stored value: it gives empty text, or was never calculated"
        advice = "open the file in a spreadsheet, recalculate it, and save it as .xlsx"
        raise TableError(place, f"{cause}; {advice}")


def shield(name: object) -> str:
    r"""A name as a cell that no spreadsheet runs as a formula and that `unshield` restores.

    >>> print(shield("Oslo"), shield("=1+1"), shield("two\nlines"))
    Oslo '=1+1 '"two\nlines"
    """
    text = str(name)
    if not text or text != text.strip() or not text.isprintable():
        return "'" + json.dumps(text)
    return "'" + text if text.startswith(_ACTIVE) else text


def unshield(cell: str) -> str:
    """The name in a cell."""
    if cell[:1] != "'":
        return cell
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(json.loads(cell[1:]))
    return cell[1:] if cell.startswith(_ACTIVE, 1) else cell


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV, with the byte-order mark that Excel needs to see UTF-8 when it is not all ASCII."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text
