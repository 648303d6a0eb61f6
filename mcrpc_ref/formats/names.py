"""The spellings of a node's name or number."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from unicodedata import normalize

from mcrpc_ref.model import Ring
from mcrpc_ref.model.limits import MAX_DIGITS

_WHOLE = re.compile(rf"(\d{{1,{MAX_DIGITS}}})(?:[.,](?:00?|0{{4,}}))?")  # 1.000 could be 1000
_SCIENTIFIC = re.compile(r"\d(?:\.\d{1,30})?[eE]\+0[0-5]")


def whole(name: str) -> int | None:
    """Parse a name as a whole number, in the forms that spreadsheets and NumPy write.

    >>> [whole(name) for name in ("12", "012", "12.0", "1.200e+01", "1.2")]
    [12, 12, 12, 12, None]
    """
    if match := _WHOLE.fullmatch(name):
        return int(match[1])
    if _SCIENTIFIC.fullmatch(name) and (number := Fraction(name)).denominator == 1:
        return number.numerator
    return None


def counts_up(labels: Sequence[str]) -> bool:
    """Whether the labels are 0, 1, 2 and so on, or 1, 2, 3."""
    return [*map(whole, labels)] in ([*range(len(labels))], [*range(1, len(labels) + 1)])


def name_key(name: str) -> str | int:
    """The same key for all spellings of a name.

    Spreadsheets save 007 as 7, and an accent may be one character or two.
    """
    name = normalize("NFC", name.strip())
    return name if (number := whole(name)) is None else number


def locator(ring: Ring) -> Callable[[str], int | None]:
    """A function from a name to its position. It also accepts unambiguous other spellings."""
    if ring.names is None:
        return lambda name: k if (k := whole(name.strip())) and k <= ring.size else None
    exact = {name: position for position, name in enumerate(ring.names, 1)}
    loose: dict[object, int | None] = {}
    for name, position in exact.items():
        key = name_key(name)
        loose[key] = None if key in loose else position
    return lambda name: exact.get(name) or loose.get(name_key(name))
