"""Test vectors: requests with their answers. A version's file never changes after its release."""

import json
from importlib.resources import files
from typing import Any

from mcrpc_ref.api import certify, solve
from mcrpc_ref.crosscheck.judge import verified
from mcrpc_ref.model import Instance
from mcrpc_ref.model.weight import exact
from mcrpc_ref.verification.answer import VerifiedAnswer

VERSIONS = (1, 2)
DEFAULT_VERSION = 1
"""This stays, so that a script which names no version keeps getting the same lines."""

Vector = dict[str, Any]


def stored_vectors(version: int) -> list[Vector]:
    """The vectors of that version: those of the earlier versions, and then its own."""
    added = (vector for earlier in range(1, version + 1) for vector in added_vectors(earlier))
    return [vector | {"version": version} for vector in added]


def added_vectors(version: int) -> list[Vector]:
    """The vectors that first appeared in that version."""
    text = files(__package__).joinpath(f"vectors-{version}.jsonl").read_text(encoding="ascii")
    return [json.loads(line) for line in text.splitlines()]


def certified(vector: Vector) -> VerifiedAnswer:
    """Compute and verify the vector's answer. Raise if the stored answer differs."""
    instance, solves = Instance.from_json(vector["instance"]), vector["task"] == "solve"
    answer = verified(
        solve(instance, time_limit=None)
        if solves
        else certify(instance, vector["routing"], time_limit=0)
    )
    if answer.clique_weight != exact(vector["clique_weight"]) or (solves and answer.bounds.gap):
        raise RuntimeError(f"the answer of vector {vector['id']} is not confirmed: {answer.bounds}")
    return answer
