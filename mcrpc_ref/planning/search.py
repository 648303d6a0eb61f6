"""The search for a plan: find the lightest routing, colour it, and then try other routings.

NumPy and HiGHS are imported only by the steps that need them.
"""

import contextlib
from fractions import Fraction

from mcrpc_ref.algorithms.budget import Budget, OutOfTime, Progress
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import Certificate, CliqueProof, Plan, Prices, Step, checking_time
from mcrpc_ref.model.wavelengths import Assignment, highest
from mcrpc_ref.planning import cases
from mcrpc_ref.planning.channels import arcs_of, channels_of
from mcrpc_ref.planning.greedy import first_fit
from mcrpc_ref.planning.patterns import to_patterns

_SECONDS_PER_DEMAND = 0.01
_COLOURING_SHARE = 1 / 3
"""The routing search leaves time for colouring: the smaller of these two allowances."""


def make_plan(start: Certificate, budget: Budget, at_most: int | None = None) -> Certificate:
    """The best plan and bound that are found from `start`, the shortest routing's certificate.

    With `at_most`, stop once a plan has no more wavelengths, or the bound shows that none has.
    The plan is never worse than first fit on the shortest routing. The caller verifies it.
    """
    assignment = first_fit(start.instance, start.clique.routing)
    search = _Search(start, start.clique, assignment, budget, at_most)
    search.run()
    return search.certificate("plan", search.clique, search.assignment)


def judge_plan(
    start: Certificate, routing: str, assignment: Assignment, budget: Budget
) -> Certificate:
    """Bound the distance of someone else's valid plan from the fewest wavelengths."""
    clique = heaviest_clique(start.instance, routing)
    search = _Search(start, clique, assignment, budget, None)
    search.run()
    return search.certificate("certify", clique, assignment)


class _SubBudget(Budget):
    """Part of a budget, with its own progress callback. Time reserved here is reserved in both."""

    def __init__(self, whole: Budget, seconds: float, progress: Progress) -> None:
        super().__init__(seconds, progress)
        self._whole = whole

    @property
    def remaining(self) -> float:
        return min(super().remaining, self._whole.remaining)

    def reserve(self, seconds: float) -> None:
        super().reserve(seconds)
        self._whole.reserve(seconds)


class _Search:
    """At all times, `clique.routing` and `assignment` form a plan, and `lower` has a proof."""

    def __init__(
        self,
        start: Certificate,
        clique: CliqueProof,
        assignment: Assignment,
        budget: Budget,
        at_most: int | None,
    ) -> None:
        self._instance, self._budget, self._at_most = start.instance, budget, at_most
        self.clique, self.assignment, self.upper = clique, assignment, highest(assignment)
        self._lightest = min(start.clique, clique, key=lambda proof: proof.weight)
        self._bound, self.lower = start.bound, int(start.bound.value)
        self._priced: tuple[tuple[Prices, ...], tuple[Step, ...]] = (), ()
        self._tried: set[str] = set()
        self._size_limit: str | None = None
        budget.reserve(checking_time.PER_RANGE * sum(map(len, assignment)))

    def certificate(self, method: str, clique: CliqueProof, assignment: Assignment) -> Certificate:
        """A certificate for the given plan, with the bounds that this search has found."""
        plan = Plan(assignment, self.lower, *self._priced)
        return Certificate(self._instance, method, clique, self._bound, plan=plan)

    @property
    def _upper_goal(self) -> int:
        """A plan with this many wavelengths ends the search."""
        return self.lower if self._at_most is None else max(self.lower, self._at_most)

    @property
    def _lower_goal(self) -> int:
        """A lower bound of this many wavelengths ends the search."""
        return self.upper if self._at_most is None else min(self.upper, self._at_most + 1)

    @property
    def _is_over(self) -> bool:
        is_decided = self.lower >= self._lower_goal or self.upper <= self._upper_goal
        return is_decided or self._budget.spent

    def run(self) -> None:
        """Take each step in turn, until the question is decided or the time is spent."""
        self._report(self.upper)
        if self._at_most is not None and not self._is_over:
            self._find_routing(self._at_most)
            self._colour(self._lightest)
        if not self._is_over:
            self._find_routing(None)
            self._colour(self._lightest)
        if self.upper > self._lightest.weight and not self._is_over:
            self._branch()
        if not self._is_over:
            self._budget.stopped_by = self._size_limit or "it had tried all of its methods"

    def _find_routing(self, enough: int | None) -> None:
        """Search for the lightest routing, or only for one that weighs at most `enough`."""
        if self._lightest.weight <= max(self.lower, enough or 0):
            return
        from mcrpc_ref.engine import branch_and_cut

        def report(lower: Fraction, _: Fraction) -> None:
            self._budget.progress(lower, Fraction(self.upper))

        left, demands = self._budget.remaining, len(self._instance.demands)
        seconds = left - min(left * _COLOURING_SHARE, demands * _SECONDS_PER_DEMAND)
        part = _SubBudget(self._budget, seconds, report)
        goal = None if enough is None else Fraction(enough + 1)
        found = branch_and_cut(self._instance, self._lightest, self._bound, part, goal)
        (self._lightest, self._bound), self._size_limit = found, part.stopped_by
        self._budget.reserve(checking_time.PER_TREE_STEP * len(self._bound.tree))
        self.lower = int(self._bound.value)
        self._report(self.upper)

    def _colour(self, clique: CliqueProof) -> None:
        """Find wavelengths for a routing that might improve the plan."""
        routing, weight = clique.routing, int(clique.weight)
        if self.upper <= max(weight, self._upper_goal) or routing in self._tried:
            return
        if self._budget.spent and routing == self.clique.routing:
            return
        from mcrpc_ref.planning.colouring import colour

        self._tried.add(routing)
        arcs, channels = arcs_of(self._instance, routing), channels_of(self._instance, routing)
        is_decided = self.lower >= self._lower_goal  # then one first fit will do
        goal = sum(channels) if is_decided else max(self._upper_goal, weight)
        assignment = colour(arcs, channels, goal, self._budget, self._report)
        if highest(assignment) < self.upper:
            self.clique, self.assignment, self.upper = clique, assignment, highest(assignment)

    def _branch(self) -> None:
        """Raise the bound above the clique bound by prices, and colour other routings."""
        from mcrpc_ref.planning.branch_and_price import BranchAndPrice, possible_arcs
        from mcrpc_ref.planning.covering import MAX_ARCS, LpFailure

        instance, commodities = self._instance, cases.commodities_of(self._instance)
        if len(possible_arcs(commodities)) > MAX_ARCS:
            self._size_limit = f"its linear program takes at most {MAX_ARCS:,} routes"
            return
        tree = BranchAndPrice(instance, commodities, self._budget)
        tree.lp.add(to_patterns(arcs_of(instance, self.clique.routing), self.assignment) or ())
        with contextlib.suppress(OutOfTime, LpFailure):
            while not self._is_over and (routing := tree.advance(self.lower, self._lower_goal)):
                self.lower = max(self.lower, tree.lower)
                self._report(self.upper)
                if not self._is_over and routing not in self._tried:
                    self._colour(heaviest_clique(instance, routing))
        if tree.is_full:
            self._size_limit = "its proof had filled the room that a certificate has for it"
        if self.lower > self._bound.value:
            self._priced = cases.proof(commodities, tree.root, self.lower)

    def _report(self, wavelengths: int) -> None:
        self._budget.progress(Fraction(self.lower), Fraction(min(self.upper, wavelengths)))
