"""Weights with units, brought to one unit."""

from collections.abc import Sequence
from fractions import Fraction

from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.numbers import Weights, is_number, split_rate
from mcrpc_ref.formats.tables.table import Table
from mcrpc_ref.formats.units import Unit, unit_named
from mcrpc_ref.support.errors import InputError, quoted


class Rates:
    """Reads the weights of one table in `unit`: that of the heading, or else the first one met."""

    def __init__(
        self, table: Table, cells: Sequence[str], unit: Unit | None, options: Options
    ) -> None:
        self.numbers, self.unit, self._note = Weights(table, cells, options), unit, options.note
        self._others: set[Unit] = set()
        self._first: tuple[str, str, str] | None = None

    def read(self, place: str, cell: str, beside: str = "", above: Unit | None = None) -> Fraction:
        """The weight in `cell`, whose unit may be in it, in the cell `beside` it, or `above` it."""
        times, number, own = split_rate(cell) if cell[-1:].isalpha() else (1, cell, None)
        if own and not is_number(number):
            number, own = cell, None
        weight = self.numbers.read(place, number)
        stated = unit_named(beside) if beside else None
        if own and beside and own != stated:
            raise InputError(f"{place}: {quoted(cell)} is not in the row's unit, {quoted(beside)}")
        unit = own or (stated if beside else above)
        if weight:
            self._require_one_kind(place, cell, unit, beside)
        if unit is None:
            return weight
        self.unit = self.unit or unit
        if unit != self.unit and unit not in self._others:
            self._others.add(unit)
            self._note(f"{place}: weights in {unit} are converted to {self.unit}")
        return (
            weight
            if unit == self.unit and times == 1
            else weight * times * unit.measured_in(self.unit)
        )

    def _require_one_kind(self, place: str, cell: str, unit: Unit | None, beside: str) -> None:
        """Refuse weights that cannot be added up: bit rates beside bare numbers or other units."""
        kind = "bit/s" if unit else beside.casefold()
        if self._first is None:
            self._first = kind, place, cell
        elif kind.rstrip("s") != self._first[0].rstrip("s"):
            ours, theirs = (
                f"is in {quoted(k)}" if k else "has no unit" for k in (kind, self._first[0])
            )
            raise InputError(
                f"{place}: {quoted(cell)} {ours}, but {quoted(self._first[2])} ({self._first[1]})"
                f" {theirs}; give them all a bit rate's unit, or all the same unit"
                + ("; --columns unit= leaves out a column that holds no units" * bool(beside))
            )
