"""Save a failure to files, and build the command line that replays it."""

import hashlib
import json
import os
import shlex
from collections.abc import Iterable
from pathlib import Path

import attrs

from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.results import Failure
from mcrpc_ref.support.files import make_folder, write_atomically


@attrs.frozen
class Saved:
    """The files of one failure, and the command that replays it."""

    instance: Path | None = None
    certificate: Path | None = None
    replay: str | None = None


def save(failure: Failure, folder: Path, options: Options) -> Saved:
    """Write the instance, and the certificate if there is one.

    They are named after their content, so one failure never replaces another.
    """
    outcome, proof = failure.outcome, failure.fault.proof
    instance = json.dumps(outcome.request["instance"]) + "\n"
    digest = hashlib.sha256(instance.encode() + (proof.text if proof else b"")).hexdigest()[:10]
    file = folder / f"{options.task}-{digest}.json"
    certificate = file.with_suffix(".certificate.json")
    make_folder(folder)
    write_atomically(file, instance)
    if proof is not None:
        write_atomically(certificate, proof.text)
    replay = command_line(options.replay_command(file, outcome.case.routing))
    return Saved(file, certificate if proof else None, replay)


def command_line(words: Iterable[str]) -> str:
    r"""One printable line that a shell splits back into exactly `words`.

    >>> print(command_line(["echo", "$HOME", "a\nb"]))
    echo '$HOME' $'a\012b'
    """
    return " ".join(shlex.quote(word) if word.isprintable() else _escaped(word) for word in words)


def _escaped(word: str) -> str:
    escaped = (
        chr(byte) if 32 <= byte < 127 and byte not in b"'\\!" else f"\\{byte:03o}"
        for byte in os.fsencode(word)
    )
    return f"$'{''.join(escaped)}'"
