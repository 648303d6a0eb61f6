"""Priced bounds for instances that have too many distinct routes for the covering LP."""

from collections import Counter
from collections.abc import Sequence

import attrs

from mcrpc_ref.model import Demand, Instance, Ring
from mcrpc_ref.planning.cases import ArcPrices, Case, Commodity, possible_arcs
from mcrpc_ref.planning.channels import nodes_of
from mcrpc_ref.planning.kept import KeptWavelengths

_MAX_CAP = 12
_CONTRACTED_NODES = 32


def priced_by_length(commodities: Sequence[Commodity], kept: KeptWavelengths) -> Case:
    """The best bound from prices that depend only on a route's length.

    For a cap c, a route's price is the largest p such that it is longer than p / (c + 1) of the
    ring. So disjoint routes cost at most c together, and those in a gap at most the gap's price.
    Lengths count only the nodes at which some route ends.
    """
    arcs = possible_arcs(commodities)
    place = {node: at for at, node in enumerate(nodes_of([*arcs, *kept.gaps]))}
    size, counts = len(place), [commodity.counts for commodity in commodities]

    def with_cap(cap: int) -> Case:
        by_arc, by_gap = (
            {(a, b): ((place[b] - place[a]) % size * (cap + 1) - 1) // size for a, b in each}
            for each in (arcs, kept.gaps)
        )
        prices = ArcPrices(by_arc, cap, kept, by_gap)
        return Case((), prices, prices.bound(commodities, counts))

    return max(map(with_cap, range(1, _MAX_CAP + 1)), key=lambda case: case.bound)


def contracted(instance: Instance) -> Instance:
    """The same demands on a small ring, made by merging runs of nodes of about equal traffic.

    Routes that are disjoint stay disjoint, so prices and caps for the result hold for `instance`
    too. A demand whose ends are merged gets weight 0.
    """
    traffic: Counter[int] = Counter()
    for ends, plus, minus in zip(instance.ends, instance.units, instance.minus_units, strict=True):
        traffic.update(dict.fromkeys(ends, plus + minus))
    merged_into, before, total = {}, 0, 2 * traffic.total() + 1
    for node in sorted(traffic):
        merged_into[node] = 1 + _CONTRACTED_NODES * (2 * before + traffic[node]) // total
        before += traffic[node]
    demands = []
    for demand in instance.demands:
        source, target = merged_into[demand.source], merged_into[demand.target]
        is_lost = source == target
        demands.append(
            Demand(1, 2, 0) if is_lost else attrs.evolve(demand, source=source, target=target)
        )
    return Instance(Ring(_CONTRACTED_NODES), demands)
