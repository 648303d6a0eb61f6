"""Fast separation in floating point: many heavy rows at once, without proof.

Lay the bundles on a grid by left and right end. The `+` routes of a maximal row share a link,
and with a route they include every one that contains it, so they fill one side of a staircase.
The other side takes `-`. At a step's outer corner a `-` route misses no `+` route but its own,
so there the row may hold both routes of one demand. The best staircase is a longest path.
"""

import numpy as np

from mcrpc_ref.engine.relaxation.columns import Columns, Floats, Ints, Loads, Signs

_CELLS_PER_BUNDLE = 10_000
"""The most grid cells per bundle, summed over all links. Above this, flows are faster."""


class Staircases:
    """Finds, for each link, the heaviest row whose `+` routes all use that link."""

    def __init__(self, columns: Columns, *, both_routes: bool) -> None:
        lefts, self._line = np.unique(columns.chords.left, return_inverse=True)
        rights, self._place = np.unique(columns.chords.right, return_inverse=True)
        self._shape = len(lefts), len(rights) + 1  # the last place is a line with no `+`
        self._both_routes = both_routes
        # Of the links that the same routes reach from the right, only the last is needed.
        first_places = np.searchsorted(rights, lefts, side="right")
        self._last_lines = np.flatnonzero(np.diff(first_places, append=len(rights) + 1))
        self._first_places = first_places[self._last_lines]
        self.usable = len(lefts) * len(rights) * len(self._last_lines) <= _CELLS_PER_BUNDLE * len(
            columns.ends
        )

    def rows(self, loads: Loads, above: float, most: int) -> Signs:
        """Up to `most` rows that weigh over `above` under these loads."""
        last_lines, first_places = self._last_lines, self._first_places
        gain, bonus = np.zeros(self._shape), np.zeros(self._shape)
        gain[self._line, self._place] = loads.plus - loads.minus
        star = np.maximum(loads.star - loads.plus, 0) * self._both_routes
        bonus[self._line, self._place] = star
        gain = gain[:, ::-1].cumsum(axis=1)[:, ::-1]
        tables, weights = _longest_paths(gain, bonus, last_lines, first_places)
        weights += loads.minus.sum()
        chosen = local_maxima(weights, above, most)
        if not len(chosen):
            return np.empty((0, len(star)), np.int8)
        steps = _trace_back(tables, bonus, last_lines, chosen)
        here, below = steps[:, self._line], steps[:, self._line + 1]
        signs = np.where(self._place >= here, np.int8(1), np.int8(-1))
        signs[(self._place == here) & (here < below) & (star > 0)] = 0
        return signs


def _longest_paths(
    gain: Floats, bonus: Floats, last_lines: Ints, first_places: Ints
) -> tuple[list[Floats], Floats]:
    """`tables[line][link, place]` is the best staircase whose `+` routes start there on the line.

    A table keeps only the last links and places: the ones that can still be reached.
    """
    table = np.where(np.arange(gain.shape[1]) >= first_places[:, None], 0.0, -np.inf)
    tables, weights = [], np.empty(len(last_lines))
    lasts, firsts, link = last_lines.tolist(), first_places.tolist(), 0
    for line in range(lasts[-1] + 1):
        start = firsts[link]
        table = table[link - len(lasts) :, start - gain.shape[1] :] + gain[line, start:]
        tables.append(table)
        turned = table + bonus[line, start:]
        np.maximum.accumulate(turned, axis=1, out=turned)
        if line == lasts[link]:
            weights[link] = turned[0, -1]
            link += 1
        table = table.copy()
        np.maximum(table[:, 1:], turned[:, :-1], out=table[:, 1:])
    return tables, weights


def local_maxima(weights: Floats, above: float, most: int) -> Ints:
    """The heaviest link in each of `most` ranges, since neighbouring links give similar rows."""
    heavy = np.flatnonzero(weights > above)
    if len(heavy) <= most:
        return heavy
    return np.array([part[weights[part].argmax()] for part in np.array_split(heavy, most)])


def _trace_back(tables: list[Floats], bonus: Floats, last_lines: Ints, links: Ints) -> Ints:
    """For each link and line, the place where the line's `+` routes start."""
    lines, places = bonus.shape
    steps = np.full((len(links), lines + 1), places - 1)
    reached = np.searchsorted(last_lines[links], np.arange(lines)).tolist()
    from_end = links - len(last_lines)
    order = np.arange(places)
    for line in range(last_lines[links[-1]], -1, -1):
        first = reached[line]
        values = tables[line][from_end[first:]]
        start = places - values.shape[1]
        ahead = steps[first:, line + 1, None] - order[start:]
        values += bonus[line, start:] * (ahead > 0)
        values[ahead < 0] = -np.inf
        steps[first:, line] = start + values.argmax(axis=1)
    return steps
