"""Read the cells of a traffic matrix, once its labels are known."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from mcrpc_ref.formats.foreign import refuse_links
from mcrpc_ref.formats.limits import limit_demands
from mcrpc_ref.formats.names import counts_up, whole
from mcrpc_ref.formats.network import Entry, Network
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.grid import Grid
from mcrpc_ref.formats.tables.margins import leave_out, leave_out_diagonal
from mcrpc_ref.formats.tables.matrix_totals import without_totals
from mcrpc_ref.formats.tables.numbers import holds_traffic, shows_traffic
from mcrpc_ref.formats.tables.one_sided import refuse_one_sided_labels
from mcrpc_ref.formats.tables.rates import Rates
from mcrpc_ref.formats.tables.symmetry import by_symmetry, could_be_symmetric
from mcrpc_ref.formats.tables.table import Row, Table, TableError, refuse_formula, unshield
from mcrpc_ref.formats.units import unit_among
from mcrpc_ref.model import Ring
from mcrpc_ref.support.errors import quoted


def read_matrix(
    table: Table, grid: Grid, header: Row | None, options: Options, *, corner: str | None = None
) -> Network:
    """The network in a matrix, read row by row. `corner` is given if both axes have labels."""
    options.refuse_where()
    used = {*grid.down.numbers, header and header.number}
    around = [row for row in table.rows if row.number not in used]
    leave_out(table, around, options)
    captions = [corner or "", *(row.text for row in (*around, *table.comments))]
    is_named = header is not None or not counts_up(grid.down.labels)
    written, grid = grid, without_totals(grid, is_named, options)
    _refuse_unexplained(table, grid)
    if header is not None and corner is not None:
        grid = _with_renamed_columns(table, header, grid, options)
    refuse_one_sided_labels(grid, written, options)
    labels, doubt = _ring_order(grid.down.labels, grid.across.labels)
    if corner is None and options.format != "bare-matrix":
        nodes = "the labels on one side" if is_named else f"1 to {len(labels)}, as it has no labels"
        options.assume("labels", "", f"the nodes of the matrix are {nodes}", "--format")
    for kind, present in (("row", grid.down.labels), ("column", grid.across.labels)):
        if absent := sorted(set(labels).difference(present), key=labels.index):
            options.note(f"there is no {kind} for {some(absent)}, which counts as no traffic")
    names = [unshield(label) for label in labels]
    ring = Ring.of(names if is_named else len(names))
    cells, rates = _entries(table, grid, labels, captions, options)
    entries = list(cells.values()) if options.pairs else by_symmetry(cells, options)
    if options.format is None:
        refuse_links(captions, (), (), entries)
        rates.refuse_channels(captions, "--format matrix")
    if doubt:
        return Network(entries, nodes=names, doubt=doubt, unit=rates.unit, is_partial=True)
    return Network(entries, ring, unit=rates.unit, is_partial=corner is not None)


def _entries(
    table: Table, grid: Grid, labels: list[str], captions: list[str], options: Options
) -> tuple[dict[tuple[int, int], Entry], Rates]:
    """The cells that hold traffic, by the positions of their ends, and their reader."""
    held = [[at for at, cell in enumerate(cells) if holds_traffic(cell)] for cells in grid.cells]
    values = [cells[at] for cells, columns in zip(grid.cells, held, strict=True) for at in columns]
    one_per_pair = options.pairs != "each" and (options.pairs or could_be_symmetric(grid))
    limit_demands((len(values) - len(labels)) // (2 if one_per_pair else 1))  # before the slow part
    rates = Rates(table, values, unit := unit_among(captions), options)
    position = {label: at for at, label in enumerate(labels)}
    entries = {}
    for source, number, cells, columns in zip(*grid.down, grid.cells, held, strict=True):
        for column in columns:
            if (target := grid.across.labels[column]) != source:
                place = table.place(Row(number, cells), grid.across.numbers[column])
                weight, times = rates.read(place, cells[column], above=unit)
                if weight:
                    ends = unshield(source), unshield(target)
                    entry = Entry(place, *ends, weight, circuits=(times, 0))
                    entries[position[source], position[target]] = entry
    leave_out_diagonal(grid.diagonal().values(), options)
    return entries, rates


def _refuse_unexplained(table: Table, grid: Grid) -> None:
    """Refuse values without a label, labels without a value, and traffic in merged cells."""
    for label, number, cells in zip(*grid.down, grid.cells, strict=True):
        refuse_formula(place := table.place(Row(number, cells)), label)
        if not label:
            raise TableError(place, "the row has no label, and is not a row of totals")
        if grid.across.labels[-1] == "" and cells[-1]:
            raise TableError(place, f"more values than the matrix has nodes ({len(cells) - 1})")
    for label in grid.across.labels:
        refuse_formula("the columns' labels", label)
    numbers, columns = set(grid.down.numbers), set(grid.across.numbers)
    for (number, column), cell in table.covered().items():
        if number in numbers and column in columns and shows_traffic(cell):
            cause = f"the cell is merged with one that holds {quoted(cell)}; unmerge them"
            raise TableError(table.place(Row(number, []), column), cause)


def _with_renamed_columns(table: Table, header: Row, grid: Grid, options: Options) -> Grid:
    """Refuse a row and a column that could be one node under two names, unless told which."""
    down, across = grid.down.labels, grid.across.labels
    if len(down) != len(across) or all(options.lists_node(unshield(n)) for n in down + across):
        return grid
    unequal = [at for at in range(len(down)) if down[at] != across[at]]
    if not unequal or not set(across).isdisjoint(down[at] for at in unequal):
        return grid
    has_empty_diagonal = not any(shows_traffic(grid.cells[at][at]) for at in unequal)
    are_all_names = len(unequal) == len(down) and all(whole(label) is None for label in down)
    if not (has_empty_diagonal or are_all_names) or len(down) == 1:
        return grid
    theirs, ours = some(across[at] for at in unequal), some(down[at] for at in unequal)
    fits = has_empty_diagonal or set(options.nodes) <= set(down)
    if are_all_names and fits and options.format == "matrix":
        options.note(f"{table.place(header)}: the columns {theirs} are taken to be {ours}")
        return grid._replace(across=grid.across._replace(labels=down))
    cause = f"a square matrix has the same labels across and down, but this has {theirs} and {ours}"
    advice = "spell them alike"
    if are_all_names:
        cause = f"{theirs} are not the rows' labels, {ours}"
        advice = "give --format matrix if they are the same nodes in the same order"
    raise TableError(table.place(header), f"{cause}; {advice}, or list them all in --order")


def _ring_order(down: list[str], across: list[str]) -> tuple[list[str], str | None]:
    """All the labels in the only order that agrees with both axes, or else the reason for none."""
    labels = list(dict.fromkeys(down + across))
    sorter = TopologicalSorter[str](dict.fromkeys(labels, ()))
    steps = {*pairwise(down), *pairwise(across)}
    for before, after in steps:
        sorter.add(after, before)
    try:
        merged = list(sorter.static_order())
    except CycleError:
        return labels, "the rows and the columns list the nodes in different orders"
    if steps.issuperset(pairwise(merged)):
        return merged, None
    numbers = {label: number for label in labels if (number := whole(label)) is not None}
    if len(numbers) == len(labels) and all(numbers[a] < numbers[b] for a, b in steps):
        return sorted(labels, key=numbers.__getitem__), None
    return labels, "some nodes have only a row and others only a column"
