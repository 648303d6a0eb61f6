"""The certificate and its JSON form."""

import json
from fractions import Fraction
from functools import cached_property
from typing import Any, assert_never

import attrs

from mcrpc_ref.certificate.evidence import (
    BoundProof,
    Branch,
    CliqueProof,
    Force,
    Group,
    GroupRow,
    Leaf,
    Pairs,
    Plan,
    Prices,
    Rounding,
    Split,
    Step,
    Uncrossing,
)
from mcrpc_ref.checker.schema import MAX_BYTES
from mcrpc_ref.checker.shapes import FORMAT, version_needed
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, write_atomically


@attrs.frozen
class Certificate:
    """An instance, a routing, and evidence for each claim about them. `check` verifies it."""

    instance: Instance
    method: str
    clique: CliqueProof
    bound: BoundProof
    ratio: Fraction | None = None
    rounding: Rounding | None = None
    uncrossing: Uncrossing | None = None
    better: CliqueProof | None = None
    plan: Plan | None = None

    @property
    def version(self) -> int:
        """The lowest format version that holds it, so that older checkers keep working."""
        return int(self.to_json()["version"])

    def to_json(self) -> dict[str, Any]:
        """The certificate as plain JSON values."""
        document: dict[str, Any] = {
            "method": self.method,
            "instance": self.instance.to_json(),
            **_clique(self.clique),
            "lower_bound": str(self.bound.value),
            "rows": [_row(row) for row in self.bound.rows],
            "tree": [_step(step) for step in self.bound.tree],
        }
        if self.bound.groups:
            document["groups"] = [_group(group) for group in self.bound.groups]
        if self.ratio is not None:
            document["ratio"] = str(self.ratio)
        if self.rounding is not None:
            document["rounding"] = {
                "lp_value": str(self.rounding.lp_value),
                "rows": list(self.rounding.rows),
                "dual": _pairs(self.rounding.dual),
                "crossing": list(self.rounding.crossing),
            }
        if self.uncrossing is not None:
            document["uncrossing"] = {
                "original": self.uncrossing.original,
                "witness": list(self.uncrossing.witness),
                "flips": [list(flip) for flip in self.uncrossing.flips],
            }
        if self.better is not None:
            document["better"] = _clique(self.better)
        if self.plan is not None:
            document["plan"] = _plan(self.plan)
        return {"format": FORMAT, "version": version_needed(document), **document}

    @cached_property
    def text(self) -> bytes:
        """The JSON text, one member to a line. These bytes are both checked and written."""
        members = (
            f'"{key}":{json.dumps(value, separators=(",", ":"))}'
            for key, value in self.to_json().items()
        )
        return ("{\n" + ",\n".join(members) + "\n}\n").encode()

    def dumps(self) -> str:
        """The JSON text. Raises `InputError` if it is too large for `check` to read."""
        if len(self.text) > MAX_BYTES:
            raise InputError(f"the certificate is past the limit of {MAX_BYTES // 2**20} MiB")
        return self.text.decode()

    def write(self, path: StrPath) -> None:
        """Write the JSON text to `path`, atomically."""
        write_atomically(path, self.dumps())


def _pairs(pairs: Pairs) -> list[list[int | str]]:
    return [[index, str(amount)] for index, amount in pairs]


def _clique(proof: CliqueProof) -> dict[str, Any]:
    return {
        "routing": proof.routing,
        "clique_weight": str(proof.weight),
        "witness": list(proof.witness),
        "cover": [
            {"last": s.last, "keep": s.keep, "flow": [[p, q, str(a)] for p, q, a in s.flow]}
            for s in proof.cover
        ],
    }


def _plan(plan: Plan) -> dict[str, Any]:
    return {
        "assignment": [[[str(a), str(b)] for a, b in ranges] for ranges in plan.assignment],
        "wavelengths": str(plan.wavelengths),
        "wavelength_bound": str(plan.bound),
        "rows": [_row(row) for row in plan.rows],
        "tree": [_step(step) for step in plan.tree],
    }


def _group(group: Group) -> dict[str, Any]:
    return {
        "demands": list(group.demands),
        "bound": str(group.bound),
        "rows": list(group.rows),
        "tree": [_step(step) for step in group.tree],
    }


def _row(row: str | GroupRow | Prices) -> str | dict[str, Any]:
    match row:
        case str():
            return row
        case GroupRow():
            return {"routes": row.routes, "groups": list(row.groups)}
        case Prices():
            priced = {"plus": _pairs(row.plus), "minus": _pairs(row.minus), "cap": str(row.cap)}
            caps = [list(map(str, cap)) for cap in row.caps]
            return {**priced, "caps": caps} if caps else priced
    assert_never(row)


def _step(step: Step) -> dict[str, Any]:
    match step:
        case Branch():
            return {"step": "branch", "demand": step.demand}
        case Split():
            return {"step": "split", "terms": _pairs(step.terms), "at_most": str(step.at_most)}
        case Force():
            return {"step": "force", **_multipliers(step), "demands": list(step.demands)}
        case Leaf():
            return {"step": "leaf", **_multipliers(step)}
    assert_never(step)


def _multipliers(step: Force | Leaf) -> dict[str, Any]:
    return {"rows": _pairs(step.rows), "splits": _pairs(step.splits)}
