import hashlib
import json
from fractions import Fraction
from pathlib import Path

import pytest

from mcrpc_ref import Instance, check
from mcrpc_ref.crosscheck.vectors import stored_vectors
from tests import brute


def test_no_version_ever_changes_and_each_answer_holds(mcrpc):
    done = mcrpc("vectors", "--version", 2, "--output", "v.jsonl", "--certificates", "a/b")
    assert done == (0, "", "")
    data = Path("v.jsonl").read_bytes()
    first = "".join(json.dumps(vector) + "\n" for vector in stored_vectors(1)).encode()
    assert [hashlib.sha256(version).hexdigest() for version in (first, data)] == [
        "bb0d4572b2b19e9b7997fc464f10935807b9a04188f67bcf147341f5eade1877",
        "680a003f2da459a72265ec1f9a7703e8a113271cef92963424d4d40b2bbbd407",
    ]
    assert data.startswith(first.replace(b'"version": 1', b'"version": 2'))
    for vector in map(json.loads, data.splitlines()):
        rows = [tuple(demand.values()) for demand in vector["instance"]["demands"]]
        instance = Instance.build(vector["instance"]["nodes"], rows)
        verdict = check(f"a/b/{vector['id']}.json", instance=instance)
        assert verdict.clique_weight == Fraction(vector["clique_weight"])
        if vector["task"] == "solve":
            assert verdict.optimal
            assert len(rows) > 6 or brute.optimum(instance) == verdict.clique_weight
        else:
            assert verdict.routing == vector["routing"]
            assert brute.clique_weight(instance, vector["routing"]) == verdict.clique_weight
        plain = all(s < t and type(weight) is int and weight >= 1 for s, t, weight in rows)
        assert plain == (vector["needs"] == [])


def test_one_task_of_version_1_by_default(mcrpc):
    expected = [vector for vector in stored_vectors(1) if vector["task"] == "clique"]
    assert mcrpc("vectors", "--task", "clique").objects == expected


def test_an_answer_that_does_not_hold_is_never_exported(mcrpc, monkeypatch):
    spoilt = [stored_vectors(1)[-1] | {"clique_weight": "1/9"}]
    monkeypatch.setattr("mcrpc_ref.cli.vectors.stored_vectors", lambda version: spoilt)
    assert mcrpc("vectors")[:2] == (70, "")


@pytest.mark.parametrize("options", ["--version 0", "--output no/such", "--certificates file"])
def test_bad_usage(mcrpc, options):
    Path("file").touch()
    assert mcrpc("vectors", *options.split())[:2] == (2, "")
