import json
import re
from fractions import Fraction

import pytest

from mcrpc_ref import METHODS, checker
from mcrpc_ref.checker.shapes import VERSIONS
from tests.checker import stored


def test_the_index_lists_every_file():
    files = [path.relative_to(stored.FOLDER).as_posix() for path in stored.FOLDER.glob("*/*")]
    assert sorted(entry["file"] for entry in stored.INDEX) == sorted(files)


def test_the_index_gives_the_version_that_each_file_declares():
    for entry in stored.INDEX:
        declared = re.search(r'"version": (\d+),', stored.text(entry["file"]))
        assert entry["version"] == (int(declared[1]) if declared else None), entry["file"]
    assert {entry["version"] for entry in stored.WORKED} == set(VERSIONS)


@pytest.mark.parametrize("entry", stored.INDEX, ids=lambda entry: entry["file"])
def test_each_file_gets_its_verdict(entry):
    found = checker.check_file(stored.FOLDER / entry["file"])
    assert (found.verdict, found.rule) == (entry["verdict"], entry["rule"])
    assert bool(found) == (entry["verdict"] == "verified")
    for key in ("clique_weight", "lower_bound"):
        assert getattr(found, key) == (Fraction(entry[key]) if found else None)
    for key in ("wavelengths", "wavelength_bound"):
        assert getattr(found, key) == (int(entry[key]) if key in entry else None)


def test_the_command_gives_the_same_verdicts(mcrpc):
    run = mcrpc("check", "--json", *(stored.FOLDER / entry["file"] for entry in stored.INDEX))
    assert [record["verdict"] for record in run.objects] == [e["verdict"] for e in stored.INDEX]
    assert run.code == 1


def test_the_limits_on_size():
    for rule, text in stored.too_large():
        found = checker.check_text(text)
        assert (found.verdict, found.rule) == ("malformed", rule)


@pytest.mark.parametrize("data", [b"[" * 100_000, b"\xff\xfe\xfd", b"1" * 5000, b"NaN", b"null"])
def test_what_is_no_certificate_is_malformed(data):
    assert checker.check_text(data).verdict == "malformed"


def test_the_worked_certificates_are_true_and_use_the_whole_format():
    documents = [json.loads(stored.text(entry["file"])) for entry in stored.WORKED]
    assert all(map(stored.is_true, documents))
    assert {d.get("method") for d in documents} >= {*METHODS, "certify", "uncross"}
    assert {key for d in documents for key in d} >= {
        "ratio",
        "rounding",
        "uncrossing",
        "better",
        "plan",
        "groups",
    }
    steps = {step["step"] for d in documents for step in d["tree"]}
    assert steps == {"branch", "split", "force", "leaf"}
    assert {s["keep"] for d in documents for s in d["cover"][1:] if s["flow"]} == {True, False}
