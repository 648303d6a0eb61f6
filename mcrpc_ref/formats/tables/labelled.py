"""The layout of a matrix with labels above its columns and beside its rows.

It is read by its labels, so rows and columns may be missing or in any order.
"""

import re
from collections import Counter
from collections.abc import Iterator

from mcrpc_ref.formats.names import counts_up
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.grid import (
    MOST_ROWS,
    Grid,
    end_of,
    filled_out,
    is_name,
    label_key,
    start_of,
)
from mcrpc_ref.formats.tables.header import find_header
from mcrpc_ref.formats.tables.labels import Labels
from mcrpc_ref.formats.tables.margins import (
    count_titles,
    gives_units,
    leave_out,
    without_remarks,
)
from mcrpc_ref.formats.tables.matrix import read_matrix
from mcrpc_ref.formats.tables.numbers import is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.table import Evidence, Formula, Reading, Row, Table, TableError
from mcrpc_ref.support.errors import quoted

_DEFAULT_LABEL = re.compile(r"(?:[VX]|\[,?)?(\d+)(?:,?\])?")  # as R, pandas and MATLAB number them


def labelled_matrix(table: Table, options: Options) -> Reading:
    """Try each plausible row and column as the labels, and return the best match."""
    if len(table.rows) > MOST_ROWS:
        raise TableError
    titles = count_titles(table)
    rows = without_remarks(table)
    answers: list[Reading | TableError] = [TableError()]
    header = find_header(table)
    for start in range(min(titles if header is None else header, titles, len(rows) - 2) + 1):
        if start and _is_under_names(rows[start], rows[start - 1]):
            continue
        for candidate in _candidates(table, rows[start], rows[start + 1 :]):
            try:
                answers.append(candidate.reading(options))
            except TableError as error:
                answers.append(error)
    best = max(answers, key=lambda answer: (answer.evidence, isinstance(answer, Reading)))
    if isinstance(best, TableError):
        raise best
    return best


def _is_under_names(row: Row, above: Row) -> bool:
    """Whether a row has only values, each under a name, and so is not a row of labels."""
    has_names = len(above.filled) == len(row.cells) and any(map(is_name, above.filled[1:]))
    return has_names and not any(map(is_name, row.cells))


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
    if (is_caption and len(set(aside)) < len(body)) or (
        counts_up(aside) and labels_rows(margin + 1)
    ):
        yield _Candidate(table, top, body, margin + 1, aside)
    if last > margin and labels_rows(last) and not any(map(is_name, aside)):
        moved = [Row(row.number, [row.cell(last), *row.cells[:last]]) for row in [top, *body]]
        yield _Candidate(table, moved[0], moved[1:], 0, moved=1)


class _Candidate:
    """A table, with one of its rows and one of its columns taken for the labels."""

    def __init__(
        self,
        table: Table,
        top: Row,
        body: list[Row],
        column: int,
        captions: list[str] | None = None,
        moved: int = 0,
    ) -> None:
        self.table, self.top, self.column, self.moved = table, top, column, moved
        self.left_out = captions or []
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

    def reading(self, options: Options) -> Reading:
        if not self.body or not self.across or not all(self.across) or self.corner in options.nodes:
            raise TableError
        self._match_labels()
        values = [row.cells[self.column + 1 :] for row in self.body]
        labels = Labels(self.corner, self.down, self.across, values, self.table.delimiter == " ")
        evidence = labels.evidence(options.format, self.is_shifted)
        grid = self._grid(evidence, options)

        def read() -> Network:
            used = {self.top.number, *grid.down.numbers}
            above = [row for row in self.table.rows if row.number < self.body[0].number]
            leave_out(self.table, [r for r in self.table.rows if r.number not in used], options)
            if labels.has_value_in_corner and options.format != "labelled-matrix":
                message = "the numbers in the first row and column are taken to be labels"
                options.assume("labels", self.table.place(self.top), message, "--format")
            if self.left_out:
                message = f"left out the column {some(dict.fromkeys(self.left_out))}"
                options.assume("column", self.table.place(self.top), message)
            captions = [self.corner, *(row.text for row in above if row.number not in used)]
            return read_matrix(self.table, grid, captions, options, header=self.top)

        return Reading("labelled-matrix", evidence, read)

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
        if evidence == Evidence.NONE:
            raise TableError
        across, body, start = self.across, self.body, self.column + 1
        is_known = evidence >= Evidence.SOME_LABELS and bool(set(across) & set(self.down))
        on_error = evidence if is_known else Evidence.NONE
        for labels in (self.down, across):
            [(label, count)] = Counter(labels).most_common(1)
            if count > 1:
                cause = (
                    f"the name {quoted(label)} is listed twice" if label else "rows have no label"
                )
                raise TableError(self.table.place(self.top), f"{cause} in the matrix", on_error)
        if self.width == len(across) + 1 and is_known:
            beyond = [row.cell(start + len(across)) for row in body]
            if all(cell in ("", label) for cell, label in zip(beyond, self.down, strict=True)):
                body = [Row(row.number, row.cells[: start + len(across)]) for row in body]
            elif all(len(row.cells) > start + len(across) for row in body):
                across = [*across, ""]  # for totals, if they add up
        cells = filled_out(self.table, body, start, len(across), on_error)
        grid = Grid.of(body, start - self.moved, self.down, across, cells)
        last, label = [row[-1] for row in cells], across[-1]
        is_unknown = (
            label not in self.down and not options.lists_node(label) and not is_number(label)
        )
        if (
            is_known
            and is_unknown
            and not any(is_weight(c) or type(c) is Formula or c[:1] == "#" for c in last)
        ):
            self.left_out = [*self.left_out, label]
            return grid.without(label)
        return grid


def _are_default(labels: list[str]) -> bool:
    matches = [_DEFAULT_LABEL.fullmatch(label) for label in labels]
    return counts_up([match[1] if match else "" for match in matches])
