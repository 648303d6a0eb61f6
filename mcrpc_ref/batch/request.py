"""What a batch asks of each instance, and when an earlier answer is good enough."""

from fractions import Fraction
from functools import partial
from typing import Literal

import attrs

from mcrpc_ref.algorithms.budget import Progress
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.api import Method, plan, solve
from mcrpc_ref.api.result import Result
from mcrpc_ref.batch.records import Record
from mcrpc_ref.formats.details import Input
from mcrpc_ref.model import Instance
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.verification import gates
from mcrpc_ref.verification.answer import VerifiedAnswer
from mcrpc_ref.verification.gates import Gates
from mcrpc_ref.verification.question import Question


@attrs.frozen
class Request:
    """A method or a plan, with its time limit and its gates."""

    method: Method | Literal["plan"]
    time_limit: float
    gates: Gates
    adjacent: bool = False
    for_printing: bool = False
    """Whether records also hold `bounds` and `rulings`, which are objects and not JSON."""

    @property
    def goal(self) -> str:
        """What the search is for, as text. Time spent on one goal is no use to another."""
        limits = {"within": self.gates.stopping.within, "at_most": self.gates.stopping.at_most}
        text = "".join(f" {name}={value}" for name, value in limits.items() if value is not None)
        return f"{text} adjacent" if self.adjacent else text

    def run(self, given: Input, progress: Progress | None = None) -> Result:
        """Solve or plan the instance."""
        stop = self.gates.stopping
        if self.method == "plan":
            call = partial(plan, adjacent=self.adjacent)
        else:
            call = partial(solve, method=self.method, within=stop.within)
        return call(given, at_most=stop.at_most, time_limit=self.time_limit, progress=progress)

    def question(self, instance: Instance) -> Question:
        """The question that a stored certificate must answer, as `run` would ask it."""
        if self.method == "plan":
            return Question(instance, wants_plan=True, adjacent=self.adjacent)
        return Question(instance.without_kept_wavelengths())

    def gate_members(self, answer: VerifiedAnswer, grid: Grid | None) -> Record:
        """What the gates add to the answer's record."""
        rulings = self.gates.rulings(answer.bounds, grid)
        printed = {"bounds": answer.bounds, "rulings": rulings} if self.for_printing else {}
        return gates.as_json(rulings) | printed

    def matches_method(self, answer: VerifiedAnswer) -> bool:
        """Whether the answer holds this method's own claim. Its label alone proves nothing."""
        instance = answer.instance
        if answer.method != self.method:
            return False
        if self.method == "shortest":
            has_ratio = answer.clique_weight <= 2 * answer.lower_bound
            return instance.is_plain and has_ratio and answer.routing == shortest_routing(instance)
        if self.method == "lp":
            return answer.lp_value is not None
        if self.method == "fpt":
            return answer.uncrossing is not None and instance.has_equal_weights
        return True

    def is_settled_by(self, answer: VerifiedAnswer) -> bool:
        """Whether the certificate alone shows that more time could add nothing.

        It never shows that Z3 answered, or that the search for the least load ended.
        """
        if self.method in ("exact", "plan") and self._is_decided_by(answer):
            return True
        if self.method in ("exact", "plan", "fpt"):
            return answer.bounds.status == "optimal"
        return self.method in ("shortest", "lp") and answer.method == self.method

    def rank(self, answer: VerifiedAnswer) -> tuple[bool, Fraction, Fraction]:
        """A sort key that puts the better of two answers first."""
        load = answer.load if self.method == "min-load" else Fraction(0)
        return not self._is_decided_by(answer), load, answer.bounds.gap

    def _is_decided_by(self, answer: VerifiedAnswer) -> bool:
        outcomes = {ruling.outcome for ruling in self.gates.stopping.rulings(answer.bounds)}
        return "failed" in outcomes or outcomes == {"passed"}
