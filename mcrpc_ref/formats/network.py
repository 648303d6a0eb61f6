"""What every reader returns: nodes and demands by name, not yet placed on a ring."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import attrs

from mcrpc_ref.formats.units import Unit
from mcrpc_ref.model import Demand, Ring
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted

_SHORT = re.compile(r"([0-9]{1,40})(?:\.([0-9]{1,40}))?")


class Entry(NamedTuple):
    """One demand as the file has it, and the place to name if something is wrong with it."""

    place: str
    source: str
    target: str
    weight: Fraction
    id: str | None = None
    pin: str | None = None
    """A sign, or `clockwise` or `anticlockwise`, whose sign depends on the ring."""
    other_weight: Fraction | None = None
    other_way: str = "-"
    """The route that has `other_weight` instead of `weight`: `-` or `anticlockwise`."""

    def between(self, source: int, target: int) -> Demand:
        """The demand, once its ends have these positions."""
        if self.pin is None and self.other_weight is None:
            return Demand(source, target, self.weight, self.id)
        onwards, backwards = ("+", "-") if source < target else ("-", "+")
        signs = {"+": "+", "-": "-", "clockwise": onwards, "anticlockwise": backwards}
        plus, minus = self.weight, self.other_weight
        if minus is not None and signs[self.other_way] == "+":
            plus, minus = minus, plus
        return Demand(source, target, plus, self.id, self.pin and signs[self.pin], minus)


@attrs.frozen
class Network:
    """A file's content. `ring` is set when the file itself fixes the order of the nodes.

    `nodes` is `None` when the file names its nodes only as the ends of demands. `doubt` says
    why a kind of file that usually fixes the order does not. `unit` is that of the weights.
    """

    entries: Sequence[Entry]
    ring: Ring | None = None
    nodes: Sequence[str] | None = None
    links: Sequence[tuple[str, str]] = ()
    coordinates: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    doubt: str | None = None
    unit: Unit | None = None
    ends: Sequence[str] | None = None
    """The ends of all the rows of a list, if some of its rows are no demands."""
    is_partial: bool = False
    """Whether the ring may have more nodes, as a pivot table leaves out those without traffic."""

    def mentioned(self) -> list[str]:
        """The ends, in the order of their first appearance."""
        ends = self.ends or (end for entry in self.entries for end in (entry.source, entry.target))
        return list(dict.fromkeys(ends))


def weight_at(place: str, value: Number) -> Fraction:
    """The exact weight that `value` spells."""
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
