"""Send the cases, record their results, and shrink the smallest failure of each kind."""

from collections import Counter
from collections.abc import Iterable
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
    worst_ratio: Fraction | None = None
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

    def run(self, tester: Tester, cases: Iterable[Case], scope: Scope) -> None:
        """Test `cases` and shrink the failures. The command is always stopped afterwards."""
        try:
            for case in cases:
                if tester.has_given_up:
                    self.gave_up = True
                    break
                self._record(tester.test(case))
            for failure in self.failures:
                self._shrink(tester, failure.fault.kind, scope)
            tester.stop(wait=True)
        finally:
            tester.stop()

    def _record(self, outcome: Outcome) -> None:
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
        if (ratio := outcome.judgement.ratio) is not None:
            self.worst_ratio = max(ratio, self.worst_ratio or ratio)
        for fault in faults:
            self._keep_if_smallest(outcome, fault)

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
