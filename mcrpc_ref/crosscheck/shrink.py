"""Make a failing case smaller for as long as it still fails."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations, pairwise

from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.scope import Scope


def complexity(case: Case) -> tuple[object, ...]:
    """A sort key: fewer demands first, then fewer nodes and extras, then simpler weights and ends.

    Only finitely many cases have a smaller key than a given case, so shrinking ends.
    """
    entries = case.entries
    return (
        len(entries),
        case.size,
        sum((entry.pin is not None) + (entry.minus_weight is not None) for entry in entries),
        sum(weight.denominator for weight in case.weights),
        sum(abs(weight.numerator - 1) for weight in case.weights),
        sum(entry.source > entry.target for entry in entries),
        case.routing.count("-"),
        [entry[:2] for entry in entries],
    )


def shrink(case: Case, scope: Scope, fails: Callable[[Case], bool]) -> Case:
    """Simplify a failing case within `scope`, until no single simplification of it fails.

    >>> from mcrpc_ref.crosscheck.case import Entry
    >>> case = Case("solve", 9, [Entry(2, 5, 4), Entry(3, 8, 70)])
    >>> shrink(case, Scope(), lambda case: sum(case.weights) > 10).instance
    Instance.build(2, [(1, 2, '11')])
    """
    tried: set[Case] = set()
    while True:
        current = complexity(case)
        for simpler in _simplifications(case):
            if simpler not in tried and complexity(simpler) < current and scope.allows(simpler):
                tried.add(simpler)
                if fails(simpler):
                    case = simpler
                    break
        else:
            return case


def _simplifications(case: Case) -> Iterator[Case]:
    yield from _fewer_demands(case)
    yield from _fewer_nodes(case)
    yield from _fewer_extras(case)
    yield from _simpler_weights(case)
    yield from _simpler_routes(case)


def _fewer_demands(case: Case) -> Iterator[Case]:
    entries = case.entries
    for run in _halvings(len(entries)):
        for at in range(0, len(entries), run):
            yield case.with_entries(entries[:at] + entries[at + run :])
    for p, q in combinations(
        range(len(entries)), 2
    ):  # a failure may need both of a pair, or neither
        rest = entries[:p] + entries[p + 1 : q] + entries[q + 1 :]
        yield case.with_entries(rest)
        sides = [
            one + other
            for one, other in zip(entries[p].route_weights, entries[q].route_weights, strict=True)
        ]
        for kept in (entries[p], entries[q]):
            yield case.with_entries((*rest[:p], kept.with_weights(*sides), *rest[p:]))


def _fewer_nodes(case: Case) -> Iterator[Case]:
    ends = sorted({end for entry in case.entries for end in entry[:2]})
    yield case.with_nodes_mapped(max(2, len(ends)), lambda node: ends.index(node) + 1)
    for low, high in pairwise(sorted({1, *ends, case.size})):
        for links in _halvings(high - low):
            if case.size - links >= 2:
                yield _contracted(case, low, links)
    if case.size > 2:
        yield case.with_nodes_mapped(case.size - 1, lambda node: 1 if node == case.size else node)


def _contracted(case: Case, first: int, links: int) -> Case:
    return case.with_nodes_mapped(
        case.size - links, lambda node: node - links if node > first else node
    )


def _fewer_extras(case: Case) -> Iterator[Case]:
    for at, entry in enumerate(case.entries):
        one_sided = (entry.with_weights(weight, weight) for weight in entry.route_weights)
        for simpler in (entry._replace(pin=None), *one_sided):
            yield case.with_entry(at, simpler)


def _simpler_weights(case: Case) -> Iterator[Case]:
    weights, unit = case.weights, case.instance.unit
    yield case.with_weights(1 for _ in weights)
    yield case.with_weights(weight / unit for weight in weights)
    ranks = sorted(set(weights))
    yield case.with_weights(ranks.index(weight) + 1 for weight in weights)
    yield case.with_weights(math.ceil(Fraction(weight, 2)) for weight in weights)
    for step in _halvings(math.floor(max(weights, default=0)) - 1):  # near ties stay near ties
        yield case.with_weights(weight - step if weight > step else weight for weight in weights)
    for at, weight in enumerate(weights):
        whole = math.ceil(weight)
        plain: list[Fraction | int] = [1, whole, Fraction(1, 2), Fraction(1, 3)]
        for simpler in (*plain, *(whole - step for step in _halvings(whole - 1))):
            yield case.with_weights((*weights[:at], simpler, *weights[at + 1 :]))


def _simpler_routes(case: Case) -> Iterator[Case]:
    entries = case.entries
    for at, entry in enumerate(entries):
        swapped = entry._replace(source=entry.target, target=entry.source)
        for simpler in (swapped, entry._replace(sign=entry.sign.replace("-", "+"))):
            yield case.with_entry(at, simpler)
    rotations = (case.rotated(1 - entry.source) for entry in entries)
    for image in (case, case.reflected(), *rotations):
        yield image.with_entries(sorted(image.entries, key=lambda entry: entry[:4]))


def _halvings(start: int) -> Iterator[int]:
    while start > 0:
        yield start
        start //= 2
