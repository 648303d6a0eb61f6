"""Solving or planning many instances, and skipping those that an earlier run has done."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from mcrpc_ref import formats
from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT, Budget
from mcrpc_ref.api import Method, arguments, require_method
from mcrpc_ref.batch.earlier import Earlier, recovered
from mcrpc_ref.batch.folder import Folder, Stored, load, save
from mcrpc_ref.batch.question import Question
from mcrpc_ref.batch.records import Job, Record, failure
from mcrpc_ref.batch.running import paths, run
from mcrpc_ref.model import Instance
from mcrpc_ref.model.weight import Number
from mcrpc_ref.support.files import StrPath

if TYPE_CHECKING:
    from concurrent.futures import Executor


def solve_files(
    files: Iterable[StrPath],
    method: Method = "exact",
    *,
    within: Number | None = None,
    at_most: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    certificate_dir: StrPath | None = None,
    read: Callable[[str], Instance] | None = None,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Solve each file, and yield what `mcrpc solve --json` prints, in the same order.

    `within` and `at_most` are the gates of `solve`, and each record has their rulings.
    Files are read (by `read`) and certificates written in this process. The solving is done on
    `executor`, which runs about `jobs` tasks at once, or else on `jobs` new processes, or else
    here. `finished` is told each record as soon as it exists, which may be out of order.
    A file that is already done in `certificate_dir` is skipped. A bad one gives `error`.
    Ctrl-C yields the results so far and then raises `KeyboardInterrupt`.

    >>> ["error" in record for record in solve_files(["no such file"])]
    [True]
    """
    gates = arguments.ratio(within), arguments.number("at_most", at_most)
    question = Question(require_method(method), arguments.seconds(time_limit), *gates)
    names = paths(files)
    return run(names, _preparer(question, names, certificate_dir, read), executor, jobs, finished)


def plan_files(
    files: Iterable[StrPath],
    *,
    at_most: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    certificate_dir: StrPath | None = None,
    read: Callable[[str], Instance] | None = None,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Plan each file, and yield what `mcrpc plan --json` prints, as `solve_files` does."""
    question = Question(
        "plan", arguments.seconds(time_limit), at_most=arguments.number("at_most", at_most)
    )
    names = paths(files)
    return run(names, _preparer(question, names, certificate_dir, read), executor, jobs, finished)


def _preparer(
    question: Question,
    names: list[str],
    certificate_dir: StrPath | None,
    read: Callable[[str], Instance] | None,
) -> Callable[[str], Job]:
    reader = read or formats.read_instance
    folder = None if certificate_dir is None else Folder(certificate_dir, names)

    def prepare(file: str) -> Job:
        task = _Task(reader(file), question)
        if folder is None:
            return Job(task.alone)
        place = folder.place(file, question.method)
        stored = load(place, question.goal)
        return Job(partial(task.resuming, stored), partial(_keep, place, question.goal))

    return prepare


@attrs.frozen
class _Task:
    """Once a search has begun, a first Ctrl-C waits until its result has been handed on."""

    instance: Instance
    question: Question

    def alone(self) -> Record:
        """The record, when no certificate is wanted."""
        with (late := Budget()).catching_ctrl_c():
            record = self.question.record(self.question.answer(self.instance))
        return _flagged(record, late)

    def resuming(self, stored: Stored | None) -> tuple[Record, Stored | None]:
        """The record, and the certificate to write unless the stored one stays."""
        earlier = recovered(stored.data, self.instance, self.question.method) if stored else None
        if stored and earlier and self._is_done(earlier, stored.searched):
            return self._restated(earlier) | {"skipped": True}, None
        with (late := Budget()).catching_ctrl_c():
            record, stored = self._searched(stored, earlier)
        return _flagged(record, late), stored

    def _is_done(self, earlier: Earlier, searched: float | None) -> bool:
        had_the_time = searched is not None and searched >= self.question.time_limit
        return had_the_time or self.question.is_settled_by(earlier.result)

    def _restated(self, earlier: Earlier) -> Record:
        record = self.question.record(earlier.result)
        return record if earlier.lp_value is None else record | {"lp_value": str(earlier.lp_value)}

    def _searched(
        self, stored: Stored | None, earlier: Earlier | None
    ) -> tuple[Record, Stored | None]:
        question = self.question
        result = question.answer(self.instance)
        record = question.record(result)
        cut_short = {flag: True for flag in ("interrupted", "inconclusive") if flag in record}
        if stored and earlier and question.shortfall(earlier.result) < question.shortfall(result):
            notes = [*result.notes, "The earlier certificate is the better one, so it stays."]
            record = self._restated(earlier) | cut_short | {"notes": notes}
        else:
            try:
                stored = Stored(result.certificate.dumps().encode())
            except Exception as error:
                return record | failure(error), None
        if cut_short or question.is_settled_by(result):
            return record, stored
        confirmed = question.method == "z3" and record["status"] == "optimal"
        return record, Stored(stored.data, math.inf if confirmed else question.time_limit)


def _keep(place: Path, goal: str, solved: tuple[Record, Stored | None]) -> Record:
    record, stored = solved
    if stored is not None:
        try:
            save(place, stored, goal)
        except Exception as error:
            return record | failure(error)
    return record if "error" in record else record | {"certificate": str(place)}


def _flagged(record: Record, late: Budget) -> Record:
    return record | {"interrupted": True} if late.interrupted else record
