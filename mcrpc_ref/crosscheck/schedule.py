"""Which cases a run sends, and in what order."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from random import Random

import attrs

from mcrpc_ref import generators
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.crosscheck.case import INTEGER_LIMIT, LONG_LIMIT, Case, Entry
from mcrpc_ref.crosscheck.fixed_cases import edge_cases, hard_cases, tiny_cases, worst_cases
from mcrpc_ref.crosscheck.scope import Scope
from mcrpc_ref.model import Instance

DEFAULT_CASES = 1000
"""Enough for every case that does not depend on the seed."""
DEFAULT_MAX_DEMANDS = 9
FEW_DEMANDS = 6
"""Brute force takes about 4^m steps for m demands, so by default larger cases are rare."""
MAX_NEAR_TIES = 24
"""With more large, nearly equal weights, our own solver may run out of time."""


def schedule(task: str, scope: Scope, *, seed: int, max_demands: int) -> Iterator[Case]:
    """An endless stream of cases. The families alternate, so a short run has some of each."""
    rng, seen = Random(str(seed)), set()

    def fitting(cases: Iterable[Case]) -> Iterator[Case]:
        return (case for case in cases if len(case.entries) <= max_demands and scope.allows(case))

    def fresh(cases: Iterable[Case]) -> Iterator[Case]:
        for case in fitting(cases):
            if case not in seen:
                seen.add(case)
                yield case

    tiny, worst = fresh(tiny_cases(task)), _worst_cases(task, max_demands)
    streams = [
        fresh(_with_symmetries(edge_cases(task))),
        fitting(_random_cases(task, scope, rng, max_demands)),
        fresh(chain(_with_symmetries(worst) if task == "solve" else worst, hard_cases(task))),
        *[tiny] * 3,
    ]
    if max_demands > DEFAULT_MAX_DEMANDS:  # then the implementation is faster than brute force
        streams += [fitting(_large_cases(task, scope, rng, max_demands))] * 2
    while True:
        yield from (case for each in streams if (case := next(each, None)) is not None)


def _with_symmetries(cases: Iterable[Case]) -> Iterator[Case]:
    """The cases, and then their rotations and reflections."""
    originals = list(cases)
    yield from originals
    small = [case for case in originals if _is_cheap(case)]
    yield from (case.rotated(1) for case in small)
    yield from (case.reflected().rotated(1) for case in small)
    yield from (case.rotated(case.size // 2) for case in small)
    yield from (case.with_entries(case.reflected().entries[::-1]) for case in small)


def _is_cheap(case: Case) -> bool:
    return case.task == "clique" or len(case.entries) <= FEW_DEMANDS


def _worst_cases(task: str, max_demands: int) -> Iterator[Case]:
    for name, instance in worst_cases(max_demands):
        if task == "solve":
            yield Case.of(instance, None, name)
        else:
            yield Case.of(instance, shortest_routing(instance), name)
            yield Case.of(instance, _alternating(len(instance.demands)), name)


def _alternating(count: int) -> str:
    return ("-+" * count)[:count]


def _random_cases(task: str, scope: Scope, rng: Random, max_demands: int) -> Iterator[Case]:
    large = min(0.5, (max_demands - FEW_DEMANDS) / (75 if task == "solve" else 6))
    while True:
        if rng.random() < large:
            count = min(rng.randint(FEW_DEMANDS + 1, max_demands) for _ in range(2))
        else:
            count = min(rng.randint(3, FEW_DEMANDS), max_demands)
        yield (case := _random_case(task, count, scope, rng))
        if _is_cheap(case) and rng.random() < 0.1:
            yield rng.choice([case, case.reflected()]).rotated(rng.randrange(1, case.size))


def _large_cases(task: str, scope: Scope, rng: Random, max_demands: int) -> Iterator[Case]:
    """Every other one is of the full size, and the rest are of more than half."""
    while True:
        for count in (max_demands, rng.randint(max_demands // 2 + 1, max_demands)):
            yield attrs.evolve(_random_case(task, count, scope, rng), family="large")


def _random_case(task: str, count: int, scope: Scope, rng: Random) -> Case:
    instance = _random_ends(count, scope, rng)
    routing = _random_routing(instance, rng) if task == "clique" else None
    case = Case.of(instance, routing, "random").with_weights(_random_weights(count, scope, rng))
    if "reversed-ends" in scope.extras:
        case = case.with_entries(
            rng.choice([entry, entry._replace(source=entry.target, target=entry.source)])
            for entry in case.entries
        )
    if "pins" in scope.extras:
        share = rng.choice([0, 0.2, 0.5, 0.5, 1])
        case = case.with_entries(
            _pinned(e, rng) if rng.random() < share else e for e in case.entries
        )
    if "two-sided-weights" in scope.extras and rng.random() < 0.7:
        case = case.with_entries(_two_sided(entry, case, rng) for entry in case.entries)
    return case


def _pinned(entry: Entry, rng: Random) -> Entry:
    return entry._replace(pin=entry.sign or rng.choice("+-"))


def _two_sided(entry: Entry, case: Case, rng: Random) -> Entry:
    weight = entry.weight
    other = rng.choice([weight, weight + 1, 2 * weight, rng.choice(case.entries).weight])
    return entry.with_weights(*rng.sample([weight, other], 2))


def _random_ends(count: int, scope: Scope, rng: Random) -> Instance:
    seed = rng.getrandbits(64)
    if not scope.disjoint and (draw := rng.random()) < 0.75:
        if draw < 0.25:  # the search finds most failures on small rings with repeated demands
            few = generators.random(rng.randint(4, 8), count // 2 + 1, seed=seed)
            return Instance.build(few.ring.size, rng.choices(few.ends, k=count))
        size = rng.randint(2, rng.choice([count + 2, 3 * count]))
        return generators.random(size, count, seed=seed)
    paired = generators.disjoint(count, seed=seed)
    size = 2 * count + rng.randint(0, count)
    places = sorted(rng.sample(range(1, size + 1), 2 * count))
    return Instance.build(size, [(places[low - 1], places[high - 1]) for low, high in paired.ends])


def _random_routing(instance: Instance, rng: Random) -> str:
    """Long routes make cliques on no one link, and short ones make many separate cliques."""
    long_way = rng.choice([0.1, 0.5, 0.5, 0.8])
    return "".join(
        {"+": "-", "-": "+"}[sign] if rng.random() < long_way else sign
        for sign in shortest_routing(instance)
    )


def _random_weights(count: int, scope: Scope, rng: Random) -> list[Fraction | int]:
    # A weight is a multiple of the base plus a little. Near ties expose rounding errors.
    base, most = 0, rng.choice([1, 3, 9, 9, 100])
    if scope.max_weight is not None:
        most = min(most, math.floor(scope.max_weight))
    if rng.random() < 0.08:
        base = INTEGER_LIMIT // (4 * count)
    if "int64-weights" in scope.extras and rng.random() < 0.3:
        base = rng.choice([2**31, 2**53, LONG_LIMIT // (4 * count)])
    if "huge-weights" in scope.extras and rng.random() < 0.3:
        base = rng.choice([2**31, 2**53, 2**64, 10**30])
    if count > MAX_NEAR_TIES:
        base = 0
    weights: list[Fraction | int] = [
        base * rng.randint(1, 3) + rng.randint(1, most) for _ in range(count)
    ]
    if "fractional-weights" in scope.extras and rng.random() < 0.3:
        weights = [Fraction(weight, rng.choice([1, 2, 3, 7, 10])) for weight in weights]
    if "zero-weights" in scope.extras and rng.random() < 0.3:
        weights = [0 if rng.random() < 0.3 else weight for weight in weights]
    return weights[:1] * count if scope.equal_weights else weights
