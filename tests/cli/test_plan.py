import csv

import pytest

from mcrpc_ref import Instance
from tests import brute
from tests.commands import METRO, saved

# Its clique weight is 2, but it needs 3 wavelengths.
STAR = Instance.build(5, [(1, 3), (2, 4), (3, 5), (1, 4), (2, 5)])
RING = Instance.build(list("ABCD"), [("A", "C", 2, "east"), ("D", "B", 1)])


@pytest.fixture
def star(tmp_path):
    return saved(STAR, tmp_path / "star.json")


def test_a_plan_and_its_check_are_about_wavelengths(mcrpc, star, tmp_path):
    out = tmp_path / "out.json"
    planned = mcrpc("plan", star, "--require-optimal", "--certificate", out, "--json")
    checked = mcrpc("check", out, "--instance", star, "--require-optimal", "--json")
    for run in (planned, checked):
        facts = [run.objects[0][key] for key in ("wavelengths", "wavelength_bound", "status")]
        assert (run.code, facts) == (0, [3, 3, "optimal"])
    assert brute.is_plan(STAR, planned.objects[0]["routing"], planned.objects[0]["assignment"])
    assert mcrpc("plan", star).out.startswith("optimal: 3 wavelengths, lower bound 3, gap 0%\n")
    assert "3 wavelengths" in mcrpc("check", out).out
    assert ["above the clique weight" in mcrpc("plan", f).out for f in (star, METRO)] == [
        True,
        False,
    ]


def test_an_optimal_clique_does_not_make_a_plan_optimal(mcrpc, star, tmp_path):
    out = tmp_path / "out.json"
    run = mcrpc("plan", star, "--time-limit", 0, "--require-optimal", "--certificate", out)
    assert (run.code, run.out.split(":")[0]) == (3, "feasible")
    run = mcrpc("check", out, "--require-optimal", "--json")
    assert (run.code, run.objects[0]["status"]) == (3, "feasible")


@pytest.mark.parametrize(
    ("words", "code", "ruling"),
    [("3", 0, "passed"), ("2.5", 1, "failed"), ("2 --time-limit 0", 3, "undecided")],
)
def test_does_it_fit(mcrpc, star, words, code, ruling):
    run = mcrpc("plan", star, "--at-most", *words.split())
    assert (run.code, f"--at-most {ruling}" in run.out) == (code, True)
    run = mcrpc("plan", star, star, "--at-most", *words.split(), "--json")
    assert (run.code, [r["gates"] for r in run.objects]) == (code, [{"at_most": ruling}] * 2)


@pytest.mark.parametrize("command", ["solve", "plan"])
@pytest.mark.parametrize(
    ("words", "opening", "total"),
    [
        ("22", "optimal", "fitting"),
        ("21", "--at-most failed: it does not fit", "not fitting"),
        ("22 --time-limit 0", "--at-most undecided", "undecided"),
    ],
)
def test_what_is_not_shown_to_fit_does_not_open_as_feasible(mcrpc, command, words, opening, total):
    gate = "--at-most", *words.split()
    assert mcrpc(command, METRO, *gate).out.startswith(opening)
    said = mcrpc(command, METRO, METRO, *gate).out
    assert said.startswith(f"{METRO}: {opening}")
    assert said.endswith(f"2 files: 2 {total}\n")


def test_a_batch_gives_a_line_for_each_plan(mcrpc, star, tmp_path):
    words = "plan", star, METRO, "--certificate-dir", tmp_path / "plans"
    assert f"{METRO}: optimal: 22 wavelengths, lower bound 22, gap 0%\n" in mcrpc(*words).out
    assert mcrpc(*words).out.count("(skipped)") == 2


def test_weights_must_be_whole_channels(mcrpc, tmp_path):
    path = saved(Instance.build(4, [(1, 3, "2.5")]), tmp_path / "in.json")
    run = mcrpc("plan", path)
    assert (run.code, "--rate" in run.err, "weighs 2.5," in run.err) == (2, True, True)
    assert mcrpc("plan", path, "--rate", 1, "--json").objects[0]["wavelengths"] == 3
    assert mcrpc("plan", path, "--rate", 1, "--split", "--json").objects[0]["wavelengths"] == 2


def test_certify_confirms_the_table_that_plan_writes(mcrpc, tmp_path):
    routes = tmp_path / "plan.csv"
    (planned,) = mcrpc("plan", METRO, "--output", routes, "--json").objects
    assert all(row["wavelengths"] for row in csv.DictReader(routes.read_text().splitlines()))
    run = mcrpc("certify", METRO, "--routing-file", routes, "--require-optimal", "--json")
    assert (run.code, run.objects[0]["assignment"]) == (0, planned["assignment"])


def test_a_certificate_given_as_the_routing_keeps_its_wavelengths(mcrpc, star, tmp_path):
    path = tmp_path / "plan.json"
    (planned,) = mcrpc("plan", star, "--certificate", path, "--json").objects
    run = mcrpc("certify", star, "--routing-file", path, "--json")
    assert (run.code, run.objects[0]["assignment"]) == (0, planned["assignment"])
    # The routing's heaviest clique is below this, but the plan is not.
    fewer = int(planned["wavelengths"]) - 1
    assert mcrpc("certify", star, "--routing-file", path, f"--at-most={fewer}").code == 1


@pytest.fixture
def judged(mcrpc, tmp_path):
    def run(east, other, *words):
        path, routes = saved(RING, tmp_path / "in.json"), tmp_path / "plan.csv"
        routes.write_text(f"from,to,direction,wavelengths\nA,C,cw,{east}\nD,B,cw,{other}\n")
        return mcrpc("certify", path, "--routing-file", routes, *words)

    return run


def test_a_wasteful_plan_is_told_its_distance_from_the_fewest(judged):
    run = judged("1-2", 5)
    assert (run.code, run.out.split("\n")[0]) == (
        0,
        "feasible: 5 wavelengths, lower bound 3, gap 40%",
    )
    assert "2: D to B 1 clockwise D > A > B 5" in " ".join(run.out.split())
    assert "is valid, with no clash. Its count of wavelengths is at most 2 above" in run.out
    gates = ["--claim=5", "--claim=3", "--at-most=4", "--within=5/3", "--require-optimal"]
    assert [judged("1-2", 5, gate).code for gate in gates] == [0, 1, 1, 0, 3]


def test_a_clash_names_the_demands_the_link_and_the_wavelength(judged, tmp_path):
    run = judged("1-2", 2, "--certificate", tmp_path / "out.json")
    assert (run.code, run.out, (tmp_path / "out.json").exists()) == (1, "", False)
    assert run.err.startswith(f"mcrpc: {tmp_path / 'plan.csv'}: demand")
    named = "'east'", "demand 2 ('D' to 'B')", "wavelength 2", "between 'A' and 'B'"
    assert all(words in run.err for words in named)


def test_too_few_wavelengths_are_a_false_claim(judged):
    assert judged(1, 3).code == 1


@pytest.mark.parametrize("command", ["solve", "plan", "certify --routing=++++++++"])
def test_one_command_goes_from_the_input_to_a_page(mcrpc, tmp_path, command):
    page = tmp_path / "ring.html"
    run = mcrpc(*command.split(), METRO, "--report", page, "--json")
    assert (run.code, run.objects[0]["report"]) == (0, str(page))
    assert "metro.json" in page.read_text()
    assert str(METRO.parent) not in page.read_text()


def test_a_report_is_refused_before_the_search(mcrpc, star, tmp_path, monkeypatch):
    monkeypatch.setattr("mcrpc_ref.batch.request.plan", lambda *_, **__: 1 / 0)
    page = tmp_path / "ring.html"
    for path in ("ring.pdf", "-", tmp_path / "absent" / "ring.html"):
        run = mcrpc("plan", star, "--report", path)
        assert (run.code, run.err.startswith(f"mcrpc: {path}: ")) == (2, True)
    assert mcrpc("plan", star, METRO, "--report", page).code == 2
    assert mcrpc("plan", star, "--report", page).code == 70
