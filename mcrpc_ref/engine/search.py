"""Best-first branch and cut. It goes depth-first while the bound stays near the lowest."""

import contextlib
import math
from fractions import Fraction

import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.certificate import BoundProof, CliqueProof, Group, checking_time
from mcrpc_ref.engine.batched import BatchBrancher
from mcrpc_ref.engine.bounds import Bound, bound_from, whole_multipliers
from mcrpc_ref.engine.branching import Brancher
from mcrpc_ref.engine.incumbent import Incumbent
from mcrpc_ref.engine.local_search import LocalSearch
from mcrpc_ref.engine.proof import Cost, proof
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.relaxation.cut_rows import CutRow, CutSeparator
from mcrpc_ref.engine.relaxation.floating import MARGIN, FloatLp, Solution
from mcrpc_ref.engine.relaxation.rational import exact_optimum
from mcrpc_ref.engine.subset_sum_phase import SubsetSumPhase
from mcrpc_ref.engine.tree import WORTH_FORCING, Forced, Frontier, Node, narrowed

_MAX_NODES = 300_000
"""No certificate could hold a larger tree."""
_SEPARATE_EVERY = 10
"""Nodes between rounds of separation. The other nodes use only the rows in the pool."""
_ROOT_SEPARATIONS = 10
"""Rounds of separation between updates of the bounds, so that a slow root still yields some."""
_BATCH_SIZE = 32
_BUNDLES_PER_LP = 50
"""A round of separation takes about as long as one LP for every this many bundles."""
_LOOKS = 2
"""Rounds of LP and local search in `look_within`."""
_LOCAL_SHARE = 2
"""Steps of local search for each LP solved."""


class Search:
    """Whenever it stops, the frontier's tree proves `lower`. `known` is a bound from elsewhere."""

    def __init__(
        self,
        columns: Columns,
        best: CliqueProof,
        bound: BoundProof,
        budget: Budget,
        goal: Fraction | None = None,
        within: Fraction = Fraction(1),
    ) -> None:
        self.columns, self._budget, self.known = columns, budget, bound
        self.lp = FloatLp(columns, columns.point(best.routing), budget)
        self.incumbent = Incumbent(self.lp, best, goal, within, self._report)
        self.frontier = Frontier()
        self._local_search, self._brancher = LocalSearch(self.lp), Brancher(self.lp)
        self._subset_sum = SubsetSumPhase(self.lp, self.frontier, self.incumbent)
        self._batches = BatchBrancher(self.lp, self.incumbent)
        self._reserved = 0.0
        self._case: Case | None = None
        """The case of the frontier's current node, if it is known."""
        self.nodes, self.wants_routing = 0, True

    @property
    def lower(self) -> int:
        """The least bound of any node that is not divided."""
        return min(self.incumbent.target, self.frontier.lowest.bound)

    @property
    def effort(self) -> int:
        """The work done so far, in LPs. Unlike time, it is the same on every run."""
        per_round = 1 + len(self.columns.ends) // _BUNDLES_PER_LP
        return max(self.nodes, self.lp.solves) + per_round * self.lp.separations

    def result(self) -> tuple[CliqueProof, BoundProof]:
        """The best routing, and the tree's bound if it is better than the one given."""
        bound = self.known
        if self.lower * self.columns.instance.unit > bound.value:
            root, budget = self.frontier.root, self._budget
            found = proof(self.lp.pool, root, self.lower, budget, self._reserved)
            bound = max(bound, found, key=lambda candidate: candidate.value)
        return self.incumbent.best, bound

    def use_groups(self, groups: list[Group], separator: CutSeparator, first: CutRow) -> None:
        """Let rows hold these groups, and take the root's bound from the row `first`."""
        self.lp.pool.groups, self.lp.separator.cuts = groups, separator
        row = self.lp.pool.add(first.signs, first.groups)
        self.lp.include([row])
        self._tighten(self.frontier.root, Case.everything(self.columns), {row: 1})

    def look_within(self, case: Case) -> None:
        """Look for a better routing in a promising case. This proves nothing."""
        incumbent, scale = self.incumbent, self.columns.scale
        with contextlib.suppress(OutOfTime):
            for _ in range(_LOOKS):
                if self.is_decided:
                    return
                solution = self.lp.solve(case, incumbent.ceiling, _ROOT_SEPARATIONS)
                if solution.value > incumbent.ceiling:
                    return
                aim = max(self.lower, math.ceil(Fraction(solution.value - MARGIN) * scale)) / scale
                point = self._local_search.improve(solution.rounded, case, aim, incumbent.ceiling)
                if point is not None:
                    incumbent.offer(point)

    def run(self, effort: float = math.inf) -> bool:
        """Search until the question is decided or a limit is reached, and then return True.

        Return False once it has spent that `effort`. A later call resumes the search.
        """
        with contextlib.suppress(OutOfTime):
            while not self.is_decided:
                self._report()
                if self.frontier.size > _MAX_NODES:
                    self._budget.stopped_by = f"it reached the limit of {_MAX_NODES:,} nodes"
                    break
                if self._budget.spent:
                    break
                if self.effort >= effort:
                    return False
                self._step()
        self._report()
        return True

    @property
    def is_decided(self) -> bool:
        """Whether the routing and the bound answer the question asked."""
        known = self.known.value // self.columns.instance.unit
        return self.incumbent.beats_goal or max(self.lower, known) >= self.incumbent.target

    def _step(self) -> None:
        frontier, lowest = self.frontier, self.lower
        if frontier.lowest in self._batches.starts:
            self._expand_batch()
            return
        if frontier.size and self._subset_sum.is_due:
            self._subset_sum.take_turn()
            self._case = None
            return
        if (
            self._case is None
            or 4 * (frontier.current.bound - lowest) > self.incumbent.target - lowest
        ):
            frontier.switch()
            self._case = frontier.current.case(self.columns)
        self._case = self._expand(frontier.current, self._case)

    def try_batches(self) -> None:
        """Start the tree anew with `BatchBrancher`, if it can divide the root."""
        old = self.frontier.root
        root = Node(old.bound, old.leaf)
        with contextlib.suppress(OutOfTime):
            if self._batches.begin(root) and (nodes := self._batches.expand([root])) != [root]:
                self.frontier.replace_subtree(old, root, 2, self.incumbent.target)
                self.frontier.restore(nodes, self.incumbent.target)
                self._case = None

    def _expand_batch(self) -> None:
        frontier, batches, incumbent = self.frontier, self._batches, self.incumbent
        left = nodes = frontier.lowest_nodes(batches.starts, _BATCH_SIZE)
        try:
            left = batches.expand(nodes)
        finally:  # if time ran out, no node was divided
            frontier.restore(left, incumbent.target)
        steps = sum(len(node.children) + (node.forced is not None) for node in nodes)
        frontier.size, self._case, self.nodes = frontier.size + steps, None, self.nodes + len(nodes)
        self._reserve_for_tree(self._reserved + steps * checking_time.PER_BATCH_STEP)

    def _closed(self, node: Node) -> bool:
        return node.bound >= self.incumbent.target

    def _expand(self, node: Node, case: Case) -> Case | None:
        """Close the node, or divide it and return the case of the child that is now current."""
        if (relaxed := self._relax(node, case)) is None:
            return case
        solution, bound = relaxed
        self.nodes += 1
        is_due = self._local_search.steps <= _LOCAL_SHARE * self.lp.solves
        if self.wants_routing and is_due and not self._closed(node):
            self._search_locally(node, case, bound, solution)
        if self._closed(node):
            return None
        # With huge weights, a unit is less than the LP's tolerance.
        cutoff = self.incumbent.cutoff
        too_close = self.columns.float_unit < 4 * MARGIN and solution.value > cutoff - 2 * MARGIN
        if too_close or not len(solution.fractional):
            return self._expand_exactly(node, case)
        case = self._force(node, case, bound, solution)
        limit, pruned = self._brancher.choose(case, solution, cutoff)
        for side, probe in pruned:
            case = self._descend(case, side, probe)
        if pruned:
            return case
        away = limit if limit.excess(solution.point) > 0.5 else limit.opposite()
        return self._descend(case, away)

    def _search_locally(self, node: Node, case: Case, bound: Bound, solution: Solution) -> None:
        tied = case.fixing(*bound.forced(self.columns, case, node.bound + 1))
        aim = node.bound / self.columns.scale
        point = self._local_search.improve(solution.rounded, tied, aim, self.incumbent.ceiling)
        if point is not None:
            self.incumbent.offer(point)

    def _force(self, node: Node, case: Case, bound: Bound, solution: Solution) -> Case:
        """Apply reduced-cost fixing, if it fixes enough columns to be worth a `force` step."""
        members, counts = bound.forced(self.columns, case, self.incumbent.target)
        # Rounded duals can force a column that the LP holds fractional; that one is branched on.
        whole = ~np.isin(members, solution.fractional)
        if whole.sum() <= WORTH_FORCING * np.count_nonzero(case.low < case.high):
            return case
        node.forced = Forced(bound.leaf, members[whole], counts[whole])
        return case.fixing(members[whole], counts[whole])

    def _relax(self, node: Node, case: Case) -> tuple[Solution, Bound] | None:
        """Solve the node's LP, adding rows until its point is fractional or violates none.

        Returns None if the root needs more rounds of separation.
        """
        lp, is_root = self.lp, node is self.frontier.root
        separations = _ROOT_SEPARATIONS if is_root else int((self.nodes + 1) % _SEPARATE_EVERY == 0)
        while True:
            before = lp.separations
            solution = lp.solve(case, self.incumbent.cutoff, separations)
            bound = self._tighten(node, case, whole_multipliers(self.columns, solution.duals))
            if is_root:
                self._reserve(node)
            unfinished = is_root and lp.separations - before == separations
            if self._closed(node) or (len(solution.fractional) and not unfinished):
                return solution, bound
            row = self.incumbent.offer(solution.rounded)
            if self._closed(node) or not (lp.include([row]) or unfinished):
                return solution, bound
            if unfinished:
                return None

    def _expand_exactly(self, node: Node, case: Case) -> Case | None:
        """Where floating point cannot tell whether the node is closed, ask the exact simplex."""
        vertex = exact_optimum(self.lp, case, self.incumbent.target - 1)
        self._tighten(node, case, dict(vertex.multipliers.items()))
        if self._closed(node):
            return None
        sizes = self.columns.divisor.astype(object) * vertex.scale
        rounded = ((2 * vertex.plus + sizes) // (2 * sizes)).astype(np.int64)
        # If the vertex is whole, this weighs its value and closes the node.
        self.incumbent.offer(rounded)
        if self._closed(node):
            return None
        column = max(np.flatnonzero(vertex.plus % sizes).tolist(), key=sizes.__getitem__)
        limit = Limit.on(self.columns, column, vertex.plus[column] // sizes[column])
        return self._descend(case, limit if rounded[column] > limit.most else limit.opposite())

    def _descend(self, case: Case, away: Limit, probe: Solution | None = None) -> Case:
        """Divide the current node, leave the child within `away` for later, and enter the other."""
        later = self.frontier.descend(away)
        if probe is not None:
            multipliers = whole_multipliers(self.columns, probe.duals)
            self._tighten(later, narrowed(self.columns, case, away), multipliers)
        if not self._closed(later):
            self.frontier.postpone(later)
        return narrowed(self.columns, case, self.frontier.current.limit)

    def _tighten(self, node: Node, case: Case, multipliers: dict[int | Limit, int]) -> Bound:
        bound = bound_from(self.columns, self.lp.pool, case, multipliers)
        if bound.value >= node.bound:
            node.bound, node.leaf = bound.value, bound.leaf
        return bound

    def _reserve(self, root: Node) -> None:
        """Reserve time to check the root's leaf, which is written even if time has run out."""
        cost = Cost(self.columns)
        cost.add_leaf(root.leaf, len(self.columns.instance.demands))
        self._reserve_for_tree(cost.seconds)

    def _reserve_for_tree(self, seconds: float) -> None:
        self._budget.reserve(seconds - self._reserved)
        self._reserved = seconds

    def _report(self) -> None:
        lower = max(self.lower * self.columns.instance.unit, self.known.value)
        self._budget.progress(lower, self.incumbent.best.weight)
