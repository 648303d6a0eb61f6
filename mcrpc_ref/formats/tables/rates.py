"""Read weights that may have units, and convert them to one unit."""

from collections.abc import Sequence
from fractions import Fraction

from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.header import CHANNELS
from mcrpc_ref.formats.tables.numbers import Weights, is_number, split_rate
from mcrpc_ref.formats.tables.table import Table, TableError
from mcrpc_ref.formats.units import Unit, unit_named
from mcrpc_ref.support.errors import quoted


class Rates:
    """Reads the weights of one table in `unit`: the heading's unit, or else the first one seen."""

    def __init__(
        self, table: Table, cells: Sequence[str], unit: Unit | None, options: Options
    ) -> None:
        self.numbers, self.unit, self._options = Weights(table, cells, options), unit, options
        self._converted: set[Unit] = set()
        self._first: tuple[str, str, str] | None = None

    def read(
        self, place: str, cell: str, beside: str = "", above: Unit | None = None
    ) -> tuple[Fraction, int]:
        """The weight in `cell`, and its number of circuits if it is like `4 x 10G`, or else 0.

        Its unit may be in the cell, in the cell `beside` it, or in the heading `above` it.
        """
        times, number, own = split_rate(cell) if cell[-1:].isalpha() else (None, cell, None)
        if own and not is_number(number):
            number, own = cell, None
        weight = self.numbers.read(place, number)
        stated = unit_named(beside) if beside else None
        if own and beside and own != stated:
            raise TableError(place, f"{quoted(cell)} is not in the row's unit, {quoted(beside)}")
        unit = own or (stated if beside else above)
        if weight:
            self._require_one_kind(place, cell, unit, beside)
        self.unit = self.unit or unit
        if unit and self.unit and unit != self.unit:
            weight *= unit.measured_in(self.unit)
            if unit not in self._converted:
                self._converted.add(unit)
                self._options.note(f"{place}: weights in {unit} are converted to {self.unit}")
        return (weight, 0) if times is None else (weight * times, times)

    def refuse_channels(self, captions: Sequence[str], option: str) -> None:
        """Refuse --rate if a caption says that the weights already count channels."""
        found = list(filter(CHANNELS.search, captions))
        if found and self._options.has_rate and self.unit is None:
            raise TableError(
                quoted(found[0]),
                "the weights already count channels, so --rate would divide them again; leave out"
                f" --rate, or give {option} to apply it anyway",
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
            raise TableError(
                place,
                f"{quoted(cell)} {ours}, but {quoted(self._first[2])} ({self._first[1]})"
                f" {theirs}; give them all a bit rate's unit, or all the same unit"
                + ("; --columns unit= leaves out a column that holds no units" * bool(beside)),
            )
