"""Which sheet of a workbook holds the demands, and which the ring order."""

import re
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

import attrs

from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.header import find_header
from mcrpc_ref.formats.tables.layout import is_labelled
from mcrpc_ref.formats.tables.node_list import NodeList, node_list
from mcrpc_ref.formats.tables.numbers import is_weight
from mcrpc_ref.formats.tables.table import TOP, Table
from mcrpc_ref.support.errors import InputError, quoted

if TYPE_CHECKING:
    from mcrpc_ref.formats.workbooks.sheet import Sheet

_NODE_LIST_TITLE = re.compile(r"(ring|nodes?|sites?|topology|order|sequence|list|of|[\W_])+", re.I)
_ORDER_WORD = re.compile(r"(?<![a-z])(ring|order|sequence)(?![a-z])|ringorder", re.I)


class Workbook(NamedTuple):
    """The tables of the sheets that are not empty, and all the sheets, by title."""

    tables: dict[str, Table]
    hidden: set[str]
    sheets: dict[str, "Sheet"]

    @classmethod
    def of(cls, data: bytes) -> "Workbook":
        """Read an xlsx, ods or xls file."""
        from mcrpc_ref.formats.workbooks import read_sheets

        sheets = read_sheets(data)
        tables = {sheet.title: table for sheet in sheets if (table := sheet.table()).rows}
        hidden = {sheet.title for sheet in sheets if not sheet.visible}
        return cls(tables, hidden, {sheet.title: sheet for sheet in sheets})

    @property
    def titles(self) -> list[str]:
        """The titles of all the sheets."""
        return list(self.sheets)

    def table(self, title: str, options: Options) -> Table:
        """A sheet that is going to be read. What is assumed about its cells is recorded."""
        prefix = f"sheet {quoted(title)}, " if len(self.tables) > 1 else ""
        self.sheets[title].apply_options(options, prefix)
        if not (rows := [row for row in self.tables[title].rows if any(row.cells)]):
            raise InputError(f"every cell of the sheet {quoted(title)} is hidden or struck out")
        return attrs.evolve(self.tables[title], rows=rows)

    def titled(self, wanted: str) -> str:
        """The exact title of the sheet called `wanted`, in any letter case."""
        for title in self.titles:
            if title.casefold() == wanted.casefold():
                if title not in self.tables:
                    raise InputError(f"the sheet {quoted(title)} is empty")
                return title
        raise InputError(f"there is no sheet {quoted(wanted)}, only {some(self.titles, 10)}")

    def of_demands(self, options: Options) -> str:
        """The sheet that `options` names, or else the only visible one that holds a table."""
        if options.sheet is not None:
            return self.titled(options.sheet)
        filled = [title for title in self.tables if title not in self.hidden]
        if not filled:
            raise InputError("the workbook is empty")
        if len(filled) == 1:
            return filled[0]
        chosen = [title for title in filled if _holds_demands(title, self.tables[title])] or filled
        if len(chosen) > 1:
            raise InputError(f"the sheets {some(chosen)} all hold tables; choose with --sheet")
        others = some(title for title in filled if title != chosen[0])
        options.assume("sheet", "", f"read the sheet {quoted(chosen[0])}, not {others}", "--sheet")
        return chosen[0]

    def node_lists(self, nodes: Collection[str]) -> dict[str, NodeList]:
        """The visible sheets that list `nodes`, or at least most of them."""
        found = {}
        for title, table in self.tables.items():
            is_ring_title = _is_ring_title(title)
            if title in self.hidden or (not is_ring_title and _holds_demands(title, table)):
                continue
            listed = node_list(table.rows, nodes)
            if listed is not None and _covers_most(listed.names, nodes):
                is_ring_order = listed.is_ring_order or bool(_ORDER_WORD.search(title))
                found[title] = listed._replace(is_ring_order=is_ring_order)
        return found

    def refuse_unread_ring(self, nodes: Collection[str]) -> None:
        """Refuse a sheet that is titled as the ring order, if no order can be read from it."""
        for title, table in self.tables.items():
            if _is_ring_title(title) and title not in self.hidden:
                cells = [cell for row in table.rows[: 2 * len(nodes) + TOP] for cell in row.filled]
                parts = (part.strip() for cell in cells for part in re.split("[-,;>]", cell))
                if _covers_most([*cells, *parts], nodes):
                    raise InputError(
                        f"the sheet {quoted(title)} may give the ring order, but its layout is"
                        " not understood; list one node per row, or give --order A,B,C"
                    )

    def without(self, title: str) -> "Workbook":
        """The workbook with this sheet treated as hidden."""
        return self._replace(hidden={*self.hidden, title})


def _is_ring_title(title: str) -> bool:
    return bool(_NODE_LIST_TITLE.fullmatch(title) and _ORDER_WORD.search(title))


def _covers_most(names: list[str], nodes: Collection[str]) -> bool:
    return 2 * len(set(names).intersection(nodes)) > len(nodes)


def read_workbook(data: bytes, options: Options) -> Table:
    """The table on the sheet that holds the demands."""
    book = Workbook.of(data)
    return book.table(book.of_demands(options), options)


def _holds_demands(title: str, table: Table) -> bool:
    """Whether a sheet could hold demands, unlike a cover page or a list of the nodes."""
    if find_header(table) is not None:
        return True
    listed = node_list(table.rows[:TOP], ())
    if _NODE_LIST_TITLE.fullmatch(title) or (listed and listed.heading):
        return is_labelled(table)
    wide = [row.filled for row in table.rows[: 2 * TOP] if len(row.filled) > 1]
    return sum(any(map(is_weight, cells)) for cells in wide) > 1
