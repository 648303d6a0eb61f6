"""Placing a network's nodes round the ring."""

import math
from collections.abc import Sequence
from itertools import pairwise
from unicodedata import normalize

import attrs

from mcrpc_ref.formats.assumptions import Note
from mcrpc_ref.formats.limits import past
from mcrpc_ref.formats.names import locator, whole
from mcrpc_ref.formats.network import Network
from mcrpc_ref.formats.options import some
from mcrpc_ref.model import Instance, Ring
from mcrpc_ref.model.limits import MAX_DEMANDS, MAX_DIGITS
from mcrpc_ref.model.ring import round_the_cycle
from mcrpc_ref.support.errors import InputError, quoted


def arrange(network: Network, order: str | Sequence[str] | None, note: Note) -> Instance:
    """Build the instance. `order` is a rule's name, the nodes, or None for the file's order."""
    depends_on_direction = any(
        e.pin is not None or e.other_weight is not None for e in network.entries
    )
    if depends_on_direction and network.ring is not None and order not in (None, "listed"):
        own = arrange(network, None, note)
        return _rotated(own, _ring(network, order, [], note))
    ends = network.mentioned()
    unlisted = network.ring is None and network.nodes is None
    if not ends and order in (None, "listed") and unlisted:
        raise InputError("the list has no demands, so its nodes are needed: give --order A,B,C")
    if order is None and unlisted:
        ring, positions = _numeric_ring(ends, note)
    else:
        ring = _ring(network, order, ends, note)
        locate = locator(ring)
        positions = {end: position for end in ends if (position := locate(end))}
    demands = []
    for entry in network.entries:
        place, source, target = entry[:3]
        first, second = positions.get(source), positions.get(target)
        if first is None or second is None:
            known = f"1 to {ring.size}" if ring.names is None else some(ring.names)
            unknown = quoted(source if first is None else target)
            raise InputError(f"{place}: unknown node {unknown}; the nodes are {known}")
        if first == second:
            raise InputError(f"{place}: source and target are the same node, {quoted(source)}")
        try:
            demands.append(entry.between(first, second))
        except InputError as error:
            raise error.at(place) from None
    return Instance(ring, demands)


def _rotated(instance: Instance, ring: Ring) -> Instance:
    """Move the instance to `ring`, a rotation or reflection of its ring, keeping its routes."""
    locate = locator(ring)
    moved = [locate(str(instance.ring.node(at + 1))) or 0 for at in range(instance.ring.size)]
    steps = {(after - before) % ring.size for before, after in pairwise(moved)}
    if ring.size != instance.ring.size or steps not in ({1}, {ring.size - 1}):
        raise InputError(
            "--order gives the nodes other neighbours than the file does, so the routes that its"
            " pins and two-sided weights refer to do not exist"
        )
    demands = []
    for d in instance.demands:
        source, target = moved[d.source - 1], moved[d.target - 1]
        same_signs = ((source < target) == (d.source < d.target)) == (steps == {1})
        plus, minus = "+-" if same_signs else "-+"  # the old signs of the new routes
        pin = d.pin and ("+" if d.pin == plus else "-")
        weight, other = d.weight_on(plus), d.weight_on(minus)
        demands.append(
            attrs.evolve(
                d, source=source, target=target, pin=pin, weight=weight, minus_weight=other
            )
        )
    return Instance(ring, demands)


def _ring(network: Network, order: str | Sequence[str] | None, ends: list[str], note: Note) -> Ring:
    if network.ring is not None and order in (None, "listed"):
        return network.ring
    if order == "geographic":
        return Ring.of(_geographic(network))
    if order == "listed":
        if network.nodes is not None:
            return Ring.of(network.nodes)
        names = _distinct(ends)
        note(f"the ring order is that of first appearance: {some(names)}")
        return Ring.of(names)
    if order is not None:
        return _given_ring(network, order, ends, note)
    nodes = network.nodes or ()
    if cycle := round_the_cycle(nodes, network.links):
        note("the ring order is that of the links")
        return Ring.of(cycle)
    if len(nodes) <= 2:
        return Ring.of(nodes)
    links = "the links do not form one ring" if network.links else "the file has no links"
    cause = network.doubt or links
    rules = "--order geographic, " if len(network.coordinates) == len(nodes) else ""
    raise InputError(
        f"{cause}, so the ring order is needed: give {rules}--order listed, --order A,B,C"
        " or --order FILE"
    )


def _distinct(ends: list[str]) -> list[str]:
    """The distinct nodes. Refuse two spellings that may or may not be the same node."""
    seen: dict[object, str] = {}
    for end in ends:
        number, words = whole(end), normalize("NFKC", end).casefold().rstrip(".").split()
        other = seen.setdefault(tuple(words) if number is None else number, end)
        if normalize("NFC", other) != normalize("NFC", end):
            raise InputError(
                f"{quoted(other)} and {quoted(end)} could be one node or two; spell them alike, or"
                " list both in --order A,B,C"
            )
    return list(seen.values())


def _numeric_ring(ends: list[str], note: Note) -> tuple[Ring, dict[str, int]]:
    numbers = {end: number for end in ends if (number := whole(end)) is not None}
    if names := [end for end in ends if end not in numbers]:
        if names[0].isdigit() and len(names[0]) > MAX_DIGITS:
            raise past(MAX_DIGITS, "digits").at(f"node {quoted(names[0])}")
        raise InputError(
            f"the nodes have names ({some(names)}), so the ring order is needed: give"
            " --order A,B,C or --order FILE, or --order listed for the order of first appearance"
        )
    first = min(1, *numbers.values())
    last = max(first + 1, *numbers.values())
    size = last - first + 1
    idle = size - len(set(numbers.values()))
    note(
        f"the ring is the nodes {first} to {last} in numeric order"
        + (f", {idle} of them without demands" if idle else "")
    )
    positions = {end: number - first + 1 for end, number in numbers.items()}
    if first == 0 and size <= MAX_DEMANDS:
        return Ring.of(range(size)), positions
    if first == 0:
        note("there are too many nodes to store names, so each number is increased by 1")
    return Ring(size), positions


def _given_ring(network: Network, order: Sequence[str], ends: list[str], note: Note) -> Ring:
    try:
        ring = Ring.of(order)
    except InputError as error:
        raise error.at("--order") from None
    nodes = network.nodes
    if network.ring is not None:
        if network.ring.names is None and network.ring.size > ring.size:
            raise InputError(f"--order lists {ring.size} nodes of {network.ring.size}")
        nodes = network.ring.names or [str(k + 1) for k in range(network.ring.size)]
    locate = locator(ring)
    found = {name: locate(name) for name in (ends if nodes is None else nodes)}
    used = set(found.values())
    extra = [name for position, name in enumerate(order, 1) if position not in used]
    if nodes is not None:
        missing = [name for name, position in found.items() if position is None]
        if extra and (missing or not network.is_partial):
            raise InputError(f"--order has nodes that the file does not: {some(extra)}")
        if missing:
            raise InputError(f"--order leaves out {some(missing)}")
        if len(used) < len(found):
            alike = sorted(found.keys() - set(order))
            raise InputError(f"--order does not tell {some(alike)} apart from a similar node")
    if extra:
        note(f"--order has nodes without demands: {some(extra)}")
    return ring


def _geographic(network: Network) -> list[str]:
    """Sort by angle about the mean position, anticlockwise from the west; ties stay as listed."""
    nodes, points = network.nodes or (), network.coordinates
    if not points:
        raise InputError("--order geographic needs coordinates, and the file has none")
    if missing := [name for name in nodes if name not in points]:
        raise InputError(f"--order geographic needs coordinates for {some(missing)}")
    x, y = (math.fsum(axis) / len(points) for axis in zip(*points.values(), strict=True))
    return sorted(nodes, key=lambda name: math.atan2(points[name][1] - y, points[name][0] - x))
