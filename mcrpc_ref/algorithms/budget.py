"""A search's time limit, its handling of Ctrl-C, and its progress callback."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from mcrpc_ref.support.errors import InputError, quoted

DEFAULT_TIME_LIMIT = 60.0

Progress = Callable[[Fraction, Fraction], None]
"""Called with the lower bound and the best clique weight so far."""


class OutOfTime(Exception):
    """Time ran out in the middle of a step that has no partial answer."""


class Budget:
    """A time limit, which Ctrl-C ends early.

    A search may use it only to decide whether to stop, so that a finished search is repeatable.
    """

    def __init__(self, seconds: float | None = None, progress: Progress | None = None) -> None:
        if seconds is not None and not seconds >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {quoted(seconds)}")
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self.progress: Progress = progress or (lambda lower, upper: None)
        self.interrupted = False
        self.stopped_by: str | None = None
        """Set when something other than the clock ends a search. It completes the sentence "The
        search stopped because ...", as in "it reached the limit of 300,000 nodes"."""

    @property
    def remaining(self) -> float:
        """Seconds left: infinite without a limit, and 0 once spent."""
        return 0.0 if self.interrupted else max(0.0, self._deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        """Whether to stop now."""
        return self.remaining == 0

    def share(self, fraction: float) -> Callable[[], float]:
        """A function that gives the seconds left of that share of the time. Ctrl-C ends it too."""
        part = Budget(self.remaining * fraction)
        return lambda: 0.0 if self.spent else part.remaining

    def reserve(self, seconds: float) -> None:
        """Stop that much sooner, to leave time for what follows the search."""
        self._deadline -= seconds

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Within this block the first Ctrl-C ends the budget, and a second one raises as usual.

        Blocks can be nested, and Ctrl-C ends the budget of each. A program that has set its own
        handler keeps it.
        """
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        _listening.append(self)
        try:
            if _listening[0].interrupted:
                self.interrupted = True
            if ours:
                signal.signal(signal.SIGINT, _on_ctrl_c)
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            _listening.pop()


_listening: list[Budget] = []
"""The budgets that are catching Ctrl-C, the outermost first."""
if hasattr(os, "register_at_fork"):  # a forked worker is inside none of its parent's blocks
    os.register_at_fork(after_in_child=_listening.clear)


def interrupt() -> None:
    """Act as a first Ctrl-C: spend the budgets that are catching it, or raise if there are none."""
    if not _listening:
        raise KeyboardInterrupt
    for budget in _listening:
        budget.interrupted = True


def _on_ctrl_c(*_: object) -> None:
    if any(budget.interrupted for budget in _listening):
        raise KeyboardInterrupt
    interrupt()
