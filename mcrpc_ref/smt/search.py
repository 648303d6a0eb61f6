"""The optimum by two solvers: one proposes a routing, the other finds a clique that refutes it."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, product

import attrs

from mcrpc_ref.model import Instance
from mcrpc_ref.smt import encoding
from mcrpc_ref.smt.prover import Prover, Question, Remaining, Undecided, is_unsat
from mcrpc_ref.smt.routes import MAX_DEMANDS, Group, GroupRow, Routes, Row, routes_of

_TIME_SHARE_RESERVED = 0.2
_STEP_LIMITS = (*(50_000 * 4**turn for turn in range(8)), 0)


class Search:
    """The rows and weights found so far for one instance, in its units. Provers may share it."""

    def __init__(self, routes: Routes) -> None:
        self.routes = routes
        self.rows: dict[Row, None] = {}
        self.group_rows: list[GroupRow] = []
        """Only those that Z3 has confirmed, with their groups' bounds."""
        self.clique_weights: dict[str, int] = {}
        """For a routing, its clique weight, once Z3 has shown that no clique is heavier."""
        self._confirmed_groups: set[Group] = set()
        self._confirmed_rows = 0
        """How many of the rows Z3 has confirmed."""
        self._bound = 0
        """No routing is lighter."""
        small = sum(map(max, routes.weights[::2], routes.weights[1::2])) < encoding.NATIVE_TOTAL
        self._style: encoding.Style = "native" if small else "booleans"
        allowed = (route for route in range(len(routes.links)) if route ^ 1 not in routes.pinned)
        self._heaviest_first = sorted(allowed, key=lambda route: -routes.weights[route])

    def suggest(self, prover: Prover, rows: Iterable[list[int]]) -> None:
        """Add hinted rows. A hint may be wrong, so drop each route that misses an earlier one."""
        for row in prover.until_deadline(rows):
            self.rows[self.routes.extended((), prover.until_deadline(row))] = None

    def suggest_group_row(self, prover: Prover, row: GroupRow) -> None:
        """Add a hinted row with groups, if Z3 confirms that its routes meet and its bounds hold."""
        routes = self.routes
        for group in set(row.groups) - self._confirmed_groups:
            if not is_unsat(prover, encoding.group_violation(routes, [group]), finite=False):
                return
            self._confirmed_groups.add(group)
        if is_unsat(prover, encoding.row_violation(routes, [], [row]), finite=True):
            self.group_rows.append(row)

    def weigh(self, prover: Prover, signs: str, *, give_up_at: float = math.inf) -> int:
        """The routing's clique weight. Stops early at any clique of `give_up_at` or more."""
        weight, taken = self._raise_weight(prover, signs, give_up_at), set(routes_of(signs))
        cliques = (sorted(taken.intersection(row)) for row in prover.until_deadline(self.rows))
        witness = max(cliques, key=self.routes.weight, default=[])
        _require_unsat(
            prover, encoding.witness_violation(self.routes, witness, weight), "a witness"
        )
        return weight

    def _raise_weight(self, prover: Prover, signs: str, give_up_at: float) -> int:
        """Ask for heavier cliques until there is none. `weigh` then confirms the last one."""
        if signs in self.clique_weights:
            return self.clique_weights[signs]
        routes, taken = self.routes, routes_of(signs)
        question = Question(prover, encoding.clique(routes, taken), finite=self._style == "native")
        chosen = set(taken)
        known = (
            routes.weight(chosen.intersection(row)) for row in prover.until_deadline(self.rows)
        )
        weight = max(known, default=0)
        while weight < give_up_at:
            question.add([encoding.heavier(routes, taken, weight, self._style)])
            if not question.is_satisfiable():
                self.clique_weights[signs] = weight
                break
            inside = question.true_variables("in", len(taken))
            row = self._learn(prover, [r for r in taken if inside[r // 2]], chosen)
            weight = routes.weight(chosen.intersection(row))
        return weight

    def _learn(self, prover: Prover, clique: list[int], chosen: set[int]) -> Row:
        """Extend a clique to a maximal row, which refutes many routings besides this one."""
        order, routes = self._heaviest_first, self.routes
        row = routes.extended(clique, prover.until_deadline(r for r in order if r in chosen))
        held = {route // 2 for route in row}
        candidates = chain((route for route in order if route // 2 not in held), order)
        row = routes.extended(row, prover.until_deadline(candidates))
        self.rows[row] = None
        return row

    def lighter_than(self, prover: Prover, weight: int) -> str | None:
        """A routing whose cliques all weigh less than `weight`, or None if there is none."""
        if weight <= self._bound:
            return None
        for routing, known in self.clique_weights.items():
            if known < weight:
                return routing
        while (signs := self._propose(prover, weight)) is not None:
            if self._raise_weight(prover, signs, give_up_at=weight) < weight:
                return signs
        self._confirm_rows(prover)
        self._bound = weight
        return None

    def _confirm_rows(self, prover: Prover) -> None:
        """Python proposed the rows, so a bound counts only once Z3 has confirmed them."""
        for row in list(self.rows)[self._confirmed_rows :]:
            _require_unsat(prover, encoding.row_violation(self.routes, [row]), "a row")
            self._confirmed_rows += 1

    def _propose(self, prover: Prover, weight: int) -> str | None:
        """A routing that takes less than `weight` from every known row, or None.

        Simplex adds rows together, which clause learning cannot; clause learning is far better
        at subset sums. So the two encodings alternate, with limits counted in Z3's steps so that
        every run is the same.
        """
        routes = self.routes
        limits = [(row, weight) for row in self.rows]
        limits += [(row.routes, weight - row.constant) for row in self.group_rows]
        styles: tuple[encoding.Style, ...] = ("integers", self._style)
        for step_limit, style in product(_STEP_LIMITS, styles):
            rows = (encoding.lighter(routes, row, limit, style) for row, limit in limits)
            text = chain(encoding.routing(routes, style), rows)
            question = Question(prover, text, finite=style == "native")
            if (answer := question.attempt(step_limit)) is False:
                return None
            if answer:
                forward = question.true_variables(
                    "forward", routes.count, integers=style == "integers"
                )
                return "".join("+" if value else "-" for value in forward)
        raise Undecided

    def improving_routings(self, prover: Prover, signs: str) -> Iterator[str]:
        """Yield `signs`, then lighter and lighter routings. If it finishes, the last is optimal."""
        weight = goal = self.weigh(prover, signs)
        bound = 0
        yield signs
        while bound < weight:
            # Halve the gap after a success. After `unsat`, which costs more, ask for any decrease.
            if (found := self.lighter_than(prover, goal)) is None:
                bound, goal = goal, weight
            else:
                weight = self.clique_weights[found]
                goal = (bound + weight + 1) // 2
                yield found


def _require_unsat(prover: Prover, fault: Iterable[str], subject: str) -> None:
    if not is_unsat(prover, fault, finite=True):
        raise RuntimeError(f"Z3 refutes {subject} that its own search relied on")


@attrs.frozen
class Minimum:
    """The lightest routing that Z3 has weighed, and whether `unsat` has shown it optimal."""

    routing: str | None
    proved: bool


def minimise(instance: Instance, remaining: Remaining) -> Minimum:
    """Find an optimal routing with Z3 alone, within four fifths of the time that remains.

    >>> minimise(Instance.build(8, [(1, 4, 2), (2, 3, 4), (5, 8, 1), (6, 7, 3)]), lambda: 60)
    Minimum(routing='-+-+', proved=True)
    """
    seconds, best = remaining(), None
    if len(instance.demands) > MAX_DEMANDS or seconds <= 0:
        return Minimum(None, proved=False)
    reserved = seconds * _TIME_SHARE_RESERVED if math.isfinite(seconds) else 0
    prover, size = Prover(lambda: remaining() - reserved), instance.ring.size
    shorter = "".join(d.pin or "+-"[2 * abs(d.source - d.target) > size] for d in instance.demands)
    with suppress(Undecided):
        for routing in Search(Routes(instance)).improving_routings(prover, shorter):
            best = routing
        return Minimum(best, proved=True)
    return Minimum(best, proved=False)
