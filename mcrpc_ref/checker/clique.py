"""The clique weight of a routing: a witness from below, a cover by flows from above."""

from collections import defaultdict
from fractions import Fraction

from .faults import Rejected
from .problem import Problem, indices
from .schema import Document


def clique_weight(problem: Problem, proof: Document, prefix: str = "") -> Fraction:
    """The weight of the heaviest clique of `proof["routing"]`."""
    routing = problem.routing(proof["routing"], f"{prefix}routing")
    weight = witness_weight(problem, routing, proof["witness"], f"{prefix}witness")
    claim: Fraction = proof["clique_weight"]
    if weight * problem.unit != claim:
        cause = f"the witness weighs {weight * problem.unit}, not {claim}"
        raise Rejected("witness-weight", f"{prefix}clique_weight", cause)
    _check_cover(problem, routing, proof["cover"], weight, f"{prefix}cover")
    return claim


def witness_weight(problem: Problem, routing: str, witness: list[int], place: str) -> int:
    """The weight, in units, of demands that must form a clique of `routing`."""
    indices(witness, len(routing), place)
    problem.clique(((demand, routing[demand]) for demand in witness), place)
    return sum(problem.weight(demand, routing[demand]) for demand in witness)


def _check_cover(
    problem: Problem, routing: str, cover: list[Document], limit: int, place: str
) -> None:
    """The `+` routes of a clique share a link, and that link lies in some stretch of the cover.

    So the clique lies among that stretch's candidates: all `-` routes, and the `+` routes that
    touch the stretch. It omits one route of each disjoint pair, and so it omits at least the
    value of any flow over such pairs that draws on no route beyond its weight.
    """
    flow, first = _Flow(problem, routing), 1
    for at, stretch in enumerate(cover):
        here, last = f"{place}[{at}]", stretch["last"]
        if not first <= last < problem.size:
            raise Rejected("stretch", here, f"it must end at a link from {first} to n - 1")
        flow.move_to(first, last)
        if not stretch["keep"]:
            flow.clear()
        flow.amend(stretch["flow"], here)
        if flow.bound > limit:
            raise Rejected("flow-bound", here, "the flow leaves room for a heavier clique")
        first = last + 1
    if first < problem.size:
        raise Rejected("uncovered", place, f"links {first} to {problem.size - 1} are not covered")


class _Flow:
    """The candidates of one stretch after another, and a flow from `+` to `-` routes among them.

    Multiples that go the same way count as one route, which is named by the first of them.
    """

    def __init__(self, problem: Problem, routing: str) -> None:
        self._spans = spans = problem.spans
        self._spare: dict[int, int] = {}
        """Each route's weight, less the flow that it carries."""
        names: dict[tuple[tuple[int, int], str], int] = {}
        for demand, sign in enumerate(routing):
            name = names.setdefault((spans[demand], sign), demand)
            self._spare[name] = self._spare.get(name, 0) + problem.weight(demand, sign)
        plus = [name for name in self._spare if routing[name] == "+"]
        self._minus = {name for name in self._spare if routing[name] == "-"}
        self._entering = sorted(plus, key=lambda name: spans[name][0], reverse=True)
        self._leaving = sorted(plus, key=lambda name: spans[name][1], reverse=True)
        self._plus: set[int] = set()
        self._amounts: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """For each `+` candidate that has a flow, its amount to each `-` route."""
        self.bound = sum(self._spare[name] for name in self._minus)
        """The weight of the candidates, less the flow."""

    def move_to(self, first: int, last: int) -> None:
        """Keep as `+` candidates just the routes that use a link from `first` to `last`."""
        while self._entering and self._spans[self._entering[-1]][0] <= last:
            inner = self._entering.pop()
            self._plus.add(inner)
            self.bound += self._spare[inner]
        while self._leaving and self._spans[self._leaving[-1]][1] <= first:
            inner = self._leaving.pop()
            self._release(inner)
            self._plus.remove(inner)
            del self._amounts[inner]
            self.bound -= self._spare[inner]

    def clear(self) -> None:
        """Take all the flow away."""
        for inner in self._amounts:
            self._release(inner)
        self._amounts.clear()

    def amend(self, entries: list[list[int]], place: str) -> None:
        """Set the amount of each pair in turn. No route may end up overdrawn."""
        spans = self._spans
        for inner, outer, amount in entries:
            if inner not in self._plus or outer not in self._minus:
                raise Rejected("candidate", place, f"{inner}+ and {outer}- are not both candidates")
            if spans[inner][0] < spans[outer][0] or spans[inner][1] > spans[outer][1]:
                raise Rejected("flow-pair", place, f"routes {inner}+ and {outer}- share a link")
            if amount < 0:
                raise Rejected("flow-sign", place, f"the flow from {inner} to {outer} is negative")
            self._set(inner, outer, amount)
        for inner, outer, _ in entries:
            if self._spare[inner] < 0 or self._spare[outer] < 0:
                raise Rejected("overdrawn", place, f"route {inner} or {outer} is overdrawn")

    def _release(self, inner: int) -> None:
        for outer in self._amounts[inner]:
            self._set(inner, outer, 0)

    def _set(self, inner: int, outer: int, amount: int) -> None:
        change = amount - self._amounts[inner].get(outer, 0)
        self._amounts[inner][outer] = amount
        self._spare[inner] -= change
        self._spare[outer] -= change
        self.bound -= change
