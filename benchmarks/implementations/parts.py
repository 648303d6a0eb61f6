"""Correct building blocks for the implementations. They share no code with the package.

A route is a set of links, as bits: bit i is the link after node i + 1.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

import highspy
import numpy as np

OTHER = {"+": "-", "-": "+"}


class Ring:
    """The instance of a request."""

    def __init__(self, instance):
        demands = instance["demands"]
        self.size, self.count = instance["nodes"], len(demands)
        self.ends = [tuple(sorted((d["source"], d["target"]))) for d in demands]
        self.weights = [_number(d["weight"]) for d in demands]
        self.minus_weights = [_number(d.get("minus_weight", d["weight"])) for d in demands]
        self.pins = [d.get("pin") for d in demands]
        self.all_links = (1 << self.size) - 1
        self.plus = [(1 << high - 1) - (1 << low - 1) for low, high in self.ends]
        self.shortest = "".join("+" if 2 * p.bit_count() <= self.size else "-" for p in self.plus)
        self.by_weight = sorted(range(self.count), key=lambda d: -self.weights[d])

    def route(self, demand, sign):
        """The links and the weight of one route."""
        if sign == "+":
            return self.plus[demand], self.weights[demand]
        return self.all_links ^ self.plus[demand], self.minus_weights[demand]

    def routes(self, signs):
        """The routes of a routing. A demand whose sign is "." is not routed yet."""
        return [self.route(demand, sign) for demand, sign in enumerate(signs) if sign != "."]

    def weigh(self, signs):
        """The weight of the heaviest clique."""
        return heaviest_clique(self.routes(signs))

    def load(self, signs):
        """The weight on the busiest link."""
        return max(link_loads(self.size, self.routes(signs)))

    def routings(self):
        """All routings that keep the pins."""
        return map("".join, product(*(pin or "+-" for pin in self.pins)))

    def long_routes(self, signs):
        """The demands that do not take their shortest route."""
        return [d for d in range(self.count) if signs[d] != self.shortest[d]]

    def cross(self, p, q):
        """Whether both routes of `p` meet both routes of `q`."""
        (a, b), (c, d) = self.ends[p], self.ends[q]
        return a < c < b < d or c < a < d < b

    def collides(self, signs):
        """Whether two routes share a link and together cover the ring."""
        pairs = combinations((links for links, _ in self.routes(signs)), 2)
        return any(a & b and a | b == self.all_links for a, b in pairs)


def _number(weight):
    return Fraction(weight) if isinstance(weight, str) else weight


def flipped(signs, *demands):
    """The routing with those demands sent the other way."""
    return "".join(OTHER[sign] if d in demands else sign for d, sign in enumerate(signs))


def assigned(signs, demand, sign):
    """The routing with one sign replaced."""
    return signs[:demand] + sign + signs[demand + 1 :]


def link_loads(size, routes):
    """The weight on each link."""
    return [sum(w for links, w in routes if links >> link & 1) for link in range(size)]


def heaviest_clique(routes):
    """Take the first route or leave it out, recursively."""
    if not routes:
        return 0
    (links, weight), *rest = routes
    meeting = [other for other in rest if other[0] & links]
    taken = weight + heaviest_clique(meeting)
    return taken if len(meeting) == len(rest) else max(taken, heaviest_clique(rest))


def greedy_clique(routes, start=()):
    """The weight of the clique `start`, extended by each of `routes` in turn that fits."""
    chosen = list(start)
    for route in routes:
        if all(route is not other and route[0] & other[0] for other in chosen):
            chosen.append(route)
    return sum(weight for _, weight in chosen)


def maximal_cliques(paths):
    """The maximal cliques of these sets of links, as tuples of indices."""

    def extend(clique, candidates, excluded):
        if not candidates and not excluded:
            yield clique
        for at, first in enumerate(candidates):
            if any(all(paths[e] & paths[c] for c in candidates[at:]) for e in excluded):
                return
            later, earlier = candidates[at + 1 :], excluded + candidates[:at]
            yield from extend(
                (*clique, first),
                [other for other in later if paths[other] & paths[first]],
                [other for other in earlier if paths[other] & paths[first]],
            )

    return list(extend((), list(range(len(paths))), []))


def branch_and_bound(ring, allowed=None, weigh=None, prune=None):
    """The lightest routing, by depth-first search with the heaviest demands first.

    Only routings that `allowed` accepts count. `weigh` replaces the clique weight. A partial
    routing is dropped if it weighs as much as the best so far, or `prune(signs, best)` holds.
    """
    weigh = weigh or ring.weigh
    best, best_weight = ring.shortest, float("inf")

    def search(signs, depth):
        nonlocal best, best_weight
        if (weight := weigh(signs)) >= best_weight or (prune and prune(signs, best_weight)):
            return
        if depth < ring.count:
            demand = ring.by_weight[depth]
            short = ring.shortest[demand]
            for sign in ring.pins[demand] or (short, OTHER[short]):
                search(assigned(signs, demand, sign), depth + 1)
        elif allowed is None or allowed(signs):
            best, best_weight = signs, weight

    search("." * ring.count, 0)
    return best


def descend(ring, signs, flips=1, weigh=None):
    """Make the best change of up to `flips` routes, for as long as it helps."""
    weigh = cache(weigh or ring.weigh)
    moves = [move for k in range(flips + 1) for move in combinations(range(ring.count), k)]
    while (best := min((flipped(signs, *move) for move in moves), key=weigh)) != signs:
        signs = best
    return signs


def clique_rows(ring):
    """The rows of the paper's LP, each a list of (demand, sign)."""
    routes = list(product(range(ring.count), "+-"))
    cliques = maximal_cliques([ring.route(*route)[0] for route in routes])
    return [[routes[at] for at in clique] for clique in cliques]


def link_rows(ring):
    """For each link, the routes that use it."""
    return [
        [(d, "+" if plus >> link & 1 else "-") for d, plus in enumerate(ring.plus)]
        for link in range(ring.size)
    ]


@cache
def _solver():
    solver = highspy.Highs()
    for option in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
        solver.setOptionValue(*option)
    return solver


def solve_lp(ring, rows):
    """The LP's value, and each demand's share on `+`, in floating point."""
    scale, count = max(ring.weights, default=1), ring.count
    matrix, upper = np.zeros((len(rows), count + 1)), np.zeros(len(rows))
    matrix[:, count] = -1
    for at, row in enumerate(rows):
        for demand, sign in row:  # the variable is the weight that goes +
            matrix[at, demand] += 1 if sign == "+" else -1
            upper[at] -= 0 if sign == "+" else ring.weights[demand]
    solver = _solver()
    solver.clearModel()
    solver.addVars(count + 1, np.zeros(count + 1), np.array([*ring.weights, scale * count], float))
    solver.changeColCost(count, 1)
    at, column = matrix.nonzero()
    starts = np.searchsorted(at, np.arange(len(rows)))
    lower = np.full(len(rows), -np.inf)
    solver.addRows(len(rows), lower, upper, len(at), starts, column, matrix[at, column])
    solver.run()
    *sent, value = solver.getSolution().col_value
    return value, [amount / weight for amount, weight in zip(sent, ring.weights, strict=True)]


def reroute(ring, shares, is_parallel=None):
    """The paper's re-routing: afterwards the demands that are still split cross each other."""
    is_parallel = is_parallel or (lambda p, q: not ring.cross(p, q))
    sent = [
        min(max(Fraction(round(share * weight * 5040), 5040), 0), weight)
        for share, weight in zip(shares, ring.weights, strict=True)
    ]
    for p, q in combinations(range(ring.count), 2):
        if all(0 < sent[d] < ring.weights[d] for d in (p, q)) and is_parallel(p, q):
            apart = next(
                signs
                for signs in product("+-", repeat=2)
                if not ring.route(p, signs[0])[0] & ring.route(q, signs[1])[0]
            )
            moves = list(zip((p, q), apart, strict=True))
            amount = min(ring.weights[d] - sent[d] if s == "+" else sent[d] for d, s in moves)
            for demand, sign in moves:
                sent[demand] += amount if sign == "+" else -amount
    return [Fraction(amount, weight) for amount, weight in zip(sent, ring.weights, strict=True)]


def rounded(shares, threshold=Fraction(1, 2)):
    """Send a demand `+` if at least `threshold` of it goes that way."""
    return "".join("+" if share >= threshold else "-" for share in shares)
