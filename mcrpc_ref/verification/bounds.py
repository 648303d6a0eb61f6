"""What an answer reaches, its lower bound, and the questions that the two decide."""

from fractions import Fraction
from typing import Literal, NamedTuple

from mcrpc_ref.support import figures

Status = Literal["optimal", "feasible"]


class Bounds(NamedTuple):
    """The figures of a plan's wavelengths or, without a plan, of the clique weight."""

    value: Fraction
    """What the answer itself reaches."""
    lower: Fraction
    best: Fraction
    """The least that any known routing or plan reaches."""
    is_plan: bool

    @property
    def status(self) -> Status:
        """`optimal` exactly when the value equals the lower bound."""
        return "optimal" if self.value == self.lower else "feasible"

    @property
    def gap(self) -> Fraction:
        """The share of the value that a better answer might save."""
        return figures.gap(self.value, self.lower)

    def is_within(self, ratio: Fraction) -> bool | None:
        """Whether the value is within `ratio` times the optimum; None if that is undecided."""
        if self.value <= ratio * self.lower:
            return True
        return False if self.value > ratio * self.best else None

    def is_at_most(self, limit: Fraction) -> bool | None:
        """True if the value is at most `limit`, False if no answer is, and otherwise None."""
        if self.value <= limit:
            return True
        return False if self.lower > limit else None

    def __str__(self) -> str:
        words = figures.plan_bounds if self.is_plan else figures.bounds
        return f"{self.status}: {words(self.value, self.lower)}"
