"""Search for a case on which the implementation fails, or else does worst.

The search is a series of hill climbs. Each draws its own sizes, weights and score, so that they do
not all overlook the same cases. The cases depend only on the seed and the replies. The clock only
decides where the series ends.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from random import Random

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT, Budget, OutOfTime
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.climbing import Score, climb
from mcrpc_ref.crosscheck.enumeration import MAX_ENUMERATED, Candidates, Routings, enumerated
from mcrpc_ref.crosscheck.mutation import Mutator
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.protocol import Answer
from mcrpc_ref.crosscheck.results import Results
from mcrpc_ref.crosscheck.schedule import MAX_NEAR_TIES
from mcrpc_ref.crosscheck.screening import screen
from mcrpc_ref.crosscheck.shrink import shrink
from mcrpc_ref.crosscheck.steering import Steering, random_steering
from mcrpc_ref.crosscheck.tester import Outcome, Tester

FAMILY = "search"
SYMMETRIC_SHARE = 0.35
"""The share of climbs on symmetric cases. Worst cases often are, and there are fewer to search."""
RESUMED_SHARE = 0.25
"""For a heuristic, the share of climbs that go on from the worst case so far of their size."""
CLIMBING_SHARE = 0.95
"""For a heuristic, the rest of the time is for shrinking its worst case."""

_MAX_WEIGHTS = (1, 3, 10, 30, 30, 100, 100, 1000, 1000, math.inf, math.inf)


class _Failed(Exception):
    """The implementation has failed, so the search is over."""


class Search:
    """One search. It adds what it finds to `results`."""

    def __init__(self, options: Options, tester: Tester, results: Results) -> None:
        self._options, self._tester, self._results = options, tester, results
        self._is_heuristic = options.guarantee > 1
        self._rng = Random(f"search {options.seed}")
        self._budget = Budget()
        self._worst_by_size: dict[int, tuple[Fraction, Case]] = {}

    def run(self) -> None:
        """Search until the first failure, or until the time is up."""
        seconds = self._options.search_seconds
        overall = Budget(seconds)
        self._budget = Budget(seconds * CLIMBING_SHARE) if self._is_heuristic else overall
        with suppress(_Failed):
            with suppress(OutOfTime):
                while not self._budget.spent:
                    self._climb_once()
            self._budget = overall
            with suppress(OutOfTime):
                self._shrink_worst()

    def _climb_once(self) -> None:
        rng, count = self._rng, self._draw_demand_count()
        if count in self._worst_by_size and rng.random() < RESUMED_SHARE:
            _, start = self._worst_by_size[count]
            limit = min(count + 1, self._options.demand_limit)
            mutator = self._mutator(limit, 3 * limit, max(10_000, math.ceil(start.max_weight)))
            climb(start, self._ratio, mutator, patience=100, max_steps=400)
            return
        nodes = [8, 12] if self._options.task == "clique" else [5, 6, 8, 8]
        max_nodes = rng.choice([*nodes, 2 * count, 3 * count])
        mutator = self._mutator(count, max_nodes, rng.choice(_MAX_WEIGHTS))
        (score, patience), copies = self._draw_score(count), rng.choice([2, 2, 3, 3, 4])
        if count >= 2 * copies and rng.random() < SYMMETRIC_SHARE:
            score = partial(_score_copies, score, mutator, copies, rng.random() < 0.8)
            count, patience = count // copies, patience // 2
            mutator = Mutator(attrs.evolve(mutator.scope, max_demands=count), rng, count)
        start = attrs.evolve(mutator.random_case(self._options.task, count), family=FAMILY)
        climb(start, score, mutator, patience, max_steps=4 * patience)

    def _draw_demand_count(self) -> int:
        options, rng = self._options, self._rng
        limit, enumerable = options.demand_limit, MAX_ENUMERATED[options.task]
        if limit > enumerable and rng.random() < 0.1:
            return rng.randint(enumerable + 1, limit)
        most = min(limit, enumerable)
        if options.task == "clique":
            return max(rng.randint(min(4, most), most) for _ in range(3))
        if not self._is_heuristic:  # it may be brute force, so begin with the cheap cases
            most = min(most, 5 + int(math.log2(1 + self._results.searched / 250)))
        return rng.randint(min(4, most), most)

    def _mutator(self, demands: int, max_nodes: int, max_weight: float) -> Mutator:
        """One for cases of that many demands or one fewer, within the options too."""
        scope = self._options.scope
        if demands > MAX_NEAR_TIES:
            max_weight = min(max_weight, 100)
        limited = attrs.evolve(
            scope,
            max_demands=demands,
            max_nodes=3 * demands if scope.disjoint else min(max_nodes, 3 * demands),
            max_weight=Fraction(min(max_weight, scope.weight_limit(self._options.demand_limit))),
        )
        return Mutator(limited, self._rng, min_demands=max(1, demands - 1))

    def _draw_score(self, count: int) -> tuple[Callable[[Case], Score], int]:
        """A score, and how many steps without gain end a climb on it."""
        options, rng = self._options, self._rng
        if count > MAX_ENUMERATED[options.task]:  # every answer needs a certificate
            return self._ratio, 10
        if "lower_bound" in options.claims and rng.random() < 0.4:
            return self._bound_over_optimum, 100
        patience = rng.choice([25, 50, 100])
        if self._is_heuristic and rng.random() < 0.4:
            return self._ratio, patience
        return partial(self._ratio_then_hardness, random_steering(options.task, rng)), patience

    def _shrink_worst(self) -> None:
        if (worst := self._results.worst_to_report) is not None:
            ratio = (worst.judgement.ratio or 1,)
            start = attrs.evolve(worst.case, family=FAMILY)
            shrink(start, self._options.scope, lambda case: self._ratio(case) >= ratio)

    # Scores. Each sends its case. One that the implementation skips has the lowest score, ().

    def _ratio(self, case: Case) -> Score:
        """The factor by which the answer misses the best one."""
        asked = self._ask(case, enumerated(case))
        return () if asked is None else (asked[1],)

    def _ratio_then_hardness(self, steering: Steering, case: Case) -> Score:
        asked = self._ask(case, candidates := enumerated(case))
        return () if asked is None else (asked[1], *steering(candidates))

    def _bound_over_optimum(self, case: Case) -> Score:
        """How near the claimed lower bound comes to the optimum."""
        asked = self._ask(case, routings := Routings(case))
        return () if asked is None else ((asked[0].lower_bound or 0) / (routings.best_weight or 1),)

    def _ask(self, case: Case, candidates: Candidates | None) -> tuple[Answer, Fraction] | None:
        """The answer to `case` and its ratio, or None if skipped. Raise `_Failed` if it fails."""
        if self._budget.spent:
            raise OutOfTime
        options, results = self._options, self._results
        answer = self._tester.ask(case)
        results.searched += 1
        if isinstance(answer, Outcome):
            self._record(answer)
            return None
        ratio = None if candidates is None else screen(candidates, answer, options)
        reports_ratio = options.task == "solve" or self._is_heuristic
        if ratio is None or (reports_ratio and results.is_worst(case, ratio)):
            # A small case is always decided. A large one may take only the time that is left.
            seconds = self._budget.remaining if candidates is None else math.inf
            outcome = self._tester.judge(case, answer, min(seconds, DEFAULT_TIME_LIMIT))
            self._record(outcome)
            if outcome.status == "skipped":
                return None
            ratio = outcome.judgement.ratio or Fraction(1)
        size = len(case.entries)
        results.search_sizes.add(size)
        if candidates is not None and ratio > self._worst_by_size.get(size, (1, case))[0]:
            self._worst_by_size[size] = ratio, case
        return answer, ratio

    def _record(self, outcome: Outcome) -> None:
        self._results.add_searched(outcome)
        if outcome.judgement.faults:
            raise _Failed


def _score_copies(
    score: Callable[[Case], Score], mutator: Mutator, copies: int, rotate: bool, case: Case
) -> Score:
    """What `score` gives for that many copies of `case`, if they are within `mutator`'s scope."""
    whole = mutator.repaired(case.repeated(copies, rotate=rotate))
    return score(whole) if mutator.scope.allows(whole) else ()
