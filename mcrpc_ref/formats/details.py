"""What a file says beyond the instance, kept for the routes table and the report."""

from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.assumptions import Assumption
from mcrpc_ref.model import Instance
from mcrpc_ref.model.grid import Grid


@attrs.frozen
class Details:
    """Returned beside an instance. No algorithm and no certificate depends on it."""

    assumptions: tuple[Assumption, ...] = ()
    headings: tuple[str, ...] = ()
    """The headings of the input's other columns, such as customer and service."""
    cells: tuple[tuple[str, ...], ...] = ()
    """For each demand, its text in those columns. Empty if there are no such columns."""
    span_km: tuple[Fraction, ...] | None = None
    """The length of each link, starting with the link from the first node to the second."""
    rates: tuple[tuple[str | None, str | None], ...] | None = None
    """For each demand, the --rate of its `+` and `-` routes, or None where none reaches."""
    grid: Grid | None = None
    """The system's own names for its wavelengths, from --grid."""
    own_pins: frozenset[int] = frozenset()
    """The demands that --keep gave wavelengths, and that were pinned before it did."""

    def route_km(self, instance: Instance, index: int, sign: str) -> Fraction | None:
        """The length of a demand's route, if the lengths of the spans are known."""
        if self.span_km is None:
            return None
        low, high = instance.demands[index].ends
        plus = self._km_from_first_node[high - 1] - self._km_from_first_node[low - 1]
        return plus if sign == "+" else self._km_from_first_node[-1] - plus

    def route_rate(self, index: int, sign: str) -> str | None:
        """The rate of a demand's route, as it was written in --rate."""
        return None if self.rates is None else self.rates[index][sign == "-"]

    @cached_property
    def _km_from_first_node(self) -> list[Fraction]:
        return list(accumulate(self.span_km or (), initial=Fraction(0)))


class Input(NamedTuple):
    """An instance, and what else its file says."""

    instance: Instance
    details: Details
