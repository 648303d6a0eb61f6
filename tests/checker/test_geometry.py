"""The row check and the collision test of both checkers, against sets of links."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

from mcrpc_ref.checker import extracted, hints, proved, statement
from mcrpc_ref.checker.claims import _collision
from mcrpc_ref.checker.faults import Rejected
from mcrpc_ref.checker.problem import Problem
from tests import brute

SIZE = 5
TRIPLES = list(combinations_with_replacement(combinations(range(1, SIZE + 1), 2), 3))
WAYS = {"+": "+", "-": "-", "*": "+-", ".": ""}


def instance(spans, weight):
    return {
        "nodes": SIZE,
        "demands": [{"source": a, "target": b, "weight": weight} for a, b in spans],
    }


def is_clique(problem, row):
    try:
        problem.clique(enumerate(row), "row")
    except Rejected:
        return False
    return True


def test_every_row_of_three_demands():
    for spans in TRIPLES:
        problem = Problem(instance(spans, Fraction(1)))
        ring = proved._INSTANCE(statement.read_instance(instance(spans, "1")))
        (prepared,) = extracted.prepare(ring, (1, 1), proved._sorter(hints._order))
        for row in map("".join, product(WAYS, repeat=3)):
            held = [[brute.links(SIZE, *spans[d], s) for s in WAYS[row[d]]] for d in range(3)]
            meet = all(p & q for ps, qs in combinations(held, 2) for p in ps for q in qs)
            assert is_clique(problem, row) == meet
            assert extracted.is_row(prepared, proved._row(row)) == meet


def test_every_collision_of_three_demands():
    for spans, signs in product(TRIPLES, product("+-", repeat=3)):
        routes = [brute.links(SIZE, *span, sign) for span, sign in zip(spans, signs, strict=True)]
        if len(set(routes)) == 3:
            collide = any(p & q and len(p | q) == SIZE for p, q in combinations(routes, 2))
            found = _collision(Problem(instance(spans, Fraction(1))), dict(enumerate(signs)))
            assert (found is not None) == collide
