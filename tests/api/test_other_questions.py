"""Faults that give a true certificate for another question, or a table that differs from it."""

import pickle

import attrs
import pytest

from mcrpc_ref import Instance, Result, api, check, checker, planning, solve
from mcrpc_ref.algorithms import collisions
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.formats.tables.table import csv_text
from mcrpc_ref.model import Demand, naming
from mcrpc_ref.verification.answer import VerifiedAnswer
from tests.cases import FIGURE_1
from tests.commands import METRO, saved

PINNED = Instance.build(4, [(1, 2, 2, "a", "-"), (3, 4, 4, "b", "-"), (1, 3, 1, "c")])


@pytest.fixture
def refuses(mcrpc, tmp_path):
    """Runs a command with every output, and requires exit 70 with nothing printed or written."""

    def run(*words, because):
        (out := tmp_path / "out").mkdir()
        outputs = ["--certificate", out / "c.json", "--output", out / "t.csv"]
        done = mcrpc(*words, *outputs, "--report", out / "r.html")
        assert (done.code, done.out, list(out.iterdir())) == (70, "", [])
        assert because in done.err

    return run


def on_changed_demands(real, change):
    """`real`, started from the shortest routing of another instance."""

    def faulty(start, *rest):
        demands = change(start.instance.demands)
        return real(two_approximation(Instance(start.instance.ring, demands)), *rest)

    return real, faulty


def each(**changes):
    return lambda demands: [attrs.evolve(demand, **changes) for demand in demands]


CHANGES = {
    "is free in the certificate": each(pin=None),
    "has 2 demands": lambda demands: demands[:-1],
    "weighs 1 in the certificate": each(weight=1),
    "has other ends": lambda demands: demands[::-1],
    "names or ids differ": each(id="x"),
}


@pytest.mark.parametrize("because", CHANGES)
@pytest.mark.parametrize("command", ["solve", "plan"])
def test_an_answer_for_another_instance_is_a_bug(refuses, plant, tmp_path, command, because):
    real = api.searches.optimise if command == "solve" else planning.make_plan
    plant(*on_changed_demands(real, CHANGES[because]))
    refuses(command, saved(PINNED, tmp_path / "in.json"), because=because)


def test_certify_may_not_swap_in_the_best_routing(refuses, plant):
    real, best = api.searches.bound_routing, solve(METRO).routing
    plant(real, lambda start, method, routing, *rest: real(start, method, best, *rest))
    refuses("certify", METRO, "--routing=++++++++", "--require-optimal", because="another routing")


def test_certify_may_not_change_the_wavelengths(refuses, mcrpc, plant, tmp_path):
    def shifted(start, routing, assignment, budget):
        higher = tuple(tuple((a + 1, b + 1) for a, b in ranges) for ranges in assignment)
        return real(start, routing, higher, budget)

    assert mcrpc("plan", METRO, "--output", tmp_path / "plan.csv").code == 0
    plant(real := planning.judge_plan, shifted)
    refuses("certify", METRO, "--routing-file", tmp_path / "plan.csv", because="other wavelengths")


def test_plan_may_not_leave_out_the_plan(refuses, plant):
    plant(planning.make_plan, lambda start, *_: start)
    refuses("plan", METRO, because="it has no plan")


def test_uncross_may_not_start_from_another_routing(refuses, plant, tmp_path):
    real = collisions.remove_collisions
    plant(real, lambda instance, _: real(instance, "++++++"))
    path = saved(FIGURE_1, tmp_path / "in.json")
    refuses("uncross", path, "--routing=------", because="do not start from the given routing")


def flipped(real):
    return lambda instance, index, sign, *rest: real(instance, index, "+-"[sign == "+"], *rest)


TABLE_FAULTS = {
    "the wavelengths": (naming.ranges_text, lambda real: lambda *_: real([(1, 1)])),
    "the path": (naming.path_nodes, flipped),
    "the direction": (csv_text, lambda real: lambda *a: real(*a).replace(",+,", ",-,")),
    "the way_round": (csv_text, lambda real: lambda *a: real(*a).replace("anticlock", "clock")),
    "shorter": (csv_text, lambda real: lambda *a: real(*a).rstrip().rpartition("\n")[0]),
}


@pytest.mark.parametrize("because", TABLE_FAULTS)
def test_a_table_that_differs_from_the_answer_is_not_written(refuses, plant, because):
    real, spoil = TABLE_FAULTS[because]
    plant(real, spoil(real))
    refuses("plan", METRO, because=because)


@pytest.mark.parametrize("command", ["solve", "plan"])
def test_the_proved_checker_runs_once_for_all_outputs(mcrpc, monkeypatch, tmp_path, command):
    checked, real = [], checker.proved.established
    monkeypatch.setattr(
        checker.proved, "established", lambda t, *a: checked.append(t) or real(t, *a)
    )
    certificate, page = tmp_path / "c.json", tmp_path / "r.html"
    outputs = "--certificate", certificate, "--report", page, "--output", tmp_path / "t.csv"
    assert mcrpc(command, METRO, *outputs).code == 0
    assert checked == [certificate.read_bytes()]


def test_only_the_check_makes_a_verified_answer():
    answer = solve(FIGURE_1).answer
    with pytest.raises(TypeError, match="checking a certificate"):
        VerifiedAnswer(**attrs.asdict(answer, recurse=False))
    with pytest.raises(TypeError, match="checking a certificate"):
        attrs.evolve(answer, lower_bound=99)
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        answer.lower_bound = 99
    assert pickle.loads(pickle.dumps(answer)) == answer


def test_a_result_never_holds_an_unchecked_certificate():
    result, shortest = solve(FIGURE_1), two_approximation(FIGURE_1)
    assert attrs.evolve(result, certificate=shortest).clique_weight == 4
    assert Result(certificate=shortest, shortest_weight=4).status == "feasible"
    false = attrs.evolve(shortest, bound=attrs.evolve(shortest.bound, value=4))
    assert not check(false)
    with pytest.raises(RuntimeError, match="the checker refuses"):
        attrs.evolve(result, certificate=false)


def test_an_unknown_kind_of_step_cannot_be_written():
    start = two_approximation(FIGURE_1)
    bound = attrs.evolve(start.bound, tree=(Demand(1, 2),))
    with pytest.raises(AssertionError):
        Certificate(FIGURE_1, "exact", start.clique, bound).to_json()
