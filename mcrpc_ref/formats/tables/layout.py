"""Choose the layout that matches a table best, and read the table with it."""

import attrs

from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.bare import bare_matrix
from mcrpc_ref.formats.tables.labelled import labelled_matrix
from mcrpc_ref.formats.tables.lists import headed_list, headless_list
from mcrpc_ref.formats.tables.margins import count_titles
from mcrpc_ref.formats.tables.table import Evidence, Reading, Table, TableError, refuse_formula

_MAX_MATRIX_ROWS = 2000
"""A square with more rows than this is past the limit on cells."""


def read_table(table: Table, options: Options) -> Network:
    """Try each layout, and read the table with the best match. A tie is refused.

    If the best match has an error, no weaker match is tried: a fault in a labelled matrix must not
    turn its labels into traffic.
    """
    if options.skip:
        table = attrs.evolve(
            table, rows=[r for r in table.rows if not 0 < r.number <= options.skip]
        )
    if not table.rows:
        raise TableError("the file holds no table")
    best = _best_matches(table, options)
    readings = [match for match in best if isinstance(match, Reading)]
    if len(formats := list(dict.fromkeys(reading.format for reading in readings))) > 1:
        raise TableError(_ambiguity(formats))
    if readings:
        if comments := table.comments:
            more = f" and {len(comments) - 1} more" * (len(comments) > 1)
            options.note(f"the comment on line {comments[0].number}{more} is not read as traffic")
        return readings[0].read()
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if cell[:1] == "=":
                refuse_formula(table.place(row, column), cell)
    raise TableError(str(best[0]) if best else _no_match(table, options))


def is_labelled(table: Table) -> bool:
    """Whether headings or labels mark the table as one of demands."""
    return any(match.evidence >= Evidence.SOME_LABELS for match in _best_matches(table, Options()))


def _best_matches(table: Table, options: Options) -> list[Reading | TableError]:
    format = options.format or ("list" if options.columns else None)
    matches: list[Reading | TableError] = []
    if format in (None, "list"):
        matches += [*headed_list(table, options), *headless_list(table, options)]
    if format in (None, "matrix", "labelled-matrix") and len(table.rows) <= _MAX_MATRIX_ROWS:
        matches += labelled_matrix(table, options)
    if format in (None, "matrix", "bare-matrix") and len(table.rows) <= _MAX_MATRIX_ROWS:
        matches += bare_matrix(table, options)
    best = max([Evidence.LITTLE, *(match.evidence for match in matches)])
    return [match for match in matches if match.evidence == best]


def _ambiguity(formats: list[str]) -> str:
    doubt = "the first row and column could be labels or traffic"
    if "list" in formats:
        doubt = "this table could be a list of demands or a matrix"
        formats = ["list", "matrix"] if len(formats) == 2 else formats
    return f"{doubt}; say which with " + " or ".join(f"--format {name}" for name in formats)


def _no_match(table: Table, options: Options) -> str:
    rows = table.rows[count_titles(table) :]
    cells = rows[0].filled
    shape = f"{len(rows)} rows from {table.place(rows[0])}, which has {len(cells)} cells"
    if "matrix" in (options.format or ""):
        return f"not a square matrix: {shape} ({some(cells)})"
    return (
        f"neither a square matrix nor a list of demands: {shape} ({some(cells)}). A list needs"
        " headings such as source,target,weight, or --columns; --skip N leaves out N rows above"
    )
