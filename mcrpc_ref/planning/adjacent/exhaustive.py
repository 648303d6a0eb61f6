"""A branch and bound over all packings, for small instances.

Among the best packings, take one whose bottoms have the least sum, and list its rectangles by
bottom and then by demand. Each one rests on earlier ones, or is as low as its kept wavelengths
allow, and no demand could move into the space below it. The search builds only such lists.
"""

from collections.abc import Callable, Iterator

from mcrpc_ref.planning.adjacent.problem import Packing, Placed, Problem, top_of

_MAX_DEMANDS = 200
_MAX_NEW_DEMANDS = 20


def is_small(problem: Problem) -> bool:
    """Whether the search has a chance of finishing."""
    demands = len(problem.choices)
    return demands <= _MAX_DEMANDS and demands - len(problem.kept) <= _MAX_NEW_DEMANDS


class ExhaustiveSearch:
    """Finds the packings whose top is below `best()`, which may fall as the search goes on."""

    def __init__(self, problem: Problem, best: Callable[[], int]) -> None:
        self._problem, self._best = problem, best
        self._earlier_twin: dict[int, int | None] = {}
        """Of two new demands with the same rectangles, the earlier one is placed first."""
        latest: dict[object, int] = {}
        for demand, choices in problem.choices.items():
            if demand not in problem.kept:
                shapes = tuple(rectangle[1:] for rectangle in choices.values())
                self._earlier_twin[demand], latest[shapes] = latest.get(shapes), demand

    def steps(self) -> Iterator[Packing | None]:
        """One item for each node of the search: a better packing, or None."""
        return self._extend([], [0] * self._problem.links, list(self._problem.choices))

    def _extend(
        self, packing: Packing, tops: list[int], waiting: list[int]
    ) -> Iterator[Packing | None]:
        if not waiting:
            yield packing
            return
        yield None
        for placed in self._next_placements(packing, tops, waiting):
            if max(placed.top, top_of(packing)) < self._best():
                raised = tops.copy()
                for link in self._problem.links_of(placed.rectangle):
                    raised[link] = placed.top
                rest = [demand for demand in waiting if demand != placed.rectangle.demand]
                yield from self._extend([*packing, placed], raised, rest)

    def _next_placements(self, packing: Packing, tops: list[int], waiting: list[int]) -> Packing:
        """What can come next in the list, or nothing if the packing cannot be completed."""
        problem, best = self._problem, self._best()
        level = packing[-1].bottom if packing else 0
        needed = [max(top, level) for top in tops]
        possible, too_high = [], best
        for demand in waiting:
            bottoms, fitting = problem.kept.get(demand, range(best)), []
            for rectangle in problem.choices[demand].values():
                bottom = max(bottoms.start, *(tops[link] for link in problem.links_of(rectangle)))
                if max(bottom, level) < min(bottoms.stop, best - rectangle.height):
                    fitting.append(Placed(bottom, rectangle))
            if not fitting:
                return []
            if len(fitting) == 1:
                for link in problem.links_of(only := fitting[0].rectangle):
                    needed[link] += only.height
            too_high = min(too_high, bottoms.stop, *(placed.top for placed in fitting))
            if self._earlier_twin.get(demand) not in waiting:
                possible += fitting
        if max(needed) >= best:
            return []
        in_order = (placed for placed in possible if not packing or placed > packing[-1])
        return sorted(placed for placed in in_order if placed.bottom < too_high)
