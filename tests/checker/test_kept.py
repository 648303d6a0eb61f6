"""Kept wavelengths and their caps, in both checkers, against brute force."""

import json
from collections import Counter
from random import Random

from mcrpc_ref import checker, plan
from tests import brute
from tests.planning import live

LEAF = {"step": "leaf", "rows": [[0, "1"]], "splits": []}


def best_total(instance, prices, required):
    """The highest total price of pairwise disjoint routes that include the required ones."""
    size = instance.ring.size
    paths = {
        (at, way): brute.links(size, d.source, d.target, way)
        for at, d in enumerate(instance.demands)
        for way in "+-"
    }
    used = frozenset().union(*(paths[route] for route in required))
    best = {used: sum(prices.get(route, 0) for route in required)}
    for route, price in prices.items():
        for links, total in list(best.items()):
            if not links & paths[route]:
                best[links | paths[route]] = max(best.get(links | paths[route], 0), total + price)
    return max(best.values())


def exact_row(instance, rng):
    """Random prices, with the lowest caps that are true, on some ranges of kept wavelengths."""
    demands = list(enumerate(instance.demands))
    prices = {(at, w): rng.randint(0, 3) for at, _ in demands for w in "+-" if rng.random() < 0.8}
    caps, first = [], 1
    while first <= 4:
        last = first + rng.choice([0, 0, 1])
        wanted = set(range(first, last + 1))
        if keepers := [(at, d.pin) for at, d in demands if wanted <= live.numbers(d.keep)]:
            caps.append([first, last, best_total(instance, prices, keepers)])
        first = last + 1
    return prices, best_total(instance, prices, []), caps


def bound_of(instance, prices, cap, caps):
    paid = sum(
        min(d.weight_on(way) * prices.get((at, way), 0) for way in d.pin or "+-")
        for at, d in enumerate(instance.demands)
    )
    return -(-(paid + sum((cap - own) * (b - a + 1) for a, b, own in caps)) // cap)


def with_row(document, prices, cap, caps, bound):
    row = {
        side: [[at, str(price)] for (at, way), price in prices.items() if way == sign]
        for side, sign in (("plus", "+"), ("minus", "-"))
    }
    row |= {"cap": str(cap), "caps": [list(map(str, own)) for own in caps]}
    claim = {"rows": [row], "tree": [LEAF], "wavelength_bound": str(bound)}
    return json.dumps(document | {"plan": document["plan"] | claim})


def test_the_lowest_true_caps_are_accepted_and_prove_a_true_bound():
    rng, seen = Random(0), Counter()
    for seed in range(50):
        instance = live.live_ring(seed)
        document = plan(instance, time_limit=0).certificate.to_json() | {"lower_bound": "0"}
        fewest = live.fewest_wavelengths(instance)
        # Up to this bound, the proved code does not look at the rows.
        needs_no_row = max(last for d in instance.demands for _, last in d.keep)
        for _ in range(4):
            prices, cap, caps = exact_row(instance, rng)
            if cap == 0:
                continue
            bound = bound_of(instance, prices, cap, caps)
            assert bound <= fewest
            assert checker.check_text(with_row(document, prices, cap, caps, bound))
            forged = [("leaf-bound", cap, caps, bound + 1), ("cap", cap - 1, caps, bound)]
            for at, (first, last, own) in enumerate(caps):
                forged.append(
                    ("cap", cap, [*caps[:at], [first, last, own - 1], *caps[at + 1 :]], bound)
                )
            for rule, *row, claim in forged:
                text = with_row(document, prices, *row, claim)
                assert checker.check_text(text).rule == rule
                assert checker.accepts(text) == (claim <= needs_no_row)
                seen[rule, claim <= needs_no_row] += 1
            seen["a lower cap"] += any(own < cap for *_, own in caps)
    assert min(seen["cap", False], seen["leaf-bound", False], seen["a lower cap"]) >= 50


def test_a_plan_is_accepted_exactly_when_it_holds_the_kept_wavelengths():
    rng, seen = Random(1), Counter()
    for _ in range(300):
        held = sorted(rng.sample(range(1, 8), rng.randint(3, 7)))
        keep = rng.choice([[[2, 4]], [[1, 1], [3, 3]], [[1, 2], [5, 7]], [[7, 7]]])
        demand = {"source": 1, "target": 2, "weight": str(len(held)), "pin": "+", "keep": keep}
        text = json.dumps(
            {
                "format": "mcrpc-certificate",
                "version": 3,
                "instance": {"nodes": 2, "demands": [demand]},
                "routing": "+",
                "clique_weight": demand["weight"],
                "witness": [0],
                "cover": [{"last": 1, "keep": False, "flow": []}],
                "lower_bound": "0",
                "rows": ["."],
                "tree": [LEAF],
                "plan": {
                    "assignment": [[[str(k), str(k)] for k in held]],
                    "wavelengths": str(held[-1]),
                    "wavelength_bound": str(keep[-1][1]),
                    "rows": [],
                    "tree": [],
                },
            }
        )
        holds = live.numbers(keep) <= set(held)
        assert checker.check_text(text).rule == (None if holds else "kept")
        assert checker.accepts(text) == holds
        seen[holds] += 1
    assert min(seen[True], seen[False]) >= 50
