"""What a batch asks of each instance, and when an earlier answer will do."""

from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.api import Method, plan, solve
from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record
from mcrpc_ref.model import Instance

_RULINGS = {True: "passed", False: "failed", None: "undecided"}


@attrs.frozen
class Question:
    """A method or a plan, in so much time, with these gates."""

    method: Method | Literal["plan"]
    time_limit: float
    within: Fraction | None = None
    at_most: Fraction | None = None

    @property
    def goal(self) -> str:
        """The gates in words. Time spent on one goal says nothing of what another needs."""
        gates = {"within": self.within, "at_most": self.at_most}
        return "".join(f" {name}={value}" for name, value in gates.items() if value is not None)

    def answer(self, instance: Instance) -> Result:
        """A fresh result, which the checker has passed."""
        seconds, most = self.time_limit, self.at_most
        if self.method == "plan":
            return plan(instance, at_most=most, time_limit=seconds)
        return solve(instance, self.method, within=self.within, at_most=most, time_limit=seconds)

    def record(self, result: Result) -> Record:
        """The result, with the ruling on each gate."""
        gates = {name: _RULINGS[holds] for name, holds in self._gates(result).items()}
        return result.to_json() | ({"gates": gates} if gates else {})

    def is_settled_by(self, result: Result) -> bool:
        """Whether the certificate alone shows that more time could add nothing.

        It never shows that Z3 answered, or that the search for the least load ended.
        """
        if self.method in ("exact", "plan") and self._is_decided_by(result):
            return True
        if self.method in ("exact", "plan", "fpt"):
            return result.status == "optimal"
        return self.method in ("shortest", "lp") and result.certificate.method == self.method

    def shortfall(self, result: Result) -> tuple[bool, Fraction, Fraction]:
        """Of two results, the one with less of this is the better."""
        load = result.load if self.method == "min-load" else Fraction(0)
        return not self._is_decided_by(result), load, result.gap

    def _is_decided_by(self, result: Result) -> bool:
        rulings = set(self._gates(result).values())
        return False in rulings or rulings == {True}

    def _gates(self, result: Result) -> dict[str, bool | None]:
        gates = {}
        if self.within is not None:
            gates["within"] = result.is_within(self.within)
        if self.at_most is not None:
            gates["at_most"] = result.is_at_most(self.at_most)
        return gates
