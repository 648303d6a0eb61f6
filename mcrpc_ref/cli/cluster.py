"""An executor for a Dask cluster. If the cluster is lost, it fails instead of waiting forever."""

import logging
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, InvalidStateError
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from mcrpc_ref.support.errors import InputError, quoted

SECONDS_TO_ANSWER = 10.0
SECONDS_WITHOUT_WORKERS = 20.0
"""Long enough for Dask to restart a worker that has died."""
_POLL_SECONDS = 0.5

Note = Callable[[object], None]


@contextmanager
def cluster(address: str, note: Note) -> Iterator[tuple[Executor, int]]:
    """Connect, wait for a worker to join, and yield the executor and its number of threads."""
    with ExitStack() as stack:
        # Dask logs a traceback for each connection that it loses. `note` gives one line instead.
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()
        client = _connect(address)
        stack.callback(_close, client)
        stack.enter_context(warnings.catch_warnings())
        warnings.showwarning = lambda message, *_, **__: note(message)
        if (threads := _threads(client)) == 0:
            note(f"waiting for a worker to join {address}")
        while threads == 0:
            time.sleep(_POLL_SECONDS)
            threads = _threads(client)
        if threads is None:
            raise InputError(f"--scheduler: {quoted(address)} has stopped answering")
        yield stack.enter_context(_MonitoredExecutor(client, address, note)), threads


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'mcrpc-ref[dask]'") from None
    connect: Any = distributed.Client
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler: the address is empty")
    try:
        return connect(address, timeout=SECONDS_TO_ANSWER, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: cannot reach {quoted(address)}: {error}") from None


def _close(client: Any) -> None:
    with suppress(OSError):  # the scheduler may be gone already
        client.close(timeout=2)


def _threads(client: Any) -> int | None:
    """How many threads the workers have, or None if the scheduler does not answer."""
    if client.status != "running":
        return None
    try:
        threads: int = sum(client.nthreads(callback_timeout=SECONDS_TO_ANSWER).values())
    except Exception:  # what Dask raises depends on how far the client has got with closing
        return None
    return threads


class _MonitoredExecutor(Executor):
    """Fails every task with `BrokenExecutor` once the cluster has been unavailable too long."""

    def __init__(self, client: Any, address: str, note: Note) -> None:
        self._client, self._address, self._note = client, address, note
        self._executor: Executor = client.get_executor(pure=False)
        self._futures: weakref.WeakSet[Future[Any]] = weakref.WeakSet()
        self._lock, self._ended = threading.Lock(), threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Queue the task on the cluster."""
        with self._lock:
            if self._ended.is_set():
                raise BrokenExecutor
            self._futures.add(future := self._executor.submit(fn, *args, **kwargs))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop watching. Closing the client ends the tasks."""
        self._ended.set()

    def _watch(self) -> None:
        unavailable_since = None
        while not self._ended.wait(_POLL_SECONDS):
            threads = _threads(self._client)
            if threads or self._ended.is_set():
                unavailable_since = None
            elif self._client.status != "running":
                self._note(f"the connection to {self._address} is lost")
                self._fail_all_tasks()
            elif unavailable_since is None:
                unavailable_since = time.monotonic()
                cause = "does not answer" if threads is None else "has no worker left"
                self._note(f"{self._address} {cause}; waiting up to {SECONDS_WITHOUT_WORKERS:g} s")
            elif time.monotonic() - unavailable_since > SECONDS_WITHOUT_WORKERS:
                self._fail_all_tasks()

    def _fail_all_tasks(self) -> None:
        with self._lock:
            self._ended.set()
            for future in list(self._futures):
                with suppress(InvalidStateError):  # it has ended
                    future.set_exception(BrokenExecutor())
