"""Read a ring order that is given separately: by --order, or on another sheet."""

import os
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from mcrpc_ref.formats.json_text import expect, is_json, name_at, parse_json
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Note, Options, some
from mcrpc_ref.formats.order import whole
from mcrpc_ref.formats.source import decode, is_workbook, named, read_bytes
from mcrpc_ref.formats.tables.delimited import split_names
from mcrpc_ref.formats.tables.node_list import NodeList, node_list
from mcrpc_ref.formats.tables.table import Row, unshield
from mcrpc_ref.formats.tables.workbook import Workbook
from mcrpc_ref.model.ring import Node, Ring, label
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.files import StrPath

RULES = ("geographic", "listed")
_NO_NODES = re.compile(r"#*$|#+ |sep=.$")
"""Lines to skip: blank lines, comments, and Excel's `sep=` line."""


class GivenOrder:
    """The `order` argument. It is read twice: before the demands and again after them."""

    def __init__(self, order: StrPath | Sequence[Node] | None, encoding: str | None, note: Note):
        self._encoding, self._note = encoding, note
        self._stated: str | list[str] | None = None
        self._file: tuple[Path, bytes] | None = None
        self._sheet: str | None = None
        if order is None or (isinstance(order, str) and order in RULES):
            self._stated = order
        elif not isinstance(order, str | os.PathLike):
            self._stated = _names_of(order)
        elif not isinstance(order, str) or os.path.exists(order):
            with named(order, None):
                self._file = Path(order), read_bytes(order)
        elif len(names := split_names(order)) > 1:
            self._stated = [unshield(name) for name in names if name]
        else:
            self._sheet = order

    def expected(self, book: Workbook | None) -> Sequence[str]:
        """The nodes that are known before the demands are read. They help to read those."""
        if self._sheet is not None:
            return self._on_sheet(book, self._sheet, ()).names
        if self._file is not None:
            try:
                return _in_file(self._file[1], (), Options(note=id, encoding=self._encoding))
            except InputError:
                return ()  # `for_network` tries again with the names of the nodes
        return self._stated if isinstance(self._stated, list) else ()

    def for_network(self, network: Network, book: Workbook | None) -> str | list[str] | None:
        """One of `RULES`, the nodes in ring order, or None if no order is given."""
        if self._stated is not None or (self._file is None and book is None):
            return self._stated
        known = {*network.mentioned(), *(network.nodes or ())}
        known.update((network.ring and network.ring.names) or ())
        if self._sheet is not None:
            return self._on_sheet(book, self._sheet, known).names
        if self._file is not None:
            with named(self._file[0], self._note) as tell:
                return _in_file(self._file[1], known, Options(note=tell, encoding=self._encoding))
        if book is None:
            return None
        if (order := _on_another_sheet(network, book.node_lists(known), self._note)) is None:
            book.refuse_unread_ring(known)
        return order

    @staticmethod
    def _on_sheet(book: Workbook | None, title: str, known: Collection[str]) -> NodeList:
        if book is None or title.casefold() not in map(str.casefold, book.titles):
            kinds = "a list A,B,C or a file" if book is None else "a list A,B,C, a file or a sheet"
            raise InputError(f"--order {quoted(title)} is not geographic, listed, {kinds}")
        return _require_node_list(book.tables[book.titled(title)].rows, known)


def _names_of(order: Sequence[Node]) -> list[str]:
    if isinstance(order, list | tuple):
        return [label(node) for node in order]
    try:
        ring = Ring.of(order)  # follows the cycle of a graph, and refuses a set
        if ring.names is None:
            raise InputError("expected the nodes, not their count")
    except InputError as error:
        raise error.at("order") from None
    return list(ring.names)


def _on_another_sheet(network: Network, lists: dict[str, NodeList], note: Note) -> list[str] | None:
    """The order on another sheet. A plain list of sites is used only as a last resort."""
    orders = {title: listed.names for title, listed in lists.items() if listed.is_ring_order}
    numbered = all(whole(name) is not None for name in network.mentioned())
    if not orders and network.ring is None and not numbered:
        orders = {title: listed.names for title, listed in lists.items()}
        for title, names in orders.items():
            if len(names) > 3 and names == sorted(names, key=str.casefold):
                raise InputError(
                    f"the sheet {quoted(title)} lists the nodes alphabetically; if that is the ring"
                    f" order give --order {quoted(title)}, or else --order A,B,C"
                )
    if len(set(map(tuple, orders.values()))) > 1:
        raise InputError(f"the sheets {some(orders)} all list the nodes; choose with --order SHEET")
    for title, names in orders.items():
        note(f"the ring order is that of the sheet {quoted(title)} (--order overrides)")
        return names
    return None


def _in_file(data: bytes, known: Collection[str], options: Options) -> list[str]:
    """The names in a JSON list, or in one row or one column of a table."""
    if is_workbook(data):
        book = Workbook.of(data)
        lists = book.node_lists(known)
        title = next(iter(lists)) if len(lists) == 1 else book.of_demands(options)
        rows = book.tables[title].rows
    elif is_json(text := decode(data, options, known)):
        nodes = expect("top level", parse_json(text), list)
        return [name_at(f"[{index}]", name) for index, name in enumerate(nodes)]
    else:
        listed = (line.strip() for line in text.split("\n"))
        lines = [line for line in listed if line in known or not _NO_NODES.match(line)]
        cells = [[line] if line in known else split_names(line, ",;\t") for line in lines]
        if len(cells) == 1 and len(cells[0]) == 1:
            cells = [split_names(lines[0], " ")]
        rows = [Row(number, row) for number, row in enumerate(cells, 1) if any(row)]
    found = _require_node_list(rows, known)
    if found.heading is not None:
        options.note(f"left out the heading {quoted(found.heading)}")
    return found.names


def _require_node_list(rows: list[Row], known: Collection[str]) -> NodeList:
    if (found := node_list(rows, known)) is None:
        raise InputError(
            "expected the nodes in one row, one to a line, or under the heading node; any numbers"
            " beside them must count the rows, or be different and headed position"
        )
    return found
