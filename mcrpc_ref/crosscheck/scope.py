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
    weights = case.weights
    total = sum(weights)
    needs = {
        "zero-weights": 0 in weights,
        "int64-weights": INTEGER_LIMIT <= total < LONG_LIMIT,
        "huge-weights": total >= LONG_LIMIT,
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
    max_demands: int | None = None
    max_nodes: int | None = None
    max_weight: Fraction | None = None
    extras: frozenset[str] = frozenset()

    def violation(self, case: Case) -> str | None:
        """The reason why `case` may not be sent, or None if it may."""
        if self.max_demands is not None and len(case.entries) > self.max_demands:
            return f"it has {len(case.entries)} demands, which is past --max-demands"
        if self.max_nodes is not None and case.size > self.max_nodes:
            return f"it has more than {self.max_nodes} nodes"
        allowed = self.extras | ({"int64-weights"} if "huge-weights" in self.extras else set())
        if missing := [f"--{extra}" for extra in extras(case) if extra not in allowed]:
            return f"it needs {' '.join(missing)}"
        if self.max_weight is not None and case.max_weight > self.max_weight:
            return f"it has a weight of {figure(case.max_weight)}, which is past --max-weight"
        if self.equal_weights and len(set(case.weights)) > 1:
            return "its weights are not equal"
        if self.disjoint and not case.is_disjoint:
            return "its demands are not disjoint"
        if any(entry.sign and entry.pin not in (None, entry.sign) for entry in case.entries):
            return "its routing breaks a pin"
        return None

    def allows(self, case: Case) -> bool:
        """Whether `case` may be sent."""
        return self.violation(case) is None

    def weight_limit(self, demands: int) -> int:
        """A whole weight that all routes of that many demands may have at once."""
        total = INTEGER_LIMIT
        if self.extras & {"int64-weights", "huge-weights"}:
            total = 10**32 if "huge-weights" in self.extras else LONG_LIMIT
        limit = (total - 1) // (2 * demands if "two-sided-weights" in self.extras else demands)
        return limit if self.max_weight is None else min(limit, int(self.max_weight))

    def request(self, case: Case) -> dict[str, Any]:
        """The request for `case`. Weights too large for the allowed integers become strings."""
        return case.to_json(LONG_LIMIT if "int64-weights" in self.extras else INTEGER_LIMIT)
