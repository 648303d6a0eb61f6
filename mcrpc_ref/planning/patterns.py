"""A plan as patterns: sets of arcs that share no link, each on some number of wavelengths.

Demands with the same route share one arc here. Wavelengths are numbered, and divided among
those demands, only at the end.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.model.wavelengths import Assignment, Range, highest, merged
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.greedy import MAX_RANGES, first_fit_arcs

Pattern = tuple[Arc, ...]
"""Arcs that share no link, in ascending order."""
Patterns = Counter[Pattern]


def needs_of(arcs: Sequence[Arc], channels: Sequence[int]) -> Counter[Arc]:
    """What the demands on each arc need together."""
    needs: Counter[Arc] = Counter()
    for arc, count in zip(arcs, channels, strict=True):
        needs[arc] += count
    return +needs


def served_by(patterns: Patterns) -> Counter[Arc]:
    """How many wavelengths each arc has."""
    served: Counter[Arc] = Counter()
    for pattern, count in patterns.items():
        for arc in pattern:
            served[arc] += count
    return served


def nodes_of(arcs: Iterable[Arc]) -> list[int]:
    """The nodes at which some arc starts or ends, ascending."""
    return sorted({node for arc in arcs for node in arc})


def best_first_fit(
    arcs: Sequence[Arc], needs: Sequence[int], origins: int, goal: int, budget: Budget
) -> Assignment:
    """The best first fit from `origins` nodes, in each direction. The first ignores the budget."""
    best = first_fit_arcs(arcs, needs)
    for rotated in _rotations(arcs, origins):
        if highest(best) <= goal or budget.spent:
            break
        best = min(best, first_fit_arcs(rotated, needs), key=highest)
    return best


def _rotations(arcs: Sequence[Arc], origins: int) -> Iterator[list[Arc]]:
    """The arcs with the ring rotated to start at evenly spread nodes, and also reflected."""
    nodes = nodes_of(arcs)
    size, count = max(nodes, default=0) + 1, min(origins, len(nodes))
    for turn in range(count):
        origin = nodes[turn * len(nodes) // count]
        if turn:
            yield [((start - origin) % size, (end - origin) % size) for start, end in arcs]
        yield [((origin - end) % size, (origin - start) % size) for start, end in arcs]


def to_patterns(arcs: Sequence[Arc], assignment: Assignment) -> Patterns | None:
    """The patterns of an assignment, or None if they might need more than `MAX_RANGES` ranges."""
    edges = sorted({edge for ranges in assignment for a, b in ranges for edge in (a, b + 1)})
    blocks: list[list[Arc]] = [[] for _ in edges[1:]]
    room = MAX_RANGES - len(arcs)
    for arc, ranges in sorted(zip(arcs, assignment, strict=True)):
        for first, last in ranges:
            within = blocks[bisect_left(edges, first) : bisect_left(edges, last + 1)]
            if (room := room - len(within)) < 0:
                return None
            for block in within:
                block.append(arc)
    patterns: Patterns = Counter()
    for at, block in enumerate(blocks):
        if block:
            patterns[tuple(block)] += edges[at + 1] - edges[at]
    return patterns


def number_wavelengths(patterns: Patterns) -> dict[Arc, list[Range]]:
    """Each arc's wavelengths. Patterns that share heavy arcs are adjacent, to save ranges."""
    rank = {arc: at for at, (arc, _) in enumerate(served_by(patterns).most_common())}
    held: dict[Arc, list[Range]] = {arc: [] for arc in rank}
    used = 0
    for pattern in sorted(patterns, key=lambda pattern: sorted(map(rank.__getitem__, pattern))):
        for arc in pattern:
            held[arc].append((used + 1, used + patterns[pattern]))
        used += patterns[pattern]
    return held


def split_among_demands(
    arcs: Sequence[Arc], channels: Sequence[int], held: Mapping[Arc, Iterable[Range]]
) -> Assignment:
    """Divide each arc's wavelengths among the demands that are routed on it."""
    unused = {arc: list(reversed(merged(ranges))) for arc, ranges in held.items()}
    pairs = zip(arcs, channels, strict=True)
    return tuple(tuple(_draw(unused.get(arc, []), count)) for arc, count in pairs)


def _draw(descending: list[Range], count: int) -> Iterator[Range]:
    while count:
        first, last = descending.pop()
        if last - first + 1 > count:
            descending.append((first + count, last))
            last = first + count - 1
        count -= last - first + 1
        yield first, last


def first_fit_patterns(needs: Counter[Arc], goal: int, budget: Budget) -> Patterns:
    """The patterns of the best of a few first fits."""
    arcs = list(needs)
    patterns = to_patterns(arcs, best_first_fit(arcs, list(needs.values()), 2, goal, budget))
    return Counter({(arc,): need for arc, need in needs.items()}) if patterns is None else patterns
