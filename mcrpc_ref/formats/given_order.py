"""Read a ring order that is given separately: by --order, or on another sheet."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import attrs

from mcrpc_ref.formats.assumptions import Log
from mcrpc_ref.formats.json_text import expect, is_json, name_at, parse_json
from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.source import decode, is_workbook, named, read_bytes, without_fences
from mcrpc_ref.formats.spans import Spans, find_spans
from mcrpc_ref.formats.tables.delimited import read_delimited, split_names
from mcrpc_ref.formats.tables.node_list import NodeList, gives_positions, node_list
from mcrpc_ref.formats.tables.table import Row, Table, unshield
from mcrpc_ref.formats.tables.workbook import Workbook
from mcrpc_ref.model.ring import Node, Ring, label
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.files import StrPath

RULES = ("geographic", "listed")
_NO_NODES = re.compile(r"#*$|#+ |sep=.$")
"""Lines to skip: blank lines, comments, and Excel's `sep=` line."""


class GivenOrder:
    """The `order` argument. It is read twice: before the demands and again after them."""

    def __init__(self, order: StrPath | Sequence[Node] | None, options: Options) -> None:
        self._options = attrs.evolve(options, sheet=None)
        self._stated: str | list[str] | None = None
        self._file: tuple[Path, bytes] | None = None
        self._sheet: str | None = None
        self._spans: Spans | None = None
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
        silent = attrs.evolve(self._options, log=Log())
        if self._sheet is not None:
            return self._on_sheet(book, self._sheet, (), silent).names
        if self._file is not None:
            try:
                return _in_file(self._file[1], (), silent).names
            except InputError:
                return ()  # `for_network` tries again with the names of the nodes
        return self._stated if isinstance(self._stated, list) else ()

    def other_sheets(self, book: Workbook) -> Workbook:
        """The workbook without the sheet that --order names, unless that leaves no other."""
        if self._sheet is None or len(book.tables) < 2:
            return book
        return book.without(book.titled(self._sheet))

    def for_network(self, network: Network, book: Workbook | None) -> str | list[str] | None:
        """One of `RULES`, the nodes in ring order, or None if no order is given."""
        if self._stated is not None or (self._file is None and book is None):
            return self._stated
        known = {*network.mentioned(), *(network.nodes or ())}
        known.update((network.ring and network.ring.names) or ())
        with self._reading() as options:
            if (found := self._find(network, book, known, options)) is None:
                return None
            if found.spans is not None:
                options.note(f"the spans form the ring {some(found.names)}, clockwise")
            elif found.is_guessed:
                column = quoted(found.heading or found.names[0])
                message = f"the ring order is that of the rows, in the column with {column}"
                options.assume("order", "", message, "--order")
        self._spans = found.spans
        return found.names

    def span_km(self, *, is_needed: bool) -> tuple[Fraction, ...] | None:
        """The lengths of the links, if `for_network` found spans that have them."""
        if self._spans is None:
            return None
        with self._reading() as options:
            try:
                return self._spans.lengths(options)
            except InputError as error:
                if is_needed:
                    raise
                options.assume("column", "", f"left out the lengths of the spans ({error})")
                return None

    @contextmanager
    def _reading(self) -> Iterator[Options]:
        """Options whose notes and errors name the file of the order, if it has its own."""
        if self._file is None:
            yield self._options
            return
        with named(self._file[0], None) as log:
            yield attrs.evolve(self._options, log=self._options.log.about(log.file))

    def _find(
        self, network: Network, book: Workbook | None, known: set[str], options: Options
    ) -> NodeList | None:
        if self._sheet is not None:
            return self._on_sheet(book, self._sheet, known, options)
        if self._file is not None:
            return _in_file(self._file[1], known, options)
        if book is None:
            return None
        if (title := _order_sheet(network, book.node_lists(known), options)) is None:
            book.refuse_unread_ring(known)
            return None
        return _in_table(book.table(title, options), known)._replace(is_guessed=False)

    @staticmethod
    def _on_sheet(
        book: Workbook | None, title: str, known: Collection[str], options: Options
    ) -> NodeList:
        if book is None or title.casefold() not in map(str.casefold, book.titles):
            kinds = "a list A,B,C or a file" if book is None else "a list A,B,C, a file or a sheet"
            raise InputError(f"--order {quoted(title)} is not geographic, listed, {kinds}")
        return _in_table(book.table(book.titled(title), options), known)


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


def _order_sheet(network: Network, lists: dict[str, NodeList], options: Options) -> str | None:
    """The sheet with the ring order. A plain list of sites is used only as a last resort."""
    orders = {title: listed for title, listed in lists.items() if listed.is_ring_order}
    numbered = all(whole(name) is not None for name in network.mentioned())
    if not orders and network.ring is None and not numbered:
        orders = lists
        for title, listed in orders.items():
            if len(listed.names) > 3 and listed.names == sorted(listed.names, key=str.casefold):
                raise InputError(
                    f"the sheet {quoted(title)} lists the nodes alphabetically; if that is the ring"
                    f" order give --order {quoted(title)}, or else --order A,B,C"
                )
    if len({tuple(listed.names) for listed in orders.values()}) > 1:
        raise InputError(f"the sheets {some(orders)} all list the nodes; choose with --order SHEET")
    for title in orders:
        message = f"the ring order is that of the sheet {quoted(title)}"
        options.assume("order", "", message, "--order")
        return title
    return None


def _in_file(data: bytes, known: Collection[str], options: Options) -> NodeList:
    """The names in a JSON list, in a table of spans, or in one row or column of a table."""
    if is_workbook(data):
        book = Workbook.of(data)
        lists = book.node_lists(known)
        title = next(iter(lists)) if len(lists) == 1 else book.of_demands(options)
        return _in_table(book.table(title, options), known)
    if is_json(text := without_fences(decode(data, options, known))):
        nodes = expect("top level", parse_json(text), list)
        return NodeList([name_at(f"[{at}]", name) for at, name in enumerate(nodes)], None, True)
    listed = (line.strip() for line in text.split("\n"))
    lines = [line for line in listed if line in known or not _NO_NODES.match(line)]
    if len(lines) > 1 and not (known and set(known).issubset(lines)):
        table = read_delimited(text, options)
        if find_spans(table):
            return _in_table(table, known)
    cells = [[line] if line in known else split_names(line, ",;\t") for line in lines]
    if len(cells) == 1 and len(cells[0]) == 1:
        cells = [split_names(lines[0], " ")]
    rows = [Row(number, row) for number, row in enumerate(cells, 1) if any(row)]
    return _in_table(Table(rows, None), known)


def _in_table(table: Table, known: Collection[str]) -> NodeList:
    if not gives_positions(table.rows) and (spans := find_spans(table)):
        return NodeList(spans.ring_order(), None, True, spans)
    if (found := node_list(table.rows, known)) is None:
        raise InputError(
            "expected spans under the headings from and to, or the nodes in one row, one to a line,"
            " or under the heading node; any numbers beside them must count the rows, or be"
            " different and headed position"
        )
    return found
