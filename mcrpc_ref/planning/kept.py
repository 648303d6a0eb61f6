"""The wavelengths that live circuits keep, and the room that they leave for new channels.

A wavelength is *empty* if no demand keeps it. On any other, the kept routes leave *gaps*: stretches
of free links. A new route on that wavelength must lie within one gap, so each gap can be filled
on its own.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Range, Ranges, count, highest, merged
from mcrpc_ref.planning.channels import Arc, arcs_of


class Block(NamedTuple):
    """The wavelengths `first` to `last`, which the same `demands` keep, and their gaps."""

    first: int
    last: int
    demands: tuple[int, ...]
    gaps: tuple[Arc, ...]


class KeptWavelengths:
    """What the demands of an instance keep. The kept wavelengths must not clash."""

    def __init__(self, instance: Instance) -> None:
        self.blocks = tuple(_blocks(instance))
        self.highest = highest(demand.keep for demand in instance.demands)
        self.lit = count((block.first, block.last) for block in self.blocks)
        """The number of wavelengths that are not empty."""
        with_gap: dict[Arc, list[Range]] = {}
        for block in self.blocks:
            for gap in block.gaps:
                with_gap.setdefault(gap, []).append((block.first, block.last))
        self.with_gap = {gap: merged(ranges) for gap, ranges in with_gap.items()}
        """The wavelengths on which each gap occurs."""
        self.gaps = Counter({gap: count(ranges) for gap, ranges in self.with_gap.items()})
        """The number of wavelengths on which each gap occurs."""
        lit = merged((block.first, block.last) for block in self.blocks)
        # For each run of wavelengths that are not empty, how many of each kind lie below it.
        self._lit_below = [0, *accumulate(last - first + 1 for first, last in lit)]
        self._empty_below = [first - 1 - self._lit_below[at] for at, (first, _) in enumerate(lit)]

    def empty_wavelengths(self, ranks: Iterable[Range]) -> Iterator[Range]:
        """The empty wavelengths with those ranks, where the lowest empty one has rank 1."""
        for first, last in ranks:
            rank = first
            while rank <= last:
                at = bisect_left(self._empty_below, rank)
                stop = min(last, self._empty_below[at]) if at < len(self._empty_below) else last
                yield rank + self._lit_below[at], stop + self._lit_below[at]
                rank = stop + 1


def _blocks(instance: Instance) -> Iterator[Block]:
    """Cut the wavelengths wherever a kept range starts or ends."""
    keeps: list[Ranges] = [demand.keep for demand in instance.demands]
    edges = sorted({edge for keep in keeps for first, last in keep for edge in (first, last + 1)})
    if not edges:
        return
    arcs = arcs_of(instance, "".join(demand.pin or "+" for demand in instance.demands))
    keepers: list[list[int]] = [[] for _ in edges[1:]]
    for demand in sorted(range(len(arcs)), key=arcs.__getitem__):
        for first, last in keeps[demand]:
            for demands in keepers[bisect_left(edges, first) : bisect_left(edges, last + 1)]:
                demands.append(demand)
    for (first, stop), demands in zip(pairwise(edges), keepers, strict=True):
        if demands:
            between = ((arcs[a][1], arcs[b][0]) for a, b in pairwise([*demands, demands[0]]))
            gaps = tuple((start, end) for start, end in between if start != end)
            yield Block(first, stop - 1, tuple(demands), gaps)
