"""Small rings with live circuits, and their fewest wavelengths by brute force."""

import random
from functools import cache
from itertools import combinations, count

from mcrpc_ref import Demand, Instance
from tests import brute


def numbers(ranges):
    return {k for first, last in ranges for k in range(first, last + 1)}


def live_ring(seed):
    """Circuits on random wavelengths that do not clash, some of which grow, and new demands."""
    draw = random.Random(seed)
    size, top, lit, demands = draw.randint(3, 8), draw.randint(1, 4), [], []
    for _ in range(draw.randint(1, 7)):
        start, length = draw.randrange(size), draw.choice([1, 1, draw.randrange(1, size)])
        ends = start + 1, (start + length) % size + 1
        sign = "+" if ends[0] < ends[1] else "-"
        path = brute.links(size, *ends, sign)
        free = [k for k in range(1, top + 1) if not any(path & p and k in ks for p, ks in lit)]
        if keep := sorted(draw.sample(free, min(len(free), draw.randint(1, 2)))):
            lit.append((path, keep))
            weight = len(keep) + draw.choice([0, 0, 0, 0, 0, 1, 2])
            demands.append(Demand(*ends, weight, pin=sign, keep=[(k, k) for k in keep]))
    for _ in range(draw.randint(2, 5)):
        pin, minus_weight = draw.choice([None] * 6 + ["+", "-"]), draw.choice([None] * 6 + [0, 2])
        ends = draw.sample(range(1, size + 1), 2)
        demands.append(Demand(*ends, draw.randint(1, 3), pin=pin, minus_weight=minus_weight))
    draw.shuffle(demands)
    return Instance.build(size, demands)


def keeps(instance, assignment):
    pairs = zip(instance.demands, assignment, strict=True)
    return all(numbers(demand.keep) <= numbers(ranges) for demand, ranges in pairs)


def fewest_wavelengths(instance):
    top = max(max(numbers(demand.keep), default=0) for demand in instance.demands)
    searches = [_fits(instance, signs, top) for signs in brute.routings(instance)]
    return next(used for used, fits in enumerate(zip(*searches, strict=True)) if any(fits))


def _fits(instance, signs, top):
    """Whether 0, 1, 2, ... wavelengths are enough, when each is filled in every maximal way."""
    paths, kept = brute.routes(instance, signs), [numbers(d.keep) for d in instance.demands]
    new = [int(w) - len(ks) for w, ks in zip(brute.weights(instance, signs), kept, strict=True)]

    @cache
    def fillings(taken):
        sets = [()]
        for d, path in enumerate(paths):
            if new[d] and not path & taken:
                sets += [(*s, d) for s in sets if not any(path & paths[other] for other in s)]
        smaller = {part for s in sets if s for part in combinations(s, len(s) - 1)}
        return [s for s in sets if s not in smaller]

    needs = {tuple(new)}
    for used in count():
        yield used >= top and not all(map(any, needs))
        taken = frozenset().union(*(p for p, ks in zip(paths, kept, strict=True) if used + 1 in ks))
        needs = {
            tuple(max(0, left - (d in s)) for d, left in enumerate(need))
            for need in needs
            for s in fillings(taken)
            if used < top or next(d for d, left in enumerate(need) if left) in s
        }
