"""Local worker processes. Each receives Ctrl-C exactly once, and none outlives the batch.

A `ProcessPoolExecutor` fails every task when one process dies, and hangs if it dies while it
sends a result. Here each process has its own pipe and thread, so only the task that it was running
is lost, and that task is tried again.
"""

import _thread
import atexit
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

ATTEMPTS = 3


class Workers:
    """Runs tasks in up to `count` processes. A task that raises counts as a dead worker."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._local = threading.local()
        self._workers: dict[Connection, BaseProcess] = {}
        # Workers wait for these pipes to close, as they also do if this process is killed.
        self._stop_reader, self._stop = multiprocessing.Pipe(duplex=False)
        self._quit_reader, self._quit = multiprocessing.Pipe(duplex=False)
        atexit.register(self.close)  # Python would send them SIGTERM, and wait for ever

    def submit(self, task: Callable[[], Any]) -> Future[Any]:
        """Queue the task."""
        return self._threads.submit(self._run, task)

    def interrupt(self) -> None:
        """Pass Ctrl-C on to the running tasks."""
        self._stop.close()

    def close(self) -> None:
        """End the workers at once, whatever they are doing."""
        atexit.unregister(self.close)
        self._stop.close()
        self._quit.close()
        self._threads.shutdown(cancel_futures=True)
        for connection in list(self._workers):
            self._kill_worker(connection)
        self._stop_reader.close()
        self._quit_reader.close()

    def _run(self, task: Callable[[], Any]) -> Any:
        for _ in range(ATTEMPTS):
            if self._stop.closed:
                raise KeyboardInterrupt
            connection = getattr(self._local, "connection", None)
            if connection not in self._workers:
                connection = self._local.connection = self._start_worker()
            try:
                connection.send(task)
                answer = connection.recv()
            except (EOFError, OSError):
                self._kill_worker(connection)
                continue
            if isinstance(answer, KeyboardInterrupt):
                raise answer
            return answer
        raise ChildProcessError(f"a worker died {ATTEMPTS} times on it, perhaps for lack of memory")

    def _start_worker(self) -> Connection:
        # The worker inherits this thread's signal mask, so a signal to the process group reaches
        # it only through `interrupt`. SIGTERM or a second Ctrl-C would discard its result.
        if os.name == "posix":
            resource_tracker.ensure_running()  # now, because starting it unblocks the signals
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        ours, theirs = multiprocessing.Pipe()
        context = multiprocessing.get_context("spawn")  # forking a process with threads can hang
        process = context.Process(
            target=_serve, args=(theirs, self._stop_reader, self._quit_reader)
        )
        with theirs:
            process.start()
        self._workers[ours] = process
        return ours

    def _kill_worker(self, connection: Connection) -> None:
        process = self._workers.pop(connection)
        process.kill()
        process.join()
        connection.close()


def _serve(connection: Connection, stop: Connection, leave: Connection) -> None:
    stopping = threading.Event()

    def watch() -> None:
        with suppress(EOFError):
            stop.recv_bytes()
        stopping.set()
        _thread.interrupt_main()
        with suppress(EOFError):
            leave.recv_bytes()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # between tasks there is nothing to interrupt
    threading.Thread(target=watch, daemon=True).start()
    with suppress(EOFError, ConnectionError, MemoryError):  # the parent reports a dead worker
        while True:
            task = connection.recv()
            try:
                signal.signal(signal.SIGINT, signal.default_int_handler)
                answer = KeyboardInterrupt() if stopping.is_set() else task()
                signal.signal(signal.SIGINT, signal.SIG_IGN)
            except KeyboardInterrupt:  # it comes only once, so the handler may stay
                answer = KeyboardInterrupt()
            connection.send(answer)
