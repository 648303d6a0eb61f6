import csv
import json
import re
import signal
import subprocess
from fractions import Fraction

import pytest

from mcrpc_ref import METHODS, InputError, Instance, check
from mcrpc_ref.formats import read_instance
from tests import brute
from tests.cases import FIGURE_1, FIGURE_5
from tests.commands import (
    HOPELESS,
    MCRPC,
    METRO,
    PATIENCE,
    Terminal,
    eventually,
    saved,
    started,
)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_true_record_and_a_certificate(mcrpc, figure1, tmp_path, method):
    out = tmp_path / "out.json"
    run = mcrpc("solve", figure1, "--method", method, "--json", "--certificate", out)
    (record,) = run.objects
    assert (run.code, run.err, record["file"]) == (0, "", str(figure1))
    weight, lower = Fraction(record["clique_weight"]), Fraction(record["lower_bound"])
    assert weight == brute.clique_weight(FIGURE_1, record["routing"])
    assert Fraction(record["load"]) == brute.load(FIGURE_1, record["routing"])
    assert lower <= 3 <= weight
    assert record["status"] == ("optimal" if lower == weight else "feasible")
    verdict = check(record["certificate"], instance=FIGURE_1)
    assert (verdict.routing, verdict.lower_bound) == (record["routing"], lower)


@pytest.mark.parametrize(
    ("instance", "weight"),
    [
        (Instance.build(5), "0"),
        (Instance.build(3, [(1, 2, 0), (2, 3, 0)]), "0"),
        (Instance.build(10**9, [(1, 10**9, "7/3"), (5, 10**8, "1/10")]), "7/3"),
        (Instance.build(2, [(1, 2, 10**30), (1, 2, 10**30 + 1)]), str(10**30 + 1)),
    ],
)
def test_extreme_instances_get_exact_answers(mcrpc, tmp_path, instance, weight):
    path = saved(instance, tmp_path / "in.json")
    assert mcrpc("solve", path, "--json").objects[0]["clique_weight"] == weight
    assert mcrpc("solve", path).out.startswith(f"optimal: clique weight {weight}, lower bound")


def test_reads_standard_input(mcrpc):
    run = mcrpc("solve", "-", "--json", stdin=json.dumps(FIGURE_5.to_json()).encode())
    assert [(r["file"], r["routing"]) for r in run.objects] == [("-", "-+-+")]


def test_the_time_limit_is_no_failure_without_a_gate(mcrpc, figure1):
    run = mcrpc("solve", figure1, "--time-limit", 0)
    assert (run.code, run.out.split(":")[0]) == (0, "feasible")
    assert "--time-limit" in run.out


@pytest.mark.parametrize(("limit", "code", "ruling"), [(0, 3, "undecided"), ("inf", 0, "passed")])
def test_require_optimal(mcrpc, figure1, limit, code, ruling):
    words = "solve", figure1, "--time-limit", limit, "--require-optimal"
    run = mcrpc(*words, "--json")
    assert (run.code, run.objects[0]["gates"]) == (code, {"require_optimal": ruling})
    assert f"--require-optimal {ruling}" in mcrpc(*words).out


def test_z3_without_time_is_inconclusive(mcrpc, figure1):
    run = mcrpc("solve", figure1, "--method", "z3", "--time-limit", 0, "--json")
    assert (run.code, run.objects[0]["inconclusive"]) == (3, True)


@pytest.mark.parametrize(
    "words",
    [
        ["--time-limit", "-1"],
        ["--time-limit", "nan"],
        ["--time-limit", "soon"],
        ["--method", "best"],
        ["--jobs", "0"],
        ["--certificate", ""],
    ],
)
def test_bad_usage(mcrpc, figure1, words):
    run = mcrpc("solve", figure1, *words)
    assert (run.code, run.out) == (2, "")
    assert "Traceback" not in run.err


@pytest.mark.parametrize(
    "command", [["solve"], ["certify", "--routing=+"], ["uncross", "--routing=+"]]
)
@pytest.mark.parametrize("text", [None, '{"nodes": 3, "demands": [{"source": 1, "target": 4}]}'])
def test_an_unreadable_input_still_gets_its_object(mcrpc, tmp_path, command, text):
    path = tmp_path / "in.json"
    if text is not None:
        path.write_text(text)
    run = mcrpc(*command, path, "--json")
    (record,) = run.objects
    assert (run.code, set(record), record["file"]) == (2, {"file", "error"}, str(path))
    assert run.err == f"mcrpc: {record['error']}\n"


def test_a_bug_is_never_a_verdict(mcrpc, figure1, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.batch.request.solve", lambda *_, **__: 1 / 0)
    run = mcrpc("solve", figure1, "--json", "--require-optimal")
    assert (run.code, set(run.objects[0])) == (70, {"file", "error", "bug"})
    assert "ZeroDivisionError" in run.err


def test_the_routes_table_is_read_back_by_certify(mcrpc, tmp_path):
    routes = tmp_path / "routes.csv"
    (solved,) = mcrpc("solve", METRO, "--output", routes, "--json").objects
    assert len(list(csv.reader(routes.read_text().splitlines()))) == 1 + len(solved["routing"])
    (certified,) = mcrpc("certify", METRO, "--routing-file", routes, "--json").objects
    assert certified["routing"] == solved["routing"]
    assert Fraction(certified["clique_weight"]) == brute.optimum(read_instance(METRO))


@pytest.mark.parametrize("option", ["--certificate", "--output"])
def test_no_output_overwrites_an_input(mcrpc, figure1, tmp_path, option):
    signs, order, link = tmp_path / "signs.txt", tmp_path / "order.txt", tmp_path / "link"
    signs.write_text("++++++")
    order.write_text("\n".join("12345678"))
    link.symlink_to(figure1)
    before = [path.read_bytes() for path in (figure1, signs, order)]
    for target in (figure1, link, signs, order):
        run = mcrpc("certify", figure1, "--routing-file", signs, "--order", order, option, target)
        assert run.code == 2
        assert "already uses this file" in run.err
    assert [path.read_bytes() for path in (figure1, signs, order)] == before


def test_no_output_overwrites_a_redirected_input(figure1):
    before = figure1.read_bytes()
    with figure1.open() as stdin:
        words = [*MCRPC, "solve", "-", "--certificate", figure1]
        assert subprocess.run(words, stdin=stdin, capture_output=True).returncode == 2
    assert figure1.read_bytes() == before


def test_outputs_are_refused_before_the_search(mcrpc, figure1, tmp_path, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.batch.request.solve", lambda *_, **__: 1 / 0)
    same = tmp_path / "out"
    assert mcrpc("solve", figure1, "--certificate", same, "--output", same).code == 2
    assert mcrpc("solve", figure1, "--certificate", tmp_path / "absent" / "out").code == 2
    assert mcrpc("solve", figure1, "--certificate", "-", "--json").code == 2


def test_a_failed_write_costs_neither_the_result_nor_the_other_file(
    mcrpc, figure1, tmp_path, monkeypatch
):
    def too_large(_):
        raise InputError("the certificate is past the limit")

    monkeypatch.setattr("mcrpc_ref.Certificate.dumps", too_large)
    routes = tmp_path / "routes.csv"
    words = "solve", figure1, "--certificate", tmp_path / "out", "--output", routes
    run = mcrpc(*words, "--json")
    (record,) = run.objects
    assert (run.code, record["clique_weight"], "certificate" in record) == (2, "3", False)
    assert "past the limit" in record["error"]
    assert routes.exists()
    assert mcrpc(*words).out.startswith("optimal: clique weight 3")


def test_the_certificate_can_go_down_a_pipe(mcrpc, figure1):
    run = mcrpc("solve", figure1, "--certificate", "-")
    assert run.err.startswith("optimal")
    assert mcrpc("check", "-", "--require-optimal", stdin=run.out.encode()).code == 0


def test_a_terminal_sees_the_bounds_and_ctrl_c_keeps_them(tmp_path):
    path, out = saved(HOPELESS, tmp_path / "in.json"), tmp_path / "out.json"
    words = *MCRPC, "solve", path, "--time-limit", "inf", "--certificate", out, "--json"
    with Terminal() as terminal, started(*words, stderr=terminal.device) as process:
        eventually(lambda: "lower bound" in terminal.shown)
        process.send_signal(signal.SIGINT)
        record = json.loads(process.communicate(timeout=PATIENCE)[0])
        assert terminal.shown.endswith(" \r")  # the line is wiped
    assert (process.returncode, record["interrupted"], record["status"]) == (130, True, "feasible")
    verdict = check(out, instance=HOPELESS)
    assert verdict.clique_weight == Fraction(record["clique_weight"])


def test_a_log_sees_no_live_bounds(mcrpc, tmp_path):
    run = mcrpc("solve", saved(HOPELESS, tmp_path / "in.json"), "--time-limit", 0.6)
    assert (run.code, run.err) == (0, "")


@pytest.mark.parametrize(
    ("words", "code", "gates"),
    [
        ("--within 1", 0, {"within": "passed"}),
        ("--within 2 --time-limit 0", 0, {"within": "passed"}),
        ("--within 1.2 --time-limit 0", 3, {"within": "undecided"}),
        ("--within 1.2 --method shortest", 3, {"within": "undecided"}),
        ("--at-most 22", 0, {"at_most": "passed"}),
        ("--at-most 21.99999999999999999999", 1, {"at_most": "failed"}),
        ("--at-most 0", 1, {"at_most": "failed"}),
        ("--at-most 22 --time-limit 0", 3, {"at_most": "undecided"}),
        ("--at-most 30 --within 1", 0, {"at_most": "passed", "within": "passed"}),
        ("--at-most 21 --within 2", 1, {"at_most": "failed", "within": "passed"}),
        ("--within 2 --require-optimal", 0, {"within": "passed", "require_optimal": "passed"}),
    ],
)
def test_gates_rule_alike_on_one_file_and_in_a_batch(mcrpc, words, code, gates):
    for files in ([METRO], [METRO, METRO]):
        run = mcrpc("solve", *files, *words.split(), "--json")
        assert (run.code, [r["gates"] for r in run.objects]) == (code, [gates] * len(files))
    said = mcrpc("solve", METRO, *words.split()).out
    assert all(f"--{g.replace('_', '-')} {ruling}: " in said for g, ruling in gates.items())


def test_a_search_that_a_gate_stopped_does_not_ask_for_more_time(mcrpc):
    said = mcrpc("solve", METRO, "--within", 2).out
    assert (said.split(":")[0], "--time-limit" in said) == ("feasible", False)


def test_a_method_that_cannot_keep_a_pin_says_why(mcrpc, tmp_path):
    path = saved(Instance.build(4, [(3, 1, 1, "live", "+")]), tmp_path / "in.json")
    for method in METHODS:
        run = mcrpc("solve", path, "--method", method)
        assert run.code == (0 if method in ("exact", "z3") else 2)
        assert re.search("live.*(anticlockwise, pinned|pinned anticlockwise)", run.out + run.err)


def test_help_explains_each_method_and_the_signs(mcrpc):
    said = mcrpc("solve", "--help").out
    assert all(re.search(rf"^  {method} +\w+ \w+", said, re.MULTILINE) for method in METHODS)
    for command in ("solve", "plan", "certify", "uncross"):
        assert "+ is clockwise only when" in mcrpc(command, "--help").out


def test_solve_and_check_spell_a_figure_alike(mcrpc, tmp_path):
    path, out = saved(Instance.build(2, [(1, 2, "33/2")]), tmp_path / "in"), tmp_path / "out"
    for run in (mcrpc("solve", path, "--certificate", out), mcrpc("check", out)):
        assert ("16.5" in run.out, "33/2" in run.out) == (True, False)
    (record,) = mcrpc("check", out, "--json").objects
    assert (record["clique_weight"], record["findings"][0][-4:]) == ("33/2", "33/2")
