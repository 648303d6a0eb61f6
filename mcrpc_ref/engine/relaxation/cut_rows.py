"""Separation on a few cuts. It may miss a row, but it is fast and its rows can hold groups.

The bundles that a cut separates lie on a grid, by the positions of their two ends. A row is a
staircase across that grid: the bundles on one side take their route through the cut's first link,
and those on the other side take the second. Every other bundle takes its route through both links.
The staircase may also jump across the rectangle around a group. All routes in that rectangle then
meet the rest of the row, so the row gains the group's bound. A star is a jump across one cell.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcrpc_ref.algorithms.cuts import Cut
from mcrpc_ref.engine.relaxation.columns import ABSENT, Columns, Floats, Ints, Loads, Signs
from mcrpc_ref.engine.relaxation.staircase import local_maxima

_BUSY_LINKS = 3
"""Each round of separation tries a cut through this many of the busiest links."""
_PREFER_JUMPS = 1e-6
"""A bonus, in units, that breaks ties. A jump keeps its weight when the group is routed anew."""


class CutRow(NamedTuple):
    """A row's signs and groups, its weight, and the cuts on its staircase, its own first."""

    signs: Signs
    groups: tuple[int, ...]
    weight: float
    cuts: list[Cut]


class _Jump(NamedTuple):
    """From the corner (`line`, `place`) of a rectangle to the corner past its last cell."""

    line: int
    place: int
    end_line: int
    end_place: int
    gain: float
    group: int
    """The group's index, or -1 for a star."""


class CutSeparator:
    """Group i has the bundles `members[i]` and a bound of `bounds[i]` units."""

    def __init__(
        self,
        columns: Columns,
        members: Sequence[Ints],
        bounds: Sequence[int],
        cuts: Sequence[Cut] = (),
    ) -> None:
        self._columns, self._cuts = columns, cuts
        self._members = np.concatenate([np.empty(0, np.int64), *members])
        sizes = np.array([len(group) for group in members], np.int64)
        self._starts = sizes.cumsum() - sizes
        self._weights = columns.scaled(np.array(bounds, object))
        self._random = np.random.default_rng(0)

    def rows(self, loads: Loads, above: float) -> list[CutRow]:
        """Some rows that weigh more than `above` under these loads."""
        busiest = local_maxima(
            self._columns.chords.link_sums(loads.plus - loads.minus), -np.inf, _BUSY_LINKS
        )
        cuts = [*self._cuts, *(self._cut_through(link, loads) for link in busiest.tolist())]
        rows = [self.heaviest(cut, loads) for cut in dict.fromkeys(cuts)]
        # A cut cannot use a group that it runs through, so try another cut of the best row too.
        others = max(rows, key=lambda row: row.weight).cuts
        rows.append(self.heaviest(others[self._random.integers(len(others))], loads))
        return [row for row in rows if row.weight > above]

    def chain(self) -> CutRow:
        """The heaviest row on the given cuts, counting only what no routing changes."""
        columns = self._columns
        stars = np.minimum(columns.loads(columns.least).star, columns.loads(columns.most).star)
        loads = Loads(0 * stars, 0 * stars, stars)
        return max((self.heaviest(cut, loads) for cut in self._cuts), key=lambda row: row.weight)

    def _cut_through(self, link: int, loads: Loads) -> Cut:
        """The cut with this link that separates the most weight."""
        chords = self._columns.chords
        gains = chords.link_sums(-chords.through(link) * (loads.plus + loads.minus))
        return Cut(link, int(gains.argmax()))

    def heaviest(self, cut: Cut, loads: Loads) -> CutRow:
        """The heaviest row that is a staircase on this cut's grid."""
        chords = self._columns.chords
        signs, members = chords.through(cut.first), chords.separated(cut)
        weight = np.where(signs > 0, loads.plus, loads.minus).sum()
        near, far = chords.take(members).positions(cut)
        order = np.lexsort((far, near))
        members = members[order]
        line_nodes, lines = np.unique(near[order], return_inverse=True)
        place_nodes, places = np.unique(far[order], return_inverse=True)
        first = np.where(signs > 0, loads.plus, loads.minus)[members]
        gains = (loads.minus - loads.plus)[members] * signs[members]
        jumps = self._jumps(members, lines, places, first, gains, loads.star[members])
        gain, low, high, taken = _longest_path(lines, places, gains, jumps)

        signs[members[places >= high[lines]]] *= -1
        signs[members[(low[lines] <= places) & (places < high[lines])]] = ABSENT
        in_star = np.isin(lines, [jump.line for jump in taken if jump.group < 0])
        signs[members[in_star & (signs[members] == ABSENT)]] = 0
        groups = tuple(sorted(jump.group for jump in taken if jump.group >= 0))
        weight += gain - len(taken) * _PREFER_JUMPS * self._columns.float_unit

        corners = np.flatnonzero(high[:-1] <= low[1:]) + 1
        corners = corners[low[corners] < len(place_nodes)]
        firsts = (cut.first + line_nodes[corners]) % chords.size
        seconds = (cut.second + place_nodes[low[corners]]) % chords.size
        cuts = [cut, *map(Cut, firsts.tolist(), seconds.tolist())]
        return CutRow(signs, groups, float(weight), cuts)

    def _jumps(
        self, members: Ints, lines: Ints, places: Ints, first: Floats, gains: Floats, stars: Floats
    ) -> list[_Jump]:
        """The jumps across each star, and across each group that the cut wholly separates.

        Gains are measured from the row in which every bundle goes through the first link.
        """
        cell = np.full((2, len(self._columns.ends)), -1)
        cell[:, members] = lines, places
        low = np.minimum.reduceat(cell[:, self._members], self._starts, axis=1)
        high = np.maximum.reduceat(cell[:, self._members], self._starts, axis=1)
        groups = np.flatnonzero(low[0] >= 0)
        bonus = _PREFER_JUMPS * self._columns.float_unit
        is_star = (stars > 0) & (stars + bonus >= first + np.maximum(gains, 0))
        starred = members[is_star]
        line, place = np.hstack([low[:, groups], cell[:, starred]])
        end_line, end_place = np.hstack([high[:, groups], cell[:, starred]]) + 1
        weights = np.append(self._weights[groups], stars[is_star])

        # List each jump with each bundle on its lines.
        starts = lines.searchsorted(line)
        counts = lines.searchsorted(end_line) - starts
        jump = np.repeat(np.arange(len(line)), counts)
        at = np.arange(len(jump)) + (starts - counts.cumsum() + counts)[jump]
        lost = first[at] * (places[at] >= place[jump])
        changes = np.where(places[at] >= end_place[jump], gains[at], -lost)
        totals = weights + bonus + np.bincount(jump, changes, len(line))
        names = np.append(groups, np.full(len(starred), -1))
        return list(
            map(_Jump, *(a.tolist() for a in (line, place, end_line, end_place, totals, names)))
        )


def _longest_path(
    lines: Ints, places: Ints, gains: Floats, jumps: list[_Jump]
) -> tuple[float, Ints, Ints, list[_Jump]]:
    """The best staircase's gain, its `low` and `high` place on each line, and its jumps.

    On a line, the cells from `high` on add their gain, and those from `low` to there are jumped.
    """
    height, width = int(lines.max(initial=-1)) + 1, int(places.max(initial=-1)) + 1
    cells, leaving, landing = defaultdict(list), defaultdict(list), defaultdict(list)
    for line, place, gain in zip(lines.tolist(), places.tolist(), gains.tolist(), strict=True):
        cells[line].append((place, gain))
    for jump in jumps:
        leaving[jump.line].append(jump)
    best = np.zeros(width + 1)  # the gain of the best staircase to each corner of this line
    rises: list[bytes] = []  # for each line, where `best` is higher than one place earlier
    arrival: dict[tuple[int, int], _Jump] = {}
    for line in range(height):
        for jump in leaving[line]:
            landing[jump.end_line].append((best[jump.place] + jump.gain, jump))
        for place, gain in cells[line]:
            best[: place + 1] += gain
        for total, jump in landing[line + 1]:
            if total > best[jump.end_place]:
                best[jump.end_place], arrival[line + 1, jump.end_place] = total, jump
        np.maximum.accumulate(best, out=best)
        rises.append((best[1:] > best[:-1]).tobytes())

    low, high = np.empty((2, height), np.int64)
    line, place, taken = height, width, []
    while line:
        place = rises[line - 1].rfind(1, 0, place) + 1
        if (last := arrival.get((line, place))) is None:
            line -= 1
            low[line] = high[line] = place
        else:
            low[last.line : line], high[last.line : line] = last.place, place
            line, place = last.line, last.place
            taken.append(last)
    return float(best[-1]), low, high, taken
