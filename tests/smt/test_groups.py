"""Groups are only evidence: true ones speed Z3 up, and false ones change no answer."""

import random

import pytest

from mcrpc_ref import InputError, Instance
from mcrpc_ref.smt import queries, second_opinion
from tests import brute
from tests.smt.solvers import ask_cvc5, ask_z3


def claimed(instance, bound, rows, groups):
    signs = next(brute.routings(instance))
    claims = {"routing": signs, "clique_weight": "0", "lower_bound": str(bound)}
    return {"version": 3, "instance": instance.to_json(), **claims, "rows": rows, "groups": groups}


def triple(first, bound=2):
    return {"demands": [first, first + 1, first + 2], "bound": str(bound), "rows": ["+++", "---"]}


def fan(k):
    """k groups of three unit demands. The groups cross, so the optimum is 2k."""
    return Instance.build(2 * k, [(i, i + k) for i in range(1, k + 1) for _ in range(3)])


def opinion(document):
    return second_opinion(document, time_limit=None)[1].outcome


def exported(document, ask=ask_cvc5):
    names = ("rows", "groups", "lower-bound")
    return {q.name: ask(q.text) for q in queries(document) if q.name in names}


def test_a_bound_that_would_need_a_billion_rows():
    row = {"routes": "." * 90, "groups": list(range(30))}
    document = claimed(fan(30), 60, [row], [triple(3 * at) for at in range(30)])
    document["routing"] = "++-" * 30
    assert opinion(document) == "confirmed"
    assert exported(document, ask_z3) == {
        "rows": "unsat",
        "groups": "unsat",
        "lower-bound": "unsat",
    }


PARALLEL = Instance.build(4, [(1, 2)] * 3 + [(3, 4)] * 3)


@pytest.mark.parametrize(
    ("instance", "bound", "routes", "used", "groups", "failing"),
    [
        (fan(2), 5, "......", [0, 1], [triple(0), triple(3, 3)], "groups"),
        (fan(2), 5, "......", [0, 1], [triple(0), triple(3)], "lower-bound"),
        (fan(2), 6, "......", [0, 1, 1], [triple(0), triple(3)], "rows"),
        (fan(2), 5, "*.....", [0, 1], [triple(0), triple(3)], "rows"),
        (fan(2), 5, "......", [0, 1], [triple(0), triple(3, 3) | {"rows": ["***"]}], "rows"),
        (fan(2), 5, "......", [0], [triple(0, 5) | {"rows": []}], "groups"),
        (PARALLEL, 4, "......", [0, 1], [triple(0), triple(3)], "rows"),
    ],
)
def test_forged_groups(instance, bound, routes, used, groups, failing):
    assert brute.optimum(instance) < bound
    document = claimed(instance, bound, [{"routes": routes, "groups": used}], groups)
    assert opinion(document) == "refuted"
    assert [name for name, answer in exported(document).items() if answer != "unsat"] == [failing]


@pytest.mark.parametrize("seed", range(15))
def test_random_groups_change_no_answer(seed):
    draw = random.Random(seed)
    ends = [draw.choice([(1, 4), (2, 5), (3, 6), (1, 3)]) for _ in range(6)]
    pins = draw.choices([None, None, None, "+", "-"], k=6)
    instance = Instance.build(
        6, [(*e, draw.randint(1, 3), None, p) for e, p in zip(ends, pins, strict=True)]
    )
    groups = []
    for pair in sorted(set(ends)):
        demands = [at for at in range(6) if ends[at] == pair]
        total = sum(instance.units[at] for at in demands)
        rows = ["+" * len(demands), "-" * len(demands)]
        groups.append({"demands": demands, "bound": str(draw.randint(0, total)), "rows": rows})
    row = {"routes": "......", "groups": list(range(len(groups)))}
    optimum = brute.optimum(instance)
    assert opinion(claimed(instance, optimum, [row], groups)) == "confirmed"
    false = claimed(instance, optimum + 1, [row], groups)
    assert opinion(false) == "refuted"
    assert set(exported(false).values()) != {"unsat"}


@pytest.mark.parametrize(
    ("row", "group"),
    [
        ({"routes": "...", "groups": [-1]}, triple(0)),
        ({"routes": "...", "groups": [0]}, triple(1)),
        ({"routes": "....", "groups": [0]}, triple(0)),
        ({"routes": "...", "groups": [0]}, triple(0) | {"rows": ["++"]}),
    ],
)
def test_malformed_groups_are_bad_input(row, group):
    with pytest.raises(InputError, match="not a certificate"):
        second_opinion(claimed(fan(1), 2, [row], [group]))
