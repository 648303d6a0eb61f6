"""Formats numbers in the same way for every output. A weight or a bound is never rounded."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

Figure = Fraction | int | str

_MAX_PLACES = 20
_QUOTED_OR_QUOTIENT = re.compile(
    r"""'[^']*'(?!\w)|"[^"]*"|(?<![\w/.])(\d+/[1-9]\d*)(?![\w/]| of )"""
)


def figure(value: Figure) -> str:
    """The number as a decimal if a short one is exact, and otherwise as a fraction.

    >>> figure("12"), figure("1/20"), figure("7/3")
    ('12', '0.05', '7/3')
    """
    number = Fraction(value)
    scaled = number * 10**_MAX_PLACES
    if scaled.denominator != 1:
        return str(number)
    whole, places = divmod(scaled.numerator, 10**_MAX_PLACES)
    return f"{whole}.{places:0{_MAX_PLACES}}".rstrip("0").rstrip(".")


def in_figures(finding: str) -> str:
    """One of the checker's sentences, with its fractions written as `figure` writes them.

    >>> in_figures("node '1/2' weighs 33/2, not 7/3")
    "node '1/2' weighs 16.5, not 7/3"
    """
    return _QUOTED_OR_QUOTIENT.sub(
        lambda match: figure(match[1]) if match[1] else match[0], finding
    )


def gap(value: Figure, lower: Figure) -> Fraction:
    """The relative gap (value - lower) / value, or 0 when the value is 0."""
    return 1 - Fraction(lower) / Fraction(value) if Fraction(value) else Fraction(0)


def percent_up(share: Fraction) -> str:
    """For a gap: rounded up, so that "at most" stays true and only no gap reads as 0.

    >>> percent_up(Fraction(1, 3)), percent_up(Fraction(1, 3000)), percent_up(Fraction(1, 10**9))
    ('33.34%', '0.034%', '1e-7%')
    """
    return _percent(share, ROUND_CEILING)


def percent_down(share: Fraction) -> str:
    """For a saving: rounded down, so that it never promises more than there is.

    >>> percent_down(Fraction(2, 3))
    '66.66%'
    """
    return _percent(share, ROUND_FLOOR)


def _percent(share: Fraction, rounding: str) -> str:
    """Two places after the point, or two significant digits if those are more."""
    top, bottom = (100 * share).as_integer_ratio()
    digits = len(str(top // bottom)) + 2 if top >= bottom else 2
    context = Context(prec=digits, rounding=rounding)
    percent = context.normalize(context.divide(Decimal(top), Decimal(bottom)))
    return f"{percent:e}%" if percent.adjusted() < -4 else f"{percent:f}%"


def bounds(weight: Figure, lower: Figure) -> str:
    """A routing's weight, its bound and the gap.

    >>> bounds("30", "18")
    'clique weight 30, lower bound 18, gap 40%'
    """
    return f"clique weight {figure(weight)}, {_bound_and_gap(weight, lower)}"


def plan_bounds(wavelengths: Figure, lower: Figure) -> str:
    """A plan's wavelengths, their bound and the gap.

    >>> plan_bounds(10, 8)
    '10 wavelengths, lower bound 8, gap 20%'
    """
    return f"{counted(int(wavelengths), 'wavelength')}, {_bound_and_gap(wavelengths, lower)}"


def _bound_and_gap(value: Figure, lower: Figure) -> str:
    return f"lower bound {figure(lower)}, gap {percent_up(gap(value, lower))}"


def counted(count: int, noun: str) -> str:
    """The count with its noun.

    >>> counted(1, "flip"), counted(0, "flip")
    ('1 flip', '0 flips')
    """
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
