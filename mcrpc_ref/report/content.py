"""The data that a report shows, independent of its wording and layout."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.formats.details import Details
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.report.text import printable
from mcrpc_ref.verification.answer import Change, VerifiedAnswer, VerifiedPlan
from mcrpc_ref.verification.gates import Gates

MAX_ROUTES_ON_RING = 2_500
"""With more demands, the ring shows only the heaviest. The loads still count them all."""

MAX_ROUTES_IN_PLAN = 15_000
"""The same limit for a plan's chart and table, where each demand takes fewer bytes."""

MAX_FULL_RING = 120
"""On a larger ring, the nodes at which no demand ends are left out."""


@attrs.frozen
class Context:
    """What a report says beyond the verified answer."""

    name: str | None = None
    """What the input was called."""
    shortest_weight: Fraction | None = None
    """The clique weight of the shortest routing, if the caller has already computed it."""
    details: Details = attrs.field(factory=Details)
    """The grid, the lengths and rates, and the assumptions made in reading the input."""
    gates: Gates = attrs.field(factory=Gates)
    fresh_bound: int | None = None
    """With kept wavelengths, a lower bound for the plans that are free to change them."""


@attrs.frozen
class Arc:
    """A demand's route, which covers `length` links clockwise from the node at index `first`."""

    demand: int
    first: int
    length: int
    clockwise: bool
    """Whether the demand's source is at `first`, and not at the other end."""
    weight: Fraction
    pinned: bool
    """Whether it is pinned for another reason than that it keeps wavelengths."""
    in_clique: bool
    change: Change | None
    """How it differs from the live plan, or None if there is no live plan."""

    @property
    def colour(self) -> str:
        """A name in `COLOURS`. With a live plan, the changes matter more than the clique."""
        return self.change or ("clique" if self.in_clique else "route")


@attrs.frozen(kw_only=True)
class Content:
    """A verified answer, prepared for drawing. Nodes and links are indices into `nodes`."""

    answer: VerifiedAnswer
    context: Context
    shortest_weight: Fraction
    """The clique weight of the shortest routing. The certificate does not prove it."""
    nodes: tuple[int, ...]
    """The ring positions of the nodes that are shown. Link i joins node i to the next one."""
    arcs: tuple[Arc, ...]
    """The routes on the ring, heaviest first."""
    listed: tuple[Arc, ...]
    """The routes in the table and the chart of wavelengths, in input order. Includes `arcs`."""
    loads: tuple[Fraction, ...]
    clique_loads: tuple[Fraction, ...]
    """The part of each link's load that the clique's routes put there."""

    @classmethod
    def of(cls, answer: VerifiedAnswer, context: Context) -> "Content":
        """Choose the nodes and routes to show, and compute the loads."""
        instance, clique = answer.instance, frozenset(answer.clique)
        routing, shortest = Routing(instance, answer.routing), context.shortest_weight
        if shortest is None:
            shortest = heaviest_clique(instance, shortest_routing(instance)).weight
        nodes = _shown_nodes(instance)
        index = {position: at for at, position in enumerate(nodes)}

        def arc(number: int) -> Arc:
            demand, sign = instance.demands[number], routing.signs[number]
            route = instance.route(number, sign)
            return Arc(
                demand=number,
                first=index[route.start],
                length=(index[route.end] - index[route.start]) % len(nodes),
                clockwise=sign == demand.clockwise,
                weight=demand.weight_on(sign),
                pinned=_is_pinned(instance, number, context),
                in_clique=number in clique,
                change=answer.change(number) if instance.has_kept_wavelengths else None,
            )

        units = instance.units_on(routing.signs)
        drawn = _heaviest(units, clique, MAX_ROUTES_ON_RING)
        listed = drawn if answer.plan is None else _heaviest(units, clique, MAX_ROUTES_IN_PLAN)
        return cls(
            answer=answer,
            context=context,
            shortest_weight=shortest,
            nodes=nodes,
            arcs=tuple(map(arc, drawn)),
            listed=tuple(map(arc, sorted({*drawn, *listed}))),
            loads=_loads(routing, nodes),
            clique_loads=_loads(_only(routing, clique), nodes),
        )

    @property
    def instance(self) -> Instance:
        """The ring and its demands."""
        return self.answer.instance

    @property
    def plan(self) -> VerifiedPlan | None:
        """The wavelengths, if the answer is a plan."""
        return self.answer.plan

    @property
    def cost(self) -> Fraction:
        """The objective: a plan's wavelengths, or else the clique weight."""
        return self.answer.clique_weight if self.plan is None else Fraction(self.plan.wavelengths)

    @property
    def bound(self) -> Fraction:
        """The certified lower bound on `cost`."""
        return self.answer.lower_bound if self.plan is None else Fraction(self.plan.bound)

    @property
    def capacity(self) -> int:
        """How many wavelengths a plan has to use: the grid's, `--at-most`, or else its highest."""
        grid, at_most = self.context.details.grid, self.context.gates.at_most
        return grid.size if grid is not None else int(at_most or 0) or int(self.cost)

    @property
    def pins(self) -> int:
        """The number of demands that are pinned, other than by keeping wavelengths."""
        return sum(_is_pinned(self.instance, index, self.context) for index in self.instance.pins)

    @property
    def changes(self) -> Counter[Change]:
        """The numbers of kept, grown and new demands. It is empty if there is no live plan."""
        demands = len(self.instance.demands) if self.instance.has_kept_wavelengths else 0
        return Counter(map(self.answer.change, range(demands)))

    def name(self, node: int) -> str:
        """The name of the node at an index, which is taken modulo the number of nodes."""
        return printable(self.instance.ring.node(self.nodes[node % len(self.nodes)]))


def _is_pinned(instance: Instance, index: int, context: Context) -> bool:
    demand = instance.demands[index]
    return demand.pin is not None and (not demand.keep or index in context.details.own_pins)


def _shown_nodes(instance: Instance) -> tuple[int, ...]:
    size = instance.ring.size
    if size <= MAX_FULL_RING:
        return tuple(range(1, size + 1))
    return tuple(sorted({end for ends in instance.ends for end in ends} or {1, size}))


def _heaviest(units: Sequence[int], clique: frozenset[int], most: int) -> list[int]:
    """The demands to draw. Up to half of them are taken from the clique, however light it is."""
    order = sorted(range(len(units)), key=lambda demand: -units[demand])
    kept = set([demand for demand in order if demand in clique][: most // 2])
    kept.update([demand for demand in order if demand not in kept][: most - len(kept)])
    return [demand for demand in order if demand in kept]


def _only(routing: Routing, demands: frozenset[int]) -> Routing:
    whole = routing.instance
    part = Instance(whole.ring, [whole.demands[demand] for demand in demands])
    return Routing(part, "".join(routing.signs[demand] for demand in demands))


def _loads(routing: Routing, nodes: Sequence[int]) -> tuple[Fraction, ...]:
    loads = routing.link_loads
    links = list(loads)
    return tuple(loads[links[bisect_right(links, node) - 1]] for node in nodes)
