"""Symbolic execution misses no path: it refuses code that it cannot follow."""

from functools import cache

import pytest
import z3

from proofs import symbolic
from proofs.symbolic import UnsupportedCode, paths

x = z3.Int("x")


@pytest.fixture(autouse=True)
def watch_this_file(monkeypatch):
    monkeypatch.setattr(symbolic, "_PACKAGE", __file__)


def swallows(number):
    try:
        return number // 2 == 1
    except TypeError:
        return False


def matches(number):
    match number:
        case int():
            return True
    return False


@pytest.mark.parametrize(
    "code",
    [
        lambda number: number in {1, 2},
        lambda number: {1: True}.get(number, False),
        lambda number: cache(lambda _: True)(number),
        lambda number: f"{number}" == "1",
        lambda number: "%s" % number == "1",  # noqa: UP031
        lambda number: isinstance(number, int),
        lambda number: type(number) is int,
        lambda number: hasattr(number, "bit_length"),
        lambda number: number.__class__ == (1).__class__,
        lambda number: number is True,
        lambda number: number == "1",
        lambda number: number < 1.5,
        swallows,
        matches,
    ],
)
def test_code_that_could_tell_a_symbolic_int_from_an_int_is_refused(code):
    with pytest.raises(UnsupportedCode):
        list(paths(code, [x], []))


@pytest.mark.parametrize(
    "code",
    [
        lambda number: number in (1, 2),
        lambda number: number in range(1, 3),
        lambda number: number is not None and max(number, 1) == min(number, 2),
    ],
)
def test_other_ways_to_ask_are_followed(code):
    solver = z3.Solver()
    taken = z3.Or([condition for condition, result in paths(code, [x], []) if result])
    solver.add(taken != z3.Or(x == 1, x == 2))
    assert solver.check() == z3.unsat
