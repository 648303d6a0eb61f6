"""Format names and numbers for display, and fit them into a given width."""

import re
import unicodedata
from decimal import Context
from fractions import Fraction

from mcrpc_ref.support.figures import figure

# Controls, what XML forbids, and the marks that would reorder the text around a name.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_MAX_NUMBER_LENGTH = 15
_THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"

BOLD_FACTOR = 1.15
"""How much wider bold text is than `text_width` says."""


def printable(name: object) -> str:
    r"""A user's text, with each unprintable character written as an escape sequence.

    >>> print(printable("Bodø\0"))
    Bodø\x00
    """
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), str(name))


def text_width(text: str) -> float:
    """A generous estimate of the width of `text` in ems, which are multiples of the font size."""
    return sum(
        1.0 if char in "MW@%mw…" or unicodedata.east_asian_width(char) in "WF"
        else 0.36 if char in f" {_THIN_SPACE}.,'iljtfrI"
        else 0.74 if char.isupper()
        else 0.62
        for char in text
    )  # fmt: skip


def clipped(text: str, room: float) -> str:
    """Shorten `text` to `room` ems. The middle is cut, as names often differ only at the end.

    >>> clipped("Frankfurt am Main Nord 2", 8)
    'Frankfurt …rd 2'
    """
    longest = int(3 * room)
    if len(text) <= longest and text_width(text) <= room:
        return text
    cuts = (text[: n - n // 3] + "…" + text[len(text) - n // 3 :] for n in range(longest, 0, -1))
    return next((cut for cut in cuts if len(cut) <= len(text) and text_width(cut) <= room), "…")


def wrapped(text: str, room: float, max_lines: int) -> list[str]:
    """`text` on at most `max_lines` lines of `room` ems, broken at spaces.

    >>> wrapped("Frankfurt am Main Nord 2", 8, 3)
    ['Frankfurt am', 'Main Nord 2']
    """
    lines: list[str] = []
    for word in clipped(text, 2 * room * max_lines).split(" "):
        if lines and (len(lines) == max_lines or text_width(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [clipped(line, room) for line in lines]


def number(value: Fraction | int) -> str:
    """The exact number if it is short, and otherwise a rounded one that is marked with ≈.

    Long whole numbers are grouped by thin spaces, as a comma could be read as a decimal mark.

    >>> number(1234), number(Fraction(5, 4)), number(Fraction(7, 3)), number(10**30 + 1)
    ('1234', '1.25', '7/3', '≈1e+30')
    """
    text = figure(value)
    if text.isdigit() and len(text) > 4:
        text = f"{int(text):,}".replace(",", _THIN_SPACE)
    if len(text) <= _MAX_NUMBER_LENGTH:
        return text
    context = Context(prec=4)
    rough = context.normalize(context.divide(*value.as_integer_ratio()))
    digits = f"{rough:f}" if -4 <= rough.adjusted() < 4 else f"{rough:e}"
    return digits if rough == value else f"≈{digits}"


def counted(count: int, noun: str) -> str:
    """The count as `number` writes it, with its noun."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"
