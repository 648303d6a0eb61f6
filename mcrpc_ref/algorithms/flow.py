"""The greedy flow between `+` routes and the `-` routes that they miss.

Cut the ring at the link (n, 1). A `+` route is then an interval, and a `-` route is known by its
*hole*, the interval that it leaves out. The two are disjoint when the interval lies in the hole.
"""

from bisect import bisect_left, insort
from collections.abc import Iterable
from typing import NamedTuple

_LONGEST_REPAIR = 64


class Span(NamedTuple):
    """The demands with the same ends and sign, as one route. `demands[0]` is its name."""

    left: int
    right: int
    weight: int
    demands: list[int]


class SortedRoutes:
    """Intervals sorted by left end and holes sorted by right end. Zero weights are left out."""

    def __init__(self, intervals: Iterable[Span], holes: Iterable[Span]) -> None:
        self.intervals = sorted(span for span in intervals if span.weight)
        self.holes = sorted((span for span in holes if span.weight), key=lambda hole: hole.right)
        self.hole_weight = sum(hole.weight for hole in self.holes)
        self.opening = sorted(((hole.left, at) for at, hole in enumerate(self.holes)), reverse=True)
        rights = [hole.right for hole in self.holes]
        self.first_fit = [bisect_left(rights, interval.right) for interval in self.intervals]
        """For each interval, the first hole that reaches as far to the right."""


class Flow:
    """Intervals are added by left end. Each sends flow to the earliest-ending holes around it.

    That is a maximum flow as long as no interval has been removed.
    """

    def __init__(self, routes: SortedRoutes) -> None:
        self._routes = routes
        self._unopened = list(routes.opening)
        self._open: list[int] = []
        self._spare = [hole.weight for hole in routes.holes]
        self._unsent: dict[int, int] = {}
        self.amounts: dict[int, dict[int, int]] = {}
        """For each interval, in the order they were added, its flow to each hole."""
        self.bound = routes.hole_weight
        """The weight of all holes and the added intervals, less the flow."""

    def add(self, interval: int) -> None:
        """Add an interval that starts no earlier than any added before."""
        left, _, weight, _ = self._routes.intervals[interval]
        while self._unopened and self._unopened[-1][0] <= left:
            insort(self._open, self._unopened.pop()[1])
        self.amounts[interval], self._unsent[interval] = {}, weight
        self.bound += weight
        self._fill(interval)

    def _fill(self, interval: int) -> None:
        routes, open_holes, spare = self._routes, self._open, self._spare
        amounts = self.amounts[interval]
        left, need = routes.intervals[interval].left, self._unsent[interval]
        at = bisect_left(open_holes, routes.first_fit[interval])
        while need and at < len(open_holes):
            if routes.holes[hole := open_holes[at]].left > left:
                at += 1
                continue
            amount = min(need, spare[hole])
            amounts[hole] = amounts.get(hole, 0) + amount
            need -= amount
            spare[hole] -= amount
            if not spare[hole]:
                del open_holes[at]
        self.bound -= self._unsent[interval] - need
        self._unsent[interval] = need

    def remove(self, interval: int) -> None:
        """Remove an interval and its flow."""
        self.bound -= self._unsent.pop(interval)
        for hole, amount in self.amounts.pop(interval).items():
            if amount and not self._spare[hole]:
                insort(self._open, hole)
            self._spare[hole] += amount

    def repair(self, interval: int) -> list[int]:
        """Increase an interval's flow along a short alternating path through older intervals.

        Returns the intervals whose flow has changed.
        """
        changed: list[int] = []
        while self._unsent[interval] and len(changed) < _LONGEST_REPAIR:
            if (found := self._older_user(interval)) is None:
                break
            older, hole = found
            amount = min(self._unsent[interval], self.amounts[older][hole])
            for taker, change in ((interval, amount), (older, -amount)):
                self.amounts[taker][hole] = self.amounts[taker].get(hole, 0) + change
                self._unsent[taker] -= change
            self._fill(older)
            changed.append(interval := older)
        return changed

    def _older_user(self, interval: int) -> tuple[int, int] | None:
        """An older interval, and a hole that it sends flow to and that also contains this one."""
        fit = self._routes.first_fit[interval]
        for older, amounts in self.amounts.items():
            if older == interval:
                break
            for hole in amounts:
                if hole >= fit and amounts[hole]:
                    return older, hole
        return None

    def clique(self) -> list[Span]:
        """The clique of weight `bound`, read off a maximum flow's minimum cut.

        Going backwards, an interval joins if it has weight left to send, or sends flow to a hole
        that a later member excludes. A hole joins unless it contains a member.
        """
        routes = self._routes
        members = []
        excluded = len(routes.holes)  # holes from here on reach past some member
        opening = routes.opening[::-1]
        for interval in [*reversed(self.amounts), None]:
            left = 0 if interval is None else routes.intervals[interval].left
            while opening and opening[-1][0] > left:
                if (hole := opening.pop()[1]) < excluded:
                    members.append(routes.holes[hole])
            if interval is not None and (
                self._unsent[interval] or max(self.amounts[interval]) >= excluded
            ):
                members.append(routes.intervals[interval])
                excluded = min(excluded, routes.first_fit[interval])
        return members
