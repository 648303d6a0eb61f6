"""Wrong implementations that the search was tuned on. Each docstring names the one mistake."""

import math
from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np

from benchmarks.implementations import parts
from benchmarks.implementations.registry import implementation

three_halves = implementation("heuristic", guarantee="3/2")
exact = implementation("exact")
clique = implementation("clique")


def _lp_shares(ring):
    return parts.solve_lp(ring, parts.clique_rows(ring))[1]


# Heuristics


@three_halves
def threshold_60(ring):
    """LP rounding with the threshold at 0.6."""
    return parts.rounded(parts.reroute(ring, _lp_shares(ring)), Fraction(3, 5))


@three_halves
def threshold_47(ring):
    """LP rounding with the threshold at 0.47."""
    return parts.rounded(parts.reroute(ring, _lp_shares(ring)), Fraction(47, 100))


@three_halves
def link_rows_only(ring):
    """LP rounding with link rows in place of clique rows."""
    return parts.rounded(parts.reroute(ring, parts.solve_lp(ring, parts.link_rows(ring))[1]))


@three_halves
def no_rerouting(ring):
    """LP rounding without the re-routing."""
    return parts.rounded(_lp_shares(ring))


@three_halves
def shared_end_crosses(ring):
    """LP rounding that does not re-route two demands with exactly one end in common."""

    def is_parallel(p, q):
        return not ring.cross(p, q) and len({*ring.ends[p], *ring.ends[q]}) != 3

    return parts.rounded(parts.reroute(ring, _lp_shares(ring), is_parallel))


@three_halves
def single_flips(ring):
    """Takes a local optimum of single flips, from the shortest routing, to be within 3/2."""
    return parts.descend(ring, ring.shortest)


@implementation("heuristic", guarantee="4/3")
def double_flips(ring):
    """Takes a local optimum of one or two flips to be within 4/3."""
    return parts.descend(ring, ring.shortest, flips=2)


@three_halves
def greedy_then_flips(ring):
    """Takes a greedy routing, heaviest demand first, and single flips to be within 3/2."""
    signs = "." * ring.count
    for demand in ring.by_weight:
        ways = ring.shortest[demand], parts.OTHER[ring.shortest[demand]]
        signs = min((parts.assigned(signs, demand, way) for way in ways), key=ring.weigh)
    return parts.descend(ring, signs)


@three_halves
def least_load(ring):
    """Takes the lightest of the routings of least load to be within 3/2."""
    least = ring.load(parts.branch_and_bound(ring, weigh=ring.load))
    return parts.branch_and_bound(ring, prune=lambda signs, _: ring.load(signs) > least)


@implementation("heuristic", guarantee="3/2", claims="lp_value", tolerance="1e-6")
def lp_value_of_links(ring):
    """Reports the value of the LP with link rows only."""
    routing = parts.rounded(parts.reroute(ring, _lp_shares(ring)))
    return {"routing": routing, "lp_value": parts.solve_lp(ring, parts.link_rows(ring))[0]}


@implementation("heuristic", guarantee="2", claims="lower_bound")
def bound_from_a_star(ring):
    """Its bound adds two demands that each cross a third, though they may not cross each other."""
    stars = (
        [p, *[q for q in ring.by_weight[::-1] if ring.cross(p, q)][:2]] for p in range(ring.count)
    )
    bound = max((sum(ring.weights[d] for d in star) for star in stars), default=0)
    return {"routing": ring.shortest, "lower_bound": bound}


# Exact solvers


@exact
def half_go_long(ring):
    """Sends at most half of the demands, rounded up, the long way."""
    most = math.ceil(ring.count / 2)
    return parts.branch_and_bound(ring, lambda signs: len(ring.long_routes(signs)) <= most)


@exact
def four_go_long(ring):
    """Sends at most four demands the long way."""
    return parts.branch_and_bound(ring, lambda signs: len(ring.long_routes(signs)) <= 4)


@exact
def collision_free_only(ring):
    """Uses the collision theorem although the weights differ."""
    return parts.branch_and_bound(ring, lambda signs: not ring.collides(signs))


@exact
def one_of_the_heaviest_goes_short(ring):
    """Assumes that one of the three heaviest demands takes its shortest route."""
    heaviest = set(ring.by_weight[:3])
    return parts.branch_and_bound(ring, lambda signs: not heaviest <= set(ring.long_routes(signs)))


@exact
def near_least_load(ring):
    """Tries only routings whose load is within a tenth of the least."""
    least = ring.load(parts.branch_and_bound(ring, weigh=ring.load))
    return parts.branch_and_bound(ring, prune=lambda signs, _: 10 * ring.load(signs) > 11 * least)


@exact
def triple_flips(ring):
    """Takes a local optimum of up to three flips to be optimal."""
    return parts.descend(ring, ring.shortest, flips=3)


@exact
def ten_restarts(ring):
    """Takes the best of ten descents from random routings to be optimal."""
    rng = Random(0)
    starts = ("".join(rng.choices("+-", k=ring.count)) for _ in range(10))
    return min((parts.descend(ring, start) for start in starts), key=ring.weigh)


@exact
def beam_of_16(ring):
    """Keeps only the 16 lightest partial routings."""
    beam = ["." * ring.count]
    for demand in ring.by_weight:
        longer = (parts.assigned(signs, demand, sign) for signs in beam for sign in "+-")
        beam = sorted(longer, key=ring.weigh)[:16]
    return beam[0]


@exact
def relative_gap(ring):
    """Prunes at a relative gap of 1e-7."""
    return parts.branch_and_bound(
        ring, prune=lambda signs, best: ring.weigh(signs) >= best * (1 - 1e-7)
    )


@exact
def three_multiples_split(ring):
    """Assumes that three or more demands with the same ends never all go the same way."""

    def allowed(signs):
        groups = ([s for s, e in zip(signs, ring.ends, strict=True) if e == x] for x in ring.ends)
        return all(len(group) < 3 or len(set(group)) == 2 for group in groups)

    return parts.branch_and_bound(ring, allowed)


@exact
def weighs_by_greedy_cliques(ring):
    """Weighs a routing by the best greedy clique from any first route."""
    return parts.branch_and_bound(
        ring, weigh=lambda s: greedy_from_each_route(ring, ring.routes(s))
    )


@implementation("exact", pins=True)
def extreme_rule_ignores_pins(ring):
    """Fixes a demand on a route that holds no other demand, and overlooks the pinned ones."""
    free = [d for d in range(ring.count) if not ring.pins[d]]
    for p, sign in product(free, "+-"):
        links = ring.route(p, sign)[0]
        others = (ring.route(q, way)[0] for q in free if q != p for way in "+-")
        if links.bit_count() == 1 and not any(other | links == links for other in others):
            ring.pins[p] = sign
    return parts.branch_and_bound(ring)


# Clique routines


def _heaviest_first(routes):
    return sorted(routes, key=lambda route: -route[1])


@clique
def greedy_from_each_route(ring, routes):
    """Extends each route greedily, heaviest first."""
    ordered = _heaviest_first(routes)
    return max((parts.greedy_clique(ordered, [route]) for route in routes), default=0)


@clique
def greedy_from_each_pair(ring, routes):
    """Extends each pair of routes that meet greedily, heaviest first."""
    ordered = _heaviest_first(routes)
    pairs = (pair for pair in combinations(routes, 2) if pair[0][0] & pair[1][0])
    found = (parts.greedy_clique(ordered, pair) for pair in pairs)
    return max([greedy_from_each_route(ring, routes), *found])


@clique
def greedy_from_links_and_routes(ring, routes):
    """Extends each link's routes, and each single route, greedily."""
    ordered = _heaviest_first(routes)
    on_links = ([r for r in routes if r[0] >> link & 1] for link in range(ring.size))
    found = (parts.greedy_clique(ordered, start) for start in on_links)
    return max([greedy_from_each_route(ring, routes), *found])


@clique
def greedy_vertex_cover(ring, routes):
    """Hsu's method, but it drops routes greedily where it should compute a minimum cut."""

    def after_dropping(rest):
        while conflicts := [
            (sum(w for other, w in rest if not other & links) / weight, at)
            for at, (links, weight) in enumerate(rest)
            if any(not other & links for other, _ in rest)
        ]:
            rest.pop(max(conflicts)[1])
        return parts.greedy_clique(_heaviest_first(routes), rest)

    return max((after_dropping([r, *rest]) for r, rest in _with_bases(routes)), default=0)


def _with_bases(routes):
    for base in routes:
        links = base[0]
        yield base, [r for r in routes if r is not base and r[0] & links and r[0] | links != links]


@clique
def first_twelve_cliques(ring, routes):
    """Stops after twelve maximal cliques."""
    cliques = parts.maximal_cliques([links for links, _ in routes])[:12]
    return max(sum(routes[at][1] for at in members) for members in cliques)


@clique
def large_cliques_only(ring, routes):
    """Skips the maximal cliques that have three routes fewer than the largest."""
    cliques = parts.maximal_cliques([links for links, _ in routes])
    large = [members for members in cliques if len(members) + 3 > max(map(len, cliques))]
    return max(sum(routes[at][1] for at in members) for members in large)


@clique
def contains_a_heavy_route(ring, routes):
    """Assumes that a heaviest clique has one of the four heaviest routes."""
    around = (
        (route[1], [r for r in routes if r is not route and r[0] & route[0]])
        for route in _heaviest_first(routes)[:4]
    )
    return max((weight + parts.heaviest_clique(rest) for weight, rest in around), default=0)


@clique
def compares_in_single_precision(ring, routes):
    """Compares the cliques' weights with 24 significant bits."""
    cliques = parts.maximal_cliques([links for links, _ in routes])
    weights = (sum(routes[at][1] for at in members) for members in cliques)
    return max(weights, key=np.float32)


@implementation("clique", guarantee="5/4")
def greedy_claims_five_fourths(ring, routes):
    """Takes the best greedy clique from a link or a route to be within 5/4."""
    return greedy_from_links_and_routes(ring, routes)
