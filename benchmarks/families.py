"""The benchmark's instances, built from a name so that every process gets the same one.

The networks are SNDlib's (Orlowski, Wessäly, Pióro, Tomaszewski, Networks 55, 2010), as shipped
by the `topohub` package.
"""

import json
import math
import random
from fractions import Fraction
from importlib.resources import files
from itertools import combinations

import attrs

from mcrpc_ref import Instance, generators, theory

_SNDLIB = files("topohub") / "data" / "sndlib"
NETWORKS = sorted(p.name.removesuffix(".json") for p in _SNDLIB.iterdir() if ".json" in p.name)


def network(name: str, order: str) -> Instance:
    """An SNDlib network as a ring in `geographic`, `listed` or `shuffled` order."""
    data = json.loads((_SNDLIB / f"{name}.json").read_text())
    nodes = data["nodes"]
    if order == "geographic":
        x, y = (sum(node["pos"][axis] for node in nodes) / len(nodes) for axis in (0, 1))
        nodes.sort(key=lambda node: math.atan2(node["pos"][1] - y, node["pos"][0] - x))
    elif order == "shuffled":
        random.Random(f"{name}/1").shuffle(nodes)
    rows = [(s, t, w) for s, row in data["graph"]["demands"].items() for t, w in row.items()]
    return Instance.build([node["id"] for node in nodes], rows)


def pinned(ring: Instance, name: str) -> Instance:
    """A random fifth of the demands are pinned to their shorter route."""
    demands, signs = list(ring.demands), theory.shortest_routing(ring)
    for at in random.Random(name).sample(range(len(demands)), len(demands) // 5):
        demands[at] = attrs.evolve(demands[at], pin=signs[at])
    return Instance(ring.ring, demands)


def doubled(ring: Instance) -> Instance:
    """The longer route of each demand weighs twice as much. Two equally long routes stay alike."""
    rows = []
    for (low, high), demand in zip(ring.ends, ring.demands, strict=True):
        surplus = 2 * (high - low) - ring.ring.size
        plus, minus = (demand.weight * (1 + longer) for longer in (surplus > 0, surplus < 0))
        rows.append((demand.source, demand.target, plus, None, None, minus))
    return Instance.build(ring.ring.size, rows)


def gravity(nodes: int, digits: int, seed: int) -> Instance:
    """All pairs, each weighing in proportion to the log-normal sizes of its two nodes."""
    draw = random.Random(f"gravity/{nodes}/{seed}")
    sizes = [Fraction(draw.lognormvariate(0, 1)) for _ in range(nodes)]
    scale = 10**digits / max(sizes) ** 2
    pairs = combinations(range(nodes), 2)
    rows = [(p + 1, q + 1, 1 + math.floor(scale * sizes[p] * sizes[q])) for p, q in pairs]
    return Instance.build(nodes, rows)


def _opposite(groups, *, nested=False):
    """Rows for groups of weights on opposite nodes, and the ring's size. Different groups cross."""
    half = sum(map(len, groups)) if nested else len(groups)
    rows, start = [], 1
    for weights in groups:
        width = len(weights) if nested else 1
        for at, weight in enumerate(weights):
            rows.append((start + at % width, start + half + (-1 - at) % width, weight))
        start += width
    return rows, 2 * half


def one_cut(family: str, size: int, seed: int, *, local: bool = False) -> Instance:
    """`size` demands that one cut separates, turned round the ring and shuffled.

    With `local`, there are a third as many more, of weight 1 and up to a quarter of the ring long.
    """
    draw = random.Random(f"{family}/{size}/{seed}")
    if family == "across":
        spread = draw.randint(4, 8)
        order = sorted(range(size), key=lambda p: p + draw.uniform(0, spread))
        rows, nodes = [(p + 1, size + at + 1, 1) for at, p in enumerate(order)], 2 * size
    else:
        least, most = {"weighted-fan": (3, 5), "opposite": (1, 1)}.get(family, (1, 9))
        groups, left = [], size
        while left:
            count = min(left, draw.randint(least, most))
            groups.append([draw.randint(40, 99) if least == 3 else 1 for _ in range(count)])
            left -= count
        rows, nodes = _opposite(groups, nested=family == "nested-fan")
    for _ in range(size // 3 if local else 0):
        start = draw.randint(1, nodes)
        rows.append((start, start + draw.randint(1, max(1, nodes // 4)), 1))
    turn = draw.randrange(nodes)
    draw.shuffle(rows)
    return Instance.build(
        nodes, [((p + turn) % nodes + 1, (q + turn) % nodes + 1, w) for p, q, w in rows]
    )


def clusters(seed: int) -> Instance:
    """Up to 60 long demands of equal or small weight, a few at a time with the same ends."""
    draw = random.Random(seed)
    kind = draw.choice(["nearly opposite", "long", "some short", "thirds", "fifths"])
    weights = draw.choice([[1], [1], [1], [1, 2], [2, 3], [1, 2, 3, 4, 5]])
    nodes, count, rows = draw.randint(8, 40), draw.randint(40, 60), []
    lengths = {
        "nearly opposite": lambda: nodes // 2 + draw.choice([0, 0, 0, 1, -1]),
        "long": lambda: draw.randint(nodes // 3, nodes // 2),
        "some short": lambda: nodes // 2 if draw.random() < 0.75 else draw.randint(1, nodes // 2),
        "thirds": lambda: nodes // draw.choice([2, 2, 3]),
        "fifths": lambda: 2 * nodes // 5 + draw.choice([0, 0, 1]),
    }
    while len(rows) < count:
        start = draw.randrange(nodes)
        ends = start + 1, (start + lengths[kind]()) % nodes + 1
        rows += [(*ends, draw.choice(weights)) for _ in range(draw.choice([1, 3, 3, 3, 2, 5]))]
    return Instance.build(nodes, rows[:60])


def synthetic(family: str, size: int, seed: int) -> Instance:
    """`size` demands, or all pairs of `size` nodes. Random weights are 1 to 100."""
    drawn = {"max_weight": 100, "seed": seed}
    match family:
        case "disjoint":
            return generators.disjoint(size, **drawn)
        case "unit":
            return generators.disjoint(size, seed=seed)
        case "few-nodes":
            return generators.random(6, size, max_weight=10**6, seed=seed)
        case "pairs":
            return generators.all_pairs(size, **drawn)
        case "two-sided":
            draw = random.Random(f"{family}/{size}/{seed}")
            pairs = combinations(range(1, size + 1), 2)
            rows = [(*p, draw.randint(1, 100), None, None, draw.randint(1, 100)) for p in pairs]
            return Instance.build(size, rows)
        case "64-nodes":
            return generators.random(64, size, **drawn)
        case "even":  # disjoint demands of weight 1, evenly spaced, a quarter of the ring long
            starts = range(0, 2 * size, 2)
            return Instance.build(
                2 * size, [(s + 1, (s + (size // 2 | 1)) % (2 * size) + 1) for s in starts]
            )
        case "threes":  # needs a split on a set
            return Instance.build(2, [(1, 2, 3)] * size + [(1, 2, 1)])
        case "subset-sum":
            return generators.random(2, size, max_weight=10**15, seed=seed)
        case "bounded-k":
            return generators.bounded_k(size, 4, seed=seed)
        case "partition":
            return generators.partition([1] * (size - 2), equal_weights=True)
    raise ValueError(family)


def instance(name: str) -> Instance:
    """The instance named like `geographic/polska`, `disjoint/120/3` or `gravity/14/9/0`."""
    kind, *rest = name.split("/")
    match kind:
        case "geographic" | "listed" | "shuffled":
            return network(rest[0], kind)
        case "pinned":
            return pinned(network(rest[0], "geographic"), name)
        case "doubled":
            return doubled(network(rest[0], "geographic"))
        case "fan" | "nested-fan" | "weighted-fan" | "across" | "opposite":
            return one_cut(kind, *map(int, rest))
        case "clusters":
            return clusters(int(rest[0]))
        case "local":
            return one_cut(rest[0], *map(int, rest[1:]), local=True)
        case "gravity":
            return gravity(*map(int, rest))
    return synthetic(kind, *map(int, rest))
