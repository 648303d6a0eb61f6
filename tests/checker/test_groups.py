"""The rule for groups, in both checkers, against brute force."""

import json
from collections import Counter
from itertools import combinations, product
from random import Random

from mcrpc_ref import Instance, checker, solve
from tests import brute

LEAF = {"step": "leaf", "rows": [[0, "1"]], "splits": []}
WAYS = {"+": "+", "-": "-", "*": "+-", ".": ""}


def random_instance(rng):
    """Most demands join nearly opposite nodes, so that many rows with groups are valid."""
    half, rows = rng.randint(2, 4), []
    for _ in range(rng.randint(2, 6)):
        source = rng.randint(1, half)
        target = rng.choice([source + half] * 3 + [rng.randint(source + 1, 2 * half)])
        pin, minus_weight = rng.choice([None] * 6 + ["+", "-"]), rng.choice([None] * 5 + [2])
        rows.append((source, target, rng.randint(1, 3), None, pin, minus_weight))
    return Instance.build(2 * half, [*rows, (1, 2, 1)])  # the last one makes the unit 1


def proved_group(instance, demands):
    """The group with its true optimum, proved by a leaf for each of its routings."""
    part = Instance(instance.ring, [instance.demands[d] for d in demands])
    rows, tree = [], []

    def branch(signs):
        if len(signs) == len(demands):
            tree.append(LEAF | {"rows": [[len(rows), "1"]]})
            rows.append(heaviest_row(part, signs))
        elif pin := part.demands[len(signs)].pin:
            branch(signs + pin)
        else:
            tree.append({"step": "branch", "demand": len(signs)})
            branch(signs + "+")
            branch(signs + "-")

    branch("")
    return {"demands": demands, "bound": str(brute.optimum(part)), "rows": rows, "tree": tree}


def heaviest_row(instance, signs):
    paths, weights = brute.routes(instance, signs), brute.weights(instance, signs)
    subsets = (s for k in range(len(signs) + 1) for s in combinations(range(len(signs)), k))
    cliques = (s for s in subsets if all(paths[p] & paths[q] for p, q in combinations(s, 2)))
    best = max(cliques, key=lambda clique: sum(weights[d] for d in clique))
    return "".join(sign if d in best else "." for d, sign in enumerate(signs))


def is_valid_row(instance, routes, groups):
    held = [(d, d, way) for d, sign in enumerate(routes) for way in WAYS[sign]]
    held += [(-1 - g, d, way) for g, group in enumerate(groups) for d in group for way in "+-"]
    paths = {way: brute.routes(instance, way * len(routes)) for way in "+-"}
    return all(
        part == other or (d != e and paths[way][d] & paths[other_way][e])
        for (part, d, way), (other, e, other_way) in combinations(held, 2)
    )


def value_of(instance, routes, groups):
    """What the row's leaf proves."""
    costs = (
        min((d.weight_on(way) if way in WAYS[sign] else 0) for way in d.pin or "+-")
        for d, sign in zip(instance.demands, routes, strict=True)
    )
    return sum(costs) + sum(int(group["bound"]) for group in groups)


def random_row(instance, rng):
    """Demands with the same source tend to be in one group."""
    members, routes = {}, ""
    for at, demand in enumerate(instance.demands):
        chance = rng.random() if at < len(instance.demands) - 1 else 1
        if chance < 0.7:
            members.setdefault(demand.source if chance < 0.65 else 1, []).append(at)
        routes += rng.choice("+-*..") if 0.68 < chance < 1 else "."
    return routes, [rng.sample(group, len(group)) for group in members.values()]


def test_a_row_is_accepted_exactly_when_it_is_valid_and_then_its_bound_is_true():
    rng, seen = Random(0), Counter()
    for _ in range(120):
        instance = random_instance(rng)
        document, optimum = solve(instance, time_limit=0).certificate.to_json(), None
        for _ in range(5):
            routes, members = random_row(instance, rng)
            groups = [proved_group(instance, demands) for demands in members]
            value, valid = (
                value_of(instance, routes, groups),
                is_valid_row(instance, routes, members),
            )
            row = {"routes": routes, "groups": rng.sample(range(len(groups)), len(groups))}
            document |= {"version": 3, "groups": groups, "rows": [row], "tree": [LEAF]}
            for claim, check in product((value, value + 1), (checker.check_text, checker.accepts)):
                text = json.dumps(document | {"lower_bound": str(claim)})
                assert bool(check(text)) == (valid and claim == value), text
            if valid:
                optimum = optimum or brute.optimum(instance)
                assert value <= optimum
            seen[valid, len(groups) > 1] += 1
    assert min(seen[key] for key in product([True, False], repeat=2)) >= 30


def test_no_group_proves_more_than_its_own_optimum():
    rng = Random(1)
    for _ in range(40):
        instance = random_instance(rng)
        group = proved_group(instance, rng.sample(range(len(instance.demands)), 3))
        document = solve(instance, time_limit=0).certificate.to_json() | {"version": 3}
        assert checker.check_text(json.dumps(document | {"groups": [group]}))
        text = json.dumps(document | {"groups": [group | {"bound": str(int(group["bound"]) + 1)}]})
        assert checker.check_text(text).rule == "leaf-bound"
        assert not checker.accepts(text)
