"""A certificate's evidence, rearranged into the record `evidence` of proofs/coq/Checker.v.

Nothing here is trusted or checked: a fault can only make the proved code refuse.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .cuts import Block, Count, cuts
from .plan import runs
from .prices import Line, Totals, keepers
from .schema import Document, fraction

Evidence = tuple[Any, ...]

_STEPS = {
    "branch": ["demand"],
    "split": ["terms", "at_most"],
    "force": ["rows", "splits", "demands"],
    "leaf": ["rows", "splits"],
}
"""The members of each kind of step, in the order of its constructor in proofs/coq/Tree.v."""


class _Ring(NamedTuple):
    size: int
    spans: list[tuple[int, int]]
    unit: Fraction


def evidence(file: Document, count_steps: Count | None = None) -> Evidence:
    """The evidence in a certificate's JSON, whose numbers are still strings."""
    ring = _ring(file["instance"])
    short = math.ceil(fraction(file["lower_bound"]) / ring.unit) - 1
    rounding, groups = file.get("rounding", {"dual": []}), file.get("groups", [])
    return (
        _order,
        ring.unit,
        _weighing(ring, file),
        short,
        [_group(group) for group in groups],
        [_bound_row(row, groups) for row in file["rows"]],
        _tree(file["tree"], len(file["rows"])),
        [(multiplier, rounding["rows"][row]) for row, multiplier in rounding["dual"]],
        _uncrossing(ring, file) if "uncrossing" in file else ([], [], ""),
        _weighing(ring, file["better"]) if "better" in file else ([], []),
        _plan(ring, file, count_steps) if "plan" in file else ([], [], []),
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


def _group(group: Document) -> Evidence:
    demands, rows = group["demands"], group["rows"]
    places = [(demand, at) for at, demand in enumerate(demands)]
    return demands, places, group["bound"], rows, _tree(group["tree"], len(rows))


def _bound_row(row: str | Document, groups: list[Document]) -> Evidence:
    if isinstance(row, str):
        return "PlainRow", row
    group_of = ((demand, at) for at in row["groups"] for demand in groups[at]["demands"])
    return "GroupRow", row["routes"], sorted(row["groups"]), group_of


def _tree(tree: list[Document], rows: int) -> list[Evidence | None]:
    """The steps, with each `Fold` as None."""
    steps: list[Evidence | None] = []
    before = folds(tree, rows)
    for at, step in enumerate(tree):
        if step["step"] not in _STEPS:
            raise ValueError(f"unknown kind of step: {step['step']}")
        if at in before:
            steps.append(None)
        steps.append((step["step"].capitalize(), *[step[key] for key in _STEPS[step["step"]]]))
    return steps


def folds(tree: list[Document], rows: int) -> set[int]:
    """The steps before which a `Fold` saves more work than it costs. The tree may be incomplete."""
    before = set()
    uses = [0] * len(tree)  # going backwards: how many rows each finished subtree uses
    for at, step in reversed(list(enumerate(tree))):
        if step["step"] == "leaf":
            uses.append(len(step["rows"]))
        elif step["step"] == "force":
            if uses[-1] > 2 * rows and len(step["demands"]) > 4:
                before.add(at + 1)
            uses[-1] += len(step["rows"])
        else:
            uses[-2:] = [sum(uses[-2:])]
    return before | {0} if sum(uses) > 2 * rows else before  # the first is for pinned demands


def _uncrossing(ring: _Ring, file: Document) -> Evidence:
    """The first demand with given ends represents all such, and holds their complements."""
    firsts: dict[tuple[int, int], int] = {}
    chosen = [firsts.setdefault(span, demand) for demand, span in enumerate(ring.spans)]
    row = ["."] * len(chosen)
    for first, sign in zip(chosen, file["routing"], strict=True):
        complement = "-" if sign == "+" else "+"
        row[first] = complement if row[first] in (".", complement) else "*"
    return file["uncrossing"]["witness"], enumerate(chosen), "".join(row)


def _plan(ring: _Ring, file: Document, count_steps: Count | None) -> Evidence:
    plan = file["plan"]
    blocks: list[Block] = [
        (start, stop, int(first), int(last) + 1)
        for span, sign, ranges in zip(ring.spans, file["routing"], plan["assignment"], strict=True)
        for start, stop in runs(ring.size, span, sign)
        for first, last in ranges
    ]
    kept = [  # in the order of `kept_ranges` in proofs/coq/Fewest.v
        (first, last, 2 * at + (demand["pin"] == "-"))
        for at, demand in enumerate(file["instance"]["demands"])
        for first, last in demand.get("keep", ())
    ]
    ordered = sorted((*wavelengths, index) for index, wavelengths in enumerate(kept))
    rows = [
        ("CliqueRow", row) if type(row) is str else ("PricedRow", _priced(ring, row, ordered))
        for row in plan["rows"]
    ]
    return list(cuts(blocks, count_steps)), rows, _tree(plan["tree"], len(rows))


def _priced(ring: _Ring, row: Document, kept: Sequence[tuple[int, ...]]) -> Evidence:
    """The potentials are the totals that the ordinary checker computes to test the caps.

    Each of `kept` is (first, last, route, index in the proved code's list).
    """
    plus, minus = (Counter({d: int(price) for d, price in row[side]}) for side in ("plus", "minus"))
    prices = {2 * d: price for d, price in plus.items()}
    prices |= {2 * d + 1: price for d, price in minus.items()}
    caps, line = [tuple(map(int, cap)) for cap in row.get("caps", ())], Line(ring.size, ring.spans)
    after_minus = [(d, gap) for d in minus for gap in line.gaps([2 * d + 1])]
    after_kept = []
    for holding in keepers(kept, caps):
        index_of = {kept[at][2]: kept[at][3] for at in holding}
        routes = sorted(index_of, key=line.interval)
        after_kept.append(list(zip(map(index_of.get, routes), line.gaps(routes), strict=True)))

    gaps = [*line.gaps([]), *(gap for pairs in (after_minus, *after_kept) for _, gap in pairs)]
    totals = Totals(line, prices, gaps)
    # The proved code numbers the gaps in this order, and needs the one from 1 to n first.
    all_gaps = [(a, sorted(stops, key=ring.size.__ne__)) for a, stops in totals.stops.items()]
    numbers = {gap: at for at, gap in enumerate((a, b) for a, stops in all_gaps for b in stops)}
    own_caps = [
        (*cap, [(index, numbers[gap]) for index, gap in pairs])
        for cap, pairs in zip(caps, after_kept, strict=True)
    ]
    return (
        [(d, (plus[d], minus[d])) for d in {*plus, *minus}],
        row["cap"],
        own_caps,
        all_gaps,
        lambda start: totals.starting_at(start).items(),
        [(d, numbers[gap]) for d, gap in after_minus],
    )
