"""`--keep`, `--grid` and `--adjacent`, from the command line and from Python."""

import json

import pytest

from mcrpc_ref import FalseClaim, InputError, Instance, certify, check, plan, solve
from mcrpc_ref.model.grid import Grid
from tests.commands import saved

# Wavelength 1 is taken on link 1 and wavelength 2 on link 2, so the new demand needs a third.
LIVE = Instance.build(
    4,
    [(1, 2, 1, "a", "+", None, [(1, 1)]), (2, 3, 1, "b", "+", None, [(2, 2)]), (1, 3, 1, "c", "+")],
)
WIDE = Instance.build(4, [(1, 3, 2)])


def test_the_bound_is_about_the_plans_that_keep_the_wavelengths(mcrpc, tmp_path):
    path = saved(LIVE, tmp_path / "live.json")
    (record,) = mcrpc("plan", path, "--json").objects
    assert (record["status"], record["wavelengths"], record["fresh_bound"]) == ("optimal", 3, 2)
    assert record["changes"] == ["kept", "kept", "new"]
    assert "at least 2, so keeping the live circuits costs at most 1" in mcrpc("plan", path).out


def test_the_fresh_bound_frees_live_routes_but_not_the_users_own_pins():
    def pinned(sign):
        return Instance.build(4, [(1, 2, 1, "a", sign), (1, 2, 1, "b", sign)])

    today = plan(pinned("+"))
    assert plan(pinned("+"), keep=today).fresh_bound == 2
    assert plan(pinned(None), keep=today).fresh_bound == 1


def test_commands_without_wavelengths_use_the_pins_alone():
    for result in (solve(LIVE), certify(LIVE, "+++")):
        assert (result.clique_weight, result.certificate.version) == (2, 2)
        assert check(result, instance=LIVE)


def test_check_compares_the_kept_wavelengths():
    fresh = plan(LIVE.without_kept_wavelengths())
    assert "keeps the wavelengths none" in check(fresh, instance=LIVE).findings[0]
    assert check(plan(LIVE), instance=fresh.instance).verdict == "rejected"


def test_a_plan_that_moves_a_live_circuit_is_refused_in_the_grids_names():
    moved = [[(1, 1)], [(1, 1)], [(2, 2)]]
    with pytest.raises(FalseClaim, match=r"'b' .* must keep 22, but has 21"):
        certify(LIVE, "+++", assignment=moved, grid="21:60")


def test_a_live_plan_that_clashes_names_both_circuits(mcrpc, tmp_path):
    rows = [(1, 3, 2, "a", "+", None, [(1, 2)]), (2, 4, 1, "b", "+", None, [(2, 2)])]
    run = mcrpc("plan", saved(Instance.build(4, rows), tmp_path / "in.json"), "--grid", "21:60")
    assert run.code == 1
    assert "'a' (1 to 3) and demand 'b' (2 to 4) both use wavelength 22" in run.err


@pytest.mark.parametrize(
    ("grid", "code", "outcome"), [("1:3", 0, "passed"), ("21:22", 1, "failed")]
)
@pytest.mark.parametrize("batch", [False, True])
def test_the_grid_is_a_gate_that_does_not_stop_the_search(
    mcrpc, tmp_path, grid, code, outcome, batch
):
    words = ["plan", saved(LIVE, tmp_path / "in.json"), "--grid", grid, "--json"]
    words += ["--certificate-dir", tmp_path / "out"] * batch
    for run in (mcrpc(*words), mcrpc(*words)):
        (record,) = run.objects
        assert (run.code, record["gates"], record["status"]) == (code, {"grid": outcome}, "optimal")
    assert ("skipped" in record) == batch


def test_a_grid_is_undecided_until_the_bound_rules_it_out(mcrpc, tmp_path):
    path = saved(Instance.build(4, [(1, 2)] * 4), tmp_path / "in.json")
    assert mcrpc("plan", path, "--grid", "1:3", "--time-limit", "0").code == 3
    assert plan(path, grid="1:3", time_limit=0).fits_grid is None
    assert plan(path, grid="1:3").fits_grid is True


def test_unused_wavelengths_are_counted(mcrpc, tmp_path):
    path = saved(WIDE, tmp_path / "in.json")
    (theirs := tmp_path / "plan.csv").write_text(
        "From,To,Direction,Wavelengths\n1,3,CW,21 and 59\n"
    )
    words = "certify", path, "--routing-file", theirs
    assert "2 distinct wavelengths; the highest is 59" in mcrpc(*words).out
    (record,) = mcrpc(*words, "--grid", "21:60", "--json").objects
    assert (record["wavelengths"], record["distinct_wavelengths"]) == (39, 2)
    assert mcrpc(*words, "--grid", "21:58").code == 1
    refused = mcrpc(*words, "--adjacent")
    assert refused.code == 1
    assert "21 and 59, which are not adjacent" in refused.err


@pytest.mark.parametrize("option", [{"adjacent": True}, {"grid": "1:9"}])
def test_a_condition_on_wavelengths_never_passes_without_them(option):
    with pytest.raises(InputError, match="was given without any"):
        certify(WIDE, "+", **option)


def test_a_stored_plan_that_is_not_adjacent_is_planned_again(mcrpc, tmp_path):
    words = "plan", saved(WIDE, tmp_path / "in.json"), "--certificate-dir", tmp_path / "out"
    (first,) = mcrpc(*words, "--json").objects
    split = certify(WIDE, "+", assignment=[[(1, 1), (3, 3)]]).certificate.to_json()
    with open(first["certificate"], "w") as file:
        json.dump(split | {"method": "plan"}, file)
    (record,) = mcrpc(*words, "--at-most", "3", "--json").objects
    assert ("skipped" in record, record["adjacent"]) == (True, False)
    (record,) = mcrpc(*words, "--at-most", "3", "--adjacent", "--json").objects
    assert ("skipped" in record, record["adjacent"]) == (False, True)


@pytest.mark.parametrize(
    ("text", "size", "last"),
    [("21:60", 40, "60"), ("0:0", 1, "0"), ("191.35:196.1:0.05", 96, "196.10"), ("1:9:2", 5, "9")],
)
def test_a_grid_names_and_numbers_its_wavelengths(text, size, last):
    grid = Grid.parse(text)
    assert (grid.size, grid.name(size), grid.number(last)) == (size, last, size)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("40", "expected FIRST:LAST"),
        ("60:21", "must count upwards"),
        ("1:5:0", "must count upwards"),
        ("191.35:196.10", "needs a step"),
        ("1:6:2", "do not reach exactly 6"),
    ],
)
def test_a_bad_grid_says_why(text, cause):
    with pytest.raises(InputError, match=cause):
        Grid.parse(text)
