"""Parse numbers with a decimal point or a decimal comma, and thousands separators."""

import re
from collections.abc import Iterable
from fractions import Fraction

from mcrpc_ref.formats.network import weight_at
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.table import Stored, Table, TableError, refuse_formula
from mcrpc_ref.formats.units import Unit, split_unit
from mcrpc_ref.model.limits import MAX_DIGITS
from mcrpc_ref.support.errors import quoted

_SPACES = " '\u2019\xa0\u202f\u2009"
_MARKS = {"point": (".", ","), "comma": (",", ".")}
_SPELLINGS = {
    name: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}([{group}{_SPACES}])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}
_PLAIN = {name: str.maketrans(mark, ".", group + _SPACES) for name, (mark, group) in _MARKS.items()}
_QUOTIENT = re.compile(r"[+-]?\d+/\d+", re.ASCII)
_MISSING = frozenset({"NaN", "nan", "NAN", "NA", "<NA>", "NULL", "null", "None"})
NOTHING = _MISSING | {"", "-", "\u2013", "\u2014"}
_ZERO = re.compile(r"[+-]?(?:0++[.,]?0*+|[.,]0++)(?:[eE][+-]?[0-9]{1,3})?")
_UNAMBIGUOUS = re.compile(r"\d++\.(?:\d\d?|\d{4,})", re.ASCII)
_TIMES = re.compile(r"([0-9]+) ?[xX*\xd7] ?(.+)")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def readings(cell: str) -> dict[str, str]:
    """The cell's number in standard form, for each decimal mark with which it is valid.

    >>> readings("1,234"), readings("1.234,5"), readings("Oslo")
    ({'point': '1234', 'comma': '1.234'}, {'comma': '1234.5'}, {})
    """
    if (type(cell) is Stored and not cell[-1].isalpha()) or _QUOTIENT.fullmatch(cell):
        return dict.fromkeys(_MARKS, cell)
    if len(cell) > 3 * MAX_DIGITS:
        return dict.fromkeys(_MARKS, cell) if cell[:MAX_DIGITS].isdigit() else {}
    return {n: cell.translate(_PLAIN[n]) for n, rule in _SPELLINGS.items() if rule.fullmatch(cell)}


def is_number(cell: str) -> bool:
    """Whether a cell holds a number, under either decimal mark."""
    return cell.isdecimal() or bool(readings(cell))


def is_weight(cell: str) -> bool:
    """Whether a cell holds a number, with a unit or without."""
    return is_number(cell) or is_number(split_rate(cell)[1])


def is_name(cell: str) -> bool:
    """Whether a cell is neither a weight nor a way to write that there is none."""
    return cell not in NOTHING and cell.lower() != "x" and not is_weight(cell)


def is_missing(cell: str) -> bool:
    """Whether a cell holds what pandas, NumPy, R or a database writes for no value."""
    return cell in _MISSING


def split_rate(cell: str) -> tuple[int | None, str, Unit | None]:
    """Split a cell into its count of circuits, its number and its unit.

    >>> split_rate("4 x 2,5G"), split_rate("7")
    ((4, '2,5', Unit(power=9)), (None, '7', None))
    """
    number, unit = split_unit(cell)
    if unit and (match := _TIMES.fullmatch(number)):
        return int(match[1]), match[2], unit
    return None, Stored(number) if type(cell) is Stored else number, unit


def shows_traffic(cell: str) -> bool:
    """Whether a cell holds a weight above zero. On a diagonal, anything else means none."""
    return holds_traffic(cell) and is_weight(cell)


def holds_traffic(cell: str) -> bool:
    """Whether a cell of a matrix is anything but zero, blank, a dash or NaN."""
    return cell != "0" and cell not in NOTHING and not _ZERO.fullmatch(cell)


class Weights:
    """Reads the weights of one table. What `1,234` means depends on the other weights."""

    def __init__(self, table: Table, cells: Iterable[str], options: Options) -> None:
        self._table, self._cells, self._options = table, cells, options
        self._marks: dict[str, str] = {}
        self._known: dict[str, Fraction] = {}
        self._stored: dict[str, Fraction] = {}

    def read(self, place: str, cell: str) -> Fraction:
        """The exact weight in `cell`."""
        is_stored = type(cell) is Stored
        known = self._stored if is_stored else self._known
        if (weight := known.get(cell)) is None:
            refuse_formula(place, cell)
            text = str(cell) if is_stored else self._plain(place, cell)
            weight = known[cell] = weight_at(place, text)
        return weight

    def _plain(self, place: str, cell: str) -> str:
        if cell.isdigit() or (self._options.decimal != "comma" and _UNAMBIGUOUS.fullmatch(cell)):
            return cell
        if not cell:
            raise TableError(place, "the weight is missing")
        if cell.lower().endswith("km"):
            raise TableError(place, f"{quoted(cell)} is a length; links belong in --order")
        found, mark = readings(cell), self._options.decimal
        if mark and found and mark not in found:
            raise TableError(place, f"{quoted(cell)} is not a number with a decimal {mark}")
        if not mark and _AMBIGUOUS.fullmatch(cell):
            if cell[-4] not in self._marks:
                self._marks[cell[-4]] = self._choose_mark(place, cell, found)
            mark = self._marks[cell[-4]]
        return found[mark] if mark and found else next(iter(found.values()), cell)

    def _choose_mark(self, place: str, cell: str, found: dict[str, str]) -> str:
        """Choose the decimal mark for `cell`, which is a number with either."""
        examples: dict[str, str] = {}
        for other in (split_rate(cell)[1] for cell in dict.fromkeys(self._cells)):
            if not other.isdigit() and len(marks := readings(other)) == 1:
                examples.setdefault(next(iter(marks)), other)
        delimiter, has_point = self._table.delimiter, "." in cell
        if len(examples) == 1:
            [(mark, example)] = examples.items()
            if (mark, has_point) != ("point", True):
                message = f"{quoted(cell)} is read as {found[mark]}, going by {quoted(example)}"
                self._options.assume("decimal", place, message, "--decimal")
            return mark
        # A spreadsheet that writes decimal commas separates with semicolons, never with commas.
        if not examples and has_point and delimiter in (",", " "):
            return "point"
        raise TableError(
            place,
            f"{quoted(cell)} could be {found['point']} or {found['comma']};"
            " say which with --decimal point or --decimal comma",
        )


def spell(weight: Fraction) -> str:
    """Format a weight as a decimal if possible, since a spreadsheet takes 1/2 for a date.

    >>> spell(Fraction(5, 4)), spell(Fraction(7, 3)), spell(Fraction(9, 8))
    ('1.25', '7/3', '1.1250')
    """
    top, bottom = weight.as_integer_ratio()
    places = bottom.bit_length()  # enough for any denominator made of twos and fives
    if bottom == 1 or places > 400 or 10**places % bottom:
        return str(weight)
    digits = str(top * 10**places // bottom).zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:].rstrip('0')}"
    return text + "0" if _AMBIGUOUS.fullmatch(text) else text
