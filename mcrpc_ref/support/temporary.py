"""Replacing a file atomically, by way of a temporary file in the same folder.

A process locks its temporary file for as long as it needs it. The lock ends with the process, so a
temporary file that nobody has locked was left by a process that was killed. Windows needs no lock,
because it does not remove a file that is open.
"""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

_TEMPORARY_NAME = re.compile(r"\.[0-9a-f]{16}\.tmp")


def replace_file(target: Path, data: bytes) -> None:
    """Give `target` this content, or leave it as it was and raise `OSError`."""
    try:
        _write_and_rename(target, data)
    except FileNotFoundError:  # another run removed the temporary file just before it was locked
        _write_and_rename(target, data)


def _write_and_rename(target: Path, data: bytes) -> None:
    with temporary_file(target) as (path, file):
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
        if sys.platform == "win32":  # an open file cannot be renamed there
            file.close()
        try:
            os.replace(path, target)
            return
        except OSError as error:
            if error.errno not in (errno.EBUSY, errno.EPERM, errno.EACCES):
                raise
    # A file can only be overwritten if it is mounted into a container, is another user's in a
    # shared folder, or is open in a viewer on Windows. The disk has just had room for the data.
    target.write_bytes(data)


@contextmanager
def temporary_file(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """Create a locked file beside `target`, with its permissions, and remove it afterwards."""
    path = target.with_name(f".{os.urandom(8).hex()}.tmp")
    old = target.stat() if target.exists() else None
    # Only the owner may open the file until it has the target's group.
    mode = 0o666 if old is None else old.st_mode & stat.S_IRWXU
    try:
        with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if sys.platform != "win32":
                with suppress(OSError):  # some file systems have no locks, owners or modes
                    fcntl.flock(file, fcntl.LOCK_EX)
                if old is not None:
                    with suppress(OSError):
                        os.fchown(file.fileno(), -1, old.st_gid)
                    with suppress(OSError):
                        os.fchmod(file.fileno(), stat.S_IMODE(old.st_mode))
            yield path, file
    finally:
        path.unlink(missing_ok=True)


def remove_abandoned_files(folder: Path) -> None:
    """Remove the temporary files that this user's killed processes have left in `folder`."""
    with suppress(OSError):  # a folder may allow writing but not listing
        for name in filter(_TEMPORARY_NAME.fullmatch, os.listdir(folder)):
            with suppress(OSError):  # it is in use, or gone
                _remove_unless_in_use(folder / name)


def _remove_unless_in_use(path: Path) -> None:
    status = path.lstat()
    if not stat.S_ISREG(status.st_mode):
        return
    if sys.platform == "win32":
        path.unlink()
    elif status.st_uid == os.geteuid():
        with open(path, "rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            path.unlink()
