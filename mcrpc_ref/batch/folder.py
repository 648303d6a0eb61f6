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

_MAX_STEM = 48  # characters, so that the whole name fits in 255 bytes


@attrs.frozen
class Stored:
    """A certificate's bytes, not yet trusted."""

    data: bytes = attrs.field(repr=False)
    searched: float | None = None
    """The time limit of the run that wrote it, if that run had this goal and reached its end."""


class Folder:
    """Gives each input and method a file of its own, and never one of the inputs."""

    def __init__(self, path: StrPath, inputs: Iterable[str]) -> None:
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            cause = "it is not a folder" if os.path.lexists(path) else error.strerror
            raise InputError(f"{path}: cannot write: {cause}") from None
        self._path, self._real = Path(path), os.path.realpath(path)
        self._inputs = {os.path.realpath(file) for file in inputs}

    def place(self, file: str, method: str) -> Path:
        """Where the certificate of `file` goes, whatever else is in the batch.

        The digest is of the path from this folder to the input, so it stays the same when the
        two are moved together or the command is run from somewhere else.
        """
        folder, name = os.path.split(file)
        between = os.path.relpath(os.path.join(os.path.realpath(folder), name), self._real)
        digest = hashlib.sha256(os.fsencode(between)).hexdigest()[:12]
        stem = Path(name).stem.lstrip(".-")[:_MAX_STEM] or "input"
        place = self._path / f"{stem}.{method}.{digest}.cert.json"
        if os.path.realpath(place) in self._inputs:
            raise InputError(f"{place}: cannot write: it is one of the inputs")
        require_writable(place)
        return place


def load(place: Path, goal: str) -> Stored | None:
    """What an earlier run left at `place`."""
    try:
        data = checker.read(place)
    except OSError:
        return None
    try:
        digest, seconds = _note(place).read_text().split()
        return Stored(data, float(seconds) if digest == _digest(data, goal) else None)
    except (OSError, ValueError):
        return Stored(data)


def save(place: Path, stored: Stored, goal: str) -> None:
    """Write the certificate. The time limit is no claim, so it goes in a hidden file beside it."""
    write_atomically(place, stored.data)
    if stored.searched is not None:
        write_atomically(_note(place), f"{_digest(stored.data, goal)} {stored.searched!r}\n")
    else:
        with suppress(OSError):
            _note(place).unlink()


def _note(place: Path) -> Path:
    return place.with_name(f".{place.name}.limit")


def _digest(data: bytes, goal: str) -> str:
    return hashlib.sha256(data + goal.encode()).hexdigest()
