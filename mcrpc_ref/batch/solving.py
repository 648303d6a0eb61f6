"""Solving or planning many instances, and skipping those that an earlier run has done."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mcrpc_ref import formats
from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.api import Method, arguments, require_method
from mcrpc_ref.batch.folder import Folder, StoredCertificate, load, save
from mcrpc_ref.batch.records import Job, Record, failure
from mcrpc_ref.batch.request import Request
from mcrpc_ref.batch.running import paths, run
from mcrpc_ref.batch.task import Task
from mcrpc_ref.formats.details import Input
from mcrpc_ref.model import Instance
from mcrpc_ref.model.weight import Number
from mcrpc_ref.support.files import StrPath
from mcrpc_ref.verification.gates import Gates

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
    read: Callable[[str], Instance | Input] | None = None,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Solve each file, and yield what `mcrpc solve --json` prints, in the same order.

    `within` and `at_most` are the gates of `solve`, and each record has their rulings.
    Files are read (by `read`) and certificates written in this process. The solving is done on
    `executor`, which runs about `jobs` tasks at once, or else on `jobs` new processes, or else
    here. `finished` is called with each record as soon as it exists, which may be out of order.
    A file that is already done in `certificate_dir` is skipped. A bad one gives `error`.
    Ctrl-C yields the results so far and then raises `KeyboardInterrupt`.

    >>> ["error" in record for record in solve_files(["no such file"])]
    [True]
    """
    gates = Gates(within=arguments.ratio(within), at_most=arguments.number("at_most", at_most))
    request = Request(require_method(method), arguments.seconds(time_limit), gates)
    return answer_files(files, request, certificate_dir, read, executor, jobs, finished)


def plan_files(
    files: Iterable[StrPath],
    *,
    adjacent: bool = False,
    at_most: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    certificate_dir: StrPath | None = None,
    read: Callable[[str], Instance | Input] | None = None,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Plan each file, and yield what `mcrpc plan --json` prints, as `solve_files` does."""
    gates = Gates(at_most=arguments.number("at_most", at_most))
    request = Request("plan", arguments.seconds(time_limit), gates, adjacent)
    return answer_files(files, request, certificate_dir, read, executor, jobs, finished)


def answer_files(
    files: Iterable[StrPath],
    request: Request,
    certificate_dir: StrPath | None,
    read: Callable[[str], Instance | Input] | None,
    executor: "Executor | None" = None,
    jobs: int | None = None,
    finished: Callable[[Record], object] | None = None,
) -> Iterator[Record]:
    """Run the request on each file. The other arguments are those of `solve_files`."""
    names, reader = paths(files), read or formats.read_input
    folder = None if certificate_dir is None else Folder(certificate_dir, names)

    def prepare(file: str) -> Job:
        instance, details, _ = arguments.given(reader(file))
        task = Task(Input(instance, details), request)
        if folder is None:
            return Job(task.run)
        path = folder.certificate_path(file, request.method)
        stored = load(path, request.goal)
        return Job(partial(task.resume, stored), partial(_store, path, request.goal))

    return run(names, prepare, executor, jobs, finished)


def _store(path: Path, goal: str, solved: tuple[Record, StoredCertificate | None]) -> Record:
    """Write the certificate, and return the record with its path or with the error."""
    record, stored = solved
    if stored is not None:
        try:
            save(path, stored, goal)
        except Exception as error:
            return record | failure(error)
    return record if "error" in record else record | {"certificate": str(path)}
