"""A label on only one axis of a matrix may be a node, or the heading of other figures."""

import re
from unicodedata import normalize

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.grid import Grid
from mcrpc_ref.formats.tables.numbers import holds_traffic
from mcrpc_ref.formats.tables.table import TableError, unshield
from mcrpc_ref.support.errors import quoted


def refuse_one_sided_labels(grid: Grid, written: Grid, options: Options) -> None:
    """Refuse a row or column beside the square, unless the table shows that it is a node's.

    A column of populations looks just like a node that only receives. Such a node is accepted in
    a triangle, and in a pivot table, whose labels are sorted. `written` still has the totals.
    """
    shared = set(grid.down.labels) & set(grid.across.labels)
    if grid.is_square:
        return
    inner = {
        (source, target): cell
        for source, cells in zip(grid.down.labels, grid.cells, strict=True)
        for target, cell in zip(grid.across.labels, cells, strict=True)
        if source != target and holds_traffic(cell) and {source, target} <= shared
    }
    if shared and not any((target, source) in inner for source, target in inner):
        return
    is_symmetric = len(inner) > 4 and all(inner.get(ends[::-1]) == c for ends, c in inner.items())
    for side, labels, has, lacks in (
        (grid, written.down.labels, "row", "column"),
        (grid.transposed(), written.across.labels, "column", "row"),
    ):
        ends_in_totals = labels[-1] not in side.down.labels
        if not is_symmetric and _are_pivoted(labels[:-1] if ends_in_totals else labels, shared):
            continue
        square = [at for at, label in enumerate(side.down.labels) if label in shared] or [-1]
        for at, (label, cells) in enumerate(zip(side.down.labels, side.cells, strict=True)):
            is_beside = not square[0] <= at <= square[-1] and not options.lists_node(
                unshield(label)
            )
            if is_beside and any(map(holds_traffic, cells)):
                raise TableError(
                    "in the matrix",
                    f"{quoted(label)} has a {has} but no {lacks}, so it could be a"
                    " node or other figures; list it in --order A,B,C if it is a node, or else"
                    f" delete the {has}",
                )


def _are_pivoted(labels: list[str], shared: set[str]) -> bool:
    """Whether the labels look like those on both axes, and are numbers or are sorted."""
    if shared and not set(map(_style, labels)) <= set(map(_style, shared)):
        return False
    is_sorted = any(labels == sorted(labels, key=key) for key in (str, str.casefold, _natural))
    return is_sorted or all(_style(label) == "number" for label in labels)


def _style(label: str) -> str:
    if whole(label) is not None:
        return "number"
    return "code" if len(label) == 1 or label[-1:].isdigit() else "name"


def _natural(label: str) -> str:
    """The key by which people sort: without case or accents, and N2 before N10."""
    letters = re.sub(r"[\u0300-\u036f]", "", normalize("NFKD", label.casefold()))
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), letters)
