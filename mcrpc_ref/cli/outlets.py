"""Standard streams that deliver every byte, or else remember that they did not.

A command prints without a thought for failure, and so goes on to save its files. `main` then asks
`lost_output` what the exit code must say.
"""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import IO, TYPE_CHECKING, Any, TextIO

from mcrpc_ref.support.files import write_all

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Outlet(io.RawIOBase):
    """Writes all that it is given. After a failure it writes nothing, so no hole is left."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        # Past the stream's buffer, where bytes would wait to fail again as Python exits.
        self._raw: IO[bytes] = getattr(stream.buffer, "raw", stream.buffer)
        self.failure: OSError | None = None

    def write(self, data: "ReadableBuffer") -> int:
        """Never raises `OSError`."""
        if self.failure is None:
            try:
                write_all(self._raw, bytes(data))
            except OSError as error:
                self.failure = error
        return memoryview(data).nbytes

    def writable(self) -> bool:
        """Always."""
        return True

    def fileno(self) -> int:
        """That of the real stream."""
        return self._stream.fileno()

    def isatty(self) -> bool:
        """Whether the real stream is a terminal."""
        return self._stream.isatty()


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard the process's own output streams. One that a host program has replaced is its own."""
    _occupy_closed_descriptors()
    with ExitStack() as stack:
        if sys.stdout is sys.__stdout__:
            stack.enter_context(redirect_stdout(_guarded(sys.stdout, 1)))
        if sys.stderr is sys.__stderr__:
            stack.enter_context(redirect_stderr(_guarded(sys.stderr, 2)))
        yield


def lost_output() -> OSError | None:
    """Why some of what was printed has not reached standard output, if that is so."""
    sys.stdout.flush()
    outlet = getattr(sys.stdout, "buffer", None)
    return outlet.failure if isinstance(outlet, _Outlet) else None


def _occupy_closed_descriptors() -> None:
    """Or the next file to be opened would become a standard stream, here and in our workers.

    Each is opened the wrong way round, so that using it fails just as if it were closed.
    """
    for descriptor, mode in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_RDONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)  # it gets the lowest free number


def _guarded(stream: TextIO | None, descriptor: int) -> io.TextIOWrapper:
    if stream is None:  # it was closed when Python started
        stream = open(descriptor, "w", closefd=False)  # noqa: SIM115
    stream.flush()
    outlet: Any = _Outlet(stream)
    return io.TextIOWrapper(outlet, stream.encoding, "backslashreplace", line_buffering=True)
