"""Requests and replies, one JSON object to a line."""

import json
from decimal import Decimal
from fractions import Fraction
from typing import Any

import attrs

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.process import ProcessFailure
from mcrpc_ref.model import Routing
from mcrpc_ref.model.weight import exact
from mcrpc_ref.support.errors import InputError, quoted


@attrs.frozen
class Answer:
    """A routing, and the weight that the implementation claims for it, if any."""

    routing: str
    weight: Fraction | None

    def to_json(self) -> dict[str, str | None]:
        """The parsed answer, for the report."""
        weight = None if self.weight is None else str(self.weight)
        return {"routing": self.routing, "clique_weight": weight}


@attrs.frozen
class Skip:
    """The implementation declines the case."""

    reason: str


def encoded(request: dict[str, Any], id: int) -> bytes:
    """The request as one line of JSON."""
    return json.dumps({"id": id, **request}).encode()


def reply(line: bytes, case: Case, id: int) -> Answer | Skip:
    """Parse a reply. Raise `ProcessFailure` if it is none to `id`, `InputError` if malformed."""
    shown = quoted(line.decode(errors="replace").rstrip(), 120)
    try:
        members = json.loads(line.decode("utf-8-sig"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        members = None
    if not isinstance(members, dict):
        raise ProcessFailure(
            f"it printed {shown}, not a JSON object: logs belong on standard error"
        )
    if members.get("id") != id or members["id"] is True:
        raise ProcessFailure(f"it printed {shown}, which lacks the request's id, {id}")
    if (reason := members.get("skip")) is None:
        return _answer(members, case)
    if not isinstance(reason, str):
        raise InputError(f"skip: expected the reason as a string, not {quoted(reason)}")
    return Skip(reason[:200])


def _answer(members: dict[str, Any], case: Case) -> Answer:
    required = "routing" if case.task == "solve" else "clique_weight"
    if members.get(required) is None:
        raise InputError(f"it has neither {required} nor skip")
    signs = members["routing"] if case.task == "solve" else case.routing
    routing, weight = Routing(case.instance, signs).signs, members.get("clique_weight")
    try:
        return Answer(routing, None if weight is None else _weight(weight))
    except InputError as error:
        raise error.at("clique_weight") from None


def _weight(value: Any) -> Fraction:
    """A floating-point solver may report 0 as -1e-12, so allow negative decimals here."""
    if isinstance(value, Decimal) and value < 0:
        return -exact(value.copy_abs())
    return exact(value)
