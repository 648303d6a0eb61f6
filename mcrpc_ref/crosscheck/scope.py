"""Which instances the options allow to be sent to an implementation."""

from fractions import Fraction
from typing import Any

import attrs

from mcrpc_ref.crosscheck.case import INTEGER_LIMIT, LONG_LIMIT, Case
from mcrpc_ref.support.figures import figure

EXTRAS = (
    "zero-weights",
    "int64-weights",
    "huge-weights",
    "fractional-weights",
    "reversed-ends",
    "pins",
    "two-sided-weights",
)
"""The options that allow instances which are not sent by default."""


def extras(case: Case) -> list[str]:
    """The options in `EXTRAS` that `case` needs."""
    needs = {
        "zero-weights": 0 in case.weights,
        "int64-weights": INTEGER_LIMIT <= sum(case.weights) < LONG_LIMIT,
        "huge-weights": sum(case.weights) >= LONG_LIMIT,
        "fractional-weights": case.is_fractional,
        "reversed-ends": any(entry.source > entry.target for entry in case.entries),
        "pins": any(entry.pin for entry in case.entries),
        "two-sided-weights": any(entry.minus_weight is not None for entry in case.entries),
    }
    return [extra for extra in EXTRAS if needs[extra]]


@attrs.frozen(kw_only=True)
class Scope:
    """The limits on every case that is sent, whether it was generated, shrunk or replayed."""

    equal_weights: bool = False
    disjoint: bool = False
    max_weight: Fraction | None = None
    extras: frozenset[str] = frozenset()

    def violation(self, case: Case) -> str | None:
        """The reason why `case` may not be sent, or None if it may."""
        allowed = self.extras | ({"int64-weights"} if "huge-weights" in self.extras else set())
        if missing := [f"--{extra}" for extra in extras(case) if extra not in allowed]:
            return f"it needs {' '.join(missing)}"
        if self.max_weight is not None and case.max_weight > self.max_weight:
            return f"it has a weight of {figure(case.max_weight)}, which is past --max-weight"
        if self.equal_weights and not case.instance.has_equal_weights:
            return "its weights are not equal"
        if self.disjoint and not case.instance.has_disjoint_demands:
            return "its demands are not disjoint"
        if any(entry.sign and entry.pin not in (None, entry.sign) for entry in case.entries):
            return "its routing breaks a pin"
        return None

    def allows(self, case: Case) -> bool:
        """Whether `case` may be sent."""
        return self.violation(case) is None

    def request(self, case: Case) -> dict[str, Any]:
        """The request for `case`. Weights too large for the allowed integers become strings."""
        return case.to_json(LONG_LIMIT if "int64-weights" in self.extras else INTEGER_LIMIT)
