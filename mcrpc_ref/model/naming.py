"""Names of demands, links, paths and wavelengths, for messages and tables."""

from collections.abc import Iterable

from mcrpc_ref.model import Instance, Ring
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.ring import Node
from mcrpc_ref.support.errors import quoted

_SHOWN_WHOLE = 10**11
"""From here up, a spreadsheet may save a number with only its first digits."""


def demand_label(instance: Instance, index: int) -> str:
    """The demand's id, or else its number from 1."""
    return instance.demands[index].id or str(index + 1)


def demand_name(instance: Instance, index: int) -> str:
    """The demand in a message, with the user's text quoted.

    >>> demand_name(Instance.build(["A", "B"], [("A", "B"), ("B", "A")]), 1)
    "demand 2 ('B' to 'A')"
    """
    demand, node = instance.demands[index], instance.ring.node
    label = quoted(demand.id) if demand.id else index + 1
    return f"demand {label} ({quoted(node(demand.source))} to {quoted(node(demand.target))})"


def link_name(ring: Ring, link: int) -> str:
    """The link in a message.

    >>> link_name(Ring(4), 4)
    'the link between 4 and 1'
    """
    one, other = ring.node(link), ring.node(link % ring.size + 1)
    return f"the link between {quoted(one)} and {quoted(other)}"


def path_nodes(instance: Instance, index: int, sign: str, most: int | None = None) -> list[Node]:
    """The nodes from source to target. Past `most` nodes, only three at each end are listed.

    >>> path_nodes(Instance.build(99, [(2, 7)]), 0, "-", most=7)
    [2, 1, 99, '...', 9, 8, 7]
    """
    demand, ring = instance.demands[index], instance.ring
    step = 1 if sign == demand.clockwise else -1
    length = (demand.target - demand.source) * step % ring.size

    def nodes(first: int, last: int) -> list[Node]:
        hops = range(first, last + 1)
        return [ring.node((demand.source - 1 + step * hop) % ring.size + 1) for hop in hops]

    if most is None or length < most:
        return nodes(0, length)
    return [*nodes(0, 2), "...", *nodes(length - 2, length)]


def ranges_text(ranges: Iterable[tuple[int, int]], grid: Grid | None = None) -> str:
    """Wavelengths in words, because a spreadsheet reads 1-4 as a date and 1,4 as a number.

    >>> ranges_text([(1, 4), (7, 7)]), ranges_text([(1, 4)], Grid.parse("21:60"))
    ('1 to 4 and 7', '21 to 24')
    """
    name = str if grid is None else grid.name
    return " and ".join(
        name(first) if first == last < _SHOWN_WHOLE else f"{name(first)} to {name(last)}"
        for first, last in ranges
    )
