"""A demand, and the relations between two demands."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.model.wavelengths import Ranges, as_ranges, count
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted

_NO_RANGES: Ranges = ()


def _weight(value: Number) -> Fraction:
    try:
        return exact(value)
    except InputError as error:
        raise error.at("weight") from None


def _minus_weight(value: Number | None) -> Fraction | None:
    try:
        return None if value is None else exact(value)
    except InputError as error:
        raise error.at("minus_weight") from None


def _keep(value: Iterable[Sequence[int]] | None) -> Ranges:
    try:
        return () if value is None or value is _NO_RANGES else as_ranges(value)
    except InputError as error:
        raise error.at("keep") from None


@attrs.frozen
class Demand:
    """Traffic between the positions `source` and `target`.

    Which end is which matters only to the word "clockwise".

    >>> Demand(1, 5).crosses(Demand(3, 6)), Demand(1, 5).is_parallel_to(Demand(5, 6))
    (True, True)
    """

    source: int
    target: int
    weight: Fraction = attrs.field(default=Fraction(1), converter=_weight)
    id: str | None = None
    pin: str | None = None
    """The sign of the route that it must take, or None if it may take either."""
    minus_weight: Fraction | None = attrs.field(default=None, converter=_minus_weight)
    """Its weight when it goes `-`, or None if that is `weight` too."""
    keep: Ranges = attrs.field(default=None, converter=_keep)
    """The wavelengths that it already has, and that a plan must leave it. It needs a `pin`."""

    def __attrs_post_init__(self) -> None:
        for end in (self.source, self.target):
            if type(end) is not int or end < 1:
                raise InputError(f"the end {quoted(end)} is not a position from 1 up")
        if self.source == self.target:
            raise InputError("source and target are the same node")
        if self.id is not None and not isinstance(self.id, str):
            raise InputError(f"the id {quoted(self.id)} is not text")
        if self.pin not in (None, "+", "-"):
            raise InputError(f"pin: expected + or -, not {quoted(self.pin)}")
        if self.minus_weight is not None and self.minus_weight == self.weight:
            object.__setattr__(self, "minus_weight", None)  # so that equal demands compare equal
        if self.keep and self.pin is None:
            raise InputError("keep: it needs a pin, to say which route has these wavelengths")
        if self.keep and (kept := count(self.keep)) > (weight := self.weight_on(self.pin or "+")):
            raise InputError(f"keep: it holds {kept} wavelengths, but the demand weighs {weight}")

    def weight_on(self, sign: str) -> Fraction:
        """The weight of the route with that sign."""
        return self.weight if sign == "+" or self.minus_weight is None else self.minus_weight

    @property
    def clockwise(self) -> str:
        """The sign of the route that runs from the source onwards in ring order."""
        return "+" if self.source < self.target else "-"

    def direction(self, sign: str) -> str:
        """The way round that a sign stands for, seen from the source.

        >>> Demand(1, 3).direction("+"), Demand(3, 1).direction("+")
        ('clockwise', 'anticlockwise')
        """
        return "clockwise" if sign == self.clockwise else "anticlockwise"

    @property
    def ends(self) -> tuple[int, int]:
        """The two positions, the lower first."""
        source, target = self.source, self.target
        return (source, target) if source < target else (target, source)

    def crosses(self, demand: "Demand") -> bool:
        """Whether their ends alternate round the ring, so that their routes always meet."""
        (a, b), (c, d) = self.ends, demand.ends
        return a < c < b < d or c < a < d < b

    def is_parallel_to(self, demand: "Demand") -> bool:
        """Whether the two do not cross. Demands that share an end are parallel."""
        return not self.crosses(demand)

    def is_multiple_of(self, demand: "Demand") -> bool:
        """Whether the two have the same ends."""
        return self.ends == demand.ends

    def is_disjoint_from(self, demand: "Demand") -> bool:
        """Whether the two have no end in common."""
        return self.source not in demand.ends and self.target not in demand.ends


FIELDS = tuple(field.name for field in attrs.fields(Demand))
"""The keys of a demand in JSON, and the order of its values in a row of `Instance.build`."""
OPTIONAL_FIELDS = FIELDS[3:]
"""Those after the ends and the weight. Each is None or () when it is not used."""
