"""The search for a plan: find the lightest routing, colour it, and then try other routings.

NumPy and HiGHS are imported only by the steps that need them.
"""

import contextlib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from mcrpc_ref.algorithms.budget import Budget, OutOfTime, Progress
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import Certificate, CliqueProof, Plan, Prices, Step, checking_time
from mcrpc_ref.model.wavelengths import Assignment, highest
from mcrpc_ref.planning import cases
from mcrpc_ref.planning.greedy import first_fit
from mcrpc_ref.planning.kept import KeptWavelengths
from mcrpc_ref.planning.large_rings import contracted, priced_by_length
from mcrpc_ref.planning.patterns import Pattern

if TYPE_CHECKING:
    from mcrpc_ref.planning.branch_and_price import BranchAndPrice
    from mcrpc_ref.planning.colouring import Colouring

_SECONDS_PER_DEMAND = 0.01
_COLOURING_SHARE = 1 / 3
"""The routing search leaves time for colouring: the smaller of these two allowances."""
_ROUTING_SHARE_IF_KEPT = 1 / 4
"""Cliques ignore kept wavelengths, so with those the LP finds better routings and bounds."""
_ROOT_SHARE = 1 / 3
_REPACKING_SHARE = 2 / 3
"""Of the time then left: for the first LP bound, and for repacking the lightest routing."""


def make_plan(start: Certificate, budget: Budget, at_most: int | None = None) -> Certificate:
    """The best plan and bound that are found from `start`, the shortest routing's certificate.

    With `at_most`, stop once a plan has no more wavelengths, or the bound shows that none has.
    The plan is never worse than first fit on the shortest routing. The caller verifies it.
    """
    kept = KeptWavelengths(start.instance)
    assignment = first_fit(start.instance, start.clique.routing, kept)
    search = _Search(start, kept, start.clique, assignment, budget, at_most)
    search.run()
    return search.certificate("plan", search.clique, search.assignment)


def judge_plan(
    start: Certificate, routing: str, assignment: Assignment, budget: Budget
) -> Certificate:
    """Bound the distance of someone else's valid plan from the fewest wavelengths."""
    clique = heaviest_clique(start.instance, routing)
    search = _Search(start, KeptWavelengths(start.instance), clique, assignment, budget, None)
    search.run()
    return search.certificate("certify", clique, assignment)


class SubBudget(Budget):
    """Part of a budget, with its own progress callback. Time reserved here is reserved in both."""

    def __init__(self, whole: Budget, seconds: float, progress: Progress) -> None:
        super().__init__(seconds, progress)
        self._whole = whole

    @property
    def remaining(self) -> float:
        """Seconds left of this part, or of the whole if that is less."""
        return min(super().remaining, self._whole.remaining)

    def reserve(self, seconds: float) -> None:
        """Stop both this part and the whole that much sooner."""
        super().reserve(seconds)
        self._whole.reserve(seconds)


class _Search:
    """At all times, `clique.routing` and `assignment` form a plan, and `lower` has a proof."""

    def __init__(
        self,
        start: Certificate,
        kept: KeptWavelengths,
        clique: CliqueProof,
        assignment: Assignment,
        budget: Budget,
        at_most: int | None,
    ) -> None:
        self._instance, self._kept = start.instance, kept
        self._budget, self._at_most = budget, at_most
        self.clique, self.assignment, self.upper = clique, assignment, highest(assignment)
        self._lightest = min(start.clique, clique, key=lambda proof: proof.weight)
        self._bound, self.lower = start.bound, max(int(start.bound.value), kept.highest)
        self._priced: tuple[tuple[Prices, ...], tuple[Step, ...]] = (), ()
        self._tried: set[tuple[str, bool]] = set()
        self._limit: str | None = None
        budget.reserve(checking_time.of_assignment(assignment))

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
        self._report()
        if self._at_most is not None and not self._is_over:
            self._find_routing(self._at_most)
            self._colour(self._lightest)
        if self._is_over:
            return
        self._find_routing(None)
        colouring = self._colour(self._lightest)
        if self._is_over:
            return
        keepers = sum(len(block.demands) for block in self._kept.blocks)
        rows = checking_time.of_priced_rows(self._instance, keepers)
        if rows.most and rows.seconds < self._budget.remaining:
            self._price(rows, colouring)
        else:
            limit = "the time limit" if rows.most else "the checker's default cost limit"
            self._note_limit(f"checking a bound from prices would pass {limit}")
            self._repack(colouring, self._budget)
        if not self._is_over:
            self._budget.stopped_by = self._limit or "it had tried all of its methods"

    def _note_limit(self, reason: str | None) -> None:
        """Remember the first limit that cut a step short."""
        self._limit = self._limit or reason

    @contextlib.contextmanager
    def _for_at_most(self, seconds: float, progress: Progress | None = None) -> Iterator[Budget]:
        """A budget for one step. If the step runs out of it, the search goes on to the next."""
        part = SubBudget(self._budget, seconds, progress or self._budget.progress)
        with contextlib.suppress(OutOfTime):
            yield part
        self._note_limit(part.stopped_by)
        if part.spent:
            self._note_limit("one of its steps had used up its share of the time limit")

    def _find_routing(self, enough: int | None) -> None:
        """Search for the lightest routing, or only for one that weighs at most `enough`."""
        if self._lightest.weight <= max(self.lower, enough or 0):
            return
        from mcrpc_ref.engine import branch_and_cut

        def report(lower: Fraction, _: Fraction) -> None:
            self._budget.progress(max(lower, Fraction(self.lower)), Fraction(self.upper))

        left, demands = self._budget.remaining, len(self._instance.demands)
        seconds = left - min(left * _COLOURING_SHARE, demands * _SECONDS_PER_DEMAND)
        if self._kept.lit:
            seconds = left * _ROUTING_SHARE_IF_KEPT
        goal = None if enough is None else Fraction(enough + 1)
        with self._for_at_most(seconds, report) as part:
            found = branch_and_cut(self._instance, self._lightest, self._bound, part, goal)
            self._lightest, self._bound = found
        self._budget.reserve(checking_time.PER_TREE_STEP * len(self._bound.tree))
        self.lower = max(self.lower, int(self._bound.value))
        self._report()

    def _colour(self, clique: CliqueProof) -> "Colouring | None":
        """Run the quick colouring methods on a routing, unless it cannot improve the plan."""
        if self.upper <= max(self._upper_goal, int(clique.weight)):
            return None
        if self._budget.spent and clique.routing == self.clique.routing:
            return None
        from mcrpc_ref.planning.colouring import Colouring

        colouring = Colouring(self._instance, self._kept, clique, partial(self._offer, clique))
        colouring.build(self._upper_goal, Budget(0) if self._is_over else self._budget)
        return colouring

    def _repack(
        self, colouring: "Colouring | None", budget: Budget, hints: Iterable[Pattern] = ()
    ) -> None:
        if colouring is not None and not self._is_over:
            colouring.repack(self._upper_goal, budget, hints)

    def _offer(self, clique: CliqueProof, assignment: Assignment) -> None:
        if highest(assignment) < self.upper:
            new, old = map(checking_time.of_assignment, (assignment, self.assignment))
            self._budget.reserve(max(0, new - old))
            self.clique, self.assignment, self.upper = clique, assignment, highest(assignment)
            self._report()

    def _price(self, rows: checking_time.PricedRows, colouring: "Colouring | None") -> None:
        """Raise the bound by prices, repack the lightest routing, and try other routings."""
        from mcrpc_ref.planning.branch_and_price import BranchAndPrice
        from mcrpc_ref.planning.covering import MAX_ARCS

        instance, kept, budget = self._instance, self._kept, self._budget
        commodities = cases.commodities_of(instance)
        if (root := priced_by_length(commodities, kept)).bound > self.lower:
            self.lower, self._priced = root.bound, cases.proof(commodities, root, root.bound)
            budget.reserve(rows.seconds)
            self._report()
        if self._is_over:
            return
        if is_large := len(cases.possible_arcs(commodities)) > MAX_ARCS:
            self._note_limit(f"its linear program takes at most {MAX_ARCS:,} routes")
            instance = contracted(instance)
            commodities, kept = cases.commodities_of(instance), KeptWavelengths(instance)
        known = self.lower
        tree = BranchAndPrice(instance, commodities, kept, known, rows)
        with self._for_at_most(budget.remaining * _ROOT_SHARE) as part:
            tree.add_patterns_of(self._lightest.routing, part)
            self._advance(tree, part)
        if is_large:
            self._repack(colouring, budget)
        else:
            if not kept.lit:
                with self._for_at_most(budget.remaining * _REPACKING_SHARE) as part:
                    self._repack(colouring, part)
            with contextlib.suppress(OutOfTime):
                while self._advance(tree, budget):
                    pass
            self._note_limit(tree.stopped_by)
        if self.lower > known:
            self._priced = cases.proof(commodities, tree.root, self.lower)

    def _advance(self, tree: "BranchAndPrice", budget: Budget) -> bool:
        """Bound one more case of the tree, if there is one, and colour the LP's routing."""
        if self._is_over or not (found := tree.advance(self.lower, self._lower_goal, budget)):
            return False
        self.lower = max(self.lower, tree.lower)
        self._report()
        if not self._is_over and found not in self._tried:
            self._tried.add(found)
            colouring = self._colour(heaviest_clique(self._instance, found.routing))
            if found.is_unrounded:
                self._repack(colouring, budget, tree.lp.patterns)
        return True

    def _report(self) -> None:
        self._budget.progress(Fraction(self.lower), Fraction(self.upper))
