"""Find the totals and subtotals among the rows and columns of a matrix."""

from itertools import takewhile
from typing import NamedTuple

from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables import totals
from mcrpc_ref.formats.tables.grid import Grid
from mcrpc_ref.formats.tables.numbers import NOTHING, is_number, is_weight, shows_traffic
from mcrpc_ref.formats.tables.totals import Finding, Terms, Tolerance, must_be_total, says_total


class _Sums(NamedTuple):
    """Whether every cell of a line is a correct sum, and how many are sums of several terms."""

    are_right: bool
    several: int


def without_totals(grid: Grid, is_named: bool, options: Options) -> Grid:
    """The matrix without its totals. Subtotals go first, so that they are not counted twice."""
    written, down, across = grid, grid.down.labels, grid.across.labels
    suspects = _suspects(grid) if is_named else []
    edges = [across[-1], down[-1], across[0], down[0]] if is_named else [down[-1]]
    inside = [label for label in suspects if label not in edges]
    for label in dict.fromkeys(inside + edges):
        if is_named and is_number(label):
            continue
        finding = _examine(grid, written, label, suspects, is_named)
        if finding and totals.is_total("in the matrix", label, finding, down + across, options):
            grid = grid.without(label)
    return grid


def _suspects(grid: Grid) -> list[str]:
    """The labels that are unlike a node's: by wording, by a loop, or by being on one axis only."""
    down, across, diagonal = grid.down.labels, grid.across.labels, grid.diagonal()
    loops = [label for label, cell in diagonal.items() if shows_traffic(cell)]
    if 2 * len(loops) >= len(diagonal):
        loops = []
    found = {*filter(says_total, diagonal), *loops, *set(down) ^ set(across)}
    likeliest = sorted(found, key=lambda label: (not says_total(label), label))[
        : totals.MOST_SUSPECTS
    ]
    return [label for label in dict.fromkeys(across + down) if label in likeliest]


def _examine(
    grid: Grid, written: Grid, label: str, suspects: list[str], is_named: bool
) -> Finding | None:
    """Judge one label by its sums, by its wording, and by its cell on the diagonal."""
    rest = grid.without(label)
    if len({*rest.down.labels, *rest.across.labels}) < 2 or not rest.cells or not rest.cells[0]:
        return None
    # On the diagonal, a total has the grand total or a blank, and a node is like the others.
    corner = grid.diagonal().get(label)
    diagonal = [cell for node, cell in rest.diagonal().items() if node not in suspects]
    is_loop, is_blank = shows_traffic(corner or ""), corner in NOTHING and is_named
    is_only_loop = is_loop and is_named and not any(map(shows_traffic, diagonal))
    is_unlike_node = corner is None or is_only_loop or (is_blank and corner not in diagonal)
    is_sure, is_worded = must_be_total(label) or not label, says_total(label)
    tolerance = Tolerance.ROUNDING if is_sure else Tolerance.LITTLE
    are_right, several = _sums(grid, written, label, suspects, tolerance)

    if not are_right:  # it may still be a pivot table's mean, or a total that is out of date
        if is_only_loop and _sums(grid, written, label, suspects, Tolerance.ANY_SUMMARY).are_right:
            return Finding.TOTAL if is_worded else Finding.UNCLEAR
        if is_unlike_node:
            is_suspect = is_worded or several >= totals.SURE
        else:
            is_suspect = is_sure or (is_blank and several >= 2 * totals.SURE)
        return Finding.WRONG_SUM if is_suspect and label else None
    if is_sure or "total" in label.lower():
        return Finding.TOTAL
    if not (is_unlike_node or is_loop or (is_worded and is_blank)):  # only the sums suggest it
        doubt = Finding.UNCLEAR if is_worded or is_blank else Finding.NODE
        return doubt if several > 1 else None

    is_last = label in (written.down.labels[-1], written.across.labels[-1])
    is_edge = is_last or label in (written.down.labels[0], written.across.labels[0])
    is_border = is_edge and (is_only_loop or (corner is None and rest.is_square))
    if is_worded:
        return Finding.TOTAL if several or is_border else Finding.UNCLEAR
    # One sum is enough after other totals, or with a grand total in the last corner.
    is_expected = grid is not written or (is_last and is_only_loop)
    if several > (0 if is_expected else totals.SURE + (not is_unlike_node)):
        return Finding.TOTAL
    return Finding.UNCLEAR if is_border or several >= (1 if is_edge or is_loop else 2) else None


def _sums(
    grid: Grid, written: Grid, label: str, suspects: list[str], tolerance: Tolerance
) -> _Sums:
    """Check the label's column and its row, each against the group that it fits best."""
    lines = []
    for view, labels in ((grid, written.across.labels), (grid.transposed(), written.down.labels)):
        if label in view.across.labels:
            groups = _groups(view, labels, label, suspects)
            lines.append(max(_column_sums(view, label, g, tolerance, suspects) for g in groups))
    return _Sums(all(line.are_right for line in lines), sum(line.several for line in lines))


def _groups(grid: Grid, written: list[str], label: str, suspects: list[str]) -> list[set[str]]:
    """The sets of columns that `label` may sum: all the others, or a run before or after it."""
    others, at = set(grid.across.labels) - {label}, written.index(label)
    groups = [others]
    if label in suspects:
        for members in (others, others.difference(suspects)):
            for side in (written[:at][::-1], written[at + 1 :]):
                groups.append(set(takewhile(members.__contains__, side)))
    return [group for k, group in enumerate(groups) if group and group not in groups[:k]]


def _column_sums(
    grid: Grid, label: str, group: set[str], tolerance: Tolerance, suspects: list[str]
) -> _Sums:
    """Check the column `label` against the columns in `group`. Many wrong sums count as none."""
    column, is_worded = grid.across.labels.index(label), says_total(label) or not label
    if is_worded and not any(is_weight(cells[column]) for cells in grid.cells):
        return _Sums(must_be_total(label) or not label, 0)
    count = wrong = 0
    for source, cells in zip(grid.down.labels, grid.cells, strict=True):
        total = cells[column]
        if source == label and (is_worded or not shows_traffic(total)):
            continue
        if source in suspects and total in NOTHING:  # where two lines of totals cross
            continue
        row = {t: cell for t, cell in zip(grid.across.labels, cells, strict=True) if t in group}
        # The total may or may not include the diagonal.
        choices = Terms(row.values()), Terms(cell for t, cell in row.items() if t != source)
        if terms := next((t for t in choices if t.add_up_to(total, tolerance)), None):
            count += terms.are_several and source != label
        elif (wrong := wrong + 1) > 1 + min(len(grid.cells) // 4, 20):
            return _Sums(False, 0)
    return _Sums(not wrong, count)
