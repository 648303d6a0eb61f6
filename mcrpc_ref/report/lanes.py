"""Arrange the routes in concentric lanes inside the ring, and choose their thickness."""

import math
from collections.abc import Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.report.content import Arc

_CELLS = 1_440
"""Overlaps are tested on at most this many equal parts of the ring."""
_MAX_THICKNESS = 26.0
_GAP_AFTER_CLIQUE = 14.0


@attrs.frozen
class Band:
    """Where an arc is drawn. `depth` is in pixels inwards from the outermost lane."""

    arc: Arc
    depth: float
    thickness: float


def lay_out(arcs: Sequence[Arc], nodes: int, room: float) -> list[Band]:
    """Fit the arcs, which are sorted heaviest first, into `room` pixels without overlaps.

    The clique takes the outer lanes, one for each route, sorted by the routes' midpoints so that
    it looks like one shape. Thickness grows with weight, from a minimum that keeps a light route
    visible.
    """
    if not arcs:
        return []
    clique = [[arc] for arc in _sorted_by_middle([arc for arc in arcs if arc.in_clique], nodes)]
    lanes = clique + _shared_lanes([arc for arc in arcs if not arc.in_clique], nodes)
    heaviest = arcs[0].weight or Fraction(1)
    pitch = (room - _GAP_AFTER_CLIQUE) / len(lanes)
    gap, thinnest = min(8.0, pitch * 0.22) if pitch > 2 else 0.0, min(9.0, pitch * 0.3)
    shares = sum(float(lane[0].weight / heaviest) for lane in lanes)
    scale = min(_MAX_THICKNESS - thinnest, (pitch - gap - thinnest) * len(lanes) / (shares or 1))
    bands, depth = [], 0.0
    for at, lane in enumerate(lanes):
        depth += _GAP_AFTER_CLIQUE if at == len(clique) else 0
        widths = [thinnest + scale * float(arc.weight / heaviest) for arc in lane]
        bands += [
            Band(arc, depth + (widths[0] - width) / 2, width)
            for arc, width in zip(lane, widths, strict=True)
        ]
        depth += widths[0] + gap
    return bands


def _sorted_by_middle(arcs: list[Arc], nodes: int) -> list[Arc]:
    """Sort the arcs clockwise by midpoint, starting after the largest gap between midpoints."""

    def middle(arc: Arc) -> int:
        return (2 * arc.first + arc.length) % (2 * nodes)

    arcs = sorted(arcs, key=lambda arc: (middle(arc), arc.length))
    gaps = [(middle(arc) - middle(arcs[at - 1])) % (2 * nodes) for at, arc in enumerate(arcs)]
    start = gaps.index(max(gaps)) if arcs else 0
    return arcs[start:] + arcs[:start]


def _shared_lanes(arcs: list[Arc], nodes: int) -> list[list[Arc]]:
    """Put each arc in the first lane where it fits. A lane's first arc is its heaviest."""
    cells = min(nodes, _CELLS)
    lanes: list[list[Arc]] = []
    taken: list[int] = []
    for arc in sorted(arcs, key=lambda arc: (-arc.weight, -arc.length, arc.first)):
        start, end = arc.first * cells // nodes, math.ceil((arc.first + arc.length) * cells / nodes)
        unrolled = (1 << end) - (1 << start)
        covered = (unrolled | unrolled >> cells) % (1 << cells)
        at = next((at for at, used in enumerate(taken) if not used & covered), len(lanes))
        if at == len(lanes):
            lanes.append([])
            taken.append(0)
        lanes[at].append(arc)
        taken[at] |= covered
    return lanes
