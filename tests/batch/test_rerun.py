import json
import shutil
from fractions import Fraction
from pathlib import Path

import attrs
import pytest

from mcrpc_ref import METHODS, InputError, Instance, check, solve
from mcrpc_ref.batch import solve_files
from tests import brute
from tests.cases import FIGURE_1
from tests.commands import forged, saved, seeded


@pytest.fixture
def rerun(tmp_path, monkeypatch):
    """Solves Figure 1 into a folder. `search` replaces what `solve` would return."""
    path = saved(FIGURE_1, tmp_path / "in.json")

    def run(method="exact", search=None, **options):
        with monkeypatch.context() as patch:
            if search is not None:
                patch.setattr("mcrpc_ref.batch.request.solve", lambda *_, **__: search)
            return next(solve_files([path], method, certificate_dir=tmp_path / "out", **options))

    return run


def timed_out(**flags):
    return attrs.evolve(solve(FIGURE_1, time_limit=0), **flags)


def test_inputs_of_one_name_get_certificates_of_their_own(files, tmp_path):
    records = list(solve_files(files, certificate_dir=tmp_path / "new" / "out"))
    assert len(list((tmp_path / "new" / "out").iterdir())) == len(files)
    for seed, record in enumerate(records):
        verdict = check(record["certificate"], instance=seeded(seed), require_optimal=True)
        assert verdict
        assert Fraction(record["clique_weight"]) == brute.optimum(seeded(seed))


def test_a_rerun_solves_nothing_and_says_the_same(files, tmp_path, monkeypatch):
    first = list(solve_files(files, certificate_dir=tmp_path / "out"))
    monkeypatch.setattr("mcrpc_ref.batch.request.solve", lambda *_, **__: 1 / 0)
    again = list(solve_files(files[::-2], certificate_dir=tmp_path / "out"))
    assert again == [record | {"skipped": True} for record in first[::-2]]


def test_the_work_survives_a_move(tmp_path, monkeypatch):
    path = saved(FIGURE_1, tmp_path / "here" / "in.json")
    list(solve_files([path], certificate_dir=tmp_path / "here" / "out"))
    monkeypatch.chdir(shutil.move(tmp_path / "here", tmp_path / "there"))
    assert "skipped" in next(solve_files(["./in.json"], certificate_dir="out"))


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_skipped_only_after_itself(rerun, method):
    other = rerun("shortest" if method == "exact" else "exact")
    first, again = rerun(method), rerun(method)
    assert ("skipped" in first, "skipped" in again) == (False, True)
    only_in_a_run = {"k", "notes", "lp_optimum", "reroutings", "crossing"}
    assert again == {key: first[key] for key in first.keys() - only_in_a_run} | {"skipped": True}
    assert check(other["certificate"]).routing == other["routing"]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_text(path.read_text()[:-20]),
        lambda path: forged(path, path, clique_weight="2", lower_bound="2"),
        lambda path: forged(path, path, method="fpt"),
        lambda path: solve(seeded(0)).certificate.write(path),
        lambda path: path.unlink(),
    ],
    ids=["truncated", "forged", "another method", "another instance", "deleted"],
)
def test_a_spoilt_certificate_is_made_again(rerun, spoil):
    first = rerun()
    spoil(Path(first["certificate"]))
    assert rerun() == first
    assert check(first["certificate"], instance=FIGURE_1)


@pytest.mark.parametrize("method", [method for method in METHODS if method != "exact"])
def test_a_label_does_not_make_a_certificate_of_that_method(rerun, tmp_path, method):
    """Figure 1's optimum is not its shortest routing, and holds neither rounding nor flips."""
    first = rerun(method)
    solve(FIGURE_1).certificate.write(tmp_path / "exact.json")
    assert check(forged(tmp_path / "exact.json", Path(first["certificate"]), method=method))
    assert rerun(method) == first


@pytest.mark.parametrize("rest", [(None, "-"), (None, None, 2)], ids=["pin", "minus_weight"])
def test_a_pin_or_a_second_weight_makes_another_instance(rerun, tmp_path, rest):
    rerun()
    changed = Instance.build(8, [(*ends, 1, *rest) for ends in FIGURE_1.ends])
    saved(changed, tmp_path / "in.json")
    first, again = rerun(), rerun()
    assert Fraction(first["clique_weight"]) == brute.optimum(changed)
    assert ("skipped" in first, again) == (False, first | {"skipped": True})


@pytest.mark.parametrize(
    ("gate", "ruling"),
    [({"at_most": 4}, "passed"), ({"at_most": 1}, "failed"), ({"within": "2"}, "passed")],
)
def test_a_search_that_a_gate_stopped_is_done_for_that_gate_only(rerun, gate, ruling):
    first = rerun(search=timed_out(), **gate)
    assert (first["status"], first["gates"]) == ("feasible", dict.fromkeys(gate, ruling))
    assert rerun(time_limit=None, **gate) == first | {"skipped": True}
    stricter = rerun(at_most=3)
    assert ("skipped" in stricter, stricter["gates"]) == (False, {"at_most": "passed"})


def test_time_spent_on_one_goal_does_not_count_for_another(rerun):
    assert rerun(search=timed_out(), at_most=3)["gates"] == {"at_most": "undecided"}
    assert "skipped" in rerun(at_most=3)
    assert rerun()["status"] == "optimal"


def test_a_result_that_decides_the_gate_replaces_one_with_a_smaller_gap(rerun):
    loose, best = timed_out(), solve(FIGURE_1)
    tight = attrs.evolve(loose.certificate, bound=best.certificate.bound)
    light = attrs.evolve(best.certificate, bound=loose.certificate.bound)
    rerun(search=attrs.evolve(best, certificate=tight))
    record = rerun(search=attrs.evolve(best, certificate=light), at_most=3)
    assert (record["gates"], check(record["certificate"]).clique_weight) == (
        {"at_most": "passed"},
        3,
    )


def test_a_changed_input_is_solved_again(rerun, tmp_path):
    rerun()
    saved(seeded(1), tmp_path / "in.json")
    record = rerun()
    assert "skipped" not in record
    assert check(record["certificate"], instance=seeded(1))


def test_a_gap_is_done_until_it_is_given_more_time(rerun, tmp_path):
    assert rerun(search=timed_out(), time_limit=30)["status"] == "feasible"
    assert all("skipped" in rerun(time_limit=limit) for limit in (30, 5))
    record = rerun(time_limit=None)
    assert (record["status"], "skipped" in record) == ("optimal", False)
    assert len(list((tmp_path / "out").iterdir())) == 1


def test_a_time_limit_is_remembered_for_its_own_certificate_only(rerun):
    path = Path(rerun(search=timed_out())["certificate"])
    path.write_text(json.dumps(json.loads(path.read_text())))
    assert rerun()["status"] == "optimal"


def test_an_interrupted_search_is_kept_but_not_done(rerun):
    assert check(rerun(search=timed_out(interrupted=True))["certificate"])
    assert rerun()["status"] == "optimal"


def test_an_optimum_that_z3_did_not_confirm_is_not_done(rerun):
    unconfirmed = attrs.evolve(solve(FIGURE_1, "z3"), inconclusive=True)
    assert rerun("z3", search=unconfirmed)["status"] == "optimal"
    assert "inconclusive" in rerun("z3", time_limit=0)
    assert "skipped" not in rerun("z3")
    assert "skipped" in rerun("z3", time_limit=None)


def test_a_worse_result_never_replaces_a_better_one(rerun):
    worse, best = timed_out(interrupted=True), solve(FIGURE_1)
    certificate = attrs.evolve(best.certificate, bound=worse.certificate.bound)
    rerun(search=attrs.evolve(best, certificate=certificate), time_limit=1)
    record = rerun(search=worse)
    assert (record["clique_weight"], record["interrupted"]) == ("3", True)
    assert check(record["certificate"]).clique_weight == 3


def test_a_certificate_never_overwrites_an_input(rerun, tmp_path):
    taken = saved(seeded(0), Path(rerun()["certificate"]))
    before = taken.read_bytes()
    refused, solved = solve_files([tmp_path / "in.json", taken], certificate_dir=taken.parent)
    assert "one of the inputs" in refused["error"]
    assert (solved["status"], taken.read_bytes()) == ("optimal", before)


def test_a_failed_write_keeps_the_result(rerun, monkeypatch):
    def full(path, _):
        raise InputError(f"{path}: cannot write: No space left on device")

    monkeypatch.setattr("mcrpc_ref.batch.folder.write_atomically", full)
    record = rerun()
    assert (record["clique_weight"], "certificate" in record) == ("3", False)
    assert "No space" in record["error"]


def test_awkward_names_give_visible_files(tmp_path):
    paths = [saved(FIGURE_1, tmp_path / name) for name in (".json", "-x", "語" * 80 + ".json")]
    records = solve_files(paths, "min-load", time_limit=0, certificate_dir=tmp_path / "out")
    assert all(Path(record["certificate"]).name[0] not in ".-" for record in records)
