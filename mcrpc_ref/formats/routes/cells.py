"""Write and parse the cells of the routes table, in forms that a spreadsheet keeps intact."""

import re
from fractions import Fraction

from mcrpc_ref.formats.network import weight_at
from mcrpc_ref.formats.tables.directions import way_round
from mcrpc_ref.formats.tables.numbers import readings, spell
from mcrpc_ref.model import Instance
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.naming import path_nodes
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.support.errors import InputError, quoted

_MAX_PATH_NODES = 64
"""A path with more nodes than this is abbreviated."""

_NUMBER = r"([0-9]{1,1000}(?:\.[0-9]{1,20})?)"
_DECORATION = re.compile(r"(?<![a-z])(?:channels?|ch|c|λ)[ .#]?(?=\d)|(?<=\d) ?(?:thz|nm)\b")
_DASH = r"[-\u2010-\u2014\u2212]"
_RANGE = re.compile(rf"{_NUMBER}(?:(?:to|\.\.|{_DASH}){_NUMBER})?")
_NONE = re.compile(rf"(none|{_DASH})?")


def path_text(instance: Instance, index: int, sign: str) -> str:
    """The route's nodes, from source to target."""
    return " > ".join(map(str, path_nodes(instance, index, sign, _MAX_PATH_NODES)))


def sign_of(cell: str, clockwise: str) -> str | None:
    """Parse a sign or a direction word, or return None. `clockwise` is the clockwise sign.

    >>> sign_of("+", "-"), sign_of("CW", "-"), sign_of("anticlockwise", "-"), sign_of("up", "-")
    ('+', '-', '+', None)
    """
    way = way_round(cell)
    if way == "clockwise":
        return clockwise
    if way == "anticlockwise":
        return "-" if clockwise == "+" else "+"
    return way


def ranges_in(cell: str, grid: Grid | None = None) -> Ranges:
    """The wavelengths in a cell, as we write them or as people type them, counted from 1.

    >>> ranges_in("1 to 4 and 7"), ranges_in("1-4, 7"), ranges_in("")
    (((1, 4), (7, 7)), ((1, 4), (7, 7)), ())
    >>> ranges_in("191,4 THz", Grid.parse("191.35:196.10:0.05"))
    ((2, 2),)
    """
    text = " ".join(cell.lstrip("'").casefold().split())
    if _NONE.fullmatch(text):
        return ()
    if grid is not None and grid.places and "." not in text:
        text = re.sub(r"(\d+),(\d+)", r"\1.\2", text)
    text = re.sub(rf" ?(to|\.\.|{_DASH}) ?", r"\1", _DECORATION.sub("", text))
    ranges = []
    for item in filter(None, re.split(r"and|[ ,;&+]", text)):
        if not (match := _RANGE.fullmatch(item)):
            raise InputError(
                f"the wavelengths are {quoted(cell)}, not numbers such as '1 to 4 and 7';"
                " a spreadsheet turns 1-4 into a date, so write it with 'to'"
                " (--wavelength-column names another column, or none)"
            )
        names = match[1], match[2] or match[1]
        if grid is None and any(Fraction(name).denominator != 1 for name in names):
            raise InputError(
                f"the wavelengths are {quoted(cell)}, not channel numbers; give the system's"
                " --grid, such as 191.35:196.10:0.05, to name them in THz or another even scale"
            )
        first, last = (grid.number(name) if grid else int(Fraction(name)) for name in names)
        if not 1 <= first <= last:
            raise InputError(
                f"the wavelengths are {quoted(cell)}, but they count upwards from 1, or from the"
                " start of --grid"
            )
        ranges.append((first, last))
    return tuple(ranges)


def shows_weight(cell: str, weight: Fraction) -> bool:
    """Whether `cell` shows `weight`, perhaps rounded or reformatted by a spreadsheet."""
    if cell == (spelt := spell(weight)):
        return True
    texts = set(readings(cell).values())
    if not texts:  # 7/3 is taken for a date
        return bool(
            re.fullmatch(r"\d\d?/\d{1,4}", spelt) and re.search(r"\d.*[-/. ]|[-/. ]\d", cell)
        )
    for text in texts:
        # A cell holds fifteen digits, and shows six beside an exponent or nine after the point.
        slack = weight / 10**14
        if "e" in text.lower():
            slack = weight / 10**5
        elif "/" in spelt or len(spelt) > 11:
            slack = max(slack, min(weight, Fraction(1, 2), max(weight, Fraction(1)) / 10**9))
        if abs(weight_at("weight", text) - weight) <= slack:
            return True
    return False
