"""Replies, options and reports, as a user of the command meets them."""

import json
import os
import subprocess
import sys
from functools import partialmethod
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mcrpc_ref import InputError, testing
from mcrpc_ref.crosscheck import results, tester
from mcrpc_ref.crosscheck.saving import command_line

ODD_TEXT = "\x1b[31m<b>&]]>\x00\u202e\r\n::warning::it's"


@pytest.fixture
def pair():
    """A file of two demands that weigh 5 together and 3 apart."""
    demands = [{"source": 1, "target": 2, "weight": weight} for weight in (2, 3)]
    Path("pair.json").write_text(json.dumps({"nodes": 3, "demands": demands}))
    return "pair.json"


def always(script, members):
    line = "print('{\"id\": %d, %s}' % (request['id'], sys.argv[1]), flush=True)"
    return script(f"for request in requests: {line}", members)


@pytest.mark.parametrize(
    ("members", "status"),
    [
        ('"routing": "+-"', "passed"),
        ('"routing": "-+", "clique_weight": 3, "seconds": 0.1', "passed"),
        ('"routing": "+-", "clique_weight": 3.0', "passed"),
        ('"routing": "+-", "clique_weight": "6/2"', "passed"),
        ('"routing": "+-", "clique_weight": null, "skip": null', "passed"),
        ('"routing": "+-", "clique_weight": 3.0000000000000000001', "wrong"),
        ('"routing": "+-", "clique_weight": 0', "wrong"),
        ('"routing": "--", "clique_weight": 5', "wrong"),
        ('"routing": "+"', "errored"),
        ('"routing": "+x"', "errored"),
        ('"routing": ["+", "-"]', "errored"),
        ('"clique_weight": 3', "errored"),
        ('"routing": "+-", "clique_weight": true', "errored"),
        ('"routing": "+-", "clique_weight": NaN', "errored"),
        ('"routing": "+-", "clique_weight": 1e999999999', "errored"),
        ('"skip": false', "errored"),
        ('"skip": "too hard"', "skipped"),
    ],
)
def test_replies(crosscheck, script, pair, monkeypatch, members, status):
    monkeypatch.setattr(results, "MAX_SHRINK_REQUESTS", 0)
    exit, summary = crosscheck(f"--task solve --replay {pair}", always(script, members))
    assert [key for key in results.STATUSES if summary[key]] == [status]
    assert exit == {"passed": 0, "skipped": 3}.get(status, 1)
    assert (summary["counterexample"] is not None) == (status == "wrong")
    assert summary["failure"] is None or not summary["failure"]["minimal"]


def test_the_task_clique_needs_a_weight(crosscheck, script, pair):
    options = f"--task clique --replay {pair} --routing=--"
    assert crosscheck(options, always(script, '"clique_weight": 5'))[0] == 0
    _, summary = crosscheck(options, always(script, '"routing": "--"'))
    assert "neither clique_weight nor skip" in summary["errors"][0]["reason"]


def test_a_generated_worst_case_replays_as_it_is(mcrpc, crosscheck, subject):
    assert mcrpc("generate", "worst-lp", "--output", "lp.json").code == 0  # 21 demands
    exit, summary = crosscheck("--task solve --guarantee 2 --replay lp.json", subject("shortest"))
    assert (exit, summary["passed"], summary["searched"]) == (0, 1, 0)


def test_no_cases_is_inconclusive(crosscheck, subject):
    assert crosscheck("--task solve --cases 0", subject())[0] == 3


@pytest.mark.parametrize(
    ("least", "options", "exit", "note"),
    [
        (1, "", 3, "no instance of two or more demands"),
        (2, "", 3, "no instance of two or more demands"),
        (3, "", 0, None),
        (3, "--max-skipped 0.1", 3, "--max-skipped allows 10%"),
        (3, "--max-skipped 50%", 0, None),
        (3, "--disjoint --cases 150", 0, "Warning: most cases"),
    ],
)
def test_skipping_is_no_way_to_pass(crosscheck, subject, least, options, exit, note):
    code, summary = crosscheck(f"--task solve --cases 60 {options}", subject(f"skips-{least}"))
    assert (code, summary["verdict"]) == (exit, "inconclusive" if exit else "passed")
    assert note in summary["notes"][0] if note else summary["notes"] == []


def test_a_ratio_is_printed_as_a_decimal(mcrpc, script, pair):
    words = "--task", "solve", "--replay", pair, "--guarantee", 2
    done = mcrpc("crosscheck", *words, "--", *always(script, '"routing": "++"'))
    assert done.out.endswith("worst ratio to the optimum: about 1.667\n")


def test_python_gets_what_the_command_prints(crosscheck, subject):
    found = testing.crosscheck(subject("shortest"), "solve", cases=20, guarantee="3/2", pins=True)
    assert (found["verdict"], found["failure"]["file"], os.listdir()) == ("failed", None, [])
    options = {"cases": 20, "guarantee": 1.5, "save": "kept", "junit": "out.xml"}
    found = testing.crosscheck(subject("shortest"), "solve", **options)
    assert sorted(os.listdir()) == ["kept", "out.xml"]
    words = "--task solve --cases 20 --guarantee 3/2 --save kept"
    assert crosscheck(words, subject("shortest")) == (1, found)


@pytest.mark.parametrize(
    ("command", "task", "message"),
    [("python x.py", "solve", "list of words"), ([], "solve", "empty"), (["x"], "plan", "--task")],
)
def test_python_is_told_what_was_expected(command, task, message):
    with pytest.raises(InputError, match=message):
        testing.crosscheck(command, task)


def test_an_undecided_answer_is_neither_passed_nor_wrong(crosscheck, subject, monkeypatch):
    monkeypatch.setattr(tester.Tester, "judge", partialmethod(tester.Tester.judge, time_limit=0))
    exit, summary = crosscheck("--task solve --cases 20", subject())
    assert (exit, summary["wrong"]) == (3, 0)
    assert 0 < summary["undecided"] == summary["skipped"] == 20 - summary["passed"] < 20


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--task solve --guarantee 0.9", "at least 1"),
        ("--task solve --guarantee x", "not a finite number"),
        ("--task solve --tolerance 1", "--tolerance"),
        ("--task solve --max-skipped 10", "from 0 to 1"),
        ("--task solve --max-weight 0", "--max-weight"),
        ("--task solve --collision-free --pins", "does not go with"),
        ("--task solve --equal-weights --two-sided-weights", "does not go with"),
        ("--task solve --replay pair.json --max-weight 2", "a weight of 3"),
        ("--task clique --collision-free", "for --task solve"),
        ("--task solve --cases -1", "--cases"),
        ("--task solve --search -1", "--search"),
        ("--task solve --search nan", "--search"),
        ("--task solve --claims gap", "lower_bound or lp_value, not 'gap'"),
        ("--task clique --claims lower_bound", "for --task solve"),
        ("--task solve --claims lp_value --pins", "the paper's LP"),
        ("--task solve --replay pair.json --max-demands 1", "2 demands, which is past"),
        ("--task solve --timeout 0", "--timeout"),
        ("--task solve --timeout nan", "--timeout"),
        ("--task solve --max-demands 0", "--max-demands"),
        ("--task solve --routing=+", "--routing"),
        ("--task clique --replay pair.json", "--routing"),
        ("--task clique --replay pair.json --routing=+", "its length is 1"),
        ("--task solve --replay missing.json", "missing.json"),
        ("--task solve --replay pair.json --equal-weights", "not equal"),
        ("--task solve --replay pair.json --disjoint", "not disjoint"),
        ("--task solve --replay pair.json --junit pair.json", "already uses"),
        ("--task solve --junit no/such.xml", "does not exist"),
        ("--task solve --save pair.json/inside", "not a folder"),
    ],
)
def test_bad_usage_is_refused_before_the_command_starts(mcrpc, pair, options, message):
    done = mcrpc("crosscheck", *options.split(), "--", "touch", "started")
    assert (done.code, done.out) == (2, "")
    assert message in done.err
    assert os.listdir() == [pair]


def test_the_verdict_stands_when_it_cannot_be_saved(mcrpc, subject):
    Path("mcrpc-failures").write_text("mine")
    done = mcrpc("crosscheck", "--task", "clique", "--cases", 9, "--", *subject("unweighted"))
    assert (done.code, Path("mcrpc-failures").read_text()) == (1, "mine")
    assert "minimal instance" in done.out
    assert "cannot write" in done.err


@pytest.mark.parametrize(
    ("options", "mistake"),
    [
        ("--task clique --reversed-ends --save=-odd$folder", "trusts-source"),
        ("--task solve --guarantee 3/2 --disjoint", "shortest"),
    ],
)
def test_the_printed_command_replays_the_failure(mcrpc, subject, options, mistake):
    command = [*subject(mistake), "$(touch made)", "two\nlines"]
    done = mcrpc("crosscheck", "--cases", 40, *options.split(), "--", *command)
    report = done.out[done.out.index("Wrong:") :]
    replay = report.splitlines()[-1].removeprefix("  replay: ")
    shell = f'mcrpc() {{ "$0" -m mcrpc_ref "$@"; }}; {replay}'
    again = subprocess.run(["bash", "-c", shell, sys.executable], capture_output=True, text=True)
    assert again.returncode == 1
    assert "0 passed, 1 wrong" in again.stdout
    assert again.stdout.endswith(report)
    assert not Path("made").exists()


def test_a_shell_splits_the_line_into_the_same_words():
    words = ["", "a b", "it's", "\\n", "\x1b[0m7", "é\n'\\!", "\udcff", "`x`", "~", "\u202e"]
    line = command_line(["printf", "%s\\0", *words])
    assert line.isprintable()
    printed = subprocess.check_output(["bash", "-c", line])
    assert printed.split(b"\0")[:-1] == [os.fsencode(word) for word in words]


def test_junit_has_the_counts_and_text_stays_text(mcrpc, script):
    code = f"""
for request in requests:
    if request["id"] == 4:
        sys.exit({ODD_TEXT!r})
    if request["id"] in (2, 3, 5):
        reply(request, skip={ODD_TEXT!r} + "\\ud800\\uffff")
    else:
        reply(request, clique_weight=0 if request["id"] == 1 else 10**12)
"""
    options = ["--task", "clique", "--cases", 7, "--junit", "out.xml"]
    done = mcrpc("crosscheck", *options, "--", *script(code))
    assert done.out.startswith("clique: 1 passed, 2 wrong, 1 errored, 3 skipped\n")
    assert all(line.isprintable() and line.lstrip()[:2] != "::" for line in done.out.split("\n"))
    assert "  | \\x1b[31m<b>&]]>\\x00\\u202e\n  | ::warning::it's\n" in done.out
    suite = ElementTree.parse("out.xml").find("testsuite")
    for count, total, path in (
        (7, "tests", "testcase"),
        (2, "failures", "*/failure"),
        (1, "errors", "*/error"),
        (3, "skipped", "*/skipped"),
    ):
        assert int(suite.get(total)) == len(suite.findall(path)) == count
    assert "<b>&]]>" in suite.find("*/skipped").get("message")
    assert "<b>&]]>" in suite.find("*/system-err").text
    assert "replay: mcrpc crosscheck" in suite.find("*/failure").text
