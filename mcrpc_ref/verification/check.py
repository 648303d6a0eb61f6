"""Checks a certificate from anywhere: a file, a stream, JSON, or one of our own objects."""

import errno
import json
import os
import sys
from collections.abc import Mapping
from typing import IO, Any, Protocol

from mcrpc_ref import checker
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.checker import Verdict
from mcrpc_ref.checker.schema import MAX_BYTES
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, is_json_text
from mcrpc_ref.verification.answer import VerifiedAnswer, verify
from mcrpc_ref.verification.instances import difference


class _Certified(Protocol):
    @property
    def certificate(self) -> Certificate: ...


Source = Certificate | _Certified | Mapping[str, Any] | bytes | StrPath | IO[str] | IO[bytes]
"""A certificate, a `Result`, its JSON parsed or not, or its file."""


def check_source(
    source: Source,
    instance: Instance | None = None,
    require_optimal: bool = False,
    cost_limit: int | None = 1,
) -> tuple[Verdict, VerifiedAnswer | None]:
    """The verdict of `check`, and the answer if the certificate was checked and holds."""
    try:
        text = _text(source)
    except (OSError, TypeError, ValueError, RecursionError) as error:
        return unreadable(error), None
    try:
        verdict, answer = verify(text, cost_limit=cost_limit)
    except MemoryError:
        return checker.OUT_OF_MEMORY, None
    if answer is None:
        return verdict, None
    if instance is not None and answer.plan is None:
        instance = instance.without_kept_wavelengths()
    if instance is not None and (cause := difference(answer.instance, instance)):
        return Verdict("rejected", (f"instance: {cause}",), "instance"), None
    if require_optimal and not verdict.optimal:
        subject = "routing" if answer.plan is None else "plan"
        findings = (*verdict.findings, f"it does not show that the {subject} is optimal")
        verdict = verdict._replace(verdict="inconclusive", findings=findings)
    return verdict, answer


def _text(source: Any) -> bytes:
    if hasattr(source, "read"):
        return _encoded(source.read())
    if isinstance(held := getattr(source, "certificate", source), Certificate):
        return held.text
    if isinstance(source, Mapping):
        return json.dumps(dict(source)).encode()
    if isinstance(source, bytes | bytearray | memoryview) or is_json_text(source):
        return _encoded(source)
    if isinstance(source, str | os.PathLike):
        return read(source)
    raise InputError(f"expected a Certificate, its JSON, or a path, not {type(source).__name__}")


def _encoded(content: str | bytes | bytearray | memoryview) -> bytes:
    return content.encode(errors="surrogatepass") if isinstance(content, str) else bytes(content)


def read(path: StrPath) -> bytes:
    """A certificate's bytes from a file, or from standard input for `-`."""
    if path != "-":
        return checker.read(path)
    if sys.stdin is None:
        raise OSError(errno.EBADF, "standard input is closed")
    return sys.stdin.buffer.read(MAX_BYTES + 1)


def unreadable(error: Exception) -> Verdict:
    """The verdict on a certificate that never reached the checker."""
    cause = getattr(error, "strerror", None) or error
    return Verdict("malformed", (f"file: {cause}",), "file")
