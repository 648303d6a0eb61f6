"""`testing.crosscheck` on a Python function."""

import attrs
import numpy as np
import pytest

from mcrpc_ref import Routing, solve, testing, theory
from mcrpc_ref.crosscheck.options import Options
from tests import brute


@pytest.mark.parametrize(
    "function",
    [
        theory.shortest_routing,
        lambda instance: list(theory.shortest_routing(instance)),
        lambda instance: Routing(instance, theory.shortest_routing(instance)),
        lambda instance: solve(instance, "shortest"),
        lambda instance: {"routing": theory.shortest_routing(instance)},
    ],
)
def test_a_solver_may_return_any_form_of_routing(function):
    assert testing.crosscheck(function, "solve", guarantee=2, cases=20)["passed"] == 20
    assert testing.crosscheck(function, "solve", cases=20)["failure"]["kind"] == "guarantee"


@pytest.mark.parametrize("kind", [int, float, str, np.int64, np.float64])
def test_a_clique_routine_may_return_any_kind_of_number(kind):
    found = testing.crosscheck(lambda *case: kind(brute.clique_weight(*case)), "clique", cases=20)
    assert (found["verdict"], found["worst_case"]) == ("passed", None)


def test_an_exception_is_a_crash_with_its_traceback():
    def function(instance, routing):
        return brute.clique_weight(instance, routing) + 0 // (len(routing) - 2)

    failure = testing.crosscheck(function, "clique", cases=12, save="out")["failure"]
    assert (failure["kind"], len(failure["request"]["routing"])) == ("crash", 2)
    assert "ZeroDivisionError" in failure["reason"]
    assert "0 // (len(routing) - 2)" in failure["stderr"]
    assert (failure["file"] is None, failure["replay"]) == (False, None)


def test_a_function_that_returns_nothing_fails():
    assert testing.crosscheck(lambda _: None, "solve", cases=1)["failure"]["kind"] == "malformed"


def test_the_typed_options_are_all_the_options():
    fields = attrs.fields_dict(Options).keys() - {"command", "task"}
    assert testing.CrosscheckOptions.__annotations__.keys() == fields
