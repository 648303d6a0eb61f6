"""Choosing among the layouts of a table."""

from collections.abc import Iterator

import attrs

from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.bare import bare_matrix
from mcrpc_ref.formats.tables.labelled import labelled_matrix
from mcrpc_ref.formats.tables.lists import headed_list, headless_list
from mcrpc_ref.formats.tables.margins import count_titles
from mcrpc_ref.formats.tables.reading import Evidence, Misfit, Reading
from mcrpc_ref.formats.tables.table import Table, refuse_formula
from mcrpc_ref.support.errors import InputError

_LAYOUTS = {
    "list": (headed_list, headless_list),
    "matrix": (labelled_matrix, bare_matrix),
    "labelled-matrix": (labelled_matrix,),
    "bare-matrix": (bare_matrix,),
}


def read_table(table: Table, options: Options) -> Network:
    """The network under the one layout that most speaks for.

    If that layout cannot explain the table, no lesser one gets its turn: a fault in a labelled
    matrix must not turn its labels into traffic.
    """
    if options.skip:
        table = attrs.evolve(
            table, rows=[r for r in table.rows if not 0 < r.number <= options.skip]
        )
    if not table.rows:
        raise InputError("the file holds no table")
    answers = list(_answers(table, options))
    best = max(answer.evidence for answer in answers)
    nearest = [answer for answer in answers if answer.evidence == best]
    readings = [answer for answer in nearest if isinstance(answer, Reading)]
    if len(readings) > 1:
        raise InputError(_ambiguity([reading.format for reading in readings]))
    if readings:
        return readings[0].read()
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if cell[:1] == "=":
                refuse_formula(table.place(row, column), cell)
    raise InputError(str(nearest[0]) if best else _shapeless(table, options))


def is_labelled(table: Table) -> bool:
    """Whether headings or labels mark the table as one of demands."""
    answers = _answers(table, Options(note=id))
    return any(answer.evidence >= Evidence.SOME_LABELS for answer in answers)


def _answers(table: Table, options: Options) -> Iterator[Reading | Misfit]:
    format = options.format or ("list" if options.columns else None)
    for layout in _LAYOUTS[format] if format else _LAYOUTS["list"] + _LAYOUTS["matrix"]:
        try:
            yield layout(table, options)
        except Misfit as misfit:
            yield misfit


def _ambiguity(formats: list[str]) -> str:
    if "list" not in formats:
        doubt = "the first row and column could be labels or traffic"
    elif len(formats) == 2:
        doubt, formats = "this table could be a list of demands or a matrix", ["list", "matrix"]
    else:
        doubt = "this table could be a list of demands, or a matrix with labels or without"
    return f"{doubt}; say which with " + " or ".join(f"--format {name}" for name in formats)


def _shapeless(table: Table, options: Options) -> str:
    rows = table.rows[count_titles(table) :]
    cells = rows[0].filled
    shape = f"{len(rows)} rows from {table.place(rows[0])}, which has {len(cells)} cells"
    if "matrix" in (options.format or ""):
        return f"not a square matrix: {shape} ({some(cells)})"
    return (
        f"neither a square matrix nor a list of demands: {shape} ({some(cells)}). A list needs"
        " headings such as source,target,weight, or --columns; --skip N leaves out N rows above"
    )
