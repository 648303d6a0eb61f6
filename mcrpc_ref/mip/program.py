"""A mixed-integer program that holds only numbers which a model file can state exactly."""

import math
from array import array
from collections.abc import Mapping
from fractions import Fraction

from mcrpc_ref.support.errors import InputError

DIGITS = 15
"""A float keeps any decimal with this many significant digits, and HiGHS writes that many."""

Number = int | Fraction


class Program:
    """Variables and rows, in the arrays that HiGHS takes. The matrix is stored row by row."""

    def __init__(self) -> None:
        self.variable_names: list[str] = []
        self.lower, self.upper = array("d"), array("d")
        self.is_integer: list[bool] = []
        self.row_names: list[str] = []
        self.row_lower, self.row_upper = array("d"), array("d")
        self.row_starts, self.columns, self.coefficients = array("i", [0]), array("i"), array("d")

    def variable(
        self, name: str, *, lower: int = 0, upper: int | None = None, integer: bool = False
    ) -> int:
        """Add a variable, and return its index."""
        self.variable_names.append(name)
        self.lower.append(_writable(lower))
        self.upper.append(math.inf if upper is None else _writable(upper))
        self.is_integer.append(integer)
        return len(self.variable_names) - 1

    def at_most(self, name: str, terms: Mapping[int, Number], bound: Number) -> None:
        """Add a row: the sum of `terms`, a coefficient for each variable, is at most `bound`."""
        self.row_names.append(name)
        self.row_lower.append(-math.inf)
        self.row_upper.append(_writable(bound))
        for column, coefficient in terms.items():
            if coefficient:
                self.columns.append(column)
                self.coefficients.append(_writable(coefficient))
        self.row_starts.append(len(self.columns))

    def equal(self, name: str, terms: Mapping[int, Number], value: Number) -> None:
        """Add a row: the sum of `terms` equals `value`."""
        self.at_most(name, terms, value)
        self.row_lower[-1] = self.row_upper[-1]


def _writable(number: Number) -> float:
    """The float that is written as exactly `number`. Raise `InputError` if there is none."""
    size = -number if number < 0 else number
    if size >= 10**DIGITS:  # HiGHS refuses such a coefficient
        cause = f"is 1e{DIGITS} or more"
    elif isinstance(size, int) or size == 0:
        return float(number)
    elif size * 10**9 <= 1:  # solvers read such a coefficient as 0
        cause = "is 1e-9 or less"
    elif Fraction(f"{float(size):.{DIGITS}g}") != size:
        cause = f"has over {DIGITS} significant digits"
    else:
        return float(number)
    raise InputError(
        f"the weights cannot be written exactly in an LP or MPS file: the model needs a number"
        f" that {cause}; round or rescale the weights, or use mcrpc solve, which is exact"
    )
