"""How far an answer is from the best possible, and which questions that decides."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from mcrpc_ref.support import figures

Status = Literal["optimal", "feasible"]


class Standing(NamedTuple):
    """About a plan's wavelengths or, without a plan, about the clique weight."""

    value: Fraction
    bound: Fraction
    best: Fraction
    """The least that any known routing or plan reaches."""
    is_plan: bool

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "Standing":
        """The standing of a result, from what `--json` prints of it."""
        if "wavelengths" in record:
            used = Fraction(record["wavelengths"])
            return cls(used, Fraction(record["wavelength_bound"]), used, True)
        weight = Fraction(record["clique_weight"])
        best = Fraction(record.get("better_weight", weight))
        return cls(weight, Fraction(record["lower_bound"]), best, False)

    @property
    def status(self) -> Status:
        """`optimal` exactly when the bound is met."""
        return "optimal" if self.value == self.bound else "feasible"

    def is_within(self, ratio: Fraction) -> bool | None:
        """Whether the value is within `ratio` times the optimum; None if that is undecided."""
        if self.value <= ratio * self.bound:
            return True
        return False if self.value > ratio * self.best else None

    def is_at_most(self, limit: Fraction) -> bool | None:
        """True if the value is at most `limit`, False if nothing is, and otherwise None."""
        if self.value <= limit:
            return True
        return False if self.bound > limit else None

    def __str__(self) -> str:
        words = figures.plan_bounds if self.is_plan else figures.bounds
        return f"{self.status}: {words(self.value, self.bound)}"
