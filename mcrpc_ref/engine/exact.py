"""The exact search from start to end. It turns to groups only if a search without them is slow."""

import contextlib
from fractions import Fraction

import numpy as np

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.one_cut import matching_bound
from mcrpc_ref.certificate import BoundProof, CliqueProof
from mcrpc_ref.engine.groups import (
    Grouping,
    cut_matchings,
    demand_chords,
    find_groups,
    matching_routing,
)
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.search import Search
from mcrpc_ref.model import Instance

_PLAIN_EFFORT = 200
"""The LPs that the search may take before it looks for groups."""
_RELEASED_SHARES = (0, *[0.1, 0.2, 0.05] * 4)
"""For each search near the groups' own routings, the share of the groups that it may change."""
_TREE_TURN = 60
"""The LPs that the tree gets after each of those searches."""


def branch_and_cut(
    instance: Instance,
    best: CliqueProof,
    bound: BoundProof,
    budget: Budget,
    goal: Fraction | None = None,
    *,
    within: Fraction | None = None,
) -> tuple[CliqueProof, BoundProof]:
    """Improve a routing and a bound until they meet, or the budget is spent.

    With a `goal`, stop once it is known whether the optimum is below it. With `within`, stop once
    the routing weighs at most that many times the bound. The caller must verify the answer.
    """
    columns, within = Columns(instance), within or Fraction(1)
    matchings, bounds = None, [bound]
    if instance.is_plain and instance.has_equal_weights:
        with contextlib.suppress(OutOfTime):
            matchings = cut_matchings(columns, budget)
            for matching in matchings:
                bounds.append(matching_bound(instance, demand_chords(columns), matching))
                best = _lighter(instance, matching_routing(columns, matching), best, budget)
    plain = _highest([bound, *(other for other in bounds if not other.groups)])
    search = Search(columns, best, plain, budget, goal, within)
    # If the matching is optimal already, this search only looks for a proof without groups.
    search.wants_routing = _highest(bounds).value < best.weight
    finished = search.run(_PLAIN_EFFORT)
    search.known = _highest([*bounds, search.result()[1]])
    if finished or search.is_decided:
        return search.incumbent.best, search.known
    with contextlib.suppress(OutOfTime):
        matchings = cut_matchings(columns, budget) if matchings is None else matchings
        if matchings and (grouping := find_groups(columns, matchings, search.lower, budget)):
            best = _lighter(instance, grouping.routing, search.incumbent.best, budget)
            search = Search(columns, best, search.known, budget, goal, within)
            search.use_groups(grouping.proofs, grouping.separator, grouping.chain)
            _search_near(search, grouping)
        else:
            search.try_batches()
    search.run()
    return search.result()


def _search_near(search: Search, grouping: Grouping) -> None:
    """Take turns between the tree and routings that keep most of the groups at their optimum.

    Far fewer rows matter among those routings, so the LP and the local search converge sooner.
    """
    random = np.random.default_rng(0)
    for share in _RELEASED_SHARES:
        kept = (block for block in grouping.blocks if random.random() >= share)
        fixed = [demand for block in kept for demand in block.tolist()]
        search.look_within(Case(*search.columns.ranges(grouping.routing, fixed)))
        if search.run(search.effort + _TREE_TURN):
            return


def _lighter(instance: Instance, routing: str, best: CliqueProof, budget: Budget) -> CliqueProof:
    """`routing` with its heaviest clique, unless `best` is lighter or time runs out."""
    try:
        found = heaviest_clique(instance, routing, budget)
    except OutOfTime:
        return best
    return found if found.weight <= best.weight else best


def _highest(bounds: list[BoundProof]) -> BoundProof:
    """The highest bound. Among equals, one without groups, which older checkers can read."""
    return max(bounds, key=lambda bound: (bound.value, not bound.groups))
