"""Checking output paths before the work starts, and replacing files atomically."""

import os
import re
import select
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Protocol, TextIO

from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.temporary import replace_file, temporary_file

StrPath = str | os.PathLike[str]


class Array(Protocol):
    """A NumPy array, or a DataFrame or Series of pandas."""

    def __array__(self) -> Any: ...


_MAX_LINKS = 40
_FORMAT_SUFFIX = re.compile(
    r"""\.(?:
        csv|tsv|xl[st][xmb]?|f?ods|numbers|parquet|feather|arrow|sqlite3?|db|sql     # tables
        |json[l5]?|ndjson|geojson|xml|ya?ml|toml|np[yz]|mat|h5|hdf5|pkl|pickle|rds   # data
        |lp|rlp|mps|rew|opb|wbo|w?cnf|dimacs|smt2?|[mdf]zn|nl|gms|mod|cip|osil       # solver models
        |gml|graphml|gexf|dot|gv|kml                                                 # graphs
        |pdf|e?ps|x?html?|docx?|pptx?|od[tpg]|rtf|md|tex                             # documents
        |svgz?|png|jpe?g|gif|bmp|tiff?|webp                                          # pictures
        |zip|t?gz|bz2|xz|zst|7z|tar|rar                                              # archives
    )""",
    re.VERBOSE,
)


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
            replace_file(Path(os.path.realpath(path)), data)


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
            if target.exists():
                _require_unlocked(path)
            _require_writable_folder(path, target)


def is_standard_output(path: StrPath) -> bool:
    """Whether what is written to `path` would be mixed with what is printed.

    That holds for `-`, `/dev/stdout`, and any other name of the file or pipe that takes the output.
    """
    if path == "-":
        return True
    try:
        if (descriptor := _open_descriptor(path)) in (1, 2):
            return descriptor == 1
        status = os.stat(path)
        return not stat.S_ISCHR(status.st_mode) and _same_file(status, os.fstat(1))
    except OSError:
        return False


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
            if link.is_file() and _same_file(link.stat(), os.fstat(descriptor)):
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


def _same_file(first: os.stat_result, second: os.stat_result) -> bool:
    """Some file systems, such as network drives on Windows, give every file the inode 0."""
    return first.st_ino != 0 and os.path.samestat(first, second)


def _require_unlocked(path: StrPath) -> None:
    """Open the file for writing, without changing it. Windows refuses that while Excel has it."""
    try:
        os.close(os.open(path, os.O_WRONLY))
    except PermissionError:
        cause = "permission denied; if it is open in another program, such as Excel, close it"
        raise InputError(f"{path}: cannot write: {cause}") from None


def _require_writable_folder(path: StrPath, target: Path) -> None:
    """Create and remove a file beside `target`: only trying shows whether that is allowed."""
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write: its folder does not exist")
    try:
        with temporary_file(target):
            pass
    except OSError as error:
        cause = f"no file can be created in its folder ({str(error.strerror).lower()})"
        raise InputError(f"{path}: cannot write: {cause}") from None


def refuse_other_suffix(path: StrPath | None, *written: str) -> None:
    """Raise `InputError` if the suffix of `path` names a format other than those `written`.

    A name such as `out` or `routes.txt` promises no format, so it may hold any.
    """
    suffix = Path(path or "").suffix.lower()
    if suffix not in written and _FORMAT_SUFFIX.fullmatch(suffix):
        choices = " or ".join(filter(None, [", ".join(written[:-1]), written[-1]]))
        raise InputError(f"{path}: this command writes {choices}, not {suffix}")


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
