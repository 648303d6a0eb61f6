"""The search for a plan with adjacent wavelengths.

A bound on all plans holds for these too, so the bound and a good routing come from `make_plan`.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from random import Random
from typing import cast

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import Certificate, Plan
from mcrpc_ref.model.wavelengths import Assignment, highest
from mcrpc_ref.planning.adjacent.exhaustive import ExhaustiveSearch, is_small
from mcrpc_ref.planning.adjacent.growth import lowest_growth
from mcrpc_ref.planning.adjacent.problem import Packing, Problem, top_of
from mcrpc_ref.planning.adjacent.repacking import Repacking
from mcrpc_ref.planning.adjacent.skyline import Skyline
from mcrpc_ref.planning.adjacent.stacking import stack_on
from mcrpc_ref.planning.channels import require_channels
from mcrpc_ref.planning.search import SubBudget, make_plan

MAX_SIZE = 20_000_000
"""The rectangles of a larger problem are only stacked."""
_MAX_QUICK_SIZE = 200_000
"""Up to this size, one skyline pass takes well under a second."""
MAX_FAILED_RUNS = 200
_BOUND_SHARE = 1 / 3
_NODES_PER_RUN = 5_000
_EXHAUSTED = "it found that no adjacent plan is better, which a certificate cannot prove"


def make_adjacent_plan(
    start: Certificate, budget: Budget, at_most: int | None = None
) -> Certificate:
    """Like `make_plan`, but each demand gets a single range of wavelengths.

    Raises `FalseClaim`, and names the demands, if their kept wavelengths rule out every such plan.
    """
    require_channels(start.instance)
    if all(max(d.weight, d.weight_on("-")) <= 1 for d in start.instance.demands):
        return make_plan(start, budget, at_most)
    search = _Search(start, budget, at_most)
    search.run()
    return search.certificate()


class _Search:
    """At all times, `_routing` and `_plan` are a valid plan with a proved bound."""

    def __init__(self, start: Certificate, budget: Budget, at_most: int | None) -> None:
        self._budget, self._at_most = budget, at_most
        self._problem = problem = Problem(start.instance)
        self._kept = lowest_growth(problem)
        self._general = start
        """The bound on the clique weight, and the best routing for a plan without adjacency."""
        packing = self._first_packing(start.clique.routing)
        self._routing, assignment = problem.plan(packing)
        self._upper = top_of(packing)
        highest_kept = highest(demand.keep for demand in start.instance.demands)
        self._plan = Plan(assignment, max(int(start.bound.value), highest_kept))

    def certificate(self) -> Certificate:
        """The certificate of the best plan."""
        instance, clique = self._general.instance, self._general.clique
        if clique.routing != self._routing:
            clique = heaviest_clique(instance, self._routing)
        return Certificate(instance, "plan", clique, self._general.bound, plan=self._plan)

    @property
    def _is_over(self) -> bool:
        lower, limit = self._plan.bound, self._at_most
        is_decided = limit is not None and not lower <= limit < self._upper
        return is_decided or self._upper <= lower or self._budget.spent

    def run(self) -> None:
        """Find the bound, and then pack until the question is decided or the search gives up."""
        self._report()
        if self._at_most is not None and not self._is_over:
            self._find_bound(self._at_most)
        if not self._is_over:
            self._find_bound(None)
        if not self._is_over:
            self._budget.stopped_by = self._pack()

    def _first_packing(self, routing: str) -> Packing:
        """A packing that is made even if no time is left."""
        problem, rectangles = self._problem, self._problem.rectangles(routing)
        if problem.size > _MAX_QUICK_SIZE:
            return stack_on(problem, self._kept, rectangles)
        goal = int(self._general.clique.weight)
        return Skyline(problem, [], self._kept, goal).fill(rectangles, Random(0), Budget())

    def _find_bound(self, at_most: int | None) -> None:
        """Plan without adjacency, and take over that plan's bound and routing."""
        seconds = self._budget.remaining * _BOUND_SHARE
        part = SubBudget(self._budget, seconds, lambda lower, _: self._report(int(lower)))
        found = make_plan(self._general, part, at_most)
        plan = cast("Plan", found.plan)
        if plan.bound >= self._plan.bound:
            self._general, self._plan = found, attrs.evolve(plan, assignment=self._plan.assignment)
        if all(len(ranges) <= 1 for ranges in plan.assignment):
            self._improve(found.clique.routing, plan.assignment)
        if not self._is_over:
            self._offer([self._first_packing(found.clique.routing)])

    def _pack(self) -> str | None:
        """Alternate between the local and the exhaustive search. Returns why it gave up, if so."""
        problem = self._problem
        if problem.size > MAX_SIZE:
            return "the instance is too large to search for adjacent wavelengths"
        repacking = Repacking(problem, self._kept, self._budget)
        steps = ExhaustiveSearch(problem, lambda: self._upper).steps()
        failed_runs = 0
        while failed_runs < MAX_FAILED_RUNS:
            if (before := self._upper) == top_of(self._kept):  # growth alone needs this many
                return _EXHAUSTED
            if is_small(problem) and self._offer(islice(steps, _NODES_PER_RUN)) < _NODES_PER_RUN:
                return None if self._is_over else _EXHAUSTED
            goal = max(self._plan.bound, self._at_most or 0)
            self._offer(repacking.run(self._general.clique.routing, goal))
            if self._is_over:
                return None
            failed_runs = 0 if self._upper < before else failed_runs + 1
        return f"{MAX_FAILED_RUNS} attempts in a row found no better plan with adjacent wavelengths"

    def _offer(self, packings: Iterable[Packing | None]) -> int:
        """Keep the best of the packings, until the search is over. Returns how many were taken."""
        taken = 0
        for packing in packings:
            taken += 1
            if packing is not None:
                self._improve(*self._problem.plan(packing))
            if self._is_over:
                break
        return taken

    def _improve(self, routing: str, assignment: Assignment) -> None:
        if (upper := highest(assignment)) < self._upper:
            self._routing, self._upper = routing, upper
            self._plan = attrs.evolve(self._plan, assignment=assignment)
        self._report()

    def _report(self, lower: int = 0) -> None:
        self._budget.progress(Fraction(max(lower, self._plan.bound)), Fraction(self._upper))
