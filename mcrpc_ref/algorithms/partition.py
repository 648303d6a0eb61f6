"""Theorem 3.1: the reduction from Partition, and the way back.

Two *poles* of weight M, the numbers' sum, sit on opposite links. Each number is a demand that
must pass one pole or the other, so the two polar cliques weigh 3M together.
"""

from collections.abc import Iterable

from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.errors import InputError, quoted


def partition_instance(numbers: Iterable[int], *, six_nodes: bool = False) -> Instance:
    """The instance whose optimum is 3M/2 exactly when the numbers split into equal halves.

    The demands are a pole, the numbers in order, and the other pole. They are disjoint, on 2r + 4
    nodes for r numbers; with `six_nodes`, the numbers are multiples of each other instead.

    >>> partition_instance([1, 2], six_nodes=True)
    Instance.build(6, [(1, 2, '3'), (3, 6, '1'), (3, 6, '2'), (4, 5, '3')])
    """
    weights = list(numbers)
    for at, number in enumerate(weights):
        if type(number) is not int or number < 1:
            raise InputError(f"numbers[{at}]: {quoted(number)} is not a whole number from 1 up")
    half, total = 3 if six_nodes else len(weights) + 2, sum(weights)
    starts = [3] * len(weights) if six_nodes else range(3, half + 1)
    middle = [(start, start + half, x) for start, x in zip(starts, weights, strict=True)]
    return Instance.build(2 * half, [(1, 2, total), *middle, (half + 1, half + 2, total)])


def partition_halves(
    numbers: Iterable[int], routing: str
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The numbers that go `+` and those that go `-`, in either form of the reduction.

    Their sums are equal if the routing's heaviest clique weighs 3M/2.

    >>> partition_halves([1, 2, 3, 4], "++--++")
    ((1, 4), (2, 3))
    """
    weights = list(numbers)
    signs = Routing(partition_instance(weights), routing).signs[1:-1]
    plus, minus = (
        tuple(x for x, sign in zip(weights, signs, strict=True) if sign == side) for side in "+-"
    )
    return plus, minus
