import os
import re

import pytest

from mcrpc_ref import Instance, solve
from mcrpc_ref.cli.main import main
from mcrpc_ref.smt.opinion import Opinion
from mcrpc_ref.verification import check
from tests.cases import FIGURE_1, FIGURE_5
from tests.commands import forged, saved


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Certificates named after what `check --require-optimal` should say of them."""
    monkeypatch.chdir(tmp_path)
    solve(FIGURE_5).certificate.write("verified")
    solve(FIGURE_1, "shortest").certificate.write("inconclusive")
    forged(tmp_path / "verified", tmp_path / "rejected", clique_weight="4")
    (tmp_path / "malformed").write_text((tmp_path / "verified").read_text()[:100])
    return tmp_path


def test_says_what_it_has_established(mcrpc, files):
    run = mcrpc("check", "verified", "--json")
    (record,) = run.objects
    facts = [record[key] for key in ("verdict", "routing", "clique_weight", "lower_bound")]
    assert (run.code, facts) == (0, ["verified", "-+-+", "5", "5"])
    assert mcrpc("check", "verified").out.splitlines() == [
        "verified: verified",
        *(f"  {finding}" for finding in record["findings"]),
    ]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ("verified verified", 0),
        ("inconclusive verified", 3),
        ("verified malformed inconclusive", 2),
        ("malformed rejected inconclusive verified", 1),
    ],
)
def test_goes_on_after_a_bad_file_and_exits_with_the_worst(mcrpc, files, names, code):
    run = mcrpc("check", *names.split(), "--require-optimal", "--json")
    assert run.code == code
    assert [(r["file"], r["verdict"]) for r in run.objects] == [(n, n) for n in names.split()]


def test_nothing_is_established_by_a_bad_certificate(mcrpc, files):
    rejected, *unread = mcrpc("check", "rejected", "malformed", "absent", ".", "--json").objects
    assert set(rejected) == {"file", "verdict", "rule", "findings"}
    assert [set(r) - set(rejected) for r in unread] == [{"error"}] * 3
    assert {record["verdict"] for record in unread} == {"malformed"}


def test_a_gap_is_fine_unless_optimality_is_required(mcrpc, files):
    assert mcrpc("check", "inconclusive").code == 0
    (record,) = mcrpc("check", "inconclusive", "--require-optimal", "--json").objects
    assert record["gates"] == {"require_optimal": "undecided"}


def test_reads_standard_input_once(mcrpc, files):
    data = (files / "verified").read_bytes()
    assert mcrpc("check", "-", "--json", stdin=data).objects[0]["verdict"] == "verified"
    for words in (["-", "-"], ["-", "--instance", "-"]):
        run = mcrpc("check", *words, stdin=data)
        assert (run.code, run.out) == (2, "")


def test_compares_with_an_instance(mcrpc, files):
    rows = [(d.source, d.target, d.weight, "an id") for d in FIGURE_5.demands]
    saved(Instance.build(8, rows), files / "same.json")
    saved(Instance.build(8, [*rows[:3], (6, 7, "3.001")]), files / "other.json")
    assert mcrpc("check", "verified", "--instance", "same.json").code == 0
    run = mcrpc("check", "verified", "--instance", "other.json")
    assert run.code == 1
    assert "demands[3]" in run.out
    run = mcrpc("check", "verified", "--instance", "absent.json", "--json")
    assert (run.code, set(run.objects[0])) == (2, {"file", "error"})


def test_nothing_to_check_is_no_pass(mcrpc):
    assert mcrpc("check").code == 2
    assert mcrpc("check", "--files-from", "-", stdin=b"\n").code == 2


def test_a_bug_on_one_file_outranks_verdicts_and_stops_nothing(mcrpc, files, monkeypatch):
    real, poison = check.verify, (files / "inconclusive").read_bytes()
    monkeypatch.setattr(check, "verify", lambda d, **_: 1 / 0 if d == poison else real(d))
    run = mcrpc("check", "inconclusive", "rejected", "verified", "--json")
    assert run.code == 70
    assert [r.get("verdict") for r in run.objects] == [None, "rejected", "verified"]


def test_z3_confirms_each_claim(mcrpc, files):
    run = mcrpc("check", "verified", "rejected", "--z3", "--json")
    confirmed, rejected = run.objects
    assert [opinion["outcome"] for opinion in confirmed["z3"]] == ["confirmed"] * 2
    assert (confirmed["verdict"], rejected["verdict"], run.code) == ("verified", "rejected", 1)


def test_z3_without_time_is_no_pass(mcrpc, files):
    run = mcrpc("check", "verified", "--z3", "--time-limit", 0, "--json")
    assert (run.code, run.objects[0]["verdict"]) == (3, "inconclusive")


@pytest.mark.parametrize(
    ("name", "outcomes", "verdict", "code"),
    [
        ("verified", ["confirmed", "unknown", "refuted"], "rejected", 1),
        ("verified", ["confirmed", "unknown"], "inconclusive", 3),
        ("verified", [], "inconclusive", 3),
        ("inconclusive", ["refuted"], "rejected", 1),
        ("inconclusive", ["confirmed"], "inconclusive", 3),
    ],
)
def test_z3_can_only_lower_a_verdict(mcrpc, files, monkeypatch, name, outcomes, verdict, code):
    opinions = tuple(Opinion("a claim", outcome) for outcome in outcomes)
    monkeypatch.setattr("mcrpc_ref.smt.second_opinion", lambda *_, **__: opinions)
    run = mcrpc("check", name, "--z3", "--require-optimal", "--json")
    (record,) = run.objects
    assert (run.code, record["verdict"]) == (code, verdict)
    assert ("routing" in record) == (verdict != "rejected")


def test_file_names_stay_text(mcrpc):
    assert mcrpc("check", "x\ny: verified").out.startswith("x\\ny: verified: malformed\n")


def test_closed_streams_are_bad_input_and_no_bug(files, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    monkeypatch.setattr("sys.stderr", None)
    assert main(["check", "verified", "-"]) == main(["check", "--files-from", "-"]) == 2


def test_a_bound_that_rests_on_pins_says_so(mcrpc):
    def said(pin):
        certificate = solve(Instance.build(2, [(1, 2, 1, None, pin)] * 2)).certificate
        return mcrpc("check", "-", stdin=certificate.dumps().encode()).out

    assert "pins 2 of the 2 demands, and the bounds hold only while" in said("+")
    assert "pin" not in said(None)


@pytest.mark.parametrize("words", ["check", "report --output out.html", "smtlib --output out"])
def test_a_costly_certificate_is_inconclusive_until_the_limit_is_raised(
    mcrpc, tmp_path, monkeypatch, words
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mcrpc_ref.checker.estimate", lambda *_: (10**8, 0))
    solve(Instance.build(3, [(1, 2)])).certificate.write("c.json")
    refused = mcrpc(*words.split(), "c.json")
    assert (refused.code, os.listdir()) == (3, ["c.json"])
    (advised,) = re.findall(r"--cost-limit (\d+)", refused.out + refused.err)
    assert mcrpc(*words.split(), "c.json", "--cost-limit", advised).code == 0
