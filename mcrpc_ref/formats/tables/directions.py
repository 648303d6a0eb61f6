"""Parse the direction of a route: a sign, clockwise or anticlockwise."""

import re

FREE = ("", "free", "any", "either", "none", "no", "n/a")
"""What the pin of a free demand may say."""

_SIGNS = {"+": "+", "plus": "+", "-": "-", "\u2212": "-", "\u2013": "-", "minus": "-"}
_WORDS = {
    **dict.fromkeys(("clockwise", "cw"), "clockwise"),
    **dict.fromkeys(("anticlockwise", "counterclockwise", "acw", "ccw"), "anticlockwise"),
}


def way_round(cell: str) -> str | None:
    """The sign, or else `clockwise` or `anticlockwise`, that a cell spells.

    >>> [way_round(cell) for cell in ("'+", "CW", "Counter-clockwise", "east")]
    ['+', 'clockwise', 'anticlockwise', None]
    """
    text = cell[:40].lstrip("'").casefold()
    return _SIGNS.get(text) or _WORDS.get(re.sub(r"[\s._\u2010-\u2013-]", "", text))
