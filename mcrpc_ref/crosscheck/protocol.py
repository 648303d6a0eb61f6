"""Requests and replies, one JSON object to a line."""

import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import attrs

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.process import ProcessFailure
from mcrpc_ref.model import Routing
from mcrpc_ref.model.weight import exact
from mcrpc_ref.support.errors import InputError, quoted

CLAIMS = ("lower_bound", "lp_value")
"""The members of a solver's reply that are judged only on request."""


@attrs.frozen
class Answer:
    """A routing, and the figures that the implementation claims, if any."""

    routing: str
    weight: Fraction | None
    lower_bound: Fraction | None = None
    lp_value: Fraction | None = None

    def to_json(self) -> dict[str, str | None]:
        """The parsed answer, for the report."""
        weight = None if self.weight is None else str(self.weight)
        claims = {name: str(value) for name in CLAIMS if (value := getattr(self, name)) is not None}
        return {"routing": self.routing, "clique_weight": weight, **claims}


@attrs.frozen
class Skip:
    """The implementation declines the case."""

    reason: str


def encoded(request: dict[str, Any], id: int) -> bytes:
    """The request as one line of JSON."""
    return json.dumps({"id": id, **request}).encode()


def decoded(line: bytes, id: int) -> dict[str, Any]:
    """The members of the reply to request `id`. Raise `ProcessFailure` for any other line."""
    try:
        members = json.loads(line.decode("utf-8-sig"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        members = None
    if not isinstance(members, dict):
        problem = "not a JSON object: logs belong on standard error"
    elif members.get("id") != id or members["id"] is True:
        problem = f"which lacks the request's id, {id}"
    else:
        return members
    shown = quoted(line.decode(errors="replace").rstrip(), 120)
    raise ProcessFailure(f"it printed {shown}, {problem}")


def reply(members: Mapping[str, Any], case: Case, claims: Sequence[str]) -> Answer | Skip:
    """Parse a reply, which must have each of `claims`. Raise `InputError` if it is malformed."""
    if (reason := members.get("skip")) is not None:
        if not isinstance(reason, str):
            raise InputError(f"skip: expected the reason as a string, not {quoted(reason)}")
        return Skip(reason[:200])
    required = "routing" if case.task == "solve" else "clique_weight"
    if members.get(required) is None:
        raise InputError(f"it has neither {required} nor skip")
    if missing := [name for name in claims if members.get(name) is None]:
        raise InputError(f"it has no {missing[0]}, which --claims asks for")
    routing = case.routing if case.task == "clique" else _routing(members["routing"], case)
    figures = {name: _number(members, name) for name in claims}
    return Answer(routing, _number(members, "clique_weight"), **figures)


def _routing(signs: Any, case: Case) -> str:
    if isinstance(signs, str) and len(signs) == len(case.entries) and not signs.strip("+-"):
        return signs
    return Routing(case.instance, signs).signs  # slower, but its error says what is wrong


def _number(members: Mapping[str, Any], name: str) -> Fraction | None:
    """The member `name`. It may be negative: a floating-point solver may report 0 as -1e-12."""
    if (value := members.get(name)) is None:
        return None
    try:
        if isinstance(value, Decimal | Real | str) and (text := str(value)).startswith("-"):
            return -exact(text[1:])
        return exact(value)
    except InputError as error:
        raise error.at(name) from None
