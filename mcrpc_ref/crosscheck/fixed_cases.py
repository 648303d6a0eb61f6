"""The cases that are the same for every seed. Those outside a run's scope are dropped later."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from typing import Any

from mcrpc_ref import generators
from mcrpc_ref.crosscheck.case import INTEGER_LIMIT, LONG_LIMIT, Case, Entry
from mcrpc_ref.crosscheck.vectors import added_vectors
from mcrpc_ref.model import Instance

TINY_NODES = 4
TINY_DEMANDS = 3
_TENTH, _THIRD = Fraction(1, 10), Fraction(1, 3)

_Demands = list[tuple[Any, ...]]  # the rows of `Instance.build`

# The name, the ring's size, the demands, and the routing to weigh for the task `clique`.
_EDGES: list[tuple[str, int, _Demands, str]] = [
    ("no demands", 2, [], ""),
    ("no demands", 5, [], ""),
    ("one demand", 2, [(1, 2, 7)], "-"),
    ("multiples together", 3, [(1, 2), (1, 2), (1, 2)], "+++"),
    ("multiples apart", 4, [(1, 3, 2), (1, 3, 3)], "+-"),
    ("multiples not adjacent", 4, [(1, 3, 3), (2, 4, 1), (1, 3, 2), (1, 3, 2)], "-+--"),
    ("a shared node", 4, [(1, 2), (2, 3)], "++"),
    ("a shared node", 5, [(2, 4), (2, 3)], "-+"),
    ("only the last link shared", 4, [(1, 4, 2), (2, 3, 3)], "--"),
    ("only the last link shared", 5, [(1, 3), (3, 5), (1, 5)], "---"),
    ("beside the last link", 5, [(1, 5, 4), (1, 2, 2), (4, 5, 3)], "-++"),
    ("a clique on no one link", 3, [(1, 2), (2, 3), (1, 3)], "--+"),
    ("a clique on no one link", 6, [(1, 4), (2, 5), (3, 6)], "+-+"),
    ("a collision", 4, [(1, 2), (3, 4)], "--"),
    ("one heavy against many light", 6, [(1, 3), (1, 2), (1, 3), (4, 5, 5)], "++++"),
    ("the heaviest in no heaviest clique", 6, [(1, 2, 4), (3, 5, 3), (4, 6, 3)], "+++"),
    ("an odd hole", 5, [(1, 3), (2, 4), (3, 5), (1, 4), (2, 5)], "+++--"),
    ("greedy packing", 2, [(1, 2, 3), (1, 2, 3), (1, 2, 2), (1, 2, 2), (1, 2, 2)], "+-+-+"),
    ("least load is not optimal", 4, [(1, 2, 2), (1, 3, 3), (2, 4, 3), (3, 4, 4)], "+-++"),
    ("least load is not optimal", 8, [(1, 4, 2), (2, 6, 3), (3, 7, 3), (5, 8, 1)], "+-+-"),
    # Every optimal routing of these two has a load below its clique weight.
    ("optimum > load", 6, [(1, 3, 6), (3, 5, 2), (4, 5, 3), (3, 6, 7), (4, 6, 2)], "+-+-+"),
    ("optimum > load", 6, [(1, 4, 2), (2, 5, 2), (3, 6, 2), (1, 3), (3, 5), (1, 5)], "+-+++-"),
    ("the largest integer total", 4, [(1, 3, 2**30), (2, 4, INTEGER_LIMIT - 1 - 2**30)], "+-"),
    ("zero weights", 3, [(1, 2, 0), (2, 3, 0)], "--"),
    ("zero weights", 5, [(1, 2, 2), (1, 5, 0), (3, 4, 3)], "+++"),
    ("past 32 bits", 4, [(1, 3, 2**31), (2, 4, 2**31)], "++"),
    ("past 53 bits", 2, [(1, 2, 2**53), (1, 2, 2**53 + 1), (1, 2, 1)], "+-+"),
    ("the largest 64-bit total", 4, [(1, 3, 2**62), (2, 4, LONG_LIMIT - 1 - 2**62)], "+-"),
    ("past 64 bits", 4, [(1, 3, 10**30 + 1), (2, 4, 10**30 + 1)], "-+"),
    ("tenths", 6, [(1, 4, _TENTH), (2, 5, _TENTH), (3, 6, _TENTH)], "+++"),
    ("thirds", 3, [(1, 2, _THIRD), (1, 3, 7 * _THIRD), (1, 2, Fraction(1, 2))], "+++"),
    ("reversed ends", 4, [(2, 1), (3, 4)], "++"),
    ("reversed multiples", 4, [(1, 3), (3, 1)], "+-"),
    ("pinned the long way", 5, [(1, 2, 3, None, "-"), (3, 4, 2)], "-+"),
    ("every demand pinned", 2, [(1, 2, 1, None, "+"), (1, 2, 1, None, "+")], "++"),
    ("a pinned multiple", 4, [(1, 3, 2), (1, 3, 2, None, "+"), (1, 3, 1)], "-++"),
    ("a pin on reversed ends", 4, [(3, 1, 1, None, "+"), (1, 2)], "++"),
    ("the long way is lighter", 5, [(1, 2, 5, None, None, 2)], "-"),
    ("multiples better together", 3, [(1, 2, 1, None, None, 3), (1, 2, 1, None, None, 4)], "+-"),
    ("pinned to the heavier way", 4, [(1, 3, 1, None, "-", 4), (2, 4, 2)], "-+"),
]


def edge_cases(task: str) -> Iterator[Case]:
    """Small cases, each designed to reveal one mistake."""
    for name, size, demands, routing in _EDGES:
        yield Case.of(Instance.build(size, demands), routing if task == "clique" else None, name)


def hard_cases(task: str) -> Iterator[Case]:
    """The cases that the search has found, as published in version 2 of the vectors."""
    for vector in added_vectors(2):
        if vector["task"] == task:
            instance = Instance.from_json(vector["instance"])
            yield Case.of(instance, vector.get("routing"), vector["family"])


def tiny_cases(task: str) -> Iterator[Case]:
    """All tiny instances up to the order of their demands.

    For `solve` they have every choice of weights 1 and 2; for `clique`, every routing.
    """
    kinds = [(1, ""), (2, "")] if task == "solve" else [(1, "+"), (1, "-")]
    for count in range(TINY_DEMANDS + 1):
        for size in range(2, TINY_NODES + 1):
            pairs = combinations(range(1, size + 1), 2)
            choices = [Entry(*pair, *kind) for pair in pairs for kind in kinds]
            for entries in combinations_with_replacement(choices, count):
                yield Case(task, size, entries, "tiny")


def worst_cases(max_demands: int) -> Iterator[tuple[str, Instance]]:
    """The paper's figures, and the families that are hard for some method, by name."""
    for size in range(1, max_demands // 2 + 1):
        yield "worst for shortest routes", generators.worst_shortest(size)
        yield "worst for LP rounding", generators.worst_lp(size)
        yield "worst for least load", generators.worst_min_load(size)
    for number in (1, 3, 5):
        yield f"figure {number}", generators.figure(number)
    for numbers in ([1, 1], [1, 2, 3], [2, 3, 4], [3, 5, 7, 9]):
        yield "partition", generators.partition(numbers)
        yield "partition", generators.partition(numbers, six_nodes=True)
    yield "all pairs", generators.all_pairs(4)
