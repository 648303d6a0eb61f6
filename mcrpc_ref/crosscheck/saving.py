"""Save a case to files, and build the command line that replays it."""

import hashlib
import json
import os
import shlex
from collections.abc import Iterable, Iterator
from pathlib import Path

import attrs

from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.tester import Outcome
from mcrpc_ref.support.files import make_folder, write_atomically
from mcrpc_ref.verification.answer import VerifiedAnswer


@attrs.frozen
class Saved:
    """The files of one case, and the command that replays it."""

    instance: Path | None = None
    certificate: Path | None = None
    replay: str | None = None

    def to_json(self) -> dict[str, str | None]:
        """The members of `--json` that name them."""
        members = {"file": self.instance, "certificate": self.certificate, "replay": self.replay}
        return {key: None if value is None else str(value) for key, value in members.items()}

    def lines(self) -> Iterator[str]:
        """The lines of the report that name them."""
        lines = {"saved as": self.instance, "certificate": self.certificate, "replay": self.replay}
        return (f"  {label}: {value}" for label, value in lines.items() if value)


def save(
    outcome: Outcome, proof: VerifiedAnswer | None, folder: Path, options: Options, prefix: str = ""
) -> Saved:
    """Write the instance, and the certificate if there is one.

    They are named after their content, so one case never replaces another.
    """
    instance = json.dumps(outcome.request["instance"]) + "\n"
    digest = hashlib.sha256(instance.encode() + (proof.text if proof else b"")).hexdigest()[:10]
    file = folder / f"{prefix}{options.task}-{digest}.json"
    certificate = file.with_suffix(".certificate.json")
    make_folder(folder)
    write_atomically(file, instance)
    if proof is not None:
        write_atomically(certificate, proof.text)
    replay = command_line(options.replay_command(file, outcome.case.routing))
    return Saved(file, certificate if proof else None, replay if options.words else None)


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
