"""The 2-approximation (Theorem 4.1): send every demand the shorter way."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate

from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof, Leaf
from mcrpc_ref.model import Instance

AVERAGE_OF_TWO = (Leaf(((0, 1), (1, 1))),)
"""The tree that bounds the heaviest clique by the average of rows 0 and 1."""


def shortest_routing(instance: Instance) -> str:
    """Each demand's shorter route, and `+` when the two are equally long. Pins are kept."""
    size, pins = instance.ring.size, instance.pins
    return "".join(
        pins.get(demand) or ("+" if 2 * (high - low) <= size else "-")
        for demand, (low, high) in enumerate(instance.ends)
    )


def two_approximation(instance: Instance) -> Certificate:
    """The shortest routing, with a lower bound of at least half its clique weight.

    With pins or two-sided weights the bound still holds, but it may be lower: no ratio is claimed.

    >>> certificate = two_approximation(Instance.build(2, [(1, 2), (1, 2)]))
    >>> certificate.clique.weight, certificate.bound.value
    (Fraction(2, 1), Fraction(1, 1))
    """
    clique = heaviest_clique(instance, shortest_routing(instance))
    ratio = Fraction(2) if instance.is_plain else None
    return Certificate(instance, "shortest", clique, _opposite_links(instance, clique), ratio)


def _opposite_links(instance: Instance, clique: CliqueProof) -> BoundProof:
    """The clique's busiest link and the opposite one separate the ends of all its demands.

    However those demands are routed, each uses one of the two links, so one link gets half.
    """
    change: Counter[int] = Counter({1: 0})
    for demand in clique.witness:
        low, high = instance.ends[demand]
        side = 1 if clique.routing[demand] == "+" else -1
        change[low] += side
        change[high] -= side
    links = sorted(change)
    _, busiest = max(zip(accumulate(change[link] for link in links), links, strict=True))
    size = instance.ring.size
    return two_link_bound(instance, (busiest, (busiest - 1 + size // 2) % size + 1))


def two_link_bound(instance: Instance, links: tuple[int, int]) -> BoundProof:
    """Half of the least weight that a routing can put on the two links together."""
    rows = tuple(row_through(instance, link) for link in links)
    least, pins = 0, instance.pins
    for demand, signs in enumerate(zip(*rows, strict=True)):
        plus = signs.count("+") * instance.units[demand]
        minus = signs.count("-") * instance.minus_units[demand]
        if demand not in pins:
            least += min(plus, minus)
        else:
            least += plus if pins[demand] == "+" else minus
    return BoundProof(-(-least // 2) * instance.unit, rows, AVERAGE_OF_TWO)


def row_through(instance: Instance, link: int) -> str:
    """The row of all routes that use `link`."""
    return "".join("+" if low <= link < high else "-" for low, high in instance.ends)
