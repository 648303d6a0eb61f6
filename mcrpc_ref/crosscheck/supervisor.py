"""A script that runs one command, and afterwards kills every process that the command started.

Its arguments are the descriptor of a socket, then the command. On the socket it writes one line
when the command has started (empty, or why it could not), and one with the exit status. When the
other end closes, it kills the command: that happens even if `mcrpc` itself is killed.
"""

import ctypes
import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


def supervise(control: socket.socket, command: list[str]) -> None:
    """Run `command` on this process's standard streams until it ends or `control` closes."""
    if sys.platform == "linux":  # adopt orphaned processes, even those that left the process group
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    try:
        child = subprocess.Popen(command, start_new_session=True)
    except OSError as error:
        control.sendall(f"{error.strerror}\n".encode())
        return

    def kill(*_: object) -> None:
        with suppress(OSError):
            os.killpg(child.pid, signal.SIGKILL)

    def watch() -> None:
        with suppress(OSError):
            control.sendall(b"\n")
            control.recv(1)
        kill()

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, kill)
    os.closerange(0, 3)  # so that `mcrpc` sees the streams close when the command's do
    threading.Thread(target=watch, daemon=True).start()
    while (ended := os.wait())[0] != child.pid:
        pass
    child.returncode = os.waitstatus_to_exitcode(ended[1])
    kill()
    while killed := [orphan for orphan in _orphans() if _kill(orphan)]:
        for orphan in killed:  # this process then adopts their children
            os.waitpid(orphan, 0)
    with suppress(OSError):
        control.sendall(b"%d\n" % child.returncode)


def _orphans() -> list[int]:
    """This process's children. Their ids cannot be reused before it has waited for them."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            if int((folder / "stat").read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(folder.name))
    return found


def _kill(process: int) -> bool:
    try:
        os.kill(process, signal.SIGKILL)
    except OSError:  # it runs as another user
        return False
    return True


if __name__ == "__main__":
    supervise(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:])
