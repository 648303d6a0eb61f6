"""The labels and cells of a matrix, and helpers for finding one in a table."""

from typing import NamedTuple
from unicodedata import normalize

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.tables.table import Evidence, Row, Table, TableError


class Axis(NamedTuple):
    """The rows or the columns: their labels, and their numbers in the file."""

    labels: list[str]
    numbers: list[int]

    def only(self, kept: list[int]) -> "Axis":
        """The rows or columns at these indices."""
        return Axis([self.labels[at] for at in kept], [self.numbers[at] for at in kept])


class Grid(NamedTuple):
    """The cells, row by row. A node has exactly the same label in both axes."""

    down: Axis
    across: Axis
    cells: list[list[str]]

    @classmethod
    def of(
        cls,
        rows: list[Row],
        offset: int,
        down: list[str],
        across: list[str],
        cells: list[list[str]],
    ) -> "Grid":
        """The matrix in `rows`, whose first values are in the column `offset`."""
        columns = list(range(offset, offset + len(across)))
        return cls(Axis(down, [row.number for row in rows]), Axis(across, columns), cells)

    def transposed(self) -> "Grid":
        """The columns as rows."""
        columns = [[row[at] for row in self.cells] for at in range(len(self.across.labels))]
        return Grid(self.across, self.down, columns)

    def without(self, label: str) -> "Grid":
        """The matrix without the row and the column that have this label."""
        rows = [at for at, other in enumerate(self.down.labels) if other != label]
        columns = [at for at, other in enumerate(self.across.labels) if other != label]
        cells = [[self.cells[row][column] for column in columns] for row in rows]
        return Grid(self.down.only(rows), self.across.only(columns), cells)

    def diagonal(self) -> dict[str, str]:
        """The cell from each node to itself."""
        column = {label: at for at, label in enumerate(self.across.labels)}
        rows = zip(self.down.labels, self.cells, strict=True)
        return {label: cells[column[label]] for label, cells in rows if label in column}

    @property
    def is_square(self) -> bool:
        """Whether the rows and the columns have the same labels."""
        return set(self.down.labels) == set(self.across.labels)


def label_key(label: str) -> str | int:
    """A key that ignores a label's case and the spelling of a number."""
    return normalize("NFC", label).casefold() if (number := whole(label)) is None else number


def end_of(row: Row) -> int:
    """The column after the last filled one."""
    return next(at for at in range(len(row.cells), 0, -1) if row.cells[at - 1])


def start_of(row: Row) -> int:
    """The first filled column."""
    return next(at for at, cell in enumerate(row.cells) if cell)


def filled_out(
    table: Table, rows: list[Row], offset: int, size: int, evidence: Evidence
) -> list[list[str]]:
    """Take `size` values from each row. Only a triangle's rows may be shorter, and are padded."""
    grid = [row.cells[offset:] for row in rows]
    for row, cells in zip(rows, grid, strict=True):
        if any(cells[size:]):
            cause = f"more values than the matrix has nodes ({size})"
            raise TableError(table.place(row), cause, evidence=evidence)
    lengths = [len(cells) for cells in grid]
    if lengths in ([*range(size, 0, -1)], [*range(size - 1, -1, -1)]) and all(map(all, grid)):
        return [[""] * (size - len(cells)) + cells for cells in grid]
    if lengths not in ([*range(size)], [*range(1, size + 1)]):
        for row, length in zip(rows, lengths, strict=True):
            if 0 < length < size:
                cause = f"{length} values, but the matrix has {size} nodes"
                raise TableError(table.place(row), cause, evidence=evidence)
    return [cells[:size] + [""] * (size - len(cells)) for cells in grid]
