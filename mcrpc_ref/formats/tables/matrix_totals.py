"""Rows and columns of totals in a matrix: at its edges, and after each group of nodes."""

from collections.abc import Iterator

from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.grid import Grid
from mcrpc_ref.formats.tables.numbers import NOTHING, is_number, shows_traffic
from mcrpc_ref.formats.tables.totals import (
    MOST_SUSPECTS,
    SURE,
    Leeway,
    Terms,
    decide,
    must_be_total,
    says_total,
    shows_number,
)
from mcrpc_ref.support.errors import quoted

_PLACE = "in the matrix"


def without_totals(grid: Grid, is_named: bool, options: Options) -> Grid:
    """The matrix, less its subtotals and the totals in its last or first row and column."""
    if is_named:
        grid = _without_subtotals(grid, options)
    for edge in (-1, 0) if is_named else (-1,):
        height, width = len(grid.down.labels), len(grid.across.labels)
        if min(height, width) < 2:
            break
        label = grid.down.labels[edge]
        if label != grid.across.labels[edge]:
            grid = _without_lone_column(grid, edge, "column", options)
            grid = _without_lone_column(grid.transposed(), edge, "row", options).transposed()
        elif not (is_named and is_number(label)) and _are_both_totals(
            grid, edge, is_named, options
        ):
            what = quoted(label) if is_named else "at the end"
            options.note(f"left out the totals: the row and the column {what}")
            grid = grid.without_row(edge % height).without_column(edge % width)
    return grid


def _suspects(grid: Grid) -> set[str]:
    """The labels that may stand for a group: on only one side, or with traffic to themselves."""
    down, across = grid.down.labels, grid.across.labels
    shared = [label for label in down if label in across]
    loops = [a for a, cell in zip(shared, grid.diagonal(), strict=True) if shows_traffic(cell)]
    if 2 * len(loops) >= len(shared):
        loops = list(filter(says_total, loops))
    suspects = {*filter(must_be_total, shared), *loops, *set(down) ^ set(across)}
    names = sorted((not says_total(label), label) for label in suspects if not is_number(label))
    return {label for _, label in names[:MOST_SUSPECTS]}


def _without_subtotals(grid: Grid, options: Options) -> Grid:
    """The matrix, less the row and the column of each label that stands for a group."""
    suspects = _suspects(grid)
    views = (Grid.transposed, Grid.mirrored, lambda grid: grid.transposed().mirrored())
    for view in (lambda grid: grid, *views) if suspects else ():
        for label in list(_subtotals(view(grid), suspects, options)):
            options.note(f"left out the totals: {quoted(label)}")
            grid = grid.without(label)
    for label in dict.fromkeys(grid.down.labels[1:-1] + grid.across.labels[1:-1]):
        is_lone = (label in grid.down.labels) != (label in grid.across.labels)
        is_odd = must_be_total(label) or (is_lone and says_total(label))
        if is_odd and decide(_PLACE, label, False, None, options):
            options.note(f"left out the totals: {quoted(label)}")
            grid = grid.without(label)
    return grid


def _subtotals(grid: Grid, suspects: set[str], options: Options) -> Iterator[str]:
    """The columns that add up those since the last such one.

    The last column is left to the test of the edges, unless subtotals stand before it.
    """
    labels, start = grid.across.labels, 0
    for at, label in enumerate(labels):
        if label not in suspects or at == start or (at == len(labels) - 1 and not start):
            continue
        leeway = Leeway.ROUNDING if must_be_total(label) else Leeway.LITTLE
        strength = _strength(grid.columns(slice(start, at + 1)), at - start, leeway, False)
        if strength is None or not (strength or start or must_be_total(label)):
            continue
        strength += 2 * (says_total(label) + (start > 0))
        if strength > 1 and decide(_PLACE, label, True, strength >= SURE or None, options):
            yield label
            start = at + 1


def _are_both_totals(grid: Grid, edge: int, is_named: bool, options: Options) -> bool:
    """Where a row and a column add up, the cell that they share tells totals from a node.

    That of totals is the grand total, or is blank. That of a node is like the rest of the diagonal.
    """
    label, corner = grid.down.labels[edge], grid.cells[edge][edge]
    row, column = edge % len(grid.down.labels), edge % len(grid.across.labels)
    inner = grid.without_row(row).without_column(column)
    if len({*inner.down.labels, *inner.across.labels}) < 2:
        return False
    diagonal, is_sure = inner.diagonal(), must_be_total(label) or not label
    stands_out = shows_traffic(corner) and not any(map(shows_traffic, diagonal))
    leeway = Leeway.ROUNDING if is_sure else Leeway.LITTLE
    if stands_out and is_named:
        leeway = Leeway.ANY_SUMMARY
    sides = (grid.without_row(row), column), (grid.transposed().without_row(column), row)
    strengths = [_strength(side, at, leeway, is_sure) for side, at in sides]
    if None in strengths:
        is_unlike = stands_out or (corner in NOTHING and corner not in diagonal)
        is_odd = must_be_total(label) or (says_total(label) and is_unlike)
        if not is_odd and (stands_out or corner in NOTHING):
            is_odd = sum(_stale_strength(*side) for side in sides) >= SURE * (1 if is_unlike else 2)
        return is_odd and decide(_PLACE, label, False, None, options)
    strength = sum(filter(None, strengths))
    everything = Terms(cell for cells in inner.cells for cell in cells)
    guess: bool | None
    if is_sure:
        guess = True
    elif shows_traffic(corner) and everything.add_up_to(corner, leeway):
        if not strength and not (is_named and (stands_out or says_total(label))):
            return False
        are_sums = None not in (_strength(side, at, Leeway.LITTLE, False) for side, at in sides)
        is_plain = strength > SURE + 1 or (stands_out and (strength >= SURE or edge == -1))
        guess = says_total(label) or (are_sums and is_plain) or None
    elif strength < 2:
        return False
    elif corner in NOTHING and is_named:
        guess = says_total(label) or corner not in diagonal or None
    else:
        guess = None if says_total(label) else False
    return decide(_PLACE, label, True, guess, options)


def _without_lone_column(grid: Grid, edge: int, kind: str, options: Options) -> Grid:
    """The matrix, less a column of totals at this edge that has no row of its label opposite."""
    down, across = grid.down.labels, grid.across.labels
    label, column = across[edge], edge % len(across)
    is_sure = must_be_total(label) or not label
    if len(across) < 2 or is_number(label) or (label in down and not is_sure):
        return grid
    checked = grid
    for at in (len(down) - 1, 0):  # where a row of totals crosses it, the cell may be blank
        is_aside = down[at] not in across or must_be_total(down[at])
        if is_aside and grid.cells[at][column] in NOTHING and len(checked.cells) > 2:
            checked = checked.without_row(at)
    strength = _strength(checked, column, Leeway.ROUNDING if is_sure else Leeway.LITTLE, is_sure)
    if strength is None:
        is_odd = says_total(label) or (bool(label) and _stale_strength(checked, column) >= SURE)
        is_total = is_odd and decide(_PLACE, label, False, None, options)
    else:
        is_square = set(across) - {label} == set(down)
        is_likely = is_sure or strength >= SURE or (says_total(label) and (strength or is_square))
        is_suspect = bool(is_likely or strength or is_square)
        is_total = is_suspect and decide(_PLACE, label, True, bool(is_likely) or None, options)
    if not is_total:
        return grid
    options.note(f"left out the totals: the {kind} {quoted(label)}")
    return grid.without_column(column)


def _stale_strength(grid: Grid, column: int) -> int:
    """The strength of a column that adds up in all but a few rows, as totals do after an edit."""
    return _strength(grid, column, Leeway.LITTLE, False, misses=1 + len(grid.cells) // 4) or 0


def _strength(
    grid: Grid, column: int, leeway: Leeway, is_sure: bool, misses: int = 0
) -> int | None:
    """How many rows add up to `column` from several terms. None if more than `misses` do not."""
    if is_sure and not shows_number(cells[column] for cells in grid.cells):
        return 0
    strength, others = 0, grid.across.without(column).labels
    for label, cells in zip(grid.down.labels, grid.cells, strict=True):
        rest = cells[:column] + cells[column + 1 :]
        terms = Terms(rest)
        if not terms.add_up_to(cells[column], leeway):  # perhaps the diagonal was not counted
            terms = Terms(cell for cell, other in zip(rest, others, strict=True) if other != label)
            if not terms.add_up_to(cells[column], leeway):
                if (misses := misses - 1) < 0:
                    return None
                continue
        strength += terms.are_several
    return strength
