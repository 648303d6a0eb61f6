"""A local search that repacks the top part of a packing, sometimes on other routes."""

from collections.abc import Iterator
from random import Random

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.planning.adjacent.growth import random_growth
from mcrpc_ref.planning.adjacent.problem import Packing, Problem, Rectangle, top_of
from mcrpc_ref.planning.adjacent.skyline import Skyline

_MIN_PATIENCE = 50
_MAX_REROUTED = 3


class Repacking:
    """Seeded runs of the local search. `kept` has each kept demand at its lowest position."""

    def __init__(self, problem: Problem, kept: Packing, budget: Budget) -> None:
        self._problem, self._kept, self._budget = problem, kept, budget
        self._random = Random(0)

    def run(self, routing: str, goal: int) -> Iterator[Packing]:
        """Pack a routing afresh and improve it until that stalls. Yields each lower packing."""
        problem, patience = self._problem, _MIN_PATIENCE + 2 * len(self._problem.choices)
        kept = random_growth(problem, self._kept, goal, self._random)
        packing = self._fill([], kept, problem.rectangles(routing), goal)
        yield packing
        score, failures = _score(packing), 0
        while failures < patience and not self._budget.spent:
            # The given routing is the best one known, so other routes wait until it has stalled.
            other = self._repacked(packing, goal, may_reroute=failures > patience // 4)
            other_score = _score(other)
            failures = 0 if other_score < score else failures + 1
            if other_score[0] < score[0]:
                yield other
            if other_score <= score:
                packing, score = other, other_score

    def _repacked(self, packing: Packing, goal: int, *, may_reroute: bool) -> Packing:
        """Pack again all that starts above a random level. Levels near the top are most likely."""
        problem, random, top = self._problem, self._random, top_of(packing)
        most = top.bit_length()
        level = top - (1 << random.randint(min(most, problem.unit.bit_length() + 1), most))
        level += random.randrange((top - level) // 2 + 1)
        below = [placed for placed in packing if placed.bottom < level]
        above = [placed for placed in packing if placed.bottom >= level]
        fixed = [placed for placed in above if placed.rectangle.demand in problem.kept]
        loose = [rectangle for _, rectangle in above if rectangle.demand not in problem.kept]
        if may_reroute and random.getrandbits(1):
            self._reroute(loose, packing, top)
        return self._fill(below, fixed, loose, goal)

    def _reroute(self, loose: list[Rectangle], packing: Packing, top: int) -> None:
        """Send a few of `loose` the other way round, where that leaves every load below `top`."""
        problem, loads = self._problem, [0] * self._problem.links

        def add(rectangle: Rectangle, times: int) -> None:
            for link in problem.links_of(rectangle):
                loads[link] += times * rectangle.height

        for _, rectangle in packing:
            add(rectangle, 1)
        wanted = self._random.randint(1, _MAX_REROUTED)
        self._random.shuffle(loose)
        for at, rectangle in enumerate(loose):
            other = problem.choices[rectangle.demand].get("-" if rectangle.sign == "+" else "+")
            if other and all(loads[link] + other.height < top for link in problem.links_of(other)):
                add(rectangle, -1)
                add(other, 1)
                loose[at] = other
                if (wanted := wanted - 1) == 0:
                    return

    def _fill(self, below: Packing, fixed: Packing, loose: list[Rectangle], goal: int) -> Packing:
        skyline = Skyline(self._problem, below, fixed, goal)
        return skyline.fill(loose, self._random, self._budget)


def _score(packing: Packing) -> tuple[int, int]:
    """The top, and then the number of links on which the highest wavelength is in use."""
    top = top_of(packing)
    return top, sum(r.length for bottom, r in packing if bottom + r.height == top)
