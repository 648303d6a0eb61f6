"""Test vectors: requests with their answers. A version's file never changes after its release."""

import json
from importlib.resources import files
from typing import Any

from mcrpc_ref.api import certify, solve
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.model import Instance
from mcrpc_ref.model.weight import exact

VERSIONS = (1,)

Vector = dict[str, Any]


def stored_vectors(version: int) -> list[Vector]:
    """The vectors of that version, as they were published."""
    text = files(__package__).joinpath(f"vectors-{version}.jsonl").read_text(encoding="ascii")
    return [json.loads(line) for line in text.splitlines()]


def certified(vector: Vector) -> Certificate:
    """Compute a verified certificate of the vector's answer. Raise if the answer is wrong."""
    nodes, demands = vector["instance"]["nodes"], vector["instance"]["demands"]
    instance = Instance.build(nodes, [(d["source"], d["target"], d["weight"]) for d in demands])
    solves = vector["task"] == "solve"
    result = (
        solve(instance, time_limit=None)
        if solves
        else certify(instance, vector["routing"], time_limit=0)
    )
    if result.interrupted:
        raise KeyboardInterrupt
    if result.clique_weight != exact(vector["clique_weight"]) or (solves and result.gap):
        raise RuntimeError(f"the answer of vector {vector['id']} is not confirmed: {result!r}")
    return result.certificate
