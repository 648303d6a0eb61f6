"""Faults are planted in the solver. No command or call may hand out a figure that they touch."""

import attrs
import pytest

from mcrpc_ref import METHODS, InputError, certify, plan, solve, theory, uncross
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.planning import make_plan
from tests.cases import FIGURE_1, FIGURE_3
from tests.commands import METRO, saved
from tests.faults import EVERYWHERE, IN_THE_SEARCH, misweighing

PAPER = "---++-"  # Figure 1: it weighs 5, the shortest routing 4, and the optimum is 3
SEARCHING = [
    "solve",
    "solve --require-optimal",
    "solve --within 1",
    "solve --at-most 3",
    f"certify --routing={PAPER}",
    f"certify --routing={PAPER} --within 3/2",
]
OTHERS = [
    *(f"solve --method {method}" for method in METHODS[1:]),
    "solve --time-limit 0",
    "plan",
    f"certify --routing={PAPER} --claim 4",
    f"certify --routing={PAPER} --claim 6",
    f"certify --routing={PAPER} --at-most 4 --time-limit 0",
    f"uncross --routing={PAPER}",
]


@pytest.mark.parametrize("fault", [*EVERYWHERE, *IN_THE_SEARCH])
def test_no_command_prints_or_writes_a_wrong_figure(mcrpc, tmp_path, plant, fault):
    path = saved(FIGURE_1, tmp_path / "in.json")
    files = {"certificate": "c.json", "output": "t.csv", "report": "r.html"}
    outputs = [f"--{option}={tmp_path / name}" for option, name in files.items()]
    plant(*(EVERYWHERE | IN_THE_SEARCH)[fault])
    for words in SEARCHING + OTHERS * (fault in EVERYWHERE):
        run = mcrpc(*words.split(), path, *outputs)
        assert (run.code, run.out) == (70, ""), words
        assert "the checker refuses" in run.err, words
    assert list(tmp_path.iterdir()) == [path]


def test_an_inflated_first_bound_does_not_make_the_shortest_routing_optimal(mcrpc, plant):
    plant(*EVERYWHERE["first bound"])
    run = mcrpc("solve", METRO, "--require-optimal", "--json")
    assert (run.code, set(run.objects[0])) == (70, {"file", "error", "bug"})


@pytest.mark.parametrize(
    "call",
    [
        lambda: solve(FIGURE_3),
        lambda: plan(FIGURE_3),
        lambda: certify(FIGURE_1, PAPER, time_limit=0),
        lambda: uncross(FIGURE_1, PAPER),
        lambda: theory.heaviest_clique(FIGURE_1, PAPER),
    ],
)
def test_a_call_raises_and_does_not_blame_the_input(plant, call):
    plant(*misweighing(-1, lambda instance, signs: signs != shortest_routing(instance)))
    with pytest.raises(RuntimeError, match="the checker refuses") as caught:
        call()
    assert not isinstance(caught.value, InputError)


@pytest.mark.parametrize("change", [{"bound": 5}, {"assignment": (((1, 1),),) * 6}])
def test_a_wrong_plan_is_not_handed_out(plant, change):
    def faulty(*arguments):
        certificate = make_plan(*arguments)
        return attrs.evolve(certificate, plan=attrs.evolve(certificate.plan, **change))

    plant(make_plan, faulty)
    with pytest.raises(RuntimeError, match="the checker refuses"):
        plan(FIGURE_1)
