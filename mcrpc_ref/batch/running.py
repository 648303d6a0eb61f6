"""Running the job of each file, in this process or in parallel."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.batch.records import Job, Prepare, Record, attempt
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.files import StrPath

if TYPE_CHECKING:
    from concurrent.futures import Executor


def paths(files: Iterable[StrPath]) -> list[str]:
    """The names of a batch's files."""
    if isinstance(files, str | os.PathLike):
        raise InputError(f"expected a list of files, not the one path {quoted(os.fspath(files))}")
    names = [os.fspath(file) for file in files]
    if names.count("-") > 1:
        raise InputError("only one input can come from standard input")
    return names


def run(
    files: Iterable[str],
    prepare: Prepare,
    executor: "Executor | None",
    jobs: int | None,
    finished: Callable[[Record], object] | None,
) -> Iterator[Record]:
    """Yield a record for each file, in order. Call `finished` with each as soon as it is ready."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {quoted(jobs)}")
    callback = finished or (lambda record: None)
    if executor is None and jobs in (None, 1):
        return _serially(files, prepare, callback)
    from mcrpc_ref.batch.parallel import in_parallel

    return in_parallel(files, prepare, callback, executor, jobs or os.cpu_count() or 1)


def _serially(
    files: Iterable[str], prepare: Prepare, finished: Callable[[Record], object]
) -> Iterator[Record]:
    ctrl_c = Budget()

    def work(file: str) -> Record:
        job = prepare(file)
        if not isinstance(job, Job):
            return job
        value = job.task()
        with ctrl_c.catching_ctrl_c():  # finish saving a result before stopping
            return job.finish(value)

    for file in files:
        record = {"file": file, **attempt(partial(work, file))}
        finished(record)
        yield record
        if ctrl_c.interrupted or "interrupted" in record:
            raise KeyboardInterrupt
