"""Methods for when branching no longer raises the bound, because a subset sum remains.

With many free columns some routing meets the bound, and `RowBalancer` looks for it. With few there
may be none, and `LatticeSearch` proves that. Both start from a *plateau*: the highest node whose
bound is about the same as that of the lowest open node.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from mcrpc_ref.engine.balancing import RowBalancer
from mcrpc_ref.engine.bounds import Bound, bound_from, whole_multipliers
from mcrpc_ref.engine.incumbent import Incumbent
from mcrpc_ref.engine.lattice import LatticeSearch, Polytope
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.floating import FloatLp, Solution
from mcrpc_ref.engine.tree import Forced, Frontier, Node

_PERIOD = 80
"""How many LPs the main search solves between two turns of this phase."""
_MAX_FREE = 64
_MAX_LOG_NODES = 26
"""The estimate of a tree's size ignores non-binding rows, so it is often 100 times too high."""
_MAX_SIZE = 60_000
"""The most nodes below one plateau. A certificate could not hold more lattice splits."""
_RESTART_FACTOR = 4
"""When the gap has shrunk by this factor, the lattice search restarts with a new basis."""


class SubsetSumPhase:
    """Alternates with the main search. Its turns grow with the time that the search has run."""

    def __init__(self, lp: FloatLp, frontier: Frontier, incumbent: Incumbent) -> None:
        self._lp, self._frontier, self._incumbent = lp, frontier, incumbent
        self._balancer = RowBalancer(lp, incumbent)
        self._next_turn = _PERIOD
        self._plateau = frontier.root
        self._lattice_steps: Iterator[bool] = iter(())
        """The paused lattice search of the plateau, which each turn resumes."""
        self._too_hard: float = _MAX_LOG_NODES

    @property
    def is_due(self) -> bool:
        """Whether to take a turn."""
        return self._lp.solves >= self._next_turn

    def take_turn(self) -> None:
        """Work on the lowest plateau."""
        lp, columns, incumbent = self._lp, self._lp.columns, self._incumbent
        node = self._lowest_plateau()
        case = node.case(columns)
        solution = lp.solve(case, incumbent.cutoff, separations=1)
        self._next_turn = lp.solves + _PERIOD  # after our own LPs, so the main search gets its turn
        bound = bound_from(columns, lp.pool, case, whole_multipliers(columns, solution.duals))
        if bound.value < incumbent.target and solution.duals:
            tied = case.fixing(*bound.forced(columns, case, bound.value + 1))
            self._balancer.attempt(tied, solution)
        if node is not self._plateau or not next(self._lattice_steps, False):
            self._plateau = node
            self._lattice_steps = self._search_lattice(node, case, bound, solution)
        for _ in islice(self._lattice_steps, 2 * lp.solves):
            pass

    def _lowest_plateau(self) -> Node:
        """The highest ancestor of the lowest open node whose gap is at most twice as wide."""
        lowest = self._frontier.lowest
        floor = lowest.bound - max(0, self._incumbent.target - lowest.bound)
        return [node for node in lowest.path_to_root() if node.bound >= floor][-1]

    def _search_lattice(
        self, node: Node, case: Case, bound: Bound, solution: Solution
    ) -> Iterator[bool]:
        """Try to close the node by lattice splits. Yields after each LP, so it can be paused."""
        lp, incumbent, target = self._lp, self._incumbent, self._incumbent.target
        forced = Forced(bound.leaf, *bound.forced(lp.columns, case, target))
        case = case.fixing(forced.members, forced.counts)
        free = np.count_nonzero(case.low < case.high)
        if bound.value >= target or incumbent.beats_goal or not 0 < free <= _MAX_FREE:
            return
        polytope = Polytope(lp, case, bound, solution.point, target)
        if (guess := polytope.log_nodes()) >= self._too_hard:
            return
        search = LatticeSearch(lp, polytope, target)
        root = Node(node.bound, node.leaf, forced=forced if len(forced.members) else None)
        for point in search.grow(root):
            if point is None:
                yield True
            else:
                incumbent.offer(point)
            gap = incumbent.target - bound.value
            if incumbent.beats_goal or _RESTART_FACTOR * gap < target - bound.value:
                self._next_turn = 0
                return
            if search.size > _MAX_SIZE:
                self._too_hard = guess - 1
                return
            search.set_target(incumbent.target)
        self._frontier.replace_subtree(node, root, search.size, incumbent.target)
        self._next_turn = 0
