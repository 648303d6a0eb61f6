"""The results of a run, and the shrinking of its failures."""

from collections import Counter
from fractions import Fraction
from typing import Any, get_args

import attrs

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.judge import Fault, Kind
from mcrpc_ref.crosscheck.scope import Scope
from mcrpc_ref.crosscheck.shrink import complexity, shrink
from mcrpc_ref.crosscheck.tester import Outcome, Status, Tester

MAX_SHRINK_REQUESTS = 3000
"""The limit applies to each kind of failure separately."""
STATUSES: tuple[Status, ...] = get_args(Status)


@attrs.frozen
class Record:
    """The result of one case. `request` is stored only if the case failed."""

    family: str
    demands: int
    status: Status
    reason: str
    stderr: str
    kinds: tuple[Kind, ...]
    request: dict[str, Any] | None


@attrs.frozen
class Failure:
    """The smallest known case with one kind of fault."""

    outcome: Outcome
    fault: Fault
    minimal: bool = False


class _NoMoreRequests(Exception):
    """Shrinking has used up its requests or its restarts."""


@attrs.define
class Results:
    """The results so far. They are always consistent, so an interrupted run can report them."""

    records: list[Record] = attrs.Factory(list)
    """One for each listed case, and one for a failure that the search found."""
    worst: Outcome | None = None
    """The simplest case with the highest ratio to the best answer."""
    searched: int = 0
    """How many requests the search made."""
    search_skipped: int = 0
    """How many of those were skipped or left undecided."""
    search_sizes: set[int] = attrs.Factory(set)
    """The numbers of demands in the cases whose answers the search has judged."""
    undecided: int = 0
    """How many answers count as skipped because our own solver ran out of time."""
    least_failing_weight: Fraction | int | None = None
    """Every case that failed, also while shrinking, has a demand at least this heavy."""
    gave_up: bool = False
    """Whether cases were left unsent because the command could not be restarted again."""
    _smallest: dict[Kind, Failure] = attrs.Factory(dict)

    @property
    def counts(self) -> dict[Status, int]:
        """The number of cases of each status. Requests made while shrinking do not count."""
        counted = Counter(record.status for record in self.records)
        return {status: counted[status] for status in STATUSES}

    @property
    def failures(self) -> list[Failure]:
        """One failure of each kind that occurred, the most serious kind first."""
        return [self._smallest[kind] for kind in get_args(Kind) if kind in self._smallest]

    @property
    def worst_ratio(self) -> Fraction | None:
        """The ratio of `worst`."""
        return None if self.worst is None else self.worst.judgement.ratio

    @property
    def worst_to_report(self) -> Outcome | None:
        """`worst`, if nothing failed and it is not as good as the best answer."""
        return None if self._smallest or self.worst_ratio == 1 else self.worst

    def is_worst(self, case: Case, ratio: Fraction) -> bool:
        """Whether a case with that ratio would replace `worst`."""
        if self.worst is None or (highest := self.worst_ratio) is None:
            return True
        return ratio > highest or (
            ratio == highest and complexity(case) < complexity(self.worst.case)
        )

    def add_searched(self, outcome: Outcome) -> None:
        """Record an outcome of the search. Only a failure counts among the cases."""
        if outcome.judgement.faults:
            self.add(outcome)
        else:
            self.search_skipped += outcome.status == "skipped"
            self._keep_if_worst(outcome)

    def add(self, outcome: Outcome) -> None:
        """Record the outcome of a listed case."""
        case, faults = outcome.case, outcome.judgement.faults
        self.records.append(
            Record(
                family=case.family,
                demands=len(case.entries),
                status=outcome.status,
                reason=outcome.reason,
                stderr=outcome.stderr,
                kinds=tuple(fault.kind for fault in faults),
                request=outcome.request if faults else None,
            )
        )
        self.undecided += outcome.status == "skipped" and outcome.judgement.undecided is not None
        self._keep_if_worst(outcome)
        for fault in faults:
            self._keep_if_smallest(outcome, fault)

    def shrink_failures(self, tester: Tester, scope: Scope) -> None:
        """Shrink the smallest failure of each kind."""
        for failure in self.failures:
            self._shrink(tester, failure.fault.kind, scope)

    def _keep_if_worst(self, outcome: Outcome) -> None:
        if (ratio := outcome.judgement.ratio) is not None and self.is_worst(outcome.case, ratio):
            self.worst = outcome

    def _keep_if_smallest(self, outcome: Outcome, fault: Fault) -> None:
        case, known = outcome.case, self._smallest.get(fault.kind)
        if known is None or complexity(case) < complexity(known.outcome.case):
            self._smallest[fault.kind] = Failure(outcome, fault)
        if self.least_failing_weight is None or case.max_weight < self.least_failing_weight:
            self.least_failing_weight = case.max_weight

    def _shrink(self, tester: Tester, kind: Kind, scope: Scope) -> None:
        tries = iter(range(MAX_SHRINK_REQUESTS))

        def fails(case: Case) -> bool:
            if tester.has_given_up or next(tries, None) is None:
                raise _NoMoreRequests
            outcome = tester.test(case)
            for fault in outcome.judgement.faults:
                if fault.kind == kind:
                    self._keep_if_smallest(outcome, fault)
                    return True
            return False

        tester.reset_restarts()
        try:
            shrink(self._smallest[kind].outcome.case, scope, fails)
        except _NoMoreRequests:
            return
        self._smallest[kind] = attrs.evolve(self._smallest[kind], minimal=True)
