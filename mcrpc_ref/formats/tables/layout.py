"""Choose the layout that matches a table best, and read the table with it."""

from collections.abc import Iterator

import attrs

from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.bare import bare_matrix
from mcrpc_ref.formats.tables.labelled import labelled_matrix
from mcrpc_ref.formats.tables.lists import headed_list, headless_list
from mcrpc_ref.formats.tables.margins import count_titles
from mcrpc_ref.formats.tables.table import Evidence, Reading, Table, TableError, refuse_formula

_LAYOUTS = {
    "list": (headed_list, headless_list),
    "matrix": (labelled_matrix, bare_matrix),
    "labelled-matrix": (labelled_matrix,),
    "bare-matrix": (bare_matrix,),
}


def read_table(table: Table, options: Options) -> Network:
    """Try each layout, and read the table with the best match. A tie is refused.

    If the best match has an error, no weaker match is tried: a fault in a labelled matrix must not
    turn its labels into traffic.
    """
    if options.skip:
        rows = [row for row in table.rows if not 0 < row.number <= options.skip]
        table = attrs.evolve(table, rows=rows)
    if not table.rows:
        raise TableError("", "the file holds no table")
    matches = list(_matches(table, options))
    best = max(match.evidence for match in matches)
    nearest = [match for match in matches if match.evidence == best]
    readings = [match for match in nearest if isinstance(match, Reading)]
    if len(readings) > 1:
        raise TableError("", _ambiguity([reading.format for reading in readings]))
    if readings:
        if comments := table.comments:
            more = f" and {len(comments) - 1} more" * (len(comments) > 1)
            options.note(f"the comment on line {comments[0].number}{more} is not read as traffic")
        return readings[0].read()
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if cell[:1] == "=":
                refuse_formula(table.place(row, column), cell)
    raise TableError("", str(nearest[0]) if best else _no_match(table, options))


def is_labelled(table: Table) -> bool:
    """Whether headings or labels mark the table as one of demands."""
    matches = _matches(table, Options())
    return any(match.evidence >= Evidence.SOME_LABELS for match in matches)


def _matches(table: Table, options: Options) -> Iterator[Reading | TableError]:
    format = options.format or ("list" if options.columns else None)
    for layout in _LAYOUTS[format] if format else _LAYOUTS["list"] + _LAYOUTS["matrix"]:
        try:
            yield layout(table, options)
        except TableError as error:
            yield error


def _ambiguity(formats: list[str]) -> str:
    if "list" not in formats:
        doubt = "the first row and column could be labels or traffic"
    elif len(formats) == 2:
        doubt, formats = "this table could be a list of demands or a matrix", ["list", "matrix"]
    else:
        doubt = "this table could be a list of demands, or a matrix with labels or without"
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
