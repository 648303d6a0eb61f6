"""What every reader returns: nodes and demands by name, not yet placed on a ring."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.units import Unit
from mcrpc_ref.model import Demand, Ring
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted

_SHORT = re.compile(r"([0-9]{1,40})(?:\.([0-9]{1,40}))?")


class Entry(NamedTuple):
    """One demand as written in the file, with its place there for error messages."""

    place: str
    source: str
    target: str
    weight: Fraction
    id: str | None = None
    pin: str | None = None
    """A sign; `clockwise` or `anticlockwise`, whose sign depends on the ring; or `both`."""
    other_weight: Fraction | None = None
    other_way: str = "-"
    """The route that has `other_weight` instead of `weight`: `-` or `anticlockwise`."""
    circuits: tuple[int, int] = (0, 0)
    """How many equal circuits make up `weight` and `other_weight`; 0 if it may be cut anywhere."""
    cells: tuple[str, ...] = ()
    """The row's text under `Network.headings`."""
    keep: Ranges = ()

    def between(self, source: int, target: int) -> Demand:
        """The `Demand`, given the positions of its ends. `reshape` applies the pin `both`."""
        if self.pin is None and self.other_weight is None and not self.keep:
            return Demand(source, target, self.weight, self.id)
        onwards, backwards = ("+", "-") if source < target else ("-", "+")
        signs = {"+": "+", "-": "-", "clockwise": onwards, "anticlockwise": backwards}
        plus, minus = self.weight, self.other_weight
        if minus is not None and signs[self.other_way] == "+":
            plus, minus = minus, plus
        return Demand(source, target, plus, self.id, signs.get(self.pin or ""), minus, self.keep)


@attrs.frozen
class Network:
    """A file's content. `ring` is set when the file itself fixes the order of the nodes.

    `nodes` is `None` when the file names its nodes only as the ends of demands. `doubt` says
    why a matrix does not determine the order. `unit` is the unit of the weights.
    """

    entries: Sequence[Entry]
    ring: Ring | None = None
    nodes: Sequence[str] | None = None
    links: Sequence[tuple[str, str]] = ()
    coordinates: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    doubt: str | None = None
    unit: Unit | None = None
    ends: Sequence[str] | None = None
    """The ends of all the rows of a list, if some of those rows were left out."""
    is_partial: bool = False
    """Whether the ring may have more nodes: a pivot table omits those without traffic."""
    headings: tuple[str, ...] = ()
    """The columns of a list that are not read, but are carried through to the routes table."""

    def mentioned(self) -> list[str]:
        """The ends, in the order of their first appearance."""
        ends = self.ends or (end for entry in self.entries for end in (entry.source, entry.target))
        return list(dict.fromkeys(ends))


def weight_at(place: str, value: Number) -> Fraction:
    """Parse `value` as an exact weight. An error names `place`."""
    if isinstance(value, str) and (short := _SHORT.fullmatch(value)):  # twice as fast as `exact`
        whole, part = short.groups("")
        return Fraction(int(whole + part), 10 ** len(part))
    try:
        return exact(value)
    except InputError as error:
        raise error.at(place) from None


def point_at(place: str, x: object, y: object) -> tuple[float, float]:
    """A node's coordinates."""
    try:
        point = float(str(x)), float(str(y))
        if all(abs(part) < 1e300 for part in point):
            return point
    except ValueError:
        pass
    raise InputError(f"{place}: {quoted(x)} and {quoted(y)} are not coordinates")
