"""The report of a run, as text and as JSON."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from typing import Any, Literal

import attrs

from mcrpc_ref.crosscheck.judge import Kind, is_close
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.results import Failure, Results
from mcrpc_ref.crosscheck.saving import Saved
from mcrpc_ref.crosscheck.tester import Outcome
from mcrpc_ref.support.figures import counted, figure, percent_down, percent_up

SHOWN_REASONS = 3
SHOWN_STDERR_LINES = 15
LARGE_WEIGHT = 1000
"""Past this, a difference of one comes near the gap at which a MIP solver stops by default."""
ROUNDING_ERROR = Fraction(1, 10**6)


@attrs.frozen
class Summary:
    """The findings, and where each kind of failure and the worst case were saved."""

    options: Options
    results: Results
    saved: Mapping[Kind, Saved]
    saved_worst: Saved
    interrupted: bool

    @property
    def verdict(self) -> Literal["passed", "failed", "inconclusive"]:
        """The verdict of the whole run."""
        if self.results.failures:
            return "failed"
        return "inconclusive" if any(self._inconclusive_reasons()) else "passed"

    def _inconclusive_reasons(self) -> Iterator[str]:
        """The reasons why a run without failures is still not a pass."""
        results, most = self.results, self.options.max_skipped
        judged = [record.demands for record in results.records if record.status != "skipped"]
        judged += results.search_sizes
        if self.interrupted:
            yield "The run was interrupted."
        elif not judged:
            yield "Inconclusive: nothing was judged."
        elif max(judged) < 2 and self.options.replay is None:
            yield "Inconclusive: no instance of two or more demands was judged."
        if results.undecided:
            answers = counted(results.undecided, "answer")
            yield f"Inconclusive: our own solver left {answers} undecided."
        if self._skipped > most:
            yield (
                f"Inconclusive: {percent_up(self._skipped)} of the cases were skipped,"
                f" and --max-skipped allows {percent_down(most)}."
            )

    def notes(self) -> Iterator[str]:
        """Warnings and advice to print after the counts."""
        results = self.results
        if results.gave_up:
            yield "The command failed too often, so the remaining cases were not sent."
        if self.interrupted or not results.failures:
            yield from self._inconclusive_reasons()
        if Fraction(1, 2) < self._skipped <= self.options.max_skipped:
            yield (
                f"Warning: most cases ({percent_up(self._skipped)}) were skipped."
                " --max-skipped sets a limit."
            )
        if 2 * results.search_skipped > results.searched:
            yield "Warning: most requests of the search were skipped, so it tested little."
        if results.counts["passed"] and (least := results.least_failing_weight or 0) > LARGE_WEIGHT:
            limit = max(10**digits for digits in range(3, 7) if 10**digits < least)
            yield (
                f"Only large weights failed: each such case has one of {figure(least)} or more."
                f" If your code is not meant for those, leave them out with --max-weight {limit}."
            )
        if any(map(_is_rounding_error, results.failures)):
            yield "A weight is off by at most one in a million. --tolerance 1e-6 allows for that."

    @property
    def _skipped(self) -> Fraction:
        return Fraction(self.results.counts["skipped"], len(self.results.records) or 1)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. Only a wrong answer makes a counterexample."""
        results, worst = self.results, self.results.worst
        failures = [self._failure_json(failure) for failure in results.failures]
        refuted = (each["request"]["instance"] for each in failures if each["status"] == "wrong")
        return {
            "task": self.options.task,
            "verdict": self.verdict,
            **{str(status): count for status, count in results.counts.items()},
            "undecided": results.undecided,
            "searched": results.searched,
            "worst_ratio": None if worst is None else str(results.worst_ratio),
            "worst_case": None if worst is None else worst.request["instance"],
            "worst": None if worst is None else _outcome_json(worst) | self.saved_worst.to_json(),
            "counterexample": next(refuted, None),
            "failure": next(iter(failures), None),
            "failures": failures,
            "errors": [
                {"reason": record.reason, "stderr": record.stderr}
                for record in results.records
                if record.status == "errored"
            ][:SHOWN_REASONS],
            "notes": list(self.notes()),
            "gave_up": results.gave_up,
            "interrupted": self.interrupted,
        }

    def _failure_json(self, failure: Failure) -> dict[str, Any]:
        outcome, fault = failure.outcome, failure.fault
        saved = self.saved.get(fault.kind, Saved())
        return {
            "kind": fault.kind,
            "count": self._count(fault.kind),
            "status": outcome.status,
            "reason": fault.reason,
            **_outcome_json(outcome),
            "stderr": outcome.stderr,
            "minimal": failure.minimal,
            **saved.to_json(),
        }

    def _count(self, kind: Kind) -> int:
        return sum(kind in record.kinds for record in self.results.records)

    def lines(self) -> Iterator[str]:
        """The report. The implementation's text is in it unescaped, but never starts a line."""
        results = self.results
        counts = ", ".join(f"{count} {status}" for status, count in results.counts.items())
        yield f"{self.options.task}: {counts}"
        if results.searched:
            found = "1 failure" if results.failures else "no failure"
            yield f"search: {counted(results.searched, 'request')}, {found}"
        if (worst := results.worst_to_report) is not None and worst.answer is not None:
            yield "worst case:"
            yield from request_lines(worst.request | {"routing": worst.answer.routing}, "instance")
            yield from self.saved_worst.lines()
        if results.worst_ratio is not None:
            best = "optimum" if self.options.task == "solve" else "heaviest clique"
            yield f"worst ratio to the {best}: {_ratio(results.worst_ratio)}"
        if len(kinds := [failure.fault.kind for failure in results.failures]) > 1:
            yield "kinds of failure: " + ", ".join(f"{self._count(k)} {k}" for k in kinds)
        skips = Counter(record.reason for record in results.records if record.status == "skipped")
        yield from (f"skipped {count}: {why}" for why, count in skips.most_common(SHOWN_REASONS))
        yield from self.notes()
        for failure in results.failures:
            yield from ("", *self.failure_lines(failure))

    def failure_lines(self, failure: Failure) -> Iterator[str]:
        """The part of the report on one kind of failure."""
        outcome, saved = failure.outcome, self.saved.get(failure.fault.kind, Saved())
        yield f"{'Wrong' if outcome.status == 'wrong' else 'Error'}: {failure.fault.reason}"
        if stderr := outcome.stderr.rstrip():
            yield "  the end of its standard error:"
            yield from (f"  | {line}" for line in stderr.splitlines()[-SHOWN_STDERR_LINES:])
        label = "minimal instance" if failure.minimal else "instance"
        yield from request_lines(outcome.request, label)
        yield from saved.lines()


def progress_line(results: Results) -> str:
    """What a run is doing, and the worst ratio so far."""
    if results.searched:
        state = f"searching, {counted(results.searched, 'request')}"
    else:
        state = f"{counted(len(results.records), 'case')} sent"
    if results.failures:
        return f"{state}, found a failure"
    ratio = results.worst_ratio
    return state if ratio is None else f"{state}, worst ratio {_ratio(ratio)}"


def request_lines(request: dict[str, Any], label: str) -> Iterator[str]:
    """The instance, and the routing if the request has one."""
    yield f"  {label}: {json.dumps(request['instance'])}"
    if request.get("routing"):
        yield f"  routing: {request['routing']}"


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    answer = None if outcome.answer is None else outcome.answer.to_json()
    return {"request": outcome.request, "answer": answer}


def _is_rounding_error(failure: Failure) -> bool:
    figures = failure.fault.figures
    return figures is not None and is_close(*figures, ROUNDING_ERROR)


def _ratio(ratio: Fraction) -> str:
    """A decimal, rounded up so that the part above 1 has three significant digits.

    >>> _ratio(Fraction(3, 2)), _ratio(Fraction(4, 3)), _ratio(Fraction(70001, 70000))
    ('1.5', 'about 1.334', 'about 1.0000143')
    """
    excess = Context(prec=3, rounding=ROUND_CEILING).divide(*(ratio - 1).as_integer_ratio())
    context = Context(prec=4 + abs(excess.adjusted()))
    shown = f"{context.normalize(context.add(excess, 1)):f}"
    return shown if Fraction(shown) == ratio else f"about {shown}"
