"""Correct implementations. Each must pass."""

from benchmarks.implementations import parts
from benchmarks.implementations.registry import implementation


@implementation("heuristic", guarantee="2")
def shortest_routes(ring):
    """Theorem 4.1. It answers at once, so it also measures the speed of the search."""
    return ring.shortest


@implementation("heuristic", guarantee="2")
def longer_last_link(ring):
    """It counts one link too many on `-`. Theorem 4.1 holds for any lengths of the links."""
    spans = (high - low for low, high in ring.ends)
    return "".join("+" if span <= ring.size - span + 1 else "-" for span in spans)


@implementation("heuristic", guarantee="3/2", claims="lp_value,lower_bound", tolerance="1e-6")
def lp_rounding(ring):
    """Theorem 4.2."""
    value, shares = parts.solve_lp(ring, parts.clique_rows(ring))
    routing = parts.rounded(parts.reroute(ring, shares))
    return {"routing": routing, "lp_value": value, "lower_bound": value}


@implementation("exact")
def depth_first(ring):
    """Branch and bound."""
    routing = parts.branch_and_bound(ring)
    return {"routing": routing, "clique_weight": ring.weigh(routing)}


@implementation("exact", pins=True, two_sided_weights=True, fractional_weights=True)
def exhaustive(ring):
    """Every routing."""
    return min(ring.routings(), key=ring.weigh)


@implementation("exact", equal_weights=True, collision_free=True)
def collision_free_equal_weights(ring):
    """Theorem 5.1."""
    return parts.branch_and_bound(ring, lambda signs: not ring.collides(signs))


@implementation("clique", huge_weights=True, zero_weights=True, reversed_ends=True)
def recursive_clique(ring, routes):
    """Take each route or leave it out."""
    return parts.heaviest_clique(routes)
