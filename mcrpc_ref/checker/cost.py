"""An estimate of the work and memory that checking will take, made before any claim is checked.

A *step* is about one term of a sum in both checkers: a quarter of a microsecond on a typical core.
The weights below were fitted to benchmarks/checking.py. Nothing here decides whether a claim holds.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from .faults import TooCostly
from .hints import folds
from .problem import Problem
from .schema import Document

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


def estimate(problem: Problem, document: Document) -> tuple[int, int]:
    """The steps and bytes for everything but reading the file and the cuts of `cuts.py`."""
    count, weight = len(problem.spans), _words([*problem.weights, problem.unit.numerator])
    groups, rows = document.get("groups", []), document["rows"]
    covers = [document["cover"], document.get("better", {}).get("cover", [])]
    items = count + sum(len(stretch["flow"]) for cover in covers for stretch in cover)
    items += (members := sum(len(group["demands"]) for group in groups))
    long = weight + _words([problem.size, problem.unit.denominator])
    costs = [(60 * members + 8 * items * (_slowdown(long, long) - 1), 32 * items * long)]

    with_groups = sum(type(row) is not str for row in rows)
    costs.append((24 * with_groups * count * _slowdown(_words([problem.size]), long), 0))
    claim = _words([document["lower_bound"].numerator]) + long
    costs.append(_tree(document, count, len(problem.pinned), weight, claim))
    for group in groups:  # as if no demand were pinned, which costs the most
        costs.append(_tree(group, len(group["demands"]), 0, weight, _words([group["bound"]])))
    if "rounding" in document:
        dual = document["rounding"]["dual"]
        costs.append((8 * count * len(dual) * _slowdown(_words(m for _, m in dual), weight), 0))
    if "plan" in document:
        costs += _plan(problem, document["plan"], weight + _words([problem.unit.numerator]))
    return sum(steps for steps, _ in costs), sum(memory for _, memory in costs)


def _words(numbers: Iterable[int]) -> int:
    """The length of the longest number, in Python's 30-bit words after the first."""
    return max(map(int.bit_length, numbers), default=0) // 30


def _slowdown(words: int, other_words: int) -> int:
    """How many steps one step counts for, if it multiplies numbers of these lengths."""
    return 1 + (words + 4) * (other_words + 4) // 128


class _Case(NamedTuple):
    """The sizes that decide what the steps of a case cost."""

    free: int
    """Demands that are not settled."""
    visited: int
    """Demands that the proved code visits: the free ones, and those settled since a `Fold`."""
    scope: int = -1
    """The last `force` above. The ordinary checker simplifies the rows again when this changes."""
    depth: int = 0
    longest_split: int = 0
    memory: int = 0
    """Bytes that the pending cases hold."""
    fresh: int = 0
    """Bytes that this case holds besides."""


def _tree(proof: Document, count: int, pinned: int, words: int, claim: int) -> tuple[int, int]:
    """For `rows` and `tree` on `count` demands, whose costs and claim have so many words."""
    tree, rows = proof["tree"], len(proof["rows"])
    splits = [step for step in tree if step["step"] == "split"]
    words = max(words, _words(factor for step in splits for _, factor in step["terms"]))
    claim = max(words, claim, _words(step["at_most"] for step in splits))
    steps, memory, longest = rows * (count + 1) * 2 * _slowdown(0, words) + rows * claim, 0, 0
    pending, before = [_Case(count - pinned, count)], folds(tree, rows)
    scope, used = -2, set[int]()
    for at, step in enumerate(tree):
        if not pending:
            break
        case = pending.pop()
        if at in before:
            steps += (rows + case.depth) * (case.visited - case.free + 8) * _slowdown(0, claim)
            fresh = case.fresh + (rows + case.depth) * (200 + 4 * claim)
            case = case._replace(visited=case.free, fresh=fresh)
        if step["step"] in ("branch", "split"):
            steps += (count - case.visited) * _slowdown(0, words) // 2 if "terms" in step else 0
            longest_split = max(case.longest_split, len(step.get("terms", ())))
            memory = max(memory, held := case.memory + case.fresh)
            pending += [_Case(*case[:3], case.depth + 1, longest_split, held)] * 2
            continue
        if case.scope != scope:
            steps, scope, used = steps + count, case.scope, set()
        multipliers = step["rows"] + step["splits"]
        own, known = _words(multiplier for _, multiplier in multipliers), len(used)
        used.update(row for row, _ in step["rows"])
        terms = case.visited * (len(multipliers) + 4) + len(step["splits"]) * case.longest_split
        steps += (terms + (len(used) - known) * count // 2) * _slowdown(own, words)
        steps += (len(multipliers) + 2) * _slowdown(own + claim, claim)
        steps += case.free * case.depth.bit_length() + case.depth + count // 32
        longest = max(longest, own)
        if step["step"] == "force":
            free = max(0, case.free - len(step["demands"]))
            pending.append(case._replace(free=free, scope=at, fresh=64 * free))
    return steps, memory + rows * count * (48 + 4 * words) + 16 * count * (longest + words)


def _plan(problem: Problem, plan: Document, weight: int) -> list[tuple[int, int]]:
    count, ranges = len(problem.spans), sum(map(len, plan["assignment"]))
    costs = [(ranges**2 // 600, 0)]  # `find_clash` inserts into a list
    firsts = [first for first, _, _ in problem.kept]
    lasts = sorted(last for _, last, _ in problem.kept)
    nodes, longest = len({node for span in problem.spans for node in span}) + 2, 0
    for row in plan["rows"]:
        if type(row) is str:
            continue
        routes, caps = row["plus"] + row["minus"], row.get("caps", [])
        words = _words([row["cap"], *(price for _, price in routes)])
        keepers = sum(max(0, bisect_right(firsts, k) - bisect_left(lasts, k)) for k, _, _ in caps)
        starts = min(1 + len(row["minus"]) + min(keepers, len(problem.pinned)), nodes)
        points = min(4 * len(routes) + 2 * keepers + 2, 3 * nodes)
        steps = starts * (len(routes) + points) + 36 * keepers + (len(firsts) if caps else 0)
        steps = steps * _slowdown(0, words // 2 + _words([problem.size])) + 14 * count
        steps += 2 * count * (_slowdown(words, weight) - 1)
        costs.append((steps, 200 * keepers + 4 * words * (points + keepers)))
        longest = max(longest, words)
    claim = longest + _words([plan["wavelength_bound"], *lasts[-1:]])
    return [*costs, _tree(plan, count, len(problem.pinned), weight + longest, claim)]
