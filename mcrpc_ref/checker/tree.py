"""A tree of cases that covers every routing. Multipliers on rows give a bound in each case."""

from typing import NamedTuple

from .faults import Rejected
from .multipliers import Bound, Row, Scope, Split, bound_of
from .problem import Problem, indices
from .schema import Document


class _Case(NamedTuple):
    """A pending case: the lengths of the path's lists at its parent, and what it adds to them."""

    shared: tuple[int, int, int]
    settled: tuple[int, ...] = ()
    branched: tuple[int, ...] = ()
    splits: tuple[Split, ...] = ()


class _Path:
    """What the steps above the current case have decided."""

    def __init__(self) -> None:
        self.settled: list[int] = []
        self.branched: list[int] = []
        self.splits: list[Split] = []

    def enter(self, case: _Case) -> tuple[int, int, int]:
        """Go back to the case's parent, and add its decisions. Returns the lists' new lengths."""
        self.settled[case.shared[0] :] = case.settled
        self.branched[case.shared[1] :] = case.branched
        self.splits[case.shared[2] :] = case.splits
        return len(self.settled), len(self.branched), len(self.splits)


def refute(
    problem: Problem,
    weights: list[int],
    rows: list[Row],
    tree: list[Document],
    short: int,
    name: str,
) -> None:
    """Walk the tree in preorder. It must show that every routing's value is above `short`."""
    path, scope, count = _Path(), Scope(weights, rows, []), len(problem.spans)
    pending = [_Case((0, 0, 0), settled=tuple(problem.pinned))]
    for at, step in enumerate(tree):
        place = f"{name}[{at}]"
        if not pending:
            raise Rejected("surplus-step", place, "the tree is already complete")
        shared = path.enter(pending.pop())
        # `pending` is a stack, so the case that comes second in the tree is pushed first.
        if step["step"] == "branch":
            (demand,) = indices([step["demand"]], count, place)
            pending.append(_Case(shared, branched=(2 * demand + 1,)))
            pending.append(_Case(shared, branched=(2 * demand,)))
        elif step["step"] == "split":
            terms, most = step["terms"], step["at_most"]
            indices([demand for demand, _ in terms], count, place)
            pending.append(_Case(shared, splits=(Split(terms, most + 1, -1),)))
            pending.append(_Case(shared, splits=(Split(terms, most, 1),)))
        elif step["step"] in ("force", "leaf"):
            if scope.settled != path.settled:
                scope = Scope(weights, rows, path.settled[:])
            bound = bound_of(scope, step["rows"], step["splits"], path.branched, path.splits, place)
            room = short * bound.scale - bound.least
            if step["step"] == "force":
                demands = indices(step["demands"], count, place)
                pending.append(_Case(shared, settled=_forced(demands, bound, room, place)))
            elif room >= 0:
                raise Rejected("leaf-bound", place, "its bound is below the claim")
        else:
            raise ValueError(f"unknown kind of step: {step['step']}")
    if pending:
        raise Rejected("open-case", name, "it ends while a case is still open")


def _forced(demands: list[int], bound: Bound, room: int, place: str) -> tuple[int, ...]:
    """The cheaper route of each demand. Taking its other route must reach the claim."""
    routes = []
    for demand in demands:
        plus, minus = 2 * demand, 2 * demand + 1
        if plus not in bound.cost or abs(bound.cost[plus] - bound.cost[minus]) <= room:
            raise Rejected("force", place, f"demand {demand} is not forced here")
        routes.append(minus if bound.cost[plus] > bound.cost[minus] else plus)
    return tuple(routes)
