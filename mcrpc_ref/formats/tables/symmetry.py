"""Decide whether the two cells of each pair of nodes are one demand or two."""

import re
from decimal import Decimal
from fractions import Fraction

from mcrpc_ref.formats.network import Entry
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.grid import Grid
from mcrpc_ref.formats.tables.numbers import spell

_PLAIN = re.compile(r"\d{1,99}(\.\d{1,2}|\.\d{4,99})?", re.ASCII)
_DIGITS = 12
_EXACT = 2**53
"""Floating point holds every whole number below this, so a difference there is not noise."""


def by_symmetry(cells: dict[tuple[int, int], Entry], options: Options) -> list[Entry]:
    """One demand per pair if the matrix is symmetric, and otherwise one per cell."""
    pairs = [(e, cells.get((b, a))) for (a, b), e in cells.items() if a < b or (b, a) not in cells]
    if not any(back for _, back in pairs):
        options.note("read as a matrix with one cell for each pair: one demand per non-zero cell")
        return list(cells.values())
    unequal = [(there, back) for there, back in pairs if not back or back.weight != there.weight]
    odd = [(e, back) for e, back in unequal if not back or not _agree(e.weight, back.weight)]
    if not odd:
        message = "the matrix is symmetric: one demand per pair (--pairs each keeps both ways)"
        options.assume("symmetry", "", message, "--pairs")
        if unequal:
            options.note(f"{_difference(*unequal[0])}; that is noise, so the larger is used")
        return [e._replace(weight=b.weight) if b and b.weight > e.weight else e for e, b in pairs]
    options.note("the matrix is not symmetric: one demand per non-zero cell (--pairs merges them)")
    are_few = len(odd) <= max(1, len(pairs) // 5) and len(pairs) > 2
    if are_few or all(back and abs(e.weight - back.weight) < e.weight / 1000 for e, back in odd):
        more = f", and {len(odd) - 1} more pairs differ" if len(odd) > 1 else ""
        message = f"it is almost symmetric: {_difference(*odd[0])}{more}"
        options.assume("symmetry", "", message, "--pairs")
    return list(cells.values())


def could_be_symmetric(grid: Grid) -> bool:
    """A quick test on the first rows, so that a matrix past the limit is refused early."""
    for at, cells in enumerate(grid.cells[:20] if grid.down.labels == grid.across.labels else ()):
        for pair in zip(cells, (other[at] for other in grid.cells), strict=True):
            if all(map(_PLAIN.fullmatch, pair)) and not _agree(*map(Fraction, pair)):
                return False
    return True


def _agree(one: Fraction, other: Fraction) -> bool:
    """Whether two weights differ by less than one in their twelfth digit."""
    larger = max(one, other)
    if one == other or (one.denominator == other.denominator == 1 and larger < _EXACT):
        return one == other
    first_digit = (Decimal(larger.numerator) / larger.denominator).adjusted()
    return abs(one - other) < Fraction(10) ** (first_digit + 1 - _DIGITS)


def _difference(there: Entry, back: Entry | None) -> str:
    mirror = f"{back.place} has {spell(back.weight)[:30]}" if back else "the way back has nothing"
    ends = f"{there.source[:30]!r} to {there.target[:30]!r}"
    return f"{there.place} ({ends}) has {spell(there.weight)[:30]}, where {mirror}"
