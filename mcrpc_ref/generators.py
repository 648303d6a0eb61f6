"""Instances of known families. The same arguments always give the same instance.

Random weights are whole numbers from 1 to `max_weight`, so by default all weights are equal.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from math import isqrt
from random import Random

import attrs

from mcrpc_ref.algorithms.partition import partition_instance
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.api import arguments
from mcrpc_ref.model import Instance
from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted

__all__ = [
    "all_pairs",
    "bounded_k",
    "disjoint",
    "figure",
    "partition",
    "random",
    "with_long_way",
    "with_pins",
    "worst_lp",
    "worst_min_load",
    "worst_shortest",
]


def random(nodes: int, demands: int, *, max_weight: int = 1, seed: int = 0) -> Instance:
    """Demands between uniformly drawn nodes. They may repeat.

    >>> random(5, 2, max_weight=9, seed=1)
    Instance.build(5, [(2, 3, '8'), (3, 4, '8')])
    """
    _require("nodes", nodes, 2)
    _require("demands", demands, 0, MAX_DEMANDS)
    rng, pairs = _seeded(seed), []
    for _ in range(demands):
        first = rng.randrange(nodes)
        pairs.append((first + 1, (first + rng.randrange(1, nodes)) % nodes + 1))
    return _weighted(nodes, pairs, max_weight, rng)


def disjoint(demands: int, *, max_weight: int = 1, seed: int = 0) -> Instance:
    """A uniformly drawn pairing of twice as many nodes, so that no two demands share an end."""
    _require("demands", demands, 0, MAX_DEMANDS)
    rng, ends = _seeded(seed), list(range(1, 2 * demands + 1))
    rng.shuffle(ends)
    return _weighted(max(2, len(ends)), zip(ends[::2], ends[1::2], strict=True), max_weight, rng)


def all_pairs(nodes: int, *, max_weight: int = 1, seed: int = 0) -> Instance:
    """One demand between every two nodes."""
    _require("nodes", nodes, 2, (1 + isqrt(1 + 8 * MAX_DEMANDS)) // 2)
    return _weighted(nodes, combinations(range(1, nodes + 1), 2), max_weight, _seeded(seed))


def bounded_k(demands: int, k: int, *, seed: int = 0) -> Instance:
    """Disjoint demands of weight 1 whose parameter is `k`, or their number if that is less."""
    _require("demands", demands, 0, MAX_DEMANDS)
    _require("k", k, 1)
    rng, size, first = _seeded(seed), max(2, 2 * demands), min(k, demands)
    pairs = [(node, node + first) for node in range(first)]  # these k cross only each other
    pending: list[tuple[int, int]] = []  # (first end, crossings so far), the latest last
    for node in range(2 * first, 2 * demands):
        unopened = demands - len(pairs) - len(pending)
        if rng.randrange(unopened + len(pending)) < unopened:
            pending.append((node, 0))
            continue
        # The demand that ends here crosses just those that began after it and are still open.
        at, stop = len(pending) - 1, max(0, len(pending) - 1 - rng.randrange(k))
        while at > stop and pending[at][1] + 1 < k and pending[at - 1][1] + len(pending) - at < k:
            at -= 1
        pairs.append((pending[at][0], node))
        pending[at:] = [(start, crossings + 1) for start, crossings in pending[at + 1 :]]
    turn = rng.randrange(size)
    rng.shuffle(pairs)
    return _weighted(
        size, (((a + turn) % size + 1, (b + turn) % size + 1) for a, b in pairs), 1, rng
    )


def partition(
    numbers: Iterable[int], *, six_nodes: bool = False, equal_weights: bool = False
) -> Instance:
    """The reduction of Theorem 3.1. With `equal_weights`, the same demands all weigh 1."""
    instance = partition_instance(numbers, six_nodes=six_nodes)
    return Instance.build(instance.ring.size, instance.ends) if equal_weights else instance


def figure(number: int) -> Instance:
    """The instance in the paper's Figure 1, 3 or 5. Their optima are 3, 15 and 5."""
    if number == 1:
        return Instance.build(8, [(1, 5), (2, 3), (3, 6), (4, 5), (4, 8), (6, 8)])
    if number == 3:
        return partition_instance([1, 2, 3, 4])
    if number == 5:
        return Instance.build(8, [(1, 4, 2), (2, 3, 4), (5, 8, 1), (6, 7, 3)])
    raise InputError(f"the figures that show an instance are 1, 3 and 5, not {quoted(number)}")


def worst_shortest(size: int) -> Instance:
    """The shortest routing weighs 2s and the optimum s, for s = `size`.

    The 2s demands are nested within half the ring. The outer half should go the long way.
    """
    _require("size", size, 1, MAX_DEMANDS // 2)
    return Instance.build(8 * size, [(at, 4 * size + 1 - at) for at in range(1, 2 * size + 1)])


def worst_lp(size: int) -> Instance:
    """LP rounding weighs 3r and the optimum 2r + 1, for r = 2 * `size` + 1.

    There are r diameters of weight 2, and a demand of weight r on every link. The LP's only
    optimum loads all links alike, and so halves each diameter. All round to `+`, and then meet.
    """
    _require("size", size, 1, (MAX_DEMANDS // 3 - 1) // 2)
    r = 2 * size + 1
    diameters = [(node, node + r, 2) for node in range(1, r + 1)]
    links = [*((node, node + 1, r) for node in range(1, 2 * r)), (1, 2 * r, r)]
    return Instance.build(2 * r, diameters + links)


def worst_min_load(size: int) -> Instance:
    """The only routing of least load weighs 2r and the optimum r + 2, for r = 2 * `size` + 1.

    There are r diameters and a demand on every other link, each twice and of weight 1. The load
    is even only when both copies of each diameter go the same way, and then all of those meet.
    """
    _require("size", size, 1, (MAX_DEMANDS // 4 - 1) // 2)
    r = 2 * size + 1
    diameters = [(node, node + r) for node in range(1, r + 1)]
    links = [(node, node + 1) for node in range(1, 2 * r, 2)]
    return Instance.build(2 * r, [pair for pair in diameters + links for _ in range(2)])


def with_pins(instance: arguments.InstanceLike, share: Number, *, seed: int = 0) -> Instance:
    """Pin that share of the demands, rounded and drawn uniformly, to their shorter routes.

    A demand that is pinned already keeps its pin.

    >>> with_pins(figure(1), "1/3").pins
    {3: '+', 5: '+'}
    """
    if (part := _exact("share", share)) > 1:
        raise InputError(f"the share of pinned demands must be from 0 to 1, not {part}")
    instance, _ = arguments.instance(instance)
    demands, shorter = list(instance.demands), shortest_routing(instance)
    for index in _seeded(seed).sample(range(len(demands)), round(part * len(demands))):
        demands[index] = attrs.evolve(demands[index], pin=shorter[index])
    return attrs.evolve(instance, demands=demands)


def with_long_way(instance: arguments.InstanceLike, factor: Number) -> Instance:
    """Multiply the weight of each demand's longer route. Half the ring is not the longer way.

    >>> with_long_way(Instance.build(4, [(1, 2), (1, 3), (1, 4)]), 2).units_on("--+")
    (2, 1, 2)
    """
    instance, _ = arguments.instance(instance)
    times, size, demands = _exact("factor", factor), instance.ring.size, []
    for index, demand in enumerate(instance.demands):
        plus, minus = (
            demand.weight_on(sign) * (times if 2 * instance.route(index, sign).length > size else 1)
            for sign in "+-"
        )
        demands.append(attrs.evolve(demand, weight=plus, minus_weight=minus))
    return attrs.evolve(instance, demands=demands)


def _exact(name: str, value: Number) -> Fraction:
    try:
        return exact(value)
    except InputError as error:
        raise error.at(name) from None


def _require(name: str, value: int, least: int, most: int | None = None) -> None:
    if type(value) is not int or value < least or (most is not None and value > most):
        upper = "up" if most is None else f"to {most}"
        raise InputError(
            f"{name}: expected a whole number from {least} {upper}, not {quoted(value)}"
        )


def _seeded(seed: int) -> Random:
    _require("seed", seed, 0)
    return Random(seed)


def _weighted(
    nodes: int, pairs: Iterable[tuple[int, int]], max_weight: int, rng: Random
) -> Instance:
    _require("max_weight", max_weight, 1)
    return Instance.build(nodes, [(*sorted(pair), rng.randint(1, max_weight)) for pair in pairs])
