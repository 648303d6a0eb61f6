"""The layout of a square matrix with labels on one side, or on none."""

import re
from functools import partial
from typing import NamedTuple

from mcrpc_ref.formats.names import counts_up
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.grid import Grid, end_of, filled_out, start_of
from mcrpc_ref.formats.tables.margins import count_titles, without_remarks
from mcrpc_ref.formats.tables.matrix import read_matrix
from mcrpc_ref.formats.tables.numbers import is_name, shows_traffic
from mcrpc_ref.formats.tables.table import Evidence, Matches, Reading, Row, Table, TableError

_PROSE = re.compile(r"\b(the|in|of|for|from|to|by|per|matrix|traffic|demands?)\b", re.IGNORECASE)


class _Square(NamedTuple):
    """The rows of values, the column where they start, the labels, and the row of labels."""

    rows: list[Row]
    offset: int
    names: list[str] | None = None
    header: Row | None = None

    @property
    def has_loops(self) -> bool:
        """Whether some node has traffic to itself."""
        return any(shows_traffic(row.cell(self.offset + at)) for at, row in enumerate(self.rows))


def bare_matrix(table: Table, options: Options) -> Matches:
    """A matrix whose rows and columns are in the same order, with labels on at most one side."""
    titles, rows = count_titles(table), without_remarks(table)
    # Labels, and rows with little traffic beside their label, may have been counted as titles.
    finders = _under_labels, _beside_labels
    labelled = (find(table, rows[start:]) for start in range(titles + 1) for find in finders)
    square = next(filter(None, labelled), None)
    if (square := square or _under_comment(table, _unlabelled(rows[titles:]), options)) is None:
        return
    if square.names is None and titles and _has_more_labels_than_rows(rows[titles - 1], square):
        cause = "there are more labels than rows; write 0 in the rows that are blank"
        yield TableError(table.place(rows[titles - 1]), cause, evidence=Evidence.SHAPE)
        return
    try:
        cells = filled_out(table, square.rows, square.offset, len(square.rows), Evidence.LITTLE)
    except TableError as error:
        yield error
        return
    has_loops = any(shows_traffic(row[at]) for at, row in enumerate(cells))
    is_triangle_unclear = has_loops and square.names is None and any("" in row for row in cells)
    if is_triangle_unclear and options.format is None:
        yield TableError(
            "it is not clear whether this matrix includes its diagonal; label its rows and columns,"
            " or give --format bare-matrix if it does and has no labels",
            evidence=Evidence.SHAPE,
        )
    evidence = Evidence.SHAPE
    if is_triangle_unclear or (has_loops and square.header and counts_up(square.header.filled)):
        evidence = Evidence.LITTLE
    elif square.names and not has_loops and _is_too_wide_for_a_list(table, square):
        evidence = Evidence.SOME_LABELS
    labels = square.names or [str(position + 1) for position in range(len(cells))]
    grid = Grid.of(square.rows, square.offset, labels, labels, cells)
    yield Reading(
        "bare-matrix", evidence, partial(read_matrix, table, grid, square.header, options)
    )


def _has_more_labels_than_rows(above: Row, square: _Square) -> bool:
    """Whether the row above has a name for every cell of rows that end in blanks."""
    width = len(above.filled)
    is_as_wide = all(len(row.cells) == width for row in square.rows if row.cells)
    return is_as_wide and width > len(square.rows) and _are_names(above.filled)


def _is_too_wide_for_a_list(table: Table, square: _Square) -> bool:
    """Labels at the side count only if no row above could label the columns otherwise."""
    if square.header is not None:
        return len(square.rows) > 3
    above = (row for row in table.rows if row.number < square.rows[0].number)
    return len(square.rows) > 2 and all(len(row.filled) < len(square.rows) - 1 for row in above)


def _under_labels(table: Table, rows: list[Row]) -> _Square | None:
    header, body = rows[0], rows[1:]
    margin = min(map(start_of, rows))
    names = header.cells[margin : end_of(header)]
    if not len(names) == len(body) == max(map(end_of, rows)) - margin > 1 or not all(names):
        return None
    first, second = ([row.cell(column) for row in body] for column in (margin, margin + 1))
    if any(map(is_name, first)) or _are_names(second):
        return None
    square = _Square(body, margin, names, header)
    is_mixed = is_name(names[0]) and not square.has_loops and table.delimiter != " " and body[2:]
    return square if _are_names(names) or counts_up(names) or is_mixed else None


def _beside_labels(table: Table, rows: list[Row]) -> _Square | None:
    margin, size = min(map(start_of, rows)), len(rows)
    names = [row.cell(margin) for row in rows]
    width = max(map(end_of, rows)) - margin - 1  # one less for a triangle without its diagonal
    if {len(row.cells) - margin - 1 for row in rows} == {size} and width > 1:
        width = size  # the last columns may be blank
    if size < 2 or width not in (size - 1, size) or not _are_names(names) or len(set(names)) < size:
        return None
    if any(is_name(cell) for row in rows for cell in row.cells[margin + 1 : margin + 3]):
        return None
    try:
        filled_out(table, rows, margin + 1, size, Evidence.NONE)
    except TableError:
        return None if width < size else _Square(rows, margin + 1, names)
    return _Square(rows, margin + 1, names)


def _are_names(labels: list[str]) -> bool:
    """Whether the labels are names. NA counts as a name if others are names."""
    return any(map(is_name, labels)) and all(is_name(name) or name.isalpha() for name in labels)


def _unlabelled(rows: list[Row]) -> _Square | None:
    size, margin = len(rows), min(map(start_of, rows))
    width = max(map(end_of, rows)) - margin
    if any(map(is_name, rows[0].cells)) or any(is_name(row.cell(margin)) for row in rows):
        return None
    if width == size and _Square(rows, margin).has_loops:
        # A triangle whose diagonal is empty too has an empty row, which is not among `rows`.
        blank = Row(rows[-1].number, [])
        if margin == 1 and all(start_of(row) > at for at, row in enumerate(rows)):
            return _Square([*rows, blank], 0)
        if all(end_of(row) <= at + 1 < len(row.cells) == size + 1 for at, row in enumerate(rows)):
            return _Square([blank, *rows], 0)
    if width == size > 1:
        return _Square(rows, margin)
    return _Square(rows, 0) if size > 1 and all(len(row.cells) == size for row in rows) else None


def _under_comment(table: Table, square: _Square | None, options: Options) -> _Square | None:
    """Take the names from a comment just above the square, where NumPy writes its header."""
    if square is None:
        return None
    first = square.rows[0].number
    comment = next((row for row in table.comments if row.number == first - 1), None)
    if comment is None or len(names := comment.filled) != len(square.rows):
        return square
    if options.nodes:
        are_nodes = all(map(options.lists_node, names))
    else:
        is_sentence = len({n[0].islower() for n in names}) > 1 or _PROSE.search(comment.text)
        are_nodes = _are_names(names) and not (table.delimiter == " " and is_sentence)
    return square._replace(names=names, header=comment) if are_nodes else square
