"""The paper's definitions that concern a whole instance. Those on two demands are in the model.

They speak of ends alone, so pins and weights play no part.
"""

from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.errors import InputError, quoted

Ends = tuple[int, int]


class RelationCounts(NamedTuple):
    """How many demands cross a demand p, have its ends, or lie on each side of it."""

    crossing: int
    multiples: int
    """This includes p itself."""
    plus_side: int
    minus_side: int


def relation_counts(ends: Sequence[Ends]) -> dict[Ends, RelationCounts]:
    """The counts for each pair of ends, from one sweep instead of all pairs."""
    multiples = Counter(ends)
    lows, highs = sorted(low for low, _ in ends), sorted(high for _, high in ends)
    begun: list[int] = []  # the high ends of the demands that the sweep has reached
    counts = {}
    for low, run in groupby(sorted(ends), key=itemgetter(0)):
        group = [high for _, high in run]
        before = {
            high: (bisect_left(begun, high) - bisect_right(begun, low), bisect_right(begun, high))
            for high in group
        }
        for high in group:
            insort(begun, high)
        for high, (entering, earlier) in before.items():
            ended = bisect_right(highs, high)
            begun_inside = bisect_left(lows, high) - len(begun)
            leaving = begun_inside - (ended - bisect_right(begun, high))
            crossing, within, same = entering + leaving, ended - earlier, multiples[low, high]
            outside = len(ends) - crossing - within
            counts[low, high] = RelationCounts(crossing, same, within - same, outside)
    return counts


def parameter_k(instance: Instance) -> int:
    """The most demands outside any D(p): those that cross p, its multiples, and p itself.

    >>> parameter_k(Instance.build(4, [(1, 3), (1, 3), (2, 4), (1, 2)]))
    3
    """
    counts = relation_counts(instance.ends).values()
    return max((c.crossing + c.multiples for c in counts), default=0)


def parallel_routing(instance: Instance, demand: int) -> dict[int, str]:
    """S^p: for each demand of D(p), the sign of its route that lies within a route of p.

    >>> parallel_routing(Instance.build(6, [(2, 5), (3, 4), (1, 6), (1, 3)]), 0)
    {1: '+', 2: '-'}
    """
    if type(demand) is not int or not 0 <= demand < len(instance.demands):
        raise InputError(f"{quoted(demand)} is no index of the {len(instance.demands)} demands")
    p = instance.demands[demand]
    low, high = p.ends
    # A span that holds p's has its complement in p's complement. Any other lies on one side.
    return {
        index: "-" if left <= low and high <= right else "+"
        for index, (q, (left, right)) in enumerate(
            zip(instance.demands, instance.ends, strict=True)
        )
        if p.is_parallel_to(q) and (left, right) != (low, high)
    }


def parallel_demands(instance: Instance, demand: int) -> tuple[int, ...]:
    """D(p): the demands that are parallel to p, without p and its multiples.

    >>> parallel_demands(Instance.build(4, [(1, 3), (1, 3), (2, 4), (1, 2)]), 0)
    (3,)
    """
    return tuple(parallel_routing(instance, demand))


def critical_demands(instance: Instance, routing: str) -> tuple[int, ...]:
    """The demands p for which `routing` agrees with S^p.

    In a routing without collisions, a demand with a longest route is one.

    >>> critical_demands(Instance.build(6, [(1, 2), (3, 4), (5, 6)]), "-++")
    (0,)
    """
    signs = Routing(instance, routing).signs
    return tuple(
        p
        for p in range(len(signs))
        if all(signs[q] == sign for q, sign in parallel_routing(instance, p).items())
    )
