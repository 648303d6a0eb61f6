"""Names and numbers as they are shown."""

import re
import unicodedata
from decimal import Context
from fractions import Fraction

from mcrpc_ref.support.figures import figure

# Controls, what XML forbids, and the marks that would reorder the text around a name.
_UNSHOWABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST_NUMBER = 15
_THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"

BOLD = 1.15
"""How much wider bold text is than `ems` says."""


def shown(name: object) -> str:
    r"""A user's text, with whatever cannot be shown spelt out as an escape.

    >>> print(shown("Bodø\0"))
    Bodø\x00
    """
    return _UNSHOWABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), str(name))


def ems(text: str) -> float:
    """About how wide `text` is, in multiples of the font size. It errs on the wide side."""
    return sum(
        1.0 if char in "MW@%mw…" or unicodedata.east_asian_width(char) in "WF"
        else 0.36 if char in f" {_THIN_SPACE}.,'iljtfrI"
        else 0.74 if char.isupper()
        else 0.62
        for char in text
    )  # fmt: skip


def clipped(text: str, room: float) -> str:
    """`text` within `room` ems. The middle goes, since names often differ only at the end.

    >>> clipped("Frankfurt am Main Nord 2", 8)
    'Frankfurt …rd 2'
    """
    most = int(3 * room)
    if len(text) <= most and ems(text) <= room:
        return text
    cuts = (text[: n - n // 3] + "…" + text[len(text) - n // 3 :] for n in range(most, 0, -1))
    return next((cut for cut in cuts if len(cut) <= len(text) and ems(cut) <= room), "…")


def wrapped(text: str, room: float, most: int) -> list[str]:
    """`text` on at most `most` lines of `room` ems, broken at spaces.

    >>> wrapped("Frankfurt am Main Nord 2", 8, 3)
    ['Frankfurt am', 'Main Nord 2']
    """
    lines: list[str] = []
    for word in clipped(text, 2 * room * most).split(" "):
        if lines and (len(lines) == most or ems(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [clipped(line, room) for line in lines]


def number(value: Fraction | int) -> str:
    """As every output writes it where that is short, and otherwise rounded and marked so.

    Long whole numbers are grouped by thin spaces, since a comma could pass for a decimal mark.

    >>> number(1234), number(Fraction(5, 4)), number(Fraction(7, 3)), number(10**30 + 1)
    ('1234', '1.25', '7/3', '≈1e+30')
    """
    text = figure(value)
    if text.isdigit() and len(text) > 4:
        text = f"{int(text):,}".replace(",", _THIN_SPACE)
    if len(text) <= _LONGEST_NUMBER:
        return text
    context = Context(prec=4)
    rough = context.normalize(context.divide(*value.as_integer_ratio()))
    digits = f"{rough:f}" if -4 <= rough.adjusted() < 4 else f"{rough:e}"
    return digits if rough == value else f"≈{digits}"


def counted(count: int, noun: str) -> str:
    """The count as `number` writes it, with its noun."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"
