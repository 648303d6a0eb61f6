"""A certificate's evidence, rearranged into the record `evidence` of proofs/coq/Checker.v.

Nothing here is trusted or checked: a fault can only make the proved code refuse.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from .cuts import Block, cuts
from .plan import runs
from .prices import best_totals
from .schema import Document, fraction

Evidence = tuple[Any, ...]


class _Ring(NamedTuple):
    size: int
    spans: list[tuple[int, int]]
    unit: Fraction


def evidence(file: Document) -> Evidence:
    """The evidence in a certificate's JSON, whose numbers are still strings."""
    ring = _ring(file["instance"])
    short = math.ceil(fraction(file["lower_bound"]) / ring.unit) - 1
    rounding = file.get("rounding", {"dual": []})
    return (
        _order,
        ring.unit,
        _weighing(ring, file),
        short,
        file["rows"],
        _tree(file["tree"], len(file["rows"])),
        [(multiplier, rounding["rows"][row]) for row, multiplier in rounding["dual"]],
        _uncrossing(ring, file) if "uncrossing" in file else ([], [], ""),
        _weighing(ring, file["better"]) if "better" in file else ([], []),
        _plan(ring, file) if "plan" in file else ([], [], []),
    )


def _ring(instance: Document) -> _Ring:
    nodes, demands = instance["nodes"], instance["demands"]
    ends = [(demand["source"], demand["target"]) for demand in demands]
    if type(nodes) is list:
        positions = {name: at for at, name in enumerate(nodes, 1)}
        nodes, ends = len(nodes), [(positions[a], positions[b]) for a, b in ends]
    texts = {demand.get(key, "0") for key in ("weight", "minus_weight") for demand in demands}
    weights = [fraction(text) for text in texts]
    top = math.gcd(*(weight.numerator for weight in weights))
    unit = Fraction(top or 1, math.lcm(*(weight.denominator for weight in weights)))
    return _Ring(nodes, [(a, b) if a < b else (b, a) for a, b in ends], unit)


def _order(pairs: Any) -> list[int]:
    """The positions in a Coq list of pairs, by ascending first item."""
    keys = []
    while pairs is not None:
        (key, _), pairs = pairs
        keys.append(key)
    return sorted(range(len(keys)), key=keys.__getitem__)


def _weighing(ring: _Ring, proof: Document) -> Evidence:
    return proof["witness"], list(_pieces(ring, proof["cover"]))


def _pieces(ring: _Ring, cover: list[Document]) -> Iterator[Evidence]:
    """Each amount of the cover once, with the range of links on which it applies."""
    current: dict[tuple[int, int], tuple[int, int]] = {}  # a pair's amount, and its first link

    def close(pair: tuple[int, int], link: int) -> Iterator[Evidence]:
        amount, since = current.pop(pair)
        left, right = ring.spans[pair[0]]
        if amount and max(since, left) < min(link, right):
            yield *pair, max(since, left), min(link, right), amount

    first = 1
    for stretch in cover:
        amounts = {(inner, outer): int(amount) for inner, outer, amount in stretch["flow"]}
        if not stretch["keep"]:
            for pair in current.keys() - amounts.keys():
                yield from close(pair, first)
        for pair, amount in amounts.items():
            if pair in current and current[pair][0] != amount:
                yield from close(pair, first)
            current.setdefault(pair, (amount, first))
        first = stretch["last"] + 1
    for pair in list(current):
        yield from close(pair, first)


def _tree(tree: list[Document], rows: int) -> list[Evidence | None]:
    """The steps, with a `Fold` (None) added wherever it saves more work than it costs."""
    steps: list[Evidence | None] = []
    uses: list[int] = []  # going backwards: how many rows each finished subtree uses
    for step in reversed(tree):
        if step["step"] == "leaf":
            uses.append(len(step["rows"]))
            steps.append(("Leaf", step["rows"], step["splits"]))
        elif step["step"] == "force":
            if uses[-1] > 2 * rows and len(step["demands"]) > 4:
                steps.append(None)
            uses[-1] += len(step["rows"])
            steps.append(("Force", step["rows"], step["splits"], step["demands"]))
        elif step["step"] == "branch":
            uses.append(uses.pop() + uses.pop())
            steps.append(("Branch", step["demand"]))
        elif step["step"] == "split":
            uses.append(uses.pop() + uses.pop())
            steps.append(("Split", step["terms"], step["at_most"]))
        else:
            raise ValueError(f"unknown kind of step: {step['step']}")
    if sum(uses) > 2 * rows:  # for the pinned demands
        steps.append(None)
    return steps[::-1]


def _uncrossing(ring: _Ring, file: Document) -> Evidence:
    """The first demand with given ends represents all such, and holds their complements."""
    firsts: dict[tuple[int, int], int] = {}
    chosen = [firsts.setdefault(span, demand) for demand, span in enumerate(ring.spans)]
    row = ["."] * len(chosen)
    for first, sign in zip(chosen, file["routing"], strict=True):
        complement = "-" if sign == "+" else "+"
        row[first] = complement if row[first] in (".", complement) else "*"
    return file["uncrossing"]["witness"], enumerate(chosen), "".join(row)


def _plan(ring: _Ring, file: Document) -> Evidence:
    plan = file["plan"]
    blocks: list[Block] = [
        (start, stop, int(first), int(last) + 1)
        for span, sign, ranges in zip(ring.spans, file["routing"], plan["assignment"], strict=True)
        for start, stop in runs(ring.size, span, sign)
        for first, last in ranges
    ]
    rows = [("CliqueRow", row) if type(row) is str else _priced(ring, row) for row in plan["rows"]]
    return list(cuts(blocks)), rows, _tree(plan["tree"], len(rows))


def _priced(ring: _Ring, row: Document) -> Evidence:
    """The potentials are the values of the recurrence that tests the cap."""
    plus, minus = (Counter({d: int(price) for d, price in row[side]}) for side in ("plus", "minus"))
    priced = {*plus, *minus}
    nodes = sorted({1, ring.size, *(end for demand in priced for end in ring.spans[demand])})
    starts = {1, *(ring.spans[demand][0] for demand in minus)}
    potentials = [(start, best_totals(ring.spans, plus, nodes, start).items()) for start in starts]
    return "PricedRow", [(d, (plus[d], minus[d])) for d in priced], row["cap"], potentials
