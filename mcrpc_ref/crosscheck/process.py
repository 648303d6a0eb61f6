"""Run the user's command, and exchange lines with it within limits on time and memory."""

import os
import selectors
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from mcrpc_ref.support.errors import InputError, quoted

MAX_REPLY_BYTES = 2**20
STDERR_BYTES = 2000
GRACE_SECONDS = 1.0
"""How long a command may take to exit by itself once a stream between us has closed."""


class ProcessFailure(Exception):
    """The command crashed, hung or broke the protocol, so it must be restarted."""


class ReplyTimeout(ProcessFailure):
    """No reply came in time."""


class Process:
    """The command, started without a shell under supervisor.py. Always call `stop`."""

    def __init__(self, command: Sequence[str]) -> None:
        if os.name != "posix":
            raise InputError("crosscheck needs a POSIX system; on Windows use WSL or mcrpc vectors")
        supervisor = [sys.executable, "-I", "-S", str(Path(__file__).with_name("supervisor.py"))]
        self._control, far_end = socket.socketpair()
        (stdin, self._stdin), (self._stdout, stdout), (self._stderr, stderr) = (
            os.pipe() for _ in range(3)
        )
        with far_end:
            self._supervisor = subprocess.Popen(
                [*supervisor, str(far_end.fileno()), *command],
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                pass_fds=[far_end.fileno()],
                start_new_session=True,  # Ctrl-C reaches only `mcrpc`, which then stops the command
            )
        for descriptor in (stdin, stdout, stderr):
            os.close(descriptor)
        self._selector = selectors.DefaultSelector()
        for descriptor in (self._stdout, self._stderr):
            self._selector.register(descriptor, selectors.EVENT_READ)
        os.set_blocking(self._stdin, False)
        self._unsent = self._unread = self._stderr_tail = b""
        self._reports = self._control.makefile("rb")
        self._name = command[0]

    def await_start(self) -> None:
        """Return once the command is running."""
        if not (report := self._reports.readline()):
            raise RuntimeError("the supervisor ended before it started the command")
        if cause := report.decode().strip():
            raise ProcessFailure(f"cannot start {quoted(self._name, 200)}: {cause}")

    @property
    def stderr(self) -> str:
        """The end of what the command has written to its standard error."""
        return self._stderr_tail.decode(errors="backslashreplace")

    def exchange(self, request: bytes, timeout: float) -> bytes:
        """Send a line, and return the next line that is not blank."""
        deadline = time.monotonic() + timeout
        self._unsent = request + b"\n"
        self._selector.register(self._stdin, selectors.EVENT_WRITE)
        while self._unsent or b"\n" not in self._unread.lstrip():
            if len(self._unread) > MAX_REPLY_BYTES:
                raise ProcessFailure(
                    f"it flooded its output: over {MAX_REPLY_BYTES} bytes, no reply"
                )
            if not self._unsent and not self._is_open(self._stdout):
                raise ProcessFailure(
                    f"it {self._describe_exit()} before it replied{self._partial_line()}"
                )
            if time.monotonic() >= deadline:
                hint = "it does not read its input" if self._unsent else "is each reply flushed?"
                raise ReplyTimeout(f"no reply within {timeout:g} s{self._partial_line()}: {hint}")
            self._transfer(deadline)
        reply, _, self._unread = self._unread.lstrip().partition(b"\n")
        return reply

    def stop(self, *, wait: bool = False) -> None:
        """Kill the command and all that it started. With `wait`, first give it time to exit."""
        try:
            self._stop_sending()
            os.close(self._stdin)
            if wait:
                self._drain()
        finally:
            self._reports.close()
            self._control.close()
            self._supervisor.wait()
            self._drain()
            self._selector.close()
            os.close(self._stdout)
            os.close(self._stderr)

    def _is_open(self, descriptor: int) -> bool:
        return descriptor in self._selector.get_map()

    def _transfer(self, deadline: float) -> None:
        """Read and write whichever streams are ready, waiting until `deadline` at the latest."""
        for key, _ in self._selector.select(min(deadline - time.monotonic(), 60)):
            if key.fd == self._stdin:
                self._send()
            elif not (data := os.read(key.fd, 2**16)):
                self._selector.unregister(key.fd)
            elif key.fd == self._stderr:
                self._stderr_tail = (self._stderr_tail + data)[-STDERR_BYTES:]
            elif len(self._unread) <= MAX_REPLY_BYTES:
                self._unread += data

    def _send(self) -> None:
        with suppress(BlockingIOError):
            try:
                self._unsent = self._unsent[os.write(self._stdin, self._unsent) :]
            except BrokenPipeError:  # the cause is reported when its output ends
                self._unsent = b""
        if not self._unsent:
            self._stop_sending()

    def _stop_sending(self) -> None:
        if self._is_open(self._stdin):
            self._selector.unregister(self._stdin)

    def _drain(self) -> None:
        deadline = time.monotonic() + GRACE_SECONDS
        while self._selector.get_map() and time.monotonic() < deadline:
            self._transfer(deadline)

    def _describe_exit(self) -> str:
        """Describe why the command's output ended."""
        self._drain()
        self._control.settimeout(GRACE_SECONDS)
        try:
            status = int(self._reports.readline())
        except (TimeoutError, ValueError):
            return "closed its output"
        if status >= 0:
            return f"exited with status {status}"
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"

    def _partial_line(self) -> str:
        text = self._unread.strip().decode(errors="replace")
        return f", after writing {quoted(text)}" if text and "\n" not in text else ""
