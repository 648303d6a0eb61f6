"""Gates: the conditions on an answer that decide a command's exit code."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.model.grid import Grid
from mcrpc_ref.support.figures import counted, figure
from mcrpc_ref.verification.bounds import Bounds

Outcome = Literal["passed", "failed", "undecided"]


@attrs.frozen
class Ruling:
    """The outcome of one gate. `gate` is its key in the JSON output."""

    gate: str
    outcome: Outcome
    reason: str
    before_status: bool = False
    """Whether to print it first, because the status "feasible" could be misread as "it fits"."""

    def __str__(self) -> str:
        return f"--{self.gate.replace('_', '-')} {self.outcome}: {self.reason}"


@attrs.frozen(kw_only=True)
class Gates:
    """The gates that were asked for."""

    claim: Fraction | None = None
    at_most: Fraction | None = None
    within: Fraction | None = None
    require_optimal: bool = False
    of_given_answer: bool = False
    """Whether they judge the caller's own routing or plan, as in `certify`.

    Such an answer fails a gate that it does not meet. An answer of ours fails only when the lower
    bound shows that no answer can meet the gate.
    """

    @property
    def stopping(self) -> "Gates":
        """The gates that may stop a search early. None may if the optimum is required."""
        return Gates() if self.require_optimal else self

    def rulings(self, bounds: Bounds, grid: Grid | None = None) -> list[Ruling]:
        """The ruling on each gate, given the `bounds` of a verified answer.

        A plan must also fit on the `grid`, if there is one. That gate never stops a search early.
        """
        return list(self._rulings(bounds, grid))

    def _rulings(self, bounds: Bounds, grid: Grid | None) -> Iterator[Ruling]:
        if self.claim is not None:
            yield _claim(bounds, self.claim)
        if self.at_most is not None and self.of_given_answer:
            yield _at_most(bounds, self.at_most)
        if self.within is not None:
            yield _within(bounds, self.within)
        if self.at_most is not None and not self.of_given_answer:
            yield _fits(bounds, self.at_most)
        if grid is not None and bounds.is_plan:
            size = Fraction(grid.size)
            ruling = (_at_most if self.of_given_answer else _fits)(bounds, size)
            reason = f"{ruling.reason} (the grid is {grid})"
            yield attrs.evolve(ruling, gate="grid", reason=reason)
        if self.require_optimal:
            yield _optimality(bounds, self.of_given_answer)


def as_json(rulings: Sequence[Ruling]) -> dict[str, dict[str, Outcome]]:
    """The member `gates` of `--json`, which is left out when there are none."""
    return {"gates": {ruling.gate: ruling.outcome for ruling in rulings}} if rulings else {}


def status_lines(status: str, rulings: Sequence[Ruling]) -> list[str]:
    """The status and the rulings, in the order in which they are printed."""
    first = [str(ruling) for ruling in rulings if ruling.before_status]
    return [*first, status, *(str(ruling) for ruling in rulings if not ruling.before_status)]


def _claim(bounds: Bounds, claim: Fraction) -> Ruling:
    if bounds.value == claim:
        return Ruling("claim", "passed", _reached(bounds))
    return Ruling("claim", "failed", f"{_reached(bounds)}, not {figure(claim)}", bounds.is_plan)


def _at_most(bounds: Bounds, limit: Fraction) -> Ruling:
    reached, most = _reached(bounds), figure(limit)
    if bounds.value <= limit:
        return Ruling("at_most", "passed", f"{reached}, at most {most}")
    return Ruling("at_most", "failed", f"{reached}, more than {most}", bounds.is_plan)


def _fits(bounds: Bounds, limit: Fraction) -> Ruling:
    reached, most = _reached(bounds), figure(limit)
    match bounds.is_at_most(limit):
        case True:
            return Ruling("at_most", "passed", f"it fits: {reached}, at most {most}")
        case False:
            needs = f"every {_subject(bounds)} needs at least {figure(bounds.lower)}"
            reason = f"it does not fit: {needs}, more than {most}"
            return Ruling("at_most", "failed", reason, before_status=True)
    reason = f"{reached}, but the lower bound does not rule out {most}"
    return Ruling("at_most", "undecided", reason, before_status=True)


def _within(bounds: Bounds, ratio: Fraction) -> Ruling:
    claim, subject = f"within {figure(ratio)} times the optimum", _subject(bounds)
    match bounds.is_within(ratio):
        case True:
            return Ruling("within", "passed", f"the lower bound proves the {subject} {claim}")
        case False:
            return Ruling("within", "failed", f"a better {subject} shows that it is not {claim}")
    return Ruling("within", "undecided", f"the {subject} may or may not be {claim}")


def _optimality(bounds: Bounds, is_given: bool) -> Ruling:
    measure = "the number of wavelengths" if bounds.is_plan else "the clique weight"
    if bounds.status == "optimal":
        return Ruling("require_optimal", "passed", f"the lower bound meets {measure}")
    if is_given and bounds.best < bounds.value:
        return Ruling("require_optimal", "failed", "a better routing shows that it is not optimal")
    return Ruling("require_optimal", "undecided", f"the lower bound is below {measure}")


def _reached(bounds: Bounds) -> str:
    if bounds.is_plan:
        return f"the plan uses {counted(int(bounds.value), 'wavelength')}"
    return f"the clique weight is {figure(bounds.value)}"


def _subject(bounds: Bounds) -> str:
    return "plan" if bounds.is_plan else "routing"
