"""Save one wavelength by ejection chains.

To place a channel, put it where only one other channel is in its way, then place that one likewise,
until one finds free links. Breadth-first search finds such chains even if they are hundreds of
moves long, as they are on rings with very regular traffic.
"""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.channels import Arc, nodes_of
from mcrpc_ref.planning.patterns import WHOLE_RING, Pattern, Patterns, served_by


class _Slot(NamedTuple):
    """Links of a pattern that are free, or would be without `ejected`. They may be WHOLE_RING."""

    links: Arc
    pattern: Pattern
    ejected: Arc | None


def without_wavelength(plan: Patterns, emptied: Pattern, budget: Budget) -> Patterns | None:
    """The plan with the channels of one wavelength of `emptied` moved elsewhere, if that works."""
    plan = plan - Counter([emptied])
    for arc in emptied.arcs:
        if not (chain := _find_chain(plan, arc, budget)):
            return None
        for moved, (_, old, ejected) in chain:
            arcs = [moved, *(other for other in old.arcs if other != ejected)]
            plan[old] -= 1
            plan[Pattern(tuple(sorted(arcs)), old.gap)] += 1
        plan = +plan
    return plan


def _find_chain(plan: Patterns, first: Arc, budget: Budget) -> list[tuple[Arc, _Slot]]:
    """Moves that make room for one channel on `first`, or none if no chain is found."""
    slots = [slot for pattern in plan for slot in _slots(pattern)]
    nodes = nodes_of([first, *served_by(plan), *(slot.links for slot in slots)])
    place, size = {node: at for at, node in enumerate(nodes)}, len(nodes)
    starts, ends = (np.array([place[slot.links[end]] for slot in slots], int) for end in (0, 1))
    lengths = np.where(starts == ends, 2 * size, (ends - starts) % size)
    is_unseen = np.ones(len(slots), bool)
    ejected_by: dict[Arc, tuple[Arc, _Slot] | None] = {first: None}
    queue = deque([first])
    while queue and not budget.spent:
        arc = queue.popleft()
        start, length = place[arc[0]], (place[arc[1]] - place[arc[0]]) % size
        fitting = np.flatnonzero(is_unseen & ((start - starts) % size + length <= lengths))
        is_unseen[fitting] = False
        for slot in map(slots.__getitem__, fitting.tolist()):
            if slot.ejected is None:
                chain = [(arc, slot)]
                while move := ejected_by[chain[-1][0]]:
                    chain.append(move)
                if Counter(used.pattern for _, used in chain) <= plan:  # each wavelength once
                    return chain
            elif slot.ejected not in ejected_by:
                ejected_by[slot.ejected] = arc, slot
                queue.append(slot.ejected)
    return []


def _slots(pattern: Pattern) -> Iterator[_Slot]:
    if pattern.gap == WHOLE_RING:
        row = [pattern.arcs[-1], *pattern.arcs, pattern.arcs[0]]
        free = pairwise(row[1:])
    else:
        start, end = pattern.gap
        in_order = sorted(pattern.arcs, key=lambda arc: arc[0] < start)
        row = [(end, start), *in_order, (end, start)]
        free = pairwise(row)
    for before, after in free:
        if before[1] != after[0]:
            yield _Slot((before[1], after[0]), pattern, None)
    for before, arc, after in zip(row, row[1:], row[2:], strict=False):
        yield _Slot(WHOLE_RING if before == arc else (before[1], after[0]), pattern, arc)
