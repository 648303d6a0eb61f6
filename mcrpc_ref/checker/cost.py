"""An estimate of the work and memory that checking will take, made before any claim is checked.

A *step* is about one term of a sum in both checkers: 0.3 microseconds on a typical core.
The weights below were fitted to benchmarks/checking.py. Nothing here decides whether a claim holds.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .faults import TooCostly
from .hints import folds
from .problem import Problem
from .schema import Document

Cost = tuple[int, int]
"""Steps, and bytes of memory."""

_MIB = 2**20
_STEPS, _MORE_STEPS = 36_000_000, 160
_MEMORY, _MORE_MEMORY = 600 * _MIB, 100
"""The default limits for a file of up to 1 MiB, and what each further byte adds."""


class Meter:
    """Adds up estimates, and raises `TooCostly` past `factor` times the default limits."""

    def __init__(self, size: int, factor: int) -> None:
        beyond = max(0, size - _MIB)
        self._limits = _STEPS + _MORE_STEPS * beyond, _MEMORY + _MORE_MEMORY * beyond
        self._factor, self.steps, self.memory = factor, 8 * size, 0

    def add(self, steps: int, memory: int = 0) -> None:
        """Count some steps, and some bytes that are held until the check ends."""
        self.steps, self.memory = self.steps + steps, self.memory + memory
        for_steps, for_memory = (
            -(-self.steps // self._limits[0]),
            -(-self.memory // self._limits[1]),
        )
        if (needed := max(for_steps, for_memory)) <= self._factor:
            return
        steps, memory = (limit * self._factor for limit in self._limits)
        if for_steps >= for_memory:
            cause = (
                f"{self.steps // 10**6} million steps, past the limit of {steps // 10**6} million"
            )
        else:
            cause = f"{self.memory // _MIB} MiB of memory, past the limit of {memory // _MIB} MiB"
        advice = f"to allow it, give --cost-limit {needed} or more (in Python, cost_limit)"
        raise TooCostly("cost", "file", f"not checked: it would take about {cause}; {advice}")


def estimate(problem: Problem, document: Document) -> Cost:
    """The cost of everything but the part that is linear in the file's size, and `cuts.py`."""
    costs = list(_costs(problem, document))
    return sum(steps for steps, _ in costs), sum(memory for _, memory in costs)


def _costs(problem: Problem, document: Document) -> Iterator[Cost]:
    count, groups = len(problem.spans), document.get("groups", [])
    weight = _words([*problem.weights, problem.unit.numerator])
    longest = weight + _words([problem.size, problem.unit.denominator])

    # These items are short in the file, but each takes arithmetic on weights and node numbers.
    covers = document["cover"] + document.get("better", {}).get("cover", [])
    members = sum(len(group["demands"]) for group in groups)
    items = count + members + sum(len(stretch["flow"]) for stretch in covers)
    yield 60 * members + 8 * items * (_slowdown(longest, longest) - 1), 32 * items * longest

    rows_with_groups = sum(type(row) is not str for row in document["rows"])
    yield 24 * rows_with_groups * count * _slowdown(_words([problem.size]), longest), 0
    claim = _words([document["lower_bound"].numerator, *(g["bound"] for g in groups)]) + longest
    yield from _proof(document, count, len(problem.pinned), weight, claim)
    for group in groups:  # as if no demand were pinned, which costs the most
        yield from _proof(group, len(group["demands"]), 0, weight, _words([group["bound"]]))
    if "rounding" in document:
        multipliers = [multiplier for _, multiplier in document["rounding"]["dual"]]
        yield 8 * count * len(multipliers) * _slowdown(_words(multipliers), weight), 0
    if "plan" in document:
        yield from _plan(problem, document["plan"], weight + _words([problem.unit.numerator]))


def _words(numbers: Iterable[int]) -> int:
    """The length of the longest number, in Python's 30-bit words after the first."""
    return max(map(int.bit_length, numbers), default=0) // 30


def _slowdown(words: int, other_words: int) -> int:
    """How many steps one step counts for, if it multiplies numbers of these lengths."""
    return 1 + (words + 4) * (other_words + 4) // 128


def _plan(problem: Problem, plan: Document, weight: int) -> Iterator[Cost]:
    """`weight` is the length in words of the weights, in channels."""
    count, ranges = len(problem.spans), sum(map(len, plan["assignment"]))
    yield ranges**2 // 600, 0  # `find_clash` inserts each into a list
    firsts = [first for first, _, _ in problem.kept]
    lasts = sorted(last for _, last, _ in problem.kept)
    nodes, longest_price = len({node for span in problem.spans for node in span}) + 2, 0
    for row in (row for row in plan["rows"] if type(row) is not str):
        routes, caps = row["plus"] + row["minus"], row.get("caps", [])
        price = _words([row["cap"], *(item[-1] for item in routes + caps)])
        longest_price = max(longest_price, price)
        yield count * (18 + 2 * _slowdown(price, weight)), 0  # the cost of each route

        keepers = sum(bisect_right(firsts, k) - bisect_left(lasts, k) for k, _, _ in caps)
        tables = min(1 + len(row["minus"]) + min(keepers, len(problem.pinned)), nodes)
        points = min(4 * len(routes) + 2 * keepers + 2, 3 * nodes)
        steps = tables * (len(routes) + points) + 36 * keepers + (len(firsts) if caps else 0)
        slowdown = _slowdown(0, price // 2 + _words([problem.size]))
        yield steps * slowdown, 200 * keepers + 4 * price * (points + keepers)
    claim = longest_price + _words([plan["wavelength_bound"], *lasts[-1:]])
    yield from _proof(plan, count, len(problem.pinned), weight + longest_price, claim)


def _proof(proof: Document, count: int, pinned: int, cost: int, claim: int) -> Iterator[Cost]:
    """For `rows` and `tree` on `count` demands. The routes' costs and the claim are in words."""
    tree, rows = proof["tree"], len(proof["rows"])
    splits = [step for step in tree if step["step"] == "split"]
    cost = max(cost, _words(factor for step in splits for _, factor in step["terms"]))
    claim = max(cost, claim, _words(step["at_most"] for step in splits))
    # The proved code holds a table for each row, and the ordinary checker one for the current step.
    yield rows * (2 * (count + 1) * _slowdown(0, cost) + claim), rows * count * (48 + 4 * cost)
    multiplier = _words(factor for step in tree for _, factor in _multipliers(step))
    yield 0, 16 * count * (multiplier + cost)
    yield _tree(tree, rows, _Case(count - pinned, count), cost, claim)


def _multipliers(step: Document) -> list[list[int]]:
    return [*step.get("rows", ()), *step.get("splits", ())]


class _Case(NamedTuple):
    """The sizes that decide what the steps of a case cost."""

    free: int
    """Demands that are not settled."""
    visited: int
    """Demands that the proved code visits: the free ones, and those settled since a `Fold`."""
    force: int = -1
    """The last `force` above. When this changes, the ordinary checker simplifies its rows anew."""
    depth: int = 0
    longest_split: int = 0
    shared_bytes: int = 0
    """What the pending cases hold."""
    own_bytes: int = 0


def _tree(tree: list[Document], rows: int, root: _Case, cost: int, claim: int) -> Cost:
    """Walk the tree as the checkers will, without their arithmetic."""
    count, pending, folded = root.visited, [root], folds(tree, rows)
    steps, memory, force, simplified = 0, 0, None, set[int]()
    for at, step in enumerate(tree):
        if not pending:
            break
        case = pending.pop()
        if at in folded:
            constraints = rows + case.depth
            steps += constraints * (case.visited - case.free + 8) * _slowdown(0, claim)
            own_bytes = case.own_bytes + constraints * (200 + 4 * claim)
            case = case._replace(visited=case.free, own_bytes=own_bytes)
        if step["step"] in ("branch", "split"):
            steps += (count - case.visited) * _slowdown(0, cost) // 2 if "terms" in step else 0
            longest_split = max(case.longest_split, len(step.get("terms", ())))
            memory = max(memory, held := case.shared_bytes + case.own_bytes)
            pending += [_Case(*case[:3], case.depth + 1, longest_split, held)] * 2
            continue
        if case.force != force:
            steps, force, simplified = steps + count, case.force, set()
        new_rows = {row for row, _ in step["rows"]} - simplified
        simplified |= new_rows
        steps += _step(step, case, count, len(new_rows), cost, claim)
        if step["step"] == "force":
            free = max(0, case.free - len(step["demands"]))
            pending.append(case._replace(free=free, force=at, own_bytes=64 * free))
    return steps, memory


def _step(step: Document, case: _Case, count: int, new_rows: int, cost: int, claim: int) -> int:
    """The steps for one `leaf` or `force`."""
    multipliers = [multiplier for _, multiplier in _multipliers(step)]
    words, of_splits = _words(multipliers), len(step["splits"]) * case.longest_split
    terms = case.visited * (len(multipliers) + 4) + of_splits + new_rows * count // 2
    constants = (len(multipliers) + 2) * _slowdown(words + claim, claim)
    path = case.free * case.depth.bit_length() + case.depth + count // 32
    return terms * _slowdown(words, cost) + constants + path
