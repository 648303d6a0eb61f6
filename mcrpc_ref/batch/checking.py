"""Checking many certificates."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.batch.records import Job, Record
from mcrpc_ref.batch.running import paths, run
from mcrpc_ref.checker import Verdict
from mcrpc_ref.model import Instance
from mcrpc_ref.support.files import StrPath
from mcrpc_ref.verification import verify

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
    expected = None if instance is None else _given(instance)

    def prepare(file: str) -> Job | Record:
        try:
            data = verify.read(file)
        except OSError as error:
            return _stated(verify.unreadable(error))
        return Job(_Check(data, expected, require_optimal, z3, time_limit))

    return run(paths(files), prepare, executor, jobs, finished)


def _given(instance: "InstanceLike") -> Instance:
    from mcrpc_ref.api import arguments  # here, so that a plain `mcrpc check` loads no solver

    return arguments.instance(instance)[0]


@attrs.frozen
class _Check:
    """One certificate to verify. It holds the bytes, so a worker needs none of our files."""

    data: bytes = attrs.field(repr=False)
    instance: Instance | None
    require_optimal: bool
    z3: bool
    time_limit: float

    def __call__(self) -> Record:
        """The verdict, with Z3's opinion if that is asked for."""
        verdict, document = verify.examine(self.data)
        verdict = verify.conclude(verdict, document, self.instance, self.require_optimal)
        if not self.z3 or document is None or verdict.routing is None:
            return self._record(verdict)
        from mcrpc_ref.smt import require_same_reading, second_opinion

        opinions = second_opinion(self.data, time_limit=self.time_limit)
        outcomes = {opinion.outcome for opinion in opinions}
        if outcomes == {"confirmed"}:
            require_same_reading(self.data, verify.instance_of(document), verdict)
        said = tuple(f"Z3, {opinion.outcome}: {opinion.claim}" for opinion in opinions)
        if "refuted" in outcomes:
            verdict = Verdict("rejected", said, "z3")
        else:
            word = verdict.verdict if outcomes == {"confirmed"} else "inconclusive"
            verdict = verdict._replace(verdict=word, findings=verdict.findings + said)
        z3 = [{"claim": opinion.claim, "outcome": opinion.outcome} for opinion in opinions]
        return self._record(verdict) | {"z3": z3}

    def _record(self, verdict: Verdict) -> Record:
        record = _stated(verdict)
        if self.require_optimal and "status" in record:
            passed = record["status"] == "optimal"
            record["gates"] = {"require_optimal": "passed" if passed else "undecided"}
        return record


def _stated(verdict: Verdict) -> Record:
    record: Record = {"verdict": verdict.verdict}
    if verdict.routing is not None:
        if verdict.wavelengths is None:
            is_optimal = verdict.clique_weight == verdict.lower_bound
        else:
            is_optimal = verdict.wavelengths == verdict.wavelength_bound
        record["status"] = "optimal" if is_optimal else "feasible"
        record["clique_weight"] = str(verdict.clique_weight)
        record["lower_bound"] = str(verdict.lower_bound)
        record["routing"] = verdict.routing
    if verdict.wavelengths is not None:
        record["wavelengths"] = verdict.wavelengths
        record["wavelength_bound"] = verdict.wavelength_bound
    if verdict.rule is not None:
        record["rule"] = verdict.rule
    if verdict.verdict == "malformed":
        record["error"] = verdict.findings[0]
    return record | {"findings": list(verdict.findings)}
