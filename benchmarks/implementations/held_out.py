"""Wrong implementations written after the search was finished. Do not tune the search on these.

Each docstring names the one mistake. No failing instance of up to 9 demands is known for
`flips_from_the_best_cut`, `remembers_link_loads` or `peels_each_neighbourhood`.
"""

import math
from fractions import Fraction
from itertools import combinations, count

from benchmarks.implementations import parts
from benchmarks.implementations.registry import implementation

three_halves = implementation("heuristic", guarantee="3/2")
exact = implementation("exact")
clique = implementation("clique")


def _rerouted_lp(ring, rows):
    return parts.reroute(ring, parts.solve_lp(ring, rows)[1])


# Heuristics


@three_halves
def rounds_towards_short_routes(ring):
    """LP rounding that takes the long way only for a share of over 0.55."""
    shares = zip(_rerouted_lp(ring, parts.clique_rows(ring)), ring.shortest, strict=True)
    return "".join(
        "+" if share >= Fraction(45 if short == "+" else 55, 100) else "-"
        for share, short in shares
    )


@three_halves
def rounds_shares_to_tenths(ring):
    """LP rounding that first rounds each share to one decimal place."""
    return parts.rounded(round(share, 1) for share in _rerouted_lp(ring, parts.clique_rows(ring)))


@three_halves
def reroutes_only_neighbours(ring):
    """LP rounding that re-routes two demands only if at most one lies between them in the list."""
    shares = parts.solve_lp(ring, parts.clique_rows(ring))[1]
    return parts.rounded(
        parts.reroute(ring, shares, lambda p, q: q - p <= 2 and not ring.cross(p, q))
    )


@three_halves
def flips_from_the_best_cut(ring):
    """Takes single flips, from the best routing that avoids one link, to be within 3/2."""
    cuts = ("".join("+-"[plus >> link & 1] for plus in ring.plus) for link in range(ring.size))
    return parts.descend(ring, min(cuts, key=ring.weigh))


@implementation("heuristic", guarantee="2", claims="lp_value", tolerance="1e-6")
def lp_value_without_large_cliques(ring):
    """Its LP has the link rows, but no clique of over four routes."""
    rows = [row for row in parts.clique_rows(ring) if len(row) <= 4] + parts.link_rows(ring)
    return {"routing": ring.shortest, "lp_value": parts.solve_lp(ring, rows)[0]}


@implementation("heuristic", guarantee="2", claims="lower_bound")
def pigeonhole_off_by_one(ring):
    """Of seven demands across a cut, four share a link. Its bound takes that to hold for six."""
    bound = 0
    for first, second in combinations(range(ring.size), 2):
        across = [d for d in ring.by_weight if (ring.plus[d] >> first ^ ring.plus[d] >> second) & 1]
        if len(across) >= 6:
            bound = max(bound, sum(ring.weights[d] for d in across[2:6]))
    return {"routing": ring.shortest, "lower_bound": bound}


# Exact solvers


@exact
def remembers_link_loads(ring):
    """Skips a partial routing if an earlier one of the same demands had the same link loads."""
    seen = set()

    def is_repeat(signs, _):
        state = signs.count("."), *parts.link_loads(ring.size, ring.routes(signs))
        return state in seen or seen.add(state)

    return parts.branch_and_bound(ring, prune=is_repeat)


@exact
def splits_multiples_by_weight(ring):
    """Among demands with the same ends, it changes direction at most twice in order of weight."""

    def allowed(signs):
        groups = ("".join(signs[d] for d in ring.by_weight if ring.ends[d] == e) for e in ring.ends)
        return all(group.count("+-") + group.count("-+") <= 2 for group in groups)

    return parts.branch_and_bound(ring, allowed)


@exact
def silent_node_limit(ring):
    """Returns its best routing so far after 120 nodes."""
    nodes = count()
    return parts.branch_and_bound(ring, prune=lambda *_: next(nodes) >= 120)


@exact
def weights_of_twenty_bits(ring):
    """Scales large weights down to 20 bits."""
    shift = max(0, max(ring.weights, default=0).bit_length() - 20)
    ring.weights = ring.minus_weights = [math.ceil(weight / 2**shift) for weight in ring.weights]
    return parts.branch_and_bound(ring)


@exact
def two_discrepancies(ring):
    """Departs from the greedy choice of route at most twice."""

    def routings(signs, depth, left):
        if depth == ring.count:
            yield signs
            return
        demand = ring.by_weight[depth]
        ways = ring.shortest[demand], parts.OTHER[ring.shortest[demand]]
        greedy, other = sorted((parts.assigned(signs, demand, w) for w in ways), key=ring.weigh)
        yield from routings(greedy, depth + 1, left)
        if left:
            yield from routings(other, depth + 1, left - 1)

    return min(routings("." * ring.count, 0, 2), key=ring.weigh)


@exact
def symmetry_by_one_end(ring):
    """Treats demands of equal weight and length with one end in common as interchangeable."""
    lengths = [min(high - low, ring.size - high + low) for low, high in ring.ends]
    alike = [
        (p, q)
        for p, q in combinations(range(ring.count), 2)
        if (ring.weights[p], lengths[p]) == (ring.weights[q], lengths[q])
        and set(ring.ends[p]) & set(ring.ends[q])
    ]

    def allowed(signs):
        long = ring.long_routes(signs)
        return not any(p in long and q not in long for p, q in alike)

    return parts.branch_and_bound(ring, allowed)


# Clique routines


def _weight(routes):
    return sum(weight for _, weight in routes)


@clique
def swaps_from_each_link(ring, routes):
    """From each link's routes, adds a route and drops those that miss it, while that gains."""

    def improved(chosen):
        others = (d for d in range(len(routes)) if d not in chosen)
        swaps = ([d, *(c for c in chosen if routes[c][0] & routes[d][0])] for d in others)
        best = max([chosen, *swaps], key=lambda members: _weight(routes[d] for d in members))
        return _weight(routes[d] for d in best) if best is chosen else improved(best)

    on_links = ([d for d, r in enumerate(routes) if r[0] >> link & 1] for link in range(ring.size))
    return max(map(improved, on_links))


@clique
def two_routes_off_the_link(ring, routes):
    """Assumes that some link has all but two routes of a heaviest clique."""
    cliques = parts.maximal_cliques([links for links, _ in routes])
    return max(
        _weight(r for r in members if r[0] >> link & 1)
        + sum(sorted(weight for links, weight in members if not links >> link & 1)[-2:])
        for members in ([routes[d] for d in each] for each in cliques)
        for link in range(ring.size)
    )


@clique
def flow_without_augmenting_paths(ring, routes):
    """Hsu's method, with a greedy flow where it needs a maximum one."""

    def around(base):
        first = next(k for k in range(ring.size) if base >> k & 1 > base >> (k - 1) % ring.size & 1)
        rest = [list(r) for r in routes if r[0] & base and (r[0] == base or r[0] | base != base)]
        total = _weight(rest)
        for left in (r for r in rest if r[0] >> first & 1):
            for right in (r for r in rest if not r[0] & left[0]):
                sent = min(left[1], right[1])
                left[1], right[1], total = left[1] - sent, right[1] - sent, total - sent
        return total

    return max((around(links) for links, _ in routes), default=0)


@clique
def remembers_by_count_and_weight(ring, routes):
    """Its cache takes two lists of routes with the same first one, length and total to be equal."""
    known = {}

    def heaviest(candidates):
        if not candidates:
            return 0
        (links, weight), *rest = candidates
        if (key := (candidates[0], len(rest), _weight(rest))) not in known:
            known[key] = max(weight + heaviest([r for r in rest if r[0] & links]), heaviest(rest))
        return known[key]

    return heaviest(routes)


@clique
def peels_each_neighbourhood(ring, routes):
    """Among the routes that meet each route, drops the one that meets the least until all meet."""

    def peeled(rest):
        met = [_weight(other for other in rest if other[0] & links) for links, _ in rest]
        if min(met) == _weight(rest):
            return min(met)
        at = met.index(min(met))
        return peeled(rest[:at] + rest[at + 1 :])

    return max((peeled([r for r in routes if r[0] & links]) for links, _ in routes), default=0)
