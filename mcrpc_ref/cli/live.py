"""A status line on standard error that shows the progress of a running search."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction

from mcrpc_ref.algorithms.budget import Progress

BoundsFormatter = Callable[[Fraction, Fraction], str]
"""Formats the best value so far and the lower bound."""

_SECONDS_BETWEEN_DRAWS = 0.25


def on_terminal() -> bool:
    """Whether standard error is a terminal."""
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def live_bounds(format_bounds: BoundsFormatter) -> Iterator[Progress | None]:
    """Yield a `progress` callback for a search, or None when standard error is not a terminal."""
    latest: tuple[Fraction, Fraction] | None = None

    def progress(lower: Fraction, upper: Fraction) -> None:
        nonlocal latest
        latest = upper, lower

    def describe() -> str:
        state = "working" if latest is None else format_bounds(*latest)
        return f"{state} (Ctrl-C keeps the best so far)"

    with live_line(describe):
        yield progress if on_terminal() else None


@contextmanager
def live_line(describe: Callable[[], str]) -> Iterator[None]:
    """Keep the elapsed time and `describe()` on one line, if standard error is a terminal."""
    if not on_terminal():
        yield
        return
    started, ended = time.monotonic(), threading.Event()

    # A thread draws, so that the elapsed time advances even when nothing else changes.
    def draw() -> None:
        width = 0
        with suppress(OSError):  # a closed terminal must not lose the result
            while not ended.wait(_SECONDS_BETWEEN_DRAWS):
                line = f"{time.monotonic() - started:.0f} s: {describe()}"
                line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
                width = max(width, len(line))
                print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
            if width:  # two more columns, for the ^C that the terminal may have echoed
                print(f"\r{'':{width + 2}}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
