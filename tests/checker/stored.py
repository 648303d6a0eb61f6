"""The stored certificates, and a judge of their claims that shares no code with the checker."""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from tests import brute
from tests.planning import live

FOLDER = Path(__file__).parents[2] / "certificates"
INDEX = json.loads((FOLDER / "index.json").read_text())
WORKED = [entry for entry in INDEX if entry["verdict"] == "verified"]


@cache
def text(file):
    return (FOLDER / file).read_text()


def too_large():
    """(rule, text) of the forgeries that are too large to store."""
    yield "size", text("worked/empty.json").ljust(64 * 2**20 + 1)
    yield "demands", "[" + ",".join(['{"source":1}'] * 200_001) + "]"
    yield "form", "[" + ",".join(["[]"] * 600_000) + "]"


class Ring(NamedTuple):
    size: int


class Demand(NamedTuple):
    source: int
    target: int
    weight: Fraction
    pin: str | None = None
    minus_weight: Fraction | None = None
    keep: tuple = ()


class Instance(NamedTuple):
    ring: Ring
    demands: tuple


def instance_of(document):
    """For brute force. Of each run of nodes that end no demand, none is kept."""
    nodes, demands = document["instance"]["nodes"], document["instance"]["demands"]
    place = nodes.index if isinstance(nodes, list) else range(1, nodes + 1).index
    ends = [(place(d["source"]), place(d["target"])) for d in demands]
    used = sorted({end for pair in ends for end in pair})
    built = (
        Demand(
            used.index(a) + 1,
            used.index(b) + 1,
            Fraction(d["weight"]),
            d.get("pin"),
            Fraction(d.get("minus_weight", d["weight"])),
            tuple(map(tuple, d.get("keep", ()))),
        )
        for (a, b), d in zip(ends, demands, strict=True)
    )
    return Instance(Ring(max(2, len(used))), tuple(built))


optimum = cache(brute.optimum)


@cache
def fewest(instance):
    is_live = any(demand.keep for demand in instance.demands)
    return (live if is_live else brute).fewest_wavelengths(instance)


def is_routing(instance, signs, alphabet="+-"):
    return len(signs) == len(instance.demands) and set(signs) <= set(alphabet)


def weighs(instance, proof):
    signs, claim = "".join(proof["routing"]), Fraction(proof["clique_weight"])
    return signs in brute.routings(instance) and brute.clique_weight(instance, signs) == claim


def is_true(document):
    """Whether everything that the certificate claims is so, whatever its evidence."""
    instance = instance_of(document)
    weight, best = Fraction(document["clique_weight"]), optimum(instance)
    claims = {
        "lower_bound": lambda bound: Fraction(bound) <= best,
        "ratio": lambda ratio: weight <= Fraction(ratio) * best,
        "better": lambda p: weighs(instance, p) and Fraction(p["clique_weight"]) < weight,
        "rounding": lambda claim: is_rounding(instance, claim, weight, document["lower_bound"]),
        "uncrossing": lambda claim: is_uncrossing(instance, claim, document["routing"]),
        "plan": lambda claim: is_plan(instance, claim, document["routing"]),
    }
    return weighs(instance, document) and all(
        holds(document[key]) for key, holds in claims.items() if key in document
    )


def is_rounding(instance, claim, weight, bound):
    count = len(instance.demands)
    links = {sign: brute.routes(instance, sign * count) for sign in "+-"}
    dual = [(claim["rows"][row][:count], int(multiplier)) for row, multiplier in claim["dual"]]
    for row, multiplier in dual:
        if multiplier < 0 or not is_routing(instance, row, "+-."):
            return False
        routes = [links[sign][demand] for demand, sign in enumerate(row) if sign != "."]
        if not all(one & other for one, other in combinations(routes, 2)):
            return False
    value = sum(
        min(
            demand.weight * sum(m for row, m in dual if row[at] == "+"),
            demand.minus_weight * sum(m for row, m in dual if row[at] == "-"),
        )
        for at, demand in enumerate(instance.demands)
    ) / Fraction(sum(multiplier for _, multiplier in dual))
    crossing = [demand for demand in range(count) if demand in claim["crossing"]]
    pairs = combinations(crossing, 2)
    return (
        value >= Fraction(claim["lp_value"])
        and all(links[s][p] & links[t][q] for p, q in pairs for s in "+-" for t in "+-")
        and weight
        <= Fraction(claim["lp_value"]) + sum(instance.demands[d].weight / 2 for d in crossing)
        and 2 * weight <= 3 * Fraction(bound)
    )


def is_uncrossing(instance, claim, routing):
    signs = claim["original"]
    if not is_routing(instance, signs):
        return False
    for flip in claim["flips"]:
        if tuple(sorted(flip)) not in brute.collisions(instance, signs):
            return False
        signs = "".join("+-"[(sign == "-") != (at in flip)] for at, sign in enumerate(signs))
    before, after = (brute.clique_weight(instance, s) for s in (claim["original"], routing))
    return signs == routing and after <= before and not brute.collisions(instance, routing)


def is_plan(instance, claim, routing):
    assignment = [[(int(a), int(b)) for a, b in ranges] for ranges in claim["assignment"]]
    return (
        len(assignment) == len(routing)
        and brute.is_plan(instance, routing, assignment)
        and live.keeps(instance, assignment)
        and all(b <= int(claim["wavelengths"]) for ranges in assignment for _, b in ranges)
        and int(claim["wavelength_bound"]) <= fewest(instance)
    )
