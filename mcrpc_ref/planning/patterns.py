"""A plan's new channels as patterns: sets of arcs that share no link, each used some times.

Demands with the same route share one arc here. Wavelengths are numbered, and divided among
those demands, only at the end.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from mcrpc_ref.model.wavelengths import Assignment, Range, merged
from mcrpc_ref.planning.channels import Arc
from mcrpc_ref.planning.kept import KeptWavelengths

WHOLE_RING = (0, 0)
"""Stands in for the gap of a pattern that takes an empty wavelength."""


class Pattern(NamedTuple):
    """Arcs that share no link, in ascending order, and the gap in which they lie."""

    arcs: tuple[Arc, ...]
    gap: Arc = WHOLE_RING


Patterns = Counter[Pattern]
"""The number of wavelengths that use each pattern. An unused gap is a pattern with no arcs."""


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
        for arc in pattern.arcs:
            served[arc] += count
    return served


def gaps_of(patterns: Patterns) -> Counter[Arc]:
    """How many times the patterns take each gap."""
    gaps: Counter[Arc] = Counter()
    for pattern, count in patterns.items():
        if pattern.gap != WHOLE_RING:
            gaps[pattern.gap] += count
    return gaps


def cost(patterns: Patterns) -> int:
    """The number of empty wavelengths that the patterns take. Gaps cost nothing."""
    return sum(count for pattern, count in patterns.items() if pattern.gap == WHOLE_RING)


def number_wavelengths(patterns: Patterns, kept: KeptWavelengths) -> dict[Arc, list[Range]]:
    """Each arc's wavelengths. Patterns that share heavy arcs are adjacent, to save ranges."""
    unused = {gap: list(reversed(ranges)) for gap, ranges in kept.with_gap.items()}
    unused[WHOLE_RING] = list(kept.empty_wavelengths([(1, cost(patterns))]))[::-1]
    rank = {arc: at for at, (arc, _) in enumerate(served_by(patterns).most_common())}
    held: dict[Arc, list[Range]] = {arc: [] for arc in rank}
    for pattern in sorted(patterns, key=lambda p: sorted(map(rank.__getitem__, p.arcs))):
        ranges = list(_draw(unused[pattern.gap], patterns[pattern]))
        for arc in pattern.arcs:
            held[arc] += ranges
    return held


def split_among_demands(
    arcs: Sequence[Arc], channels: Sequence[int], held: Mapping[Arc, Iterable[Range]]
) -> Assignment:
    """Divide each arc's wavelengths among the demands that are routed on it."""
    unused = {arc: list(reversed(merged(ranges))) for arc, ranges in held.items()}
    pairs = zip(arcs, channels, strict=True)
    return tuple(tuple(_draw(unused.get(arc, []), count)) for arc, count in pairs)


def _draw(descending: list[Range], count: int) -> Iterator[Range]:
    """Remove and yield the lowest `count` wavelengths."""
    while count:
        first, last = descending.pop()
        if last - first + 1 > count:
            descending.append((first + count, last))
            last = first + count - 1
        count -= last - first + 1
        yield first, last
