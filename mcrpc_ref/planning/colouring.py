"""Assign wavelengths to a fixed routing: build a plan greedily, then repack parts of it."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate

import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.certificate import CliqueProof
from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Assignment, highest, merged
from mcrpc_ref.planning.channels import Arc, arcs_of, link_loads, new_channels_of
from mcrpc_ref.planning.covering import MAX_ARCS, LpFailure, scale_for
from mcrpc_ref.planning.diving import repack
from mcrpc_ref.planning.ejection import without_wavelength
from mcrpc_ref.planning.filling import BestFill
from mcrpc_ref.planning.greedy import MAX_RANGES, best_first_fit
from mcrpc_ref.planning.kept import KeptWavelengths
from mcrpc_ref.planning.patterns import (
    WHOLE_RING,
    Pattern,
    Patterns,
    cost,
    needs_of,
    number_wavelengths,
    served_by,
    split_among_demands,
)

_MAX_EJECTED = 40
"""Ejection chains save one wavelength at a time, so they start only this close to the goal."""
_FIRST_SIZE = 16
"""The number of patterns that the LP repacks in its first round."""
_MAX_FAILURES = 3
"""Give up after this many attempts in a row save no wavelength."""
_GAP_FACTOR = 2**12
"""At most this many times the excess over the goal is taken out of one pattern for repacking.
The LP's numbers shrink with the excess, until floating point is exact even for huge weights."""


class Colouring:
    """The search for one routing's wavelengths. Each better assignment is passed to `offer`.

    A `goal` is a highest wavelength that is good enough, and is at least the highest kept one.
    The search also stops at the routing's clique weight, since no assignment has fewer.
    """

    def __init__(
        self,
        instance: Instance,
        kept: KeptWavelengths,
        clique: CliqueProof,
        offer: Callable[[Assignment], None],
    ) -> None:
        self._instance, self._kept, self._offer = instance, kept, offer
        routing, self._clique_weight = clique.routing, int(clique.weight)
        self._arcs, self._channels = arcs_of(instance, routing), new_channels_of(instance, routing)
        self._needs = needs_of(self._arcs, self._channels)
        self._rng = np.random.default_rng(0)
        self._patterns: Patterns = Counter()
        """The best patterns that meet every need, or none yet."""

    def build(self, goal: int, budget: Budget) -> None:
        """Run the quick methods in turn. One first fit runs even if no time is left."""
        kept, goal = self._kept, max(goal, self._clique_weight)
        if not kept.gaps and (self._complete(Counter(), goal, budget) <= goal or budget.spent):
            return
        filler = BestFill(self._needs, kept.gaps, goal - kept.lit)
        if len(self._needs) > MAX_ARCS:
            # Once the longest arcs are placed, first fit may finish in a fraction of the time.
            filler.run(budget, len(kept.gaps) + len(self._needs) // 16)
            if self._complete(filler.patterns, goal, budget) <= goal or budget.spent:
                return
        if filler.run(budget):
            self._patterns = self._after_ejections(filler.patterns, goal - kept.lit, budget)
        self._complete(self._patterns or filler.patterns, goal, budget)

    def _after_ejections(self, plan: Patterns, goal: int, budget: Budget) -> Patterns:
        """Empty the wavelengths with the fewest arcs, one at a time, if the goal is near."""
        while 0 < cost(plan) - goal <= _MAX_EJECTED:
            costly = (pattern for pattern in plan if pattern.gap == WHOLE_RING)
            for emptied in sorted(costly, key=lambda pattern: len(pattern.arcs))[:_MAX_FAILURES]:
                if (smaller := without_wavelength(plan, emptied, budget)) is not None:
                    plan = smaller
                    break
            else:
                break
        return plan

    def repack(self, goal: int, budget: Budget, hints: Iterable[Pattern] = ()) -> None:
        """Improve the patterns of best fill with the LP. `hints` may be useful columns for it."""
        with contextlib.suppress(OutOfTime, LpFailure):
            self._repack_parts(max(goal, self._clique_weight), budget, list(hints))

    def _complete(self, patterns: Patterns, goal: int, budget: Budget) -> int:
        """Offer the patterns, with first fit for the rest. Return the highest new wavelength."""
        kept, used = self._kept, cost(patterns)
        held = number_wavelengths(patterns, kept)
        if left := self._needs - served_by(patterns):
            room = max(len(left), MAX_RANGES - len(self._arcs) - sum(map(len, held.values())))
            above = best_first_fit(left, goal - kept.lit - used, budget, room)
            for arc, ranks in zip(left, above, strict=True):
                raised = ((used + first, used + last) for first, last in ranks)
                held.setdefault(arc, []).extend(kept.empty_wavelengths(raised))
        new = split_among_demands(self._arcs, self._channels, held)
        pairs = zip(self._instance.demands, new, strict=True)
        self._offer(tuple(merged(d.keep + ranges) if d.keep else ranges for d, ranges in pairs))
        return highest(new)

    def _repack_parts(self, goal: int, budget: Budget, hints: list[Pattern]) -> None:
        """Repack a small part of the plan in place. Enlarge the part whenever little is saved."""
        plan, empty, failures = self._patterns, goal - self._kept.lit, 0
        size, depth = len(plan) if hints else _FIRST_SIZE, self._needs.total()
        while (excess := cost(plan) - empty) > 0 and failures < _MAX_FAILURES and not budget.spent:
            depth = min(depth, excess * _GAP_FACTOR)
            chosen = self._choose(size)
            old = Counter({pattern: min(plan[pattern], depth) for pattern in chosen})
            new, is_fewest = repack(old, max(0, cost(old) - excess), budget, hints)
            is_whole, gain = old == plan, cost(old) - cost(new)
            plan -= old
            plan += new
            if gain:
                self._complete(plan, goal, budget)
            if is_whole and is_fewest and scale_for(old.total()) == 1:
                return
            if len(chosen) == size and len(chosen) < len(plan):
                if 4 * gain < excess:
                    size += size // 2
                continue
            depth = max(gain * _GAP_FACTOR, depth // _GAP_FACTOR, _GAP_FACTOR)
            failures = failures + 1 if scale_for(old.total()) == 1 and not gain else 0

    def _choose(self, size: int) -> list[Pattern]:
        """Up to `size` patterns that fit into one LP: half wasteful, half at random."""
        plan, length = list(self._patterns), self._weighted_lengths()
        waste = np.array([length[gap] - sum(map(length.__getitem__, arcs)) for arcs, gap in plan])
        wasteful = np.argsort(-waste * self._rng.random(len(plan)), kind="stable")
        chosen: dict[Pattern, None] = {}
        rows: set[Arc] = set()
        for at in np.column_stack([wasteful, self._rng.permutation(len(plan))]).flat:
            rows.update(plan[at].arcs, [plan[at].gap])
            if len(chosen) == size or len(rows) > MAX_ARCS:
                break
            chosen[plan[at]] = None
        return list(chosen)

    def _weighted_lengths(self) -> dict[Arc, float]:
        """The length of each arc, each gap and the ring, where fuller links count more."""
        loads = Counter(self._needs)
        loads.subtract(self._kept.gaps)
        loads_on, wavelengths = link_loads(loads), cost(self._patterns)
        place = {node: at for at, node in enumerate(loads_on)}
        idle = [wavelengths + 1 - load for load in loads_on.values()]
        fewest = min(idle)
        upto = [0.0, *accumulate((fewest / count) ** 2 for count in idle)]
        lengths = {(a, b): upto[place[b]] - upto[place[a]] + upto[-1] * (a > b) for a, b in loads}
        return lengths | {WHOLE_RING: upto[-1]}
