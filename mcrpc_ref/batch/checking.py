"""Checking many certificates."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.batch.records import Job, Record
from mcrpc_ref.batch.running import paths, run
from mcrpc_ref.checker import Verdict
from mcrpc_ref.formats.details import Input
from mcrpc_ref.model import Instance
from mcrpc_ref.support.files import StrPath
from mcrpc_ref.verification import check, gates
from mcrpc_ref.verification.answer import VerifiedAnswer

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from mcrpc_ref.api.arguments import InstanceLike


def check_files(
    files: Iterable[StrPath],
    *,
    instance: "InstanceLike | None" = None,
    require_optimal: bool = False,
    z3: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    cost_limit: int | None = 1,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Verify each certificate, and yield what `mcrpc check --json` prints, in the same order.

    With `z3`, Z3 has `time_limit` seconds to confirm the claims of each.
    `executor`, `jobs` and `finished` are as in `solve_files`.

    >>> [record["verdict"] for record in check_files(["no such file"])]
    ['malformed']
    """
    expected = None if instance is None else _as_input(instance)

    def prepare(file: str) -> Job | Record:
        try:
            data = check.read(file)
        except OSError as error:
            return _record(check.unreadable(error))
        return Job(_Check(data, expected, require_optimal, z3, time_limit, cost_limit))

    return run(paths(files), prepare, executor, jobs, finished)


def _as_input(value: "InstanceLike") -> Input:
    from mcrpc_ref.api import arguments  # here, so that a plain `mcrpc check` loads no solver

    instance, details, _ = arguments.given(value)
    return Input(instance, details)


@attrs.frozen
class _Check:
    """One certificate to verify. It holds the bytes, so a worker needs none of our files."""

    data: bytes = attrs.field(repr=False)
    expected: Input | None
    require_optimal: bool
    z3: bool
    time_limit: float
    cost_limit: int | None

    def __call__(self) -> Record:
        """The record of the certificate."""
        if self.expected is None:
            return self._check(None)
        assumptions = [each.to_json() for each in self.expected.details.assumptions]
        return self._check(self.expected.instance) | {"assumptions": assumptions}

    def _check(self, instance: Instance | None) -> Record:
        """The verdict, with Z3's opinion if that is asked for."""
        verdict, answer = check.check_source(
            self.data, instance, self.require_optimal, self.cost_limit
        )
        if answer is None:
            return _record(verdict)
        if not self.z3:
            return self._verified_record(verdict, answer)
        from mcrpc_ref.smt import require_same_reading, second_opinion

        opinions = second_opinion(self.data, time_limit=self.time_limit)
        outcomes = {opinion.outcome for opinion in opinions}
        said = tuple(f"Z3, {opinion.outcome}: {opinion.claim}" for opinion in opinions)
        z3 = [{"claim": opinion.claim, "outcome": opinion.outcome} for opinion in opinions]
        if "refuted" in outcomes:
            return _record(Verdict("rejected", said, "z3")) | {"z3": z3}
        if outcomes == {"confirmed"}:
            require_same_reading(self.data, answer.instance, verdict)
        word = verdict.verdict if outcomes == {"confirmed"} else "inconclusive"
        verdict = verdict._replace(verdict=word, findings=verdict.findings + said)
        return self._verified_record(verdict, answer) | {"z3": z3}

    def _verified_record(self, verdict: Verdict, answer: VerifiedAnswer) -> Record:
        record: Record = {
            "verdict": verdict.verdict,
            "status": answer.bounds.status,
            "clique_weight": str(answer.clique_weight),
            "lower_bound": str(answer.lower_bound),
            "routing": answer.routing,
        }
        if answer.plan is not None:
            record["wavelengths"] = answer.plan.wavelengths
            record["wavelength_bound"] = answer.plan.bound
            record["adjacent"] = answer.plan.is_adjacent
        # The plan is someone else's, so it fails a grid that it does not fit on.
        grid = None if self.expected is None else self.expected.details.grid
        rulings = gates.Gates(require_optimal=self.require_optimal).rulings(answer.bounds)
        rulings += gates.Gates(of_given_answer=True).rulings(answer.bounds, grid)
        if grid is not None and answer.plan is not None:
            verdict = verdict._replace(findings=(*verdict.findings, str(rulings[-1])))
        return record | _record(verdict) | gates.as_json(rulings)


def _record(verdict: Verdict) -> Record:
    record: Record = {"verdict": verdict.verdict}
    if verdict.rule is not None:
        record["rule"] = verdict.rule
    if verdict.verdict == "malformed":
        record["error"] = verdict.findings[0]
    return record | {"findings": list(verdict.findings)}
