"""`check`: the checker's verdict, with the comparisons that lie outside the trusted base."""

import errno
import json
import os
import sys
from collections.abc import Mapping
from typing import IO, Any, Protocol

from mcrpc_ref import checker
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.checker import Verdict
from mcrpc_ref.checker.faults import Fault
from mcrpc_ref.checker.schema import MAX_BYTES
from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, is_json_text


class _Certified(Protocol):
    @property
    def certificate(self) -> Certificate: ...


Source = Certificate | _Certified | Mapping[str, Any] | bytes | StrPath | IO[str] | IO[bytes]
"""A certificate, a `Result`, its JSON parsed or not, or its file."""


def audit(certificate: Certificate) -> None:
    """Pass one of our own certificates through the whole checker. A failure is a bug here."""
    verdict = checker.examine(json.dumps(certificate.to_json()), limit=sys.maxsize)[0]
    if not verdict:
        raise RuntimeError(f"the checker refuses our own certificate: {verdict.findings[0]}")


def vet(certificate: Certificate) -> None:
    """Like `audit`, with the ordinary checker alone: for a figure that is only for comparison."""
    try:
        checker.vet(json.dumps(certificate.to_json()), limit=sys.maxsize)
    except Fault as fault:
        raise RuntimeError(f"the checker refuses our own certificate: {fault}") from None


def conclude(
    verdict: Verdict,
    document: dict[str, Any] | None,
    instance: Instance | None,
    require_optimal: bool,
) -> Verdict:
    """The verdict of `check`, given what `examine` found."""
    if document is None:
        return verdict
    if instance is not None and (cause := _difference(instance_of(document), instance)):
        return Verdict("rejected", (f"instance: {cause}",), "instance")
    if require_optimal and not verdict.optimal:
        subject = "routing" if verdict.wavelengths is None else "plan"
        findings = (*verdict.findings, f"it does not show that the {subject} is optimal")
        return verdict._replace(verdict="inconclusive", findings=findings)
    return verdict


def examine(certificate: Source) -> tuple[Verdict, dict[str, Any] | None]:
    """The checker's verdict, and the parsed document if it is verified."""
    try:
        data = _text(certificate)
    except (OSError, TypeError, ValueError, RecursionError) as error:
        return unreadable(error), None
    return checker.examine(data)


def _text(source: Any) -> bytes | str:
    if hasattr(source, "read"):
        return _encoded(source.read())
    if isinstance(held := getattr(source, "certificate", source), Certificate):
        return held.dumps()
    if isinstance(source, Mapping):
        return json.dumps(dict(source))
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


def instance_of(document: dict[str, Any]) -> Instance:
    """The instance of a verified document."""
    held = document["instance"]
    keys = "source", "target", "weight", "id", "pin", "minus_weight"
    rows = ([demand.get(key) for key in keys] for demand in held["demands"])
    return Instance.build(held["nodes"], rows)


def _difference(held: Instance, given: Instance) -> str | None:
    if held.ring.size != given.ring.size:
        return f"the certificate has {held.ring.size} nodes, the instance {given.ring.size}"
    if held.ring != given.ring:  # a count is the same ring as the names "1" to "n"
        for position in range(1, held.ring.size + 1):
            ours, theirs = str(held.ring.node(position)), str(given.ring.node(position))
            if ours != theirs:
                return f"node {position} is {ours!r} in the certificate, {theirs!r} in the instance"
    if len(held.demands) != len(given.demands):
        return f"the certificate has {len(held.demands)} demands, the instance {len(given.demands)}"
    for index, (one, other) in enumerate(zip(held.demands, given.demands, strict=True)):
        if cause := _demand_difference(one, other):
            return f"demands[{index}] {cause}; that is {demand_name(given, index)}"
    return None


def _demand_difference(held: Demand, given: Demand) -> str | None:
    """Ways round are seen from the source that the instance gives."""
    if held.ends != given.ends:
        return "has other ends in the certificate"
    is_two_sided = held.minus_weight is not None or given.minus_weight is not None
    for sign in "+-":
        if (ours := held.weight_on(sign)) != (theirs := given.weight_on(sign)):
            way = f" {given.direction(sign)}" if is_two_sided else ""
            return f"weighs {ours}{way} in the certificate, not {theirs}"
    if held.pin != given.pin:
        pins = [f"pinned {given.direction(d.pin)}" if d.pin else "free" for d in (held, given)]
        return f"is {pins[0]} in the certificate, but {pins[1]} in the instance"
    return None
