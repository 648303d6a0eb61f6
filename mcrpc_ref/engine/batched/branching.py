"""Strong branching on a batch of the search tree's nodes."""

import contextlib
from typing import NamedTuple

import numpy as np

from mcrpc_ref.certificate import Leaf
from mcrpc_ref.engine.batched.simplex import Tableaux
from mcrpc_ref.engine.incumbent import Incumbent
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Floats, Ints
from mcrpc_ref.engine.relaxation.floating import MARGIN, FloatLp
from mcrpc_ref.engine.tree import WORTH_FORCING, Forced, Node

_MAX_ROWS = 80
_MAX_COLUMNS = 1000
_PRECISION = 2**20
"""The duals sum to 1. They are multiplied by this and rounded."""
_MAX_STEPS, _PROBE_STEPS = 200, 2
"""Steps of the simplex for a node, and for each side of a candidate."""
_CANDIDATES = 12
_MIN_PROGRESS = 0.01
_FEW = 8
"""A typical branch must close that share of its node's gap, unless this few columns are free."""
_FIRST_DIVE, _DIVE_EVERY, _DIVE_WIDTH = 5, 12, 48
"""Batches before and between the searches for a routing, and the LPs that such a search keeps."""


class Start(NamedTuple):
    """A node's case, and the basic variables other than K from which to solve its LP."""

    case: Case
    basis: Ints


class _Bounds(NamedTuple):
    """The exact sums of `bounds.Bound`, for several cases."""

    multipliers: Ints
    least: Ints
    costs: Ints

    def leaf(self, at: int) -> Leaf:
        """The multipliers of case `at`."""
        return Leaf(tuple(pair for pair in enumerate(self.multipliers[at].tolist()) if pair[1]))

    def tighten(self, at: int, node: Node) -> None:
        """Give the node the bound of case `at`, if that is higher."""
        scale = int(self.multipliers[at].sum())
        if scale and (value := -(-int(self.least[at]) // scale)) > node.bound:
            node.bound, node.leaf = value, self.leaf(at)

    def forced(self, at: int, free: Ints, target: int) -> Forced | None:
        """Reduced-cost fixing among the columns `free`, if it is worth a step."""
        room = (target - 1) * self.multipliers[at].sum() - self.least[at]
        members = free[np.abs(self.costs[at, free]) > room]
        if len(members) <= WORTH_FORCING * len(free):
            return None
        return Forced(self.leaf(at), members, (self.costs[at, members] < 0).astype(np.int64))


class _Branches(NamedTuple):
    """The column to branch on, for each of the `lps` that are fractional and below the cutoff."""

    lps: Ints
    columns: Ints
    progress: Floats
    """The share of the gap that the branch closes, as the geometric mean of both sides."""
    sides: Tableaux
    """Two solved LPs for each, in which the column is 0 and 1."""


class BatchBrancher:
    """Expands the nodes in `starts`. A node that it cannot handle is left to the main search."""

    def __init__(self, lp: FloatLp, incumbent: Incumbent) -> None:
        self._lp, self._incumbent = lp, incumbent
        self.starts: dict[Node, Start] = {}
        self._batches = 0
        self._gains: Floats = np.empty(0)
        self._constants: Floats = np.empty(0)

    def begin(self, root: Node) -> bool:
        """Take on the root of a new tree, if the columns are binary and the weights small."""
        columns = self._lp.columns
        if (columns.count == 1).all() and columns.scale == 1 and len(columns) <= _MAX_COLUMNS:
            self.starts[root] = Start(Case.everything(columns), np.empty(0, np.int64))
        return root in self.starts

    def expand(self, nodes: list[Node]) -> list[Node]:
        """Close or divide the nodes, and return those that are open afterwards."""
        starts = [self.starts.pop(node) for node in nodes]
        if len(self._lp.pool) <= _MAX_ROWS:
            with contextlib.suppress(np.linalg.LinAlgError):
                self._expand(nodes, starts)
        leaves = (leaf for node in nodes for leaf in node.children or [node])
        return [leaf for leaf in leaves if leaf.bound < self._incumbent.target]

    def _expand(self, nodes: list[Node], starts: list[Start]) -> None:
        incumbent, columns = self._incumbent, self._lp.columns
        low, high = np.array([(case.low, case.high) for case, _ in starts]).swapaxes(0, 1)
        tableaux, points = self._solve(low, high, [basis for _, basis in starts])
        self._lp.separate(points[-1], tableaux.values[-1, 0] + MARGIN)
        if self._batches % _DIVE_EVERY == _FIRST_DIVE:
            self._dive(tableaux, low)
        self._batches += 1
        bounds = self._exact(tableaux, low, high)
        branches = _probe(tableaux, len(columns), incumbent.cutoff)
        for at, node in enumerate(nodes):
            bounds.tighten(at, node)
            if node.bound < incumbent.target and at not in branches.lps:
                # The point is a routing, which either closes the node or shows a new row.
                point = points[at].round().astype(np.int64).clip(low[at], high[at])
                if incumbent.offer(point) >= len(self._constants):
                    self.starts[node] = Start(starts[at].case, tableaux.basic[at, 1:])
        if len(branches.lps):
            self._divide(nodes, low, high, bounds, branches)

    def _divide(
        self, nodes: list[Node], low: Ints, high: Ints, bounds: _Bounds, branches: _Branches
    ) -> None:
        """Give the nodes their children, unless branching gains too little."""
        target, is_progressing = (
            self._incumbent.target,
            np.median(branches.progress) > _MIN_PROGRESS,
        )
        low, high = low[branches.lps.repeat(2)], high[branches.lps.repeat(2)]
        children: dict[int, Node] = {}
        for pair, (at, column) in enumerate(zip(branches.lps, branches.columns, strict=True)):
            node, both = nodes[at], slice(2 * pair, 2 * pair + 2)
            low[both, column] = high[both, column] = 0, 1
            free = np.flatnonzero(low[2 * pair] < high[2 * pair])
            if node.bound < target and (is_progressing or len(free) < _FEW):
                node.forced = forced = bounds.forced(at, free, target)
                if forced is not None:
                    low[both, forced.members] = high[both, forced.members] = forced.counts
                limit = Limit.on(self._lp.columns, column, 0)
                children.update(enumerate(node.divide(limit, limit.opposite()), 2 * pair))
        bounds = self._exact(branches.sides, low, high)
        for at, child in children.items():
            bounds.tighten(at, child)
            if child.bound < target:
                self.starts[child] = Start(Case(low[at], high[at]), branches.sides.basic[at, 1:])

    def _dive(self, tableaux: Tableaux, low: Ints) -> None:
        """Beam search for a routing: branch on the most fractional column, keep the best LPs."""
        incumbent, weights = self._incumbent, self._lp.columns.float_weight
        while len(low):
            distances = tableaux.fractional_parts(len(weights))
            values, is_whole = tableaux.values[:, 0], distances.max(axis=1) <= MARGIN
            best = np.argsort(values, kind="stable")[:_DIVE_WIDTH]
            best = best[values[best] <= incumbent.ceiling]
            for at in best[is_whole[best], None][:1]:
                point = tableaux.take(at).points(low[at] * weights)[0] / weights
                incumbent.offer(
                    point.round().astype(np.int64).clip(low[at[0]], self._lp.columns.most)
                )
            best = best[~is_whole[best]]
            tableaux, low = (
                tableaux.branch(best, distances[best].argmax(axis=1)),
                low[best.repeat(2)],
            )
            tableaux.solve(incumbent.ceiling, _MAX_STEPS)

    def _solve(self, low: Ints, high: Ints, bases: list[Ints]) -> tuple[Tableaux, Floats]:
        """Solve each case over all the pool's rows. Returns the tableaux and the points."""
        columns, pool = self._lp.columns, self._lp.pool
        self._gains = columns.gains(pool.signs, np.arange(len(columns))).astype(float)
        self._constants = np.array(pool.constants, float)
        # The slack of each row that is newer than a basis joins it.
        size, weights = len(columns) + len(pool), columns.float_weight
        basic = np.array([[size, *old, *range(len(columns) + len(old) + 1, size)] for old in bases])
        low_ends, high_ends = low * weights, high * weights
        tableaux = Tableaux.of(self._gains / weights, self._constants, low_ends, high_ends, basic)
        tableaux.solve(self._incumbent.cutoff, _MAX_STEPS)
        return tableaux, tableaux.points(low_ends) / weights

    def _exact(self, tableaux: Tableaux, low: Ints, high: Ints) -> _Bounds:
        """The bounds from the duals. All sums are integers below 2**53, so floats are exact."""
        multipliers = np.rint(tableaux.duals(low.shape[1]).clip(0, 1) * _PRECISION)
        costs = multipliers @ self._gains
        least = multipliers @ self._constants + np.minimum(costs * low, costs * high).sum(axis=1)
        return _Bounds(*(array.astype(np.int64) for array in (multipliers, least, costs)))


def _probe(tableaux: Tableaux, columns: int, cutoff: float) -> _Branches:
    """Try both sides of each LP's most fractional columns, and choose the best column."""
    values, gaps = tableaux.values, np.maximum(cutoff - tableaux.values[:, 0], MARGIN)
    distances = tableaux.fractional_parts(columns)
    ranked = np.argsort(-distances, axis=1, kind="stable")[:, :_CANDIDATES]
    tried = (np.take_along_axis(distances, ranked, axis=1) > MARGIN) & (values[:, :1] <= cutoff)
    lps, lines = np.nonzero(tried)[0], ranked[tried]
    probes = tableaux.branch(lps, lines)
    probes.solve(cutoff, _PROBE_STEPS)
    shares = (probes.values[:, 0].reshape(-1, 2) - values[lps, :1]) / gaps[lps, None]
    scores = np.zeros(tried.shape)
    scores[tried] = np.sqrt(shares.clip(1e-6, 1).prod(axis=1))

    counts = tried.sum(axis=1)
    best = (counts.cumsum() - counts + scores.argmax(axis=1))[counts > 0]
    sides = probes.take((2 * best[:, None] + [0, 1]).ravel())
    sides.solve(cutoff, _MAX_STEPS)
    return _Branches(
        lps[best], tableaux.basic[lps[best], lines[best]], scores.max(axis=1)[counts > 0], sides
    )
