"""What lists and matrices share to tell totals from traffic: labels, sums and the decision."""

import re
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from mcrpc_ref.formats.options import DECIMALS, Options
from mcrpc_ref.formats.tables.numbers import NOTHING, readings, split_rate
from mcrpc_ref.formats.tables.table import TableError, unshield
from mcrpc_ref.support.errors import quoted

SURE = 3
"""This many correct sums of several terms are unlikely to be chance."""

MOST_SUSPECTS = 20
"""How many labels are tried as totals, since each try takes a pass over the table."""

_ONLY_TOTALS = re.compile(r"(grand |sub-?)?(totals?|sum)\W*", re.IGNORECASE)
_OFTEN_TOTALS = re.compile(
    r"\b(sub)?(tota(l[sei]?|al|lt|ux)|sum(s|a|me|ma)?|som(me|ma|a)?|gesamt\w*|\w*ergebnis|razem"
    r"|celkem|toplam|yhteensä|összesen|итого?|всего)\b|[合总總小][計计]"
    r"|^\W*(all|overall|margins?|mean|average|\u03a3|\u2211)\W*$",
    re.IGNORECASE,
)


def says_total(label: str) -> bool:
    """Whether a label is one that totals often have. A node could have it too."""
    return bool(_OFTEN_TOTALS.search(label[:100]))


def must_be_total(label: str) -> bool:
    """Whether a label is one that a node is very unlikely to have."""
    return bool(_ONLY_TOTALS.fullmatch(label))


class Finding(Enum):
    """What the table shows about a label that may be a total."""

    TOTAL = auto()
    UNCLEAR = auto()
    """It adds up, but that could be chance."""
    WRONG_SUM = auto()
    """It looks like a total, but does not add up."""
    NODE = auto()
    """It adds up, but otherwise looks like every other node."""


class Tolerance(Enum):
    """How far a total may be from the sum. A clearer label is allowed more."""

    LITTLE = auto()
    """Rounding, up to a twentieth. More would let small whole numbers add up to anything."""
    ROUNDING = auto()
    ANY_SUMMARY = auto()
    """Also the mean or the maximum, as a pivot table's margins are what it was made with."""


class Figure(NamedTuple):
    """What a cell shows, and how far rounding may have moved it."""

    value: float
    slack: float


@lru_cache(maxsize=4096)
def _figure(cell: str, mark: str, in_bits: bool) -> Figure | None:
    if cell in NOTHING or cell.lower() == "x":
        return Figure(0, 0)
    times, number, unit = split_rate(cell)
    if (text := readings(number).get(mark)) is None or len(text) > 300:
        return None
    scale = (1 if times is None else times) * (10**unit.power if unit and in_bits else 1)
    top, slash, bottom = text.partition("/")
    if slash:
        return Figure(int(top) / int(bottom) * scale, 0) if int(bottom) else None
    if len(text.lower().partition("e")[2]) > 4:
        return None
    last_digit = min(0 if "e" not in text.lower() else 300, int(Decimal(text).as_tuple().exponent))
    return Figure(float(text) * scale, 10.0**last_digit / 2 * scale)


class Terms:
    """The cells that a total may be the sum of."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._cells = [cell for cell in cells if cell not in NOTHING]
        self._sums: dict[tuple[str, bool], tuple[Figure, int, float] | None] = {}

    @property
    def are_several(self) -> bool:
        """Whether more than one holds traffic, so that a total is more than a copy."""
        found = filter(None, (self._sum(mark, False) for mark in DECIMALS))
        return any(count > 1 for _, count, _ in found)

    def add_up_to(self, cell: str, tolerance: Tolerance = Tolerance.LITTLE) -> bool:
        """Whether `cell` is their total, under either decimal mark."""
        in_bits = split_rate(cell)[2] is not None
        for mark in DECIMALS:
            shown, found = _figure(cell, mark, in_bits), self._sum(mark, in_bits)
            if shown is None or found is None:
                continue
            (total, slack), count, largest = found
            room = min(slack, total / (20 if tolerance == Tolerance.LITTLE else 2))
            choices = [Figure(total, room + shown.slack)]
            if tolerance == Tolerance.ANY_SUMMARY and count:
                others = total / count, total / len(self._cells), largest
                choices += [Figure(value, min(shown.slack, value / 20)) for value in others]
            if any(abs(shown.value - value) <= room + value / 10**6 for value, room in choices):
                return True
        return False

    def _sum(self, mark: str, in_bits: bool) -> tuple[Figure, int, float] | None:
        """The sum, how many terms are not zero, and the largest."""
        if (mark, in_bits) not in self._sums:
            found = [figure for cell in self._cells if (figure := _figure(cell, mark, in_bits))]
            values = [figure.value for figure in found]
            total = Figure(sum(values), sum(figure.slack for figure in found))
            facts = total, len(values) - values.count(0), max(values, default=0)
            self._sums[mark, in_bits] = facts if len(found) == len(self._cells) else None
        return self._sums[mark, in_bits]


def is_total(
    place: str, label: str, finding: Finding, nodes: Iterable[str], options: Options
) -> bool:
    """Decide whether to leave out `label` as a total, and report it. `nodes` are all labels."""
    if options.totals == "no" or (label and options.lists_node(unshield(label))):
        return False
    if finding == Finding.NODE and options.totals is None:
        message = f"{quoted(label)} is read as a node, though its traffic adds up like a total"
        options.assume("totals", place, message, "--totals")
        return False
    # Among site codes such as ALD and BRK, SUM and TOT may be site codes too.
    is_code = len(label) < 5 and all(n.isupper() and len(n) == len(label) for n in (label, *nodes))
    is_clear = finding == Finding.TOTAL and not is_code
    if options.totals or is_clear or (options.nodes and finding != Finding.WRONG_SUM):
        report_total(place, label, options)
        return True
    doubt = "could be a total or a node whose traffic happens to add up"
    if finding == Finding.WRONG_SUM:
        doubt = "looks like a sum, but does not add up"
    advice = "give --totals yes to leave it out, or --totals no if it is a node"
    raise TableError(place, f"{quoted(label)} {doubt}; {advice}")


def report_total(place: str, label: str, options: Options) -> None:
    """Report that a total is left out."""
    message = "left out the totals" + f", {quoted(label)}" * bool(label)
    options.assume("totals", place, message, "--totals", is_settled=options.totals == "yes")
