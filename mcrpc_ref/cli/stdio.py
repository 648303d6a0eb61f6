"""Standard output and standard error, with write errors recorded instead of raised.

So a command whose output fails still saves its files. Afterwards, `main` calls `stdout_error` to
choose the exit code.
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


class _RecordingWriter(io.RawIOBase):
    """Records the first write error and then drops all data, so the output has no gap in it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        # Bypass the stream's buffer: bytes left in it would fail again when Python exits.
        self._raw: IO[bytes] = getattr(stream.buffer, "raw", stream.buffer)
        self.error: OSError | None = None

    def write(self, data: "ReadableBuffer") -> int:
        """Write all of `data`, or record why that failed."""
        if self.error is None:
            try:
                write_all(self._raw, bytes(data))
            except OSError as error:
                self.error = error
        return memoryview(data).nbytes

    def writable(self) -> bool:
        """The stream is always open for writing."""
        return True

    def fileno(self) -> int:
        """The descriptor of the real stream."""
        return self._stream.fileno()

    def isatty(self) -> bool:
        """Whether the real stream is a terminal."""
        return self._stream.isatty()


@contextmanager
def recording_write_errors() -> Iterator[None]:
    """Wrap `sys.stdout` and `sys.stderr`, unless a calling program has replaced them.

    Either way, a character that the stream's encoding lacks is printed as an escape sequence.
    """
    _occupy_closed_descriptors()
    with ExitStack() as stack:
        if sys.stdout is sys.__stdout__:
            stack.enter_context(redirect_stdout(_wrap(sys.stdout, 1)))
        if sys.stderr is sys.__stderr__:
            stack.enter_context(redirect_stderr(_wrap(sys.stderr, 2)))
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
                stack.callback(stream.reconfigure, errors=stream.errors)
                stream.reconfigure(errors="backslashreplace")
        yield


def stdout_error() -> OSError | None:
    """The error that stopped a write to standard output, or None."""
    sys.stdout.flush()
    writer = getattr(sys.stdout, "buffer", None)
    return writer.error if isinstance(writer, _RecordingWriter) else None


def _occupy_closed_descriptors() -> None:
    """Open the null device on closed standard descriptors, so that no other file gets them.

    Input is opened for writing and output for reading, so using them fails as if they were closed.
    """
    for descriptor, mode in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_RDONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)  # it gets the lowest free number


def _wrap(stream: TextIO | None, descriptor: int) -> io.TextIOWrapper:
    if stream is None:  # it was closed when Python started
        stream = open(descriptor, "w", closefd=False)  # noqa: SIM115
    stream.flush()
    writer: Any = _RecordingWriter(stream)
    return io.TextIOWrapper(writer, stream.encoding, "backslashreplace", line_buffering=True)
