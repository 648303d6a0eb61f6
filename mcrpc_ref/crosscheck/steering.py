"""Scores for how hard a case is, which guide the search while every answer is right.

An exact solver or a clique routine scores the same on every case until it fails, so its answers
give the climber nothing to follow. But most mistakes amount to overlooking some kind of candidate,
and they show only on a case whose best candidates are all of that kind. So each climb draws a kind
at random, and moves towards such cases. Once there, it moves freely among them.
"""

import math
from collections.abc import Callable
from functools import reduce
from itertools import combinations
from operator import and_
from random import Random
from typing import Any

import numpy as np

from mcrpc_ref.crosscheck.climbing import Score
from mcrpc_ref.crosscheck.enumeration import Booleans, Candidates, Cliques, Routings

Steering = Callable[[Any], Score]
"""Scores the `Routings` or the `Cliques` of a case."""


def random_steering(task: str, rng: Random) -> Steering:
    """Draw up to two kinds of candidate to favour, and a second score to break ties."""
    count = rng.choice([0, 1, 1, 1, 2] if task == "solve" else [0, 0, 1, 1, 2])
    kinds = [draw(rng) for draw in rng.choices(_KINDS[task], k=count)]
    tie_break = rng.choice([*_TIE_BREAKS[task], *[_misleading(task, rng)] * 2])
    settles, sharpness = rng.random() < 0.6, rng.choice([10, 30])

    def steering(candidates: Candidates) -> Score:
        if not kinds:
            return (tie_break(candidates),)
        favoured = reduce(and_, (kind(candidates) for kind in kinds))
        excess = candidates.excess
        if settles and favoured[excess == 0].all():
            return math.inf, tie_break(candidates)
        # Nearly best candidates count too, or the climb would stall where light demands tie.
        merits = np.exp(-sharpness * excess)
        return float(merits[favoured].sum() / merits.sum()), tie_break(candidates)

    return steering


# Kinds of candidate. Each function draws the details of its kind, and returns a test for it.


def _random_order(rng: Random) -> Callable[[Candidates], list[int]]:
    """An order in which a program may take the demands. The heaviest first is the most common."""
    key = rng.choice(
        ["weight", "length", "degree", "weight by degree", "ends", "multiples", "index"]
    )
    descending = rng.random() < 0.6
    if rng.random() < 0.4:
        key, descending = "weight", True

    def order(candidates: Candidates) -> list[int]:
        entries = candidates.case.entries
        ends = [entry[:2] for entry in entries]
        keys: dict[str, Callable[[int], Any]] = {
            "weight": lambda d: entries[d].weight,
            "length": lambda d: candidates.paths[d].bit_count(),
            "degree": lambda d: candidates.neighbours[d].bit_count(),
            "weight by degree": lambda d: entries[d].weight / (len(ends) - keys["degree"](d)),
            "ends": lambda d: ends[d],
            "multiples": lambda d: (ends.count(ends[d]), ends[d]),
            "index": lambda d: d,
        }
        return sorted(range(len(entries)), key=keys[key], reverse=descending)

    return order


def _with_fixed_choices(rng: Random) -> Callable[[Candidates], Booleans]:
    """Candidates that make given choices for the first few demands in some order."""
    order, count = _random_order(rng), rng.randint(1, 5)
    choices = rng.choice([[True] * count, [False] * count, rng.choices([True, False], k=count)])

    def test(candidates: Candidates) -> Booleans:
        chosen = zip(order(candidates), choices, strict=False)
        agree: list[Booleans] = [candidates.members[demand] == choice for demand, choice in chosen]
        return reduce(and_, agree)

    return test


def _with_many_long_routes(rng: Random) -> Callable[[Routings], Booleans]:
    share = rng.uniform(0.45, 0.9)
    return lambda routings: routings.members.sum(axis=0) > share * len(routings.members)


def _with_high_load(rng: Random) -> Callable[[Routings], Booleans]:
    factor = rng.choice([1, 1, rng.uniform(1, 1.3)])
    return lambda routings: routings.loads > factor * routings.loads.min()


def _heavier_than_their_load(rng: Random) -> Callable[[Routings], Booleans]:
    factor = rng.choice([1, 1, rng.uniform(1, 1.3)])
    return lambda routings: routings.costs > factor * routings.loads


def _with_a_collision(_: Random) -> Callable[[Routings], Booleans]:
    def test(routings: Routings) -> Booleans:
        links, is_long = routings.links, routings.members
        collides = np.zeros(len(routings.costs), bool)
        for p, q in combinations(range(len(links)), 2):
            if links[p] & links[q] and not links[p ^ 1] & links[q ^ 1]:
                collides |= (is_long[p // 2] == p % 2) & (is_long[q // 2] == q % 2)
        return collides

    return test


def _far_from_a_local_optimum(rng: Random) -> Callable[[Routings], Booleans]:
    """Routings that differ in many demands from where single flips take the shortest routing."""
    distance = rng.randint(1, 5)

    def test(routings: Routings) -> Booleans:
        reached = routings.members[:, routings.local_optima[0], None]
        far: Booleans = (routings.members != reached).sum(axis=0) > distance
        return far

    return test


def _on_no_single_link(_: Random) -> Callable[[Cliques], Booleans]:
    def test(cliques: Cliques) -> Booleans:
        return np.array([clique not in cliques.on_links for clique in cliques.cliques])

    return test


def _with_few_routes(rng: Random) -> Callable[[Cliques], Booleans]:
    fewer = rng.randint(1, 4)

    def test(cliques: Cliques) -> Booleans:
        sizes = cliques.members.sum(axis=0)
        small: Booleans = sizes + fewer <= sizes.max()
        return small

    return test


def _missed_by_greedy(rng: Random) -> Callable[[Cliques], Booleans]:
    """Cliques that are no greedy extension of one route, nor perhaps of the routes on one link."""
    order, from_links = _random_order(rng), rng.random() < 0.5

    def test(cliques: Cliques) -> Booleans:
        demands = order(cliques)
        starts = [1 << demand for demand in demands] + (cliques.on_links if from_links else [])
        found = {_extended(cliques, start, demands) for start in set(starts)}
        return np.array([clique not in found for clique in cliques.cliques])

    return test


def _extended(cliques: Cliques, clique: int, order: list[int]) -> int:
    """Add each demand in turn that meets all of the clique so far."""
    neighbours = cliques.neighbours
    for demand in order:
        if not clique & ~neighbours[demand]:
            clique |= 1 << demand
    return clique


_KINDS: dict[str, list[Callable[[Random], Callable[[Any], Booleans]]]] = {
    "solve": [
        _with_fixed_choices,
        _with_fixed_choices,
        _with_many_long_routes,
        _with_high_load,
        _heavier_than_their_load,
        _with_a_collision,
        _far_from_a_local_optimum,
    ],
    "clique": [
        _with_fixed_choices,
        _on_no_single_link,
        _with_few_routes,
        _missed_by_greedy,
        _missed_by_greedy,
    ],
}


# Tie-breaks. Higher is harder.


def _no_preference(_: Candidates) -> float:
    return 0


def _few_best(candidates: Candidates) -> float:
    """With fewer best candidates, a program is less likely to find one by luck."""
    return -np.count_nonzero(candidates.costs == candidates.least_cost) / len(candidates.costs)


def _near_tie(candidates: Candidates) -> float:
    """A close second best is what a tolerance or a rounding error confuses with the best."""
    return -float(candidates.excess.min(where=candidates.excess > 0, initial=math.inf))


def _misleading(task: str, rng: Random) -> Callable[[Any], float]:
    """Minus the share of the starting points from which a simple heuristic finds the best."""
    order, size = _random_order(rng), rng.randint(1, 2)

    def single_flips(routings: Routings) -> float:
        reached = routings.costs[routings.local_optima]
        return -np.count_nonzero(reached == routings.least_cost) / len(reached)

    def greedy(cliques: Cliques) -> float:
        """It starts from one or two routes of the heaviest clique."""
        demands, costs = order(cliques), dict(zip(cliques.cliques, cliques.costs, strict=True))
        best = cliques.cliques[cliques.costs.argmin()]
        members = [1 << demand for demand in demands if best >> demand & 1]
        starts = [sum(some) for some in combinations(members, min(size, len(members)))]
        reached = [costs[_extended(cliques, start, demands)] for start in starts]
        return -reached.count(cliques.least_cost) / len(reached)

    return single_flips if task == "solve" else greedy


def _many_rivals(candidates: Candidates) -> float:
    """How many candidates are nearly as good as the best, for each one that is the best."""
    excess = candidates.excess
    return float(np.exp(-4 * excess[excess > 0]).sum() / np.count_nonzero(excess == 0))


def _many_cliques(cliques: Cliques) -> float:
    return len(cliques.cliques)


_TIE_BREAKS: dict[str, list[Callable[[Any], float]]] = {
    "solve": [_no_preference, _few_best, _many_rivals, _near_tie],
    "clique": [_near_tie, _many_cliques, _many_rivals, _many_rivals],
}
