"""The layout of a matrix with labels above its columns and beside its rows.

It is read by its labels, so rows and columns may be missing or in any order.
"""

import re
from collections import Counter
from collections.abc import Iterator

from mcrpc_ref.formats.names import counts_up
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.grid import Grid, end_of, filled_out, label_key, start_of
from mcrpc_ref.formats.tables.header import find_header
from mcrpc_ref.formats.tables.labels import Labels
from mcrpc_ref.formats.tables.margins import count_titles, gives_units, without_remarks
from mcrpc_ref.formats.tables.matrix import read_matrix
from mcrpc_ref.formats.tables.numbers import is_name, is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.table import Evidence, Matches, Reading, Row, Table, TableError
from mcrpc_ref.support.errors import quoted

_DEFAULT_LABEL = re.compile(r"(?:[VX]|\[,?)?(\d+)(?:,?\])?")  # as R, pandas and MATLAB number them


def labelled_matrix(table: Table, options: Options) -> Matches:
    """Try each plausible row and column as the labels."""
    titles, rows, header = count_titles(table), without_remarks(table), find_header(table)
    for start in range(min(titles if header is None else header, titles, len(rows) - 2) + 1):
        top, above = rows[start], rows[start - 1].filled if start else []
        is_under_names = len(above) == len(top.cells) and any(map(is_name, above[1:]))
        if is_under_names and not any(map(is_name, top.cells)):
            continue  # this row holds values
        for candidate in _candidates(table, top, rows[start + 1 :]):
            try:
                yield from candidate.matches(options)
            except TableError as error:
                yield error


def _candidates(table: Table, top: Row, body: list[Row]) -> Iterator["_Candidate"]:
    """The row labels may be in the first column, after a column of captions, or in the last."""
    if len(body) > 2 and body[-1].cells == top.cells:
        body = body[:-1]  # the labels are repeated below
    if len(body) > 2 and len(set(body[0].filled[1:])) == 1 and gives_units(body[0].filled[1:]):
        body = body[1:]
    margin, last = min(map(start_of, body)), max(map(end_of, body)) - 1
    keys = set(map(label_key, top.filled))

    def labels_rows(column: int) -> bool:
        cells = [row.cell(column) for row in body]
        return any(is_name(cell) and label_key(cell) in keys for cell in cells)

    yield _Candidate(table, top, body, margin)
    aside = [row.cell(margin) for row in body if row.cell(margin)]
    is_caption = all(map(is_name, aside)) and not labels_rows(margin)
    is_numbering = counts_up(aside) and labels_rows(margin + 1)
    if is_numbering or (is_caption and len(set(aside)) < len(body)):
        yield _Candidate(table, top, body, margin + 1, tuple(aside))
    if last > margin and labels_rows(last) and not any(map(is_name, aside)):
        moved = [Row(row.number, [row.cell(last), *row.cells[:last]]) for row in [top, *body]]
        yield _Candidate(table, moved[0], moved[1:], -1)


class _Candidate:
    """A table, with one of its rows and one of its columns taken for the labels."""

    def __init__(
        self, table: Table, top: Row, body: list[Row], column: int, aside: tuple[str, ...] = ()
    ) -> None:
        self.table, self.top, self.column, self.left_out = table, top, max(0, column), aside
        self.first_value, column = column + 1, self.column  # -1 means labels moved from the end
        keys = set(map(label_key, top.filled))
        # A row with nothing but a word that labels no column is a caption.
        self.body = [
            r for r in body if any(r.cells[column + 1 :]) or label_key(r.cell(column)) in keys
        ]
        self.down = [row.cell(column) for row in self.body]
        self.width = max(map(end_of, self.body), default=0) - column - 1
        first = self._first_label()
        self.corner = " ".join(top.cells[column:first]).strip()
        self.across = top.cells[first : end_of(top)]
        self.is_shifted = first == column

    def _first_label(self) -> int:
        """Where the labels start in the top row, which has no corner in some files."""
        cells, column = self.top.cells, self.column
        keys = set(map(label_key, self.down))
        is_label = [bool(cell) and label_key(cell) in keys for cell in cells[column:]]
        if self.table.delimiter == " ":
            known = column + is_label.index(True) if True in is_label else len(cells)
            return max(column, min(known, len(cells) - self.width))
        has_no_corner = is_label[:1] == [True] and cells[column] not in cells[column + 1 :]
        return column if has_no_corner else column + 1

    def matches(self, options: Options) -> Matches:
        if not self.body or not self.across or not all(self.across) or self.corner in options.nodes:
            return
        self._match_labels()
        values = [row.cells[self.column + 1 :] for row in self.body]
        labels = Labels(self.corner, self.down, self.across, values, self.table.delimiter == " ")
        if (evidence := labels.evidence(options.format, self.is_shifted)) == Evidence.NONE:
            return
        grid, place = self._grid(evidence, options), self.table.place(self.top)

        def read() -> Network:
            if labels.has_value_in_corner and options.format != "labelled-matrix":
                message = "the numbers in the first row and column are taken to be labels"
                options.assume("labels", place, message, "--format")
            if left_out := dict.fromkeys(self.left_out):
                options.assume("column", place, f"left out the column {some(left_out)}")
            return read_matrix(self.table, grid, self.top, options, corner=self.corner)

        yield Reading("labelled-matrix", evidence, read)

    def _match_labels(self) -> None:
        """Respell each column's label to match its row's label."""
        down, across = self.down, self.across
        loose = Counter(map(label_key, down))
        spelling = {label_key(label): label for label in down if loose[label_key(label)] == 1}
        if len(down) == len(across) > 1 and loose.keys().isdisjoint(map(label_key, across)):
            diagonal = (row.cell(self.column + 1 + at) for at, row in enumerate(self.body))
            has_empty_diagonal = not any(map(shows_traffic, diagonal))
            # If one side has a program's default numbers, the other side has the names.
            if _are_default(across) and _are_default(down):
                self.across = self.down = [re.sub(r"\D", "", label) for label in down]
            elif has_empty_diagonal and _are_default(across) and all(map(is_name, down)):
                self.across = down
            elif has_empty_diagonal and _are_default(down) and all(map(is_name, across)):
                self.down = across
            return
        exact = set(down)
        self.across = [a if a in exact else spelling.get(label_key(a), a) for a in across]

    def _grid(self, evidence: Evidence, options: Options) -> Grid:
        across, body, start = self.across, self.body, self.column + 1
        is_known = evidence >= Evidence.SOME_LABELS and bool(set(across) & set(self.down))
        on_error = evidence if is_known else Evidence.NONE
        for labels in (self.down, across):
            [(label, count)] = Counter(labels).most_common(1)
            if count > 1:
                cause = f"the name {quoted(label)} is listed twice" if label else "rows lack labels"
                raise TableError(self.table.place(self.top), cause, evidence=on_error)
        if self.width == len(across) + 1 and is_known:
            beyond = [row.cell(start + len(across)) for row in body]
            if all(cell in ("", label) for cell, label in zip(beyond, self.down, strict=True)):
                body = [Row(row.number, row.cells[: start + len(across)]) for row in body]
            elif all(len(row.cells) > start + len(across) for row in body):
                across = [*across, ""]  # for totals, if they add up
        cells = filled_out(self.table, body, start, len(across), on_error)
        grid = Grid.of(body, self.first_value, self.down, across, cells)
        label = across[-1]
        is_unknown = not (label in self.down or options.lists_node(label) or is_number(label))
        has_values = any(is_weight(row[-1]) or row[-1][:1] in ("=", "#") for row in cells)
        if is_known and is_unknown and not has_values:  # a column of remarks
            self.left_out += (label,)
            return grid.without(label)
        return grid


def _are_default(labels: list[str]) -> bool:
    matches = [_DEFAULT_LABEL.fullmatch(label) for label in labels]
    return counts_up([match[1] if match else "" for match in matches])
