"""The parsed document of a certificate, for the callers that do not yet read a `VerifiedAnswer`."""

from typing import Any

from mcrpc_ref import checker
from mcrpc_ref.model import Instance
from mcrpc_ref.verification.check import Source, _text, read, unreadable

__all__ = ["Source", "examine", "instance_of", "read"]


def examine(certificate: Source) -> tuple[checker.Verdict, dict[str, Any] | None]:
    """The checker's verdict, and the parsed document if it is verified."""
    try:
        return checker.examine(_text(certificate))
    except (OSError, TypeError, ValueError, RecursionError) as error:
        return unreadable(error), None


def instance_of(document: dict[str, Any]) -> Instance:
    """The instance of a verified document."""
    return Instance.from_json(document["instance"])
