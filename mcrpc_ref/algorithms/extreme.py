"""Two rules that fix a demand's route without search: extreme demands, and Proposition 5.2."""

from collections.abc import Callable

import attrs

from mcrpc_ref.algorithms.definitions import parallel_routing, relation_counts
from mcrpc_ref.algorithms.scope import require_equal_weights
from mcrpc_ref.certificate import CliqueProof
from mcrpc_ref.model import Instance
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.support.errors import InputError

Weigh = Callable[[Instance, str], CliqueProof]
"""Finds the heaviest clique of a routing."""


def extreme_demands(instance: Instance) -> dict[int, str]:
    """Each unpinned demand with a route that contains no other demand, and that route's sign.

    Its other route meets every route of every other demand, so moving it to this one adds no edge
    to H_R. The route must not be the heavier of the two, so the move adds no weight either. Hence
    some optimum takes all these routes at once, whatever the weights and the pins. The rule cannot
    be repeated after removing these demands: they still take part in cliques.

    >>> extreme_demands(Instance.build(4, [(1, 4, 3), (2, 3, 1), (2, 4, 7)]))
    {0: '-', 1: '+'}
    """
    counts, signs = relation_counts(instance.ends), {}
    for demand, ends in enumerate(instance.ends):
        count = counts[ends]
        if count.multiples > 1 or demand in instance.pins:
            continue
        plus, minus = instance.units[demand], instance.minus_units[demand]
        if not count.plus_side and plus <= minus:
            signs[demand] = "+"
        elif not count.minus_side and minus <= plus:
            signs[demand] = "-"
    return signs


def pin_extreme(instance: Instance) -> Instance:
    """The instance with each of its `extreme_demands` pinned. The optimum is the same.

    They cannot be removed in exchange for two-sided weights: see docs/departures.md.

    >>> pin_extreme(Instance.build(4, [(1, 4, 3), (2, 3, 1), (2, 4, 7)])).pins
    {0: '-', 1: '+'}
    """
    demands = list(instance.demands)
    for index, sign in extreme_demands(instance).items():
        demands[index] = attrs.evolve(demands[index], pin=sign)
    return attrs.evolve(instance, demands=demands)


def side_cliques(instance: Instance, demand: int, weigh: Weigh) -> tuple[int, int]:
    """The clique numbers c⁺ and c⁻ of the routes of S^p that lie within p⁺ and within p⁻."""
    signs = parallel_routing(instance, demand)

    def clique_number(side: str) -> int:
        route = instance.route(demand, side)
        members = [q for q, sign in signs.items() if route.contains(instance.route(q, sign))]
        part = Instance.build(instance.ring.size, [instance.ends[q] for q in members])
        return len(weigh(part, "".join(signs[q] for q in members)).witness)

    return clique_number("+"), clique_number("-")


def isolated_route(instance: Instance, demand: int, weigh: Weigh) -> str:
    """Proposition 5.2, repaired: the sign that p has in some optimum without collisions.

    The weights must be equal, no demand pinned, and all other demands in D(p). Say c⁺ ≥ c⁻.
    Without collisions, a routing with p⁺ weighs at least c⁺ + 1, and S^p with p⁻ weighs
    max(c⁺, c⁻ + 1), no more.
    This fixes p alone: S^p need not be optimal for the rest.
    """
    require_equal_weights(instance, "Proposition 5.2", "every optimum may have a collision")
    if others := set(range(len(instance.demands))) - {*parallel_routing(instance, demand), demand}:
        raise InputError(
            f"{demand_name(instance, min(others))} crosses {demand_name(instance, demand)} or has"
            " the same ends, so Proposition 5.2 does not apply"
        )
    plus, minus = side_cliques(instance, demand, weigh)
    return "-" if plus >= minus else "+"
