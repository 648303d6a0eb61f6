"""The folder that holds a batch's certificates from one run to the next."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import attrs

from mcrpc_ref import checker
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, require_writable, write_atomically
from mcrpc_ref.support.temporary import remove_abandoned_files

_MAX_STEM = 48  # characters, so that the whole name fits in 255 bytes


@attrs.frozen
class StoredCertificate:
    """The bytes of a stored certificate, which have not been checked yet."""

    data: bytes = attrs.field(repr=False)
    time_limit: float | None = None
    """The time limit of the run that wrote it, if that run had this goal and was not cut short."""


class Folder:
    """Chooses a certificate's path for each input and method, and never overwrites an input."""

    def __init__(self, path: StrPath, inputs: Iterable[str]) -> None:
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            cause = "it is not a folder" if os.path.lexists(path) else error.strerror
            raise InputError(f"{path}: cannot write: {cause}") from None
        self._path, self._real = Path(path), os.path.realpath(path)
        self._inputs = {os.path.realpath(file) for file in inputs}
        remove_abandoned_files(self._path)

    def certificate_path(self, file: str, method: str) -> Path:
        """The path for the certificate of `file`. It does not depend on the batch's other files.

        The name has a hash of the relative path from this folder to the input, so it stays the same
        when the two are moved together or the command is run from somewhere else.
        """
        folder, name = os.path.split(file)
        source = os.path.join(os.path.realpath(folder), name)
        with suppress(ValueError):  # on Windows, no relative path leads to another drive
            source = os.path.relpath(source, self._real)
        digest = hashlib.sha256(os.fsencode(source)).hexdigest()[:12]
        stem = Path(name).stem.lstrip(".-")[:_MAX_STEM] or "input"
        path = self._path / f"{stem}.{method}.{digest}.cert.json"
        if os.path.realpath(path) in self._inputs:
            raise InputError(f"{path}: cannot write: it is one of the inputs")
        require_writable(path)
        return path


def load(path: Path, goal: str) -> StoredCertificate | None:
    """The certificate that an earlier run wrote at `path`, or None."""
    try:
        data = checker.read(path)
    except OSError:
        return None
    try:
        digest, seconds = _time_limit_file(path).read_text("ascii").split()
        return StoredCertificate(data, float(seconds) if digest == _digest(data, goal) else None)
    except (OSError, ValueError):
        return StoredCertificate(data)


def save(path: Path, stored: StoredCertificate, goal: str) -> None:
    """Write the certificate. The time limit, which it does not certify, goes in a hidden file."""
    write_atomically(path, stored.data)
    if stored.time_limit is not None:
        write_atomically(
            _time_limit_file(path), f"{_digest(stored.data, goal)} {stored.time_limit!r}\n"
        )
    else:
        with suppress(OSError):
            _time_limit_file(path).unlink()


def _time_limit_file(path: Path) -> Path:
    return path.with_name(f".{path.name}.limit")


def _digest(data: bytes, goal: str) -> str:
    return hashlib.sha256(data + goal.encode()).hexdigest()
