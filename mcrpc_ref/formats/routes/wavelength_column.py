"""Find the column of wavelengths in a routes table.

A plan must not pass as a mere routing because its wavelengths have an unusual heading. So every
column that may hold wavelengths is either checked or refused.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from mcrpc_ref.formats.names import locator, whole
from mcrpc_ref.formats.tables.header import CHANNELS, OTHER_FIGURES, plain, role
from mcrpc_ref.formats.tables.table import Row, Table, TableError, unshield
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import quoted

OPTION = "--wavelength-column"
_USUAL_HEADINGS = ("wavelengths", "wavelength", "lambdas", "lambda")
_WORDS = re.compile(
    r"wave|lambda|λ|channel|slot|freq|carrier|spectrum|(?<![a-z])(ch|chan|wl|itu|thz|nm)(?![a-z])"
)
_NUMBERS = re.compile(r"(?i)'?(?:(?:ch|[chlλ])\W?)?\d(?:[\d\W]|to|and|thz|nm)*+")
_NOT_WAVELENGTHS = re.compile(r"^(hops|links|spans|no|nr|index|row|unnamed0|status)$")


def wavelength_column(
    table: Table,
    header: Row,
    rows: Sequence[Row],
    ends: tuple[int, int],
    candidates: Sequence[int],
    instance: Instance,
) -> int | None:
    """The one column among `candidates` that holds wavelengths, or None if none could."""

    def doubt(column: int, cause: str) -> TableError:
        advice = f"give {OPTION} {column + 1} to check it, or {OPTION} none to judge only routes"
        return TableError(table.place(header, column), f"{cause}; {advice}")

    headings = header.cells
    cells = {at: [cell for row in rows if (cell := row.cell(at))] for at in candidates}
    named = [at for at in candidates if _WORDS.search(headings[at][:100].casefold())]
    usual = [at for at in named if plain(headings[at]) in _USUAL_HEADINGS]
    plural = [at for at in named if cells[at] and CHANNELS.search(headings[at])]
    counts = [at for at in plural if _equals_weights(rows, at, ends, instance)]
    numbers = [at for at in named if cells[at] and at not in counts]
    if len(numbers) > 1:
        first = quoted(headings[numbers[0]])
        raise doubt(numbers[1], f"a second column holds the wavelengths, after {first}")
    if numbers:
        return numbers[0]
    for at in counts:
        # In a valid plan, a demand's only wavelength equals its weight only if both are 1.
        are_ones = all(whole(cell) in (0, 1) for cell in cells[at])
        if at in usual and are_ones:
            return at
        if at in usual or are_ones:
            raise doubt(
                at,
                f"{quoted(headings[at])} equals each demand's weight, so it seems to count"
                " wavelengths, as in a traffic list, and not to number them, as in a plan",
            )
    if usual:
        return usual[0]
    for at in candidates:
        if at not in counts and _may_be_wavelengths(headings[at], cells[at], at < min(ends)):
            raise doubt(at, f"{quoted(headings[at] or at + 1)} may hold wavelengths")
    return None


def _equals_weights(
    rows: Sequence[Row], column: int, ends: tuple[int, int], instance: Instance
) -> bool:
    """Whether each cell is the weight of a demand between its row's ends."""
    locate, weights = locator(instance.ring), defaultdict[frozenset[int], set[Fraction]](set)
    if any(whole(row.cell(column)) is None for row in rows):
        return False
    for demand in instance.demands:
        weights[frozenset(demand.ends)].update(map(demand.weight_on, "+-"))
    return all(
        whole(row.cell(column))
        in weights[frozenset(locate(unshield(row.cell(at))) or 0 for at in ends)]
        for row in rows
    )


def _may_be_wavelengths(heading: str, cells: Sequence[str], is_leading: bool) -> bool:
    """Whether a column has colours, or numbers that its heading does not explain."""
    word = plain(heading)
    is_explained = role(heading) or OTHER_FIGURES.search(word) or _NOT_WAVELENGTHS.search(word)
    if cells and re.search("colou?r", word):
        return True
    if not cells or is_explained or (is_leading and not word):
        return False
    return 2 * sum(bool(_NUMBERS.fullmatch(c)) for c in cells) >= len(cells)
