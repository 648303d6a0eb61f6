"""A system's own names for its wavelengths, such as ITU channels or frequencies in THz."""

import re
from fractions import Fraction

import attrs

from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure

_DECIMAL = r"\s*([0-9]{1,20}(?:\.[0-9]{1,20})?)\s*"
_EXAMPLES = "such as 21:60 or 191.35:196.10:0.05"


@attrs.frozen
class Grid:
    """Wavelength 1 is named `first`, and each later one `step` more. There are `size` of them.

    >>> grid = Grid.parse("191.35:196.10:0.05")
    >>> grid.size, grid.name(2), grid.number("191.4")
    (96, '191.40', 2)
    """

    first: Fraction
    step: Fraction
    size: int
    places: int = 0
    """The number of digits after the decimal point in a name."""

    @classmethod
    def parse(cls, text: str) -> "Grid":
        """The grid that `FIRST:LAST` or `FIRST:LAST:STEP` describes."""
        if not (match := re.fullmatch(f"{_DECIMAL}:{_DECIMAL}(?::{_DECIMAL})?", str(text))):
            raise InputError(f"grid: expected FIRST:LAST[:STEP], {_EXAMPLES}, not {quoted(text)}")
        written = match.groups("1")
        first, last, step = map(Fraction, written)
        places = max(len(number.partition(".")[2]) for number in written)
        if match[3] is None and (first.denominator, last.denominator) != (1, 1):
            raise InputError(f"grid: {quoted(text)} needs a step, as in 191.35:196.10:0.05")
        if step == 0 or last < first:
            raise InputError(f"grid: {quoted(text)} must count upwards, {_EXAMPLES}")
        if (last - first) % step:
            raise InputError(
                f"grid: steps of {written[2]} from {written[0]} do not reach exactly {written[1]}"
            )
        return cls(first, step, (last - first) // step + 1, places)

    def name(self, wavelength: int) -> str:
        """The name of a wavelength, counted from 1. Past `size`, the names simply go on."""
        value = (self.first + (wavelength - 1) * self.step) * 10**self.places
        whole, decimals = divmod(int(value), 10**self.places)
        return f"{whole}.{decimals:0{self.places}}" if self.places else str(whole)

    def number(self, name: str) -> int:
        """The wavelength with that name. It may be past `size`, which a gate then reports."""
        steps = (Fraction(name) - self.first) / self.step
        if steps < 0 or steps.denominator != 1:
            raise InputError(f"{name} is not a wavelength of the grid {self}")
        return int(steps) + 1

    def __str__(self) -> str:
        steps = "" if self.step == 1 else f" in steps of {figure(self.step)}"
        return f"{self.name(1)} to {self.name(self.size)}{steps}"
