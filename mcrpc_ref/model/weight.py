"""Exact weights."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from mcrpc_ref.model.limits import MAX_DIGITS, TOO_LARGE
from mcrpc_ref.support.errors import InputError, quoted

Number = int | Fraction | Decimal | float | str

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_QUOTIENT = re.compile(r"[+-]?\d+/0*[1-9]\d*", re.ASCII)


def exact(value: Number) -> Fraction:
    """Convert `value` to a fraction ≥ 0. A float counts as the decimal that it prints as.

    >>> exact(0.1), exact("7/3"), exact("1e3")
    (Fraction(1, 10), Fraction(7, 3), Fraction(1000, 1))
    """
    if type(value) is Fraction:
        number = value
    elif isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        number = _parse(str(value).strip())
    else:
        raise InputError(f"{quoted(value)} is not a number")
    if abs(number.numerator) >= TOO_LARGE or number.denominator >= TOO_LARGE:
        raise InputError(f"the number is past the limit of {MAX_DIGITS} digits")
    if number.numerator < 0:
        raise InputError(f"{quoted(str(value))} is negative")
    return number


@lru_cache(maxsize=4096)
def _parse(text: str) -> Fraction:
    too_long = InputError(f"{quoted(text)} is past the limit of {MAX_DIGITS} digits")
    if len(text) > 2 * MAX_DIGITS + 2:
        raise too_long
    decimal = _DECIMAL.fullmatch(text)
    if not decimal and not _QUOTIENT.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a finite number such as 3, 0.25 or 7/3")
    # Check the exponent first: 1e999999999 is short to write and slow to compute.
    if decimal and abs(int(decimal["exponent"] or 0)) > 3 * MAX_DIGITS:
        raise too_long
    return Fraction(text)
