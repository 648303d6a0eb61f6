"""Checking output paths before the work starts, and replacing files atomically."""

import errno
import os
import re
import select
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Protocol, TextIO

from mcrpc_ref.support.errors import InputError

StrPath = str | os.PathLike[str]


class Array(Protocol):
    """A NumPy array, or a DataFrame or Series of pandas."""

    def __array__(self) -> Any: ...


_MAX_LINKS = 40


def is_json_text(value: object) -> bool:
    """Whether `value` is the text of a JSON object, and not the path of a file."""
    starts_object = isinstance(value, str) and re.match(r"\ufeff?\s*\{", value)
    return bool(starts_object) and not os.path.exists(str(value))


def write_atomically(path: StrPath, content: str | bytes) -> None:
    """Replace `path` with `content` (UTF-8 if text), or leave it exactly as it was.

    A pipe, a device or a stream that this process has open is written to in place.
    """
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with _reporting_write_errors(path):
        if (descriptor := _open_descriptor(path)) is not None:
            _write_to_descriptor(descriptor, data)
        elif _is_special(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)


def require_writable(path: StrPath, *, in_use: tuple[StrPath | None, ...] = ()) -> None:
    """Raise `InputError` if `path` cannot be written, or is one of the files in `in_use`."""
    target = Path(os.path.realpath(path))
    # Standard input may be a redirected file.
    used = ("/dev/stdin" if other == "-" else other for other in in_use if other is not None)
    with _reporting_write_errors(path):
        if target.is_dir():
            raise InputError(f"{path}: cannot write: it is a folder")
        if any(Path(os.path.realpath(other)) == target for other in used):
            raise InputError(f"{path}: cannot write: the command already uses this file")
        if (descriptor := _open_descriptor(path)) is not None:
            os.write(descriptor, b"")
        elif os.path.exists(path) and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot write: permission denied")
        elif not _is_special(path):
            _require_writable_folder(path, target)


def write_to_stream(stream: TextIO, data: bytes) -> None:
    """Flush a text stream, and then write bytes to it."""
    stream.flush()
    write_all(stream.buffer, data)
    stream.buffer.flush()


def write_all(file: IO[bytes], data: bytes) -> None:
    """Write all of `data`, even to an unbuffered or non-blocking file that takes only part."""
    rest = memoryview(data)
    while rest:
        if written := file.write(rest):
            rest = rest[written:]
        else:
            select.select([], [file], [])


@contextmanager
def _reporting_write_errors(path: StrPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def _is_special(path: StrPath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _open_descriptor(path: StrPath) -> int | None:
    """The open descriptor that `path` names, as /dev/fd/3 does, or `log` after `>> log`."""
    link = Path(path)
    for _ in range(_MAX_LINKS):
        if link.name.isdecimal() and os.path.realpath(link.parent) == os.path.realpath("/dev/fd"):
            return int(link.name) if link.exists() else None
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    for descriptor in (1, 2):
        with suppress(OSError):
            if link.is_file() and os.path.samestat(link.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def _write_to_descriptor(descriptor: int, data: bytes) -> None:
    if descriptor == 1 and _stdout_is_descriptor_1():  # keep it in order with printed text
        write_to_stream(sys.stdout, data)
        return
    with open(descriptor, "wb", buffering=0, closefd=False) as file:
        write_all(file, data)


def _stdout_is_descriptor_1() -> bool:
    try:
        return sys.stdout.fileno() == 1
    except (AttributeError, ValueError):  # closed, or not a file
        return False


def _temporary_path(target: Path) -> Path:
    return target.with_name(f".{os.urandom(8).hex()}.tmp")


def _require_writable_folder(path: StrPath, target: Path) -> None:
    """Create and remove a file beside `target`: only trying shows whether that is allowed."""
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write: its folder does not exist")
    temporary = _temporary_path(target)
    try:
        temporary.touch(exist_ok=False)
    except OSError as error:
        cause = f"no file can be created in its folder ({str(error.strerror).lower()})"
        raise InputError(f"{path}: cannot write: {cause}") from None
    temporary.unlink()


def _replace(target: Path, data: bytes) -> None:
    temporary = _temporary_path(target)
    try:
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        try:
            os.replace(temporary, target)
        except OSError as error:
            if error.errno not in (errno.EBUSY, errno.EPERM):
                raise
            # A file that is mounted into a container, or is another user's in a shared folder,
            # can only be overwritten. Writing the temporary file showed that the disk has room.
            temporary.unlink()
            target.write_bytes(data)
    finally:
        temporary.unlink(missing_ok=True)


def refuse_other_suffix(path: StrPath | None, written: str) -> None:
    """Raise `InputError` if the suffix of `path` names a table format that is not written."""
    if (suffix := Path(path or "").suffix.lower()) in (".xlsx", ".xls", ".ods", ".tsv", ".xml"):
        raise InputError(f"{path}: this command writes {written}, not {suffix}")


def require_folder(folder: Path) -> None:
    """Raise `InputError` if `folder` could not be created or written in."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{folder}: cannot write: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: cannot write: permission denied")


def make_folder(folder: Path) -> None:
    """Make `folder` and its parents, unless they exist."""
    require_folder(folder)
    with _reporting_write_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
