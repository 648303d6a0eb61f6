"""Running jobs on an executor, with records in input order and bounded memory."""

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack
from functools import partial
from typing import Any

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.batch.records import Job, Prepare, Record, attempt, failure
from mcrpc_ref.batch.workers import Workers

BACKLOG = 4096
"""How many records may wait for an earlier, slower file. Their instances are already freed."""

_POLL_SECONDS = 0.1

Submit = Callable[[Callable[[], Any]], Future[Any]]


@attrs.define
class _Slot:
    file: str
    record: Record | None = None


def _catch_errors(task: Callable[[], Any]) -> tuple[Any, Record | None]:
    """Return the task's value or a record of its error, made where the traceback still exists."""
    try:
        return task(), None
    except Exception as error:
        return None, failure(error)


class _Queue:
    """The files that have been read and whose records have not been yielded."""

    def __init__(self, submit: Submit, finished: Callable[[Record], object]) -> None:
        self._submit: Submit | None = submit
        self._finished = finished
        self.slots: deque[_Slot] = deque()
        self.running: dict[Future[Any], tuple[_Slot, Job]] = {}
        self.ctrl_c = Budget()

    def add(self, file: str, prepare: Prepare) -> None:
        """Read the file and start its job."""
        self.slots.append(slot := _Slot(file))
        try:
            job = prepare(file)
        except Exception as error:
            job = failure(error)
        if isinstance(job, Job):
            self._start(slot, job)
        else:
            self._set_record(slot, job)

    def collect(self) -> None:
        """Wait briefly, and finish the jobs that have ended, in any order."""
        wait(self.running, _POLL_SECONDS, FIRST_COMPLETED)
        for future in [future for future in self.running if future.done()]:
            self._finish_job(future, *self.running.pop(future))

    def cancel(self) -> None:
        """Forget the jobs that the executor has not started."""
        self.running = {future: job for future, job in self.running.items() if not future.cancel()}

    def _start(self, slot: _Slot, job: Job) -> None:
        if self._submit is not None:
            try:
                self.running[self._submit(partial(_catch_errors, job.task))] = slot, job
                return
            except Exception:
                self._abandon_executor()
        self._set_record(slot, attempt(lambda: job.finish(job.task())))

    def _finish_job(self, future: Future[Any], slot: _Slot, job: Job) -> None:
        if future.cancelled() or isinstance(error := future.exception(), BrokenExecutor):
            if not self.ctrl_c.interrupted:
                self._abandon_executor()
                self._start(slot, job)
        elif isinstance(error, KeyboardInterrupt):
            self.ctrl_c.interrupted = True
        elif error is not None:
            self._set_record(slot, failure(error))
        else:
            value, failed = future.result()
            self._set_record(slot, failed or attempt(lambda: job.finish(value)))

    def _abandon_executor(self) -> None:
        if self._submit is not None:
            self._submit = None
            message = "the executor has broken, so the remaining files run in this process"
            warnings.warn(message, RuntimeWarning, stacklevel=1)

    def _set_record(self, slot: _Slot, record: Record) -> None:
        slot.record = {"file": slot.file, **record}
        self.ctrl_c.interrupted |= "interrupted" in record
        self._finished(slot.record)


def in_parallel(
    files: Iterable[str],
    prepare: Prepare,
    finished: Callable[[Record], object],
    executor: Executor | None,
    jobs: int,
) -> Iterator[Record]:
    """Keep `jobs` tasks running and as many queued, on `executor` or on processes of our own."""
    with ExitStack() as stack:
        workers = None
        if executor is None:
            workers = Workers(jobs)
            stack.callback(workers.close)
            queue = _Queue(workers.submit, finished)
        else:
            queue = _Queue(executor.submit, finished)
        stack.callback(queue.cancel)
        waiting, ctrl_c = iter(files), queue.ctrl_c
        while not ctrl_c.interrupted:
            with ctrl_c.catching_ctrl_c():  # finish saving a result before stopping
                has_room = len(queue.running) < 2 * jobs and len(queue.slots) < 2 * jobs + BACKLOG
                if has_room and (file := next(waiting, None)) is not None:
                    queue.add(file, prepare)
                elif queue.running:
                    queue.collect()
                elif not queue.slots:
                    return
            while queue.slots and (record := queue.slots[0].record) is not None:
                queue.slots.popleft()
                yield record
        queue.cancel()
        if workers is not None:
            workers.interrupt()
        # Ctrl-C cannot be sent to the caller's executor, so take only the jobs that have ended.
        queue.collect()
        while workers is not None and queue.running:
            queue.collect()
        yield from (slot.record for slot in queue.slots if slot.record is not None)
    raise KeyboardInterrupt
