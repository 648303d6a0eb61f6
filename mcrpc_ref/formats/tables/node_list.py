"""Read the nodes of the ring from one row, from one column, or from a table of spans."""

from collections.abc import Collection
from itertools import dropwhile
from typing import NamedTuple

from mcrpc_ref.formats.limits import MAX_VALUES
from mcrpc_ref.formats.names import counts_up, name_key, whole
from mcrpc_ref.formats.spans import Spans, find_spans
from mcrpc_ref.formats.tables.header import plain
from mcrpc_ref.formats.tables.table import TOP, Row, Table, unshield

_NAMES = {"node", "nodes", "name", "site", "sites", "nodename", "sitename", "city"}
_ORDERS = {"order", "ring", "ringorder", "nodeorder", "sequence", "seq", "position", "ringposition"}


class NodeList(NamedTuple):
    """Names in order, their heading, and whether the table says that this is the ring order."""

    names: list[str]
    heading: str | None
    is_ring_order: bool
    spans: Spans | None = None
    is_guessed: bool = False
    """Whether the names are one of several columns, and no heading gives their order."""


def node_list(rows: list[Row], known: Collection[str]) -> NodeList | None:
    """The nodes in `rows`, which should include the `known` nodes."""
    keys = set(map(name_key, known))
    if len(rows) > 1 and any(len(row.filled) > 1 for row in rows):
        return _in_columns(list(dropwhile(lambda row: len(row.filled) == 1, rows)), keys)
    names = [unshield(cell) for row in rows for cell in row.filled]
    if names and name_key(names[0]) not in keys:
        is_ring_order = plain(names[0]) in _ORDERS or "ringorder" in plain(names[0])
        if is_ring_order or plain(names[0]) in _NAMES:
            return NodeList(names[1:], names[0], is_ring_order)
    return NodeList(names, None, False)


def gives_positions(rows: list[Row]) -> bool:
    """Whether a header names a column of nodes and a column of their positions."""
    headings = ({plain(cell) for cell in row.cells} for row in rows[:TOP])
    return any(words & _NAMES and words & _ORDERS for words in headings)


def _in_columns(rows: list[Row], known: set[str | int]) -> NodeList | None:
    """A column of nodes, perhaps beside their positions or their neighbours."""
    width, table = max(len(row.cells) for row in rows), Table(rows, None)
    if len(rows) * width > MAX_VALUES:
        return None
    has_header = known.isdisjoint(map(name_key, rows[0].cells))
    header, rows = (rows[0], rows[1:]) if has_header else (Row(0, []), rows)
    columns = [[unshield(row.cell(at)) for row in rows] for at in range(width)]
    headings = [plain(header.cell(at)) for at in range(width)]
    hits = [len(known.intersection(map(name_key, cells))) for cells in columns]
    places = [at for at in range(width) if headings[at] in _ORDERS]
    named = [at for at in range(width) if headings[at] in _NAMES]
    if any(hits) and not gives_positions(table.rows) and (spans := find_spans(table)):
        return NodeList(spans.ring_order(), None, True, spans)
    named = named or [
        at for at in range(width) if 2 * hits[at] > len(known) and not counts_up(columns[at])
    ]
    if not named or len(places) > 1:
        return None
    column = max(named, key=hits.__getitem__)
    names = columns[column]
    if places:
        numbers = [number for cell in columns[places[0]] if (number := whole(cell)) is not None]
        if len(set(numbers)) < len(names):
            return None
        names = [name for _, name in sorted(zip(numbers, names, strict=True))]
    elif any(
        cells != names and not heading.endswith("id") and _could_be_positions(cells)
        for heading, cells in zip(headings, columns, strict=True)
    ):
        return None
    names = list(filter(None, names))
    return NodeList(names, header.cell(column) or None, bool(places), is_guessed=not places)


def _could_be_positions(cells: list[str]) -> bool:
    """Whether a column holds the numbers 1 to n in another order than that of the rows."""
    return not counts_up(cells) and counts_up(sorted(cells, key=lambda cell: whole(cell) or 0))
