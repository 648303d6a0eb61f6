"""Handling SIGTERM, which `timeout`, containers and job schedulers send, like a first Ctrl-C."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from mcrpc_ref.algorithms.budget import interrupt


@contextmanager
def handling_sigterm() -> Iterator[threading.Event]:
    """Yield an event that SIGTERM sets. A calling program's own handler is left in place.

    A second SIGTERM is ignored, because `timeout` signals both the command and its process group.
    """
    terminated = threading.Event()
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL
    ):
        yield terminated
        return

    def handle(*_: object) -> None:
        signal.signal(signal.SIGTERM, lambda *_: None)
        terminated.set()
        interrupt()

    signal.signal(signal.SIGTERM, handle)
    try:
        yield terminated
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
