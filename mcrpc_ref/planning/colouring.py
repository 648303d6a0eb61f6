"""Assign wavelengths to a fixed routing: start with first fit, then repack parts of the plan."""

import contextlib
import random
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, cycle

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.model.wavelengths import Assignment, highest
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.covering import MAX_ARCS, LpFailure, scale_for
from mcrpc_ref.planning.diving import repack
from mcrpc_ref.planning.patterns import (
    Pattern,
    Patterns,
    best_first_fit,
    first_fit_patterns,
    needs_of,
    nodes_of,
    number_wavelengths,
    served_by,
    split_among_demands,
    to_patterns,
)

_ORIGINS = 4
"""The number of starting nodes from which first fit is tried on the whole routing."""
_DIVISORS = (16, 8, 4)
"""First fit repacks 1/16, 1/8 and 1/4 of the patterns in turn. Larger parts seldom improve."""
_FIRST_SIZE = 16
"""The number of patterns that the LP repacks in its first round."""
_MAX_FAILURES = 3
"""Give up after this many repackings of the largest size in a row save no wavelength."""
_GAP_FACTOR = 2**12
"""At most this many times the remaining gap is taken out of one pattern for repacking.
As the gap shrinks so do the LP's numbers, until floating point is exact even for huge weights."""


def colour(
    arcs: Sequence[Arc],
    channels: Sequence[int],
    goal: int,
    budget: Budget,
    progress: Callable[[int], None],
) -> Assignment:
    """An assignment, with no more than `goal` wavelengths if one is found in time."""
    needs = needs_of(arcs, channels)
    distinct = list(needs)
    greedy = best_first_fit(distinct, list(needs.values()), _ORIGINS, goal, budget)
    progress(highest(greedy))
    if highest(greedy) > goal and not budget.spent and (plan := to_patterns(distinct, greedy)):
        _repack_by_first_fit(plan, needs, goal, budget, progress)
        with contextlib.suppress(OutOfTime, LpFailure):
            _repack_by_lp(plan, needs, goal, budget, progress)
        if plan.total() < highest(greedy):
            return split_among_demands(arcs, channels, number_wavelengths(plan))
    return split_among_demands(arcs, channels, dict(zip(distinct, greedy, strict=True)))


def _repack_by_first_fit(
    plan: Patterns, needs: Counter[Arc], goal: int, budget: Budget, progress: Callable[[int], None]
) -> None:
    """Repack large parts of the plan in place, while that closes enough of the gap."""
    rng, divisors, failures = random.Random(0), cycle(_DIVISORS), 0
    while (excess := plan.total() - goal) > 0 and failures < len(_DIVISORS) and not budget.spent:
        chosen = _choose(plan, needs, len(plan) // next(divisors), len(needs), rng)
        old = Counter({pattern: plan[pattern] for pattern in chosen})
        new = first_fit_patterns(served_by(old), old.total() - excess, budget)
        if (gain := old.total() - new.total()) > 0:
            plan -= old
            plan += new
            progress(plan.total())
        failures = 0 if 50 * gain > excess else failures + 1


def _repack_by_lp(
    plan: Patterns, needs: Counter[Arc], goal: int, budget: Budget, progress: Callable[[int], None]
) -> None:
    """Repack a small part of the plan in place. Enlarge the part whenever little is saved."""
    rng, size, depth, failures = random.Random(0), _FIRST_SIZE, plan.total(), 0
    while (excess := plan.total() - goal) > 0 and failures < _MAX_FAILURES and not budget.spent:
        depth = min(depth, excess * _GAP_FACTOR)
        chosen = _choose(plan, needs, size, MAX_ARCS, rng)
        old = Counter({pattern: min(plan[pattern], depth) for pattern in chosen})
        new, is_fewest = repack(old, max(0, old.total() - excess), budget)
        is_whole, gain = len(old) == len(plan), old.total() - new.total()
        plan -= old
        plan += new
        progress(plan.total())
        if len(chosen) == size:
            if 4 * gain < excess:
                size += size // 2
            continue
        depth = max(gain * _GAP_FACTOR, depth // _GAP_FACTOR, _GAP_FACTOR)
        is_exact = scale_for(old.total()) == 1
        if is_exact and is_whole and is_fewest:
            return
        failures = failures + 1 if is_exact and not gain else 0


def _choose(
    plan: Patterns, needs: Counter[Arc], size: int, max_arcs: int, rng: random.Random
) -> list[Pattern]:
    """Choose up to `size` patterns with up to `max_arcs` arcs: half wasteful, half at random."""
    length, ring = _weighted_lengths(needs, plan.total())
    waste = {pattern: (ring - sum(map(length.__getitem__, pattern))) for pattern in plan}
    wasteful = sorted(plan, key=lambda pattern: -waste[pattern] * rng.random())
    chosen: dict[Pattern, None] = {}
    arcs: set[Arc] = set()
    for pair in zip(wasteful, rng.sample(wasteful, len(plan)), strict=True):
        for pattern in pair:
            arcs.update(pattern)
            if len(chosen) == size or len(arcs) > max_arcs:
                return list(chosen)
            chosen[pattern] = None
    return list(chosen)


def _weighted_lengths(needs: Counter[Arc], wavelengths: int) -> tuple[dict[Arc, float], float]:
    """The length of each arc and of the ring, where a link counts more the fuller it is."""
    place = {node: at for at, node in enumerate(nodes_of(needs))}
    change = [0] * len(place)
    for (start, end), need in needs.items():
        change[place[start]] += need
        change[place[end]] -= need
        change[0] += need * (start > end)
    idle = [wavelengths + 1 - load for load in accumulate(change)]
    fewest = min(idle)
    upto = [0.0, *accumulate((fewest / count) ** 2 for count in idle)]
    ring = upto[-1]
    return {(a, b): upto[place[b]] - upto[place[a]] + ring * (a > b) for a, b in needs}, ring
