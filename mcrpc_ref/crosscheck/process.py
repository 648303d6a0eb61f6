"""One run of the user's command: a line in, a line out, within bounded time and memory."""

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


class Breakdown(Exception):
    """The conversation cannot go on with this process."""


class Hang(Breakdown):
    """No reply came in time."""


class Process:
    """The command, started without a shell under keeper.py. Always call `stop`."""

    def __init__(self, command: Sequence[str]) -> None:
        if os.name != "posix":
            raise InputError("crosscheck needs a POSIX system; on Windows use WSL or mcrpc vectors")
        keeper = [sys.executable, "-I", "-S", str(Path(__file__).with_name("keeper.py"))]
        self._lifeline, far_end = socket.socketpair()
        (stdin, self._stdin), (self._stdout, stdout), (self._stderr, stderr) = (
            os.pipe() for _ in range(3)
        )
        with far_end:
            self._keeper = subprocess.Popen(
                [*keeper, str(far_end.fileno()), *command],
                stdin=stdin,
                stdout=stdout,
                stderr=stderr,
                pass_fds=[far_end.fileno()],
                start_new_session=True,  # Ctrl-C is for the harness, which then stops the rest
            )
        for descriptor in (stdin, stdout, stderr):
            os.close(descriptor)
        self._selector = selectors.DefaultSelector()
        for descriptor in (self._stdout, self._stderr):
            self._selector.register(descriptor, selectors.EVENT_READ)
        os.set_blocking(self._stdin, False)
        self._unsent = self._unread = self._tail = b""
        self._news = self._lifeline.makefile("rb")
        self._name = command[0]

    def await_start(self) -> None:
        """Return once the command is running."""
        if not (news := self._news.readline()):
            raise RuntimeError("the keeper ended before it started the command")
        if cause := news.decode().strip():
            raise Breakdown(f"cannot start {quoted(self._name, 200)}: {cause}")

    @property
    def stderr(self) -> str:
        """The end of what the command has written to its standard error."""
        return self._tail.decode(errors="backslashreplace")

    def exchange(self, request: bytes, timeout: float) -> bytes:
        """Send a line, and return the next line that is not blank."""
        deadline = time.monotonic() + timeout
        self._unsent = request + b"\n"
        self._selector.register(self._stdin, selectors.EVENT_WRITE)
        while self._unsent or b"\n" not in self._unread.lstrip():
            if len(self._unread) > MAX_REPLY_BYTES:
                raise Breakdown(f"it flooded its output: over {MAX_REPLY_BYTES} bytes, no reply")
            if not self._unsent and not self._is_open(self._stdout):
                raise Breakdown(f"it {self._ending()} before it replied{self._fragment()}")
            if time.monotonic() >= deadline:
                hint = "it does not read its input" if self._unsent else "is each reply flushed?"
                raise Hang(f"no reply within {timeout:g} s{self._fragment()}: {hint}")
            self._pump(deadline)
        reply, _, self._unread = self._unread.lstrip().partition(b"\n")
        return reply

    def stop(self, *, gently: bool = False) -> None:
        """End the command and all that it started. If `gently`, it may first finish by itself."""
        try:
            self._stop_sending()
            os.close(self._stdin)
            if gently:
                self._drain()
        finally:
            self._news.close()
            self._lifeline.close()
            self._keeper.wait()
            self._drain()
            self._selector.close()
            os.close(self._stdout)
            os.close(self._stderr)

    def _is_open(self, descriptor: int) -> bool:
        return descriptor in self._selector.get_map()

    def _pump(self, deadline: float) -> None:
        """Move what bytes can be moved, waiting for some until `deadline` at the latest."""
        for key, _ in self._selector.select(min(deadline - time.monotonic(), 60)):
            if key.fd == self._stdin:
                self._send()
            elif not (data := os.read(key.fd, 2**16)):
                self._selector.unregister(key.fd)
            elif key.fd == self._stderr:
                self._tail = (self._tail + data)[-STDERR_BYTES:]
            elif len(self._unread) <= MAX_REPLY_BYTES:
                self._unread += data

    def _send(self) -> None:
        with suppress(BlockingIOError):
            try:
                self._unsent = self._unsent[os.write(self._stdin, self._unsent) :]
            except BrokenPipeError:  # what the command does next will tell why
                self._unsent = b""
        if not self._unsent:
            self._stop_sending()

    def _stop_sending(self) -> None:
        if self._is_open(self._stdin):
            self._selector.unregister(self._stdin)

    def _drain(self) -> None:
        deadline = time.monotonic() + GRACE_SECONDS
        while self._selector.get_map() and time.monotonic() < deadline:
            self._pump(deadline)

    def _ending(self) -> str:
        """How the command came to close its output."""
        self._drain()
        self._lifeline.settimeout(GRACE_SECONDS)
        try:
            status = int(self._news.readline())
        except (TimeoutError, ValueError):
            return "closed its output"
        if status >= 0:
            return f"exited with status {status}"
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"

    def _fragment(self) -> str:
        text = self._unread.strip().decode(errors="replace")
        return f", after writing {quoted(text)}" if text and "\n" not in text else ""
