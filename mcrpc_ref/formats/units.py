"""Bit rates with units, as planners type them."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

_PREFIXES = {"": 0, "k": 3, "m": 6, "g": 9, "t": 12}
# A capital B before a small `ps` or `/s` may mean bytes, so it is not taken for a unit.
_PER_SECOND = r"(?!(?-i:B(?:ps|/s)))b(?:its?)?(?:ps|/s(?:ec)?)"
_UNIT = rf"(?:[kmgt]?{_PER_SECOND}|[kmgt](?:bits?|(?-i:b))?|gb?e|gige?)"
_ALONE = re.compile(_UNIT, re.IGNORECASE)
_SUFFIX = re.compile(rf"(.*\d)\s*({_UNIT})", re.IGNORECASE)
_WITHIN = re.compile(
    rf"(?<![\d\s])\s*([kmgt](?:{_PER_SECOND}|bits?\b))|[(\[]({_UNIT})[)\]]", re.IGNORECASE
)


class Unit(NamedTuple):
    """A unit of bit rate: 10 to the power `power` bits per second."""

    power: int

    def __str__(self) -> str:
        return f"{('', 'k', 'M', 'G', 'T')[self.power // 3]}bit/s"

    def measured_in(self, other: "Unit") -> Fraction:
        """How many of `other` make one of this."""
        return Fraction(10) ** (self.power - other.power)


def unit_named(text: str) -> Unit | None:
    """Parse `text` as a unit, or return None.

    >>> [str(unit_named(text)) for text in ("Gbps", "Mbit/s", "G", "GbE", "MB/s")]
    ['Gbit/s', 'Mbit/s', 'Gbit/s', 'Gbit/s', 'None']
    """
    return Unit(_PREFIXES.get(text[0].lower(), 0)) if _ALONE.fullmatch(text) else None


def unit_in(heading: str) -> Unit | None:
    """The unit in a heading. A unit after a number is ignored: it belongs to that number.

    >>> [str(unit_in(text)) for text in ("Traffic (G)", "load_mbps", "100 Gbps waves")]
    ['Gbit/s', 'Mbit/s', 'None']
    """
    match = _WITHIN.search(heading[:200])
    return unit_named(match[1] or match[2]) if match else None


def unit_among(captions: Iterable[str]) -> Unit | None:
    """The unit that a table's titles give, unless they give several."""
    units = set(filter(None, map(unit_in, captions)))
    return units.pop() if len(units) == 1 else None


def split_unit(text: str) -> tuple[str, Unit | None]:
    """A rate's number and its unit, if it ends in one.

    >>> split_unit("2.5 Gbps"), split_unit("7")
    (('2.5', Unit(power=9)), ('7', None))
    """
    if text[-1:].isalpha() and len(text) < 100 and (match := _SUFFIX.fullmatch(text)):
        return match[1], unit_named(match[2])
    return text, None
