"""The value of --rate: what one channel carries, and how far it reaches."""

import re
from fractions import Fraction
from typing import NamedTuple

from mcrpc_ref.formats.units import Unit, split_unit
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted


class Rate(NamedTuple):
    """One rate. Without a unit, it has the weights' unit. Without a reach, it has no limit."""

    text: str
    amount: Fraction
    unit: Unit | None
    reach_km: Fraction | None = None

    def measured_in(self, unit: Unit | None) -> "Rate":
        """The same rate in the unit of a file's weights."""
        if self.unit is None:
            return self
        if unit is None:
            raise InputError(
                f"--rate is in {self.unit}, but the file gives its weights no unit; give --rate a"
                " plain number, in the unit that they have"
            )
        return self._replace(amount=self.amount * self.unit.measured_in(unit), unit=unit)


def parse_rates(given: Number) -> list[Rate]:
    """Parse one rate, or several that each have a reach.

    >>> [(rate.text, str(rate.reach_km)) for rate in parse_rates("400G:300km, 100G")]
    [('400G', '300'), ('100G', 'None')]
    """
    if not isinstance(given, str):
        amount = _positive(given, given)
        return [Rate(str(given), amount, None)]
    rates = []
    for item in given.split(",") if ":" in given else [given]:
        text, colon, reach = map(str.strip, item.partition(":"))
        number, unit = split_unit(text)
        km = _positive(re.sub(r"(?i)km$", "", reach), given) if colon else None
        rates.append(Rate(text, _positive(number, given), unit, km))
    # These tests also catch a comma inside a number, as in 100G:1,200km or 2,5G:80km.
    if len({rate.unit is None for rate in rates}) > 1 or not all(r.reach_km for r in rates[:-1]):
        raise InputError(
            f"--rate {quoted(given)}: only the last rate may have no reach, and either all or none"
            " must have a unit; write numbers without commas"
        )
    return rates


def _positive(number: Number, given: Number) -> Fraction:
    try:
        if amount := exact(number):
            return amount
    except InputError:
        pass
    raise InputError(
        "--rate is a number above 0, such as 2.5 or 100G, or rates with their reach, such as"
        f" 400G:300km,100G:1000km; not {quoted(given)}"
    )
