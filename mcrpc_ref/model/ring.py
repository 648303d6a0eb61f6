"""The cycle."""

import numbers
from collections.abc import Iterable, KeysView, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import attrs

from mcrpc_ref.model.limits import MAX_DIGITS, TOO_LARGE
from mcrpc_ref.support.errors import InputError, quoted

Node = int | str


def label(value: object) -> str:
    """A node's name or a demand's id as text. Whole numbers are names too."""
    if isinstance(value, str):
        return str(value)
    if _whole(value) and abs(int(value)) < TOO_LARGE:  # type: ignore[call-overload]
        return str(int(value))  # type: ignore[call-overload]
    raise InputError(f"{quoted(value)} is neither text nor a whole number")


def _whole(value: object) -> bool:
    if isinstance(value, int | numbers.Integral):
        return not isinstance(value, bool)
    # One fractional weight makes floats of all the ends in an array.
    return isinstance(value, numbers.Real) and abs(float(value)) < 2**24 and value % 1 == 0


def round_the_cycle(nodes: Sequence[str], links: Iterable[tuple[str, str]]) -> list[str] | None:
    """The nodes in ring order, or None unless the links form a single cycle through all of them.

    The order runs from the first node towards whichever neighbour is listed earlier.
    Parallel and opposite links count once.
    """
    index = {name: at for at, name in enumerate(nodes)}
    neighbours: list[set[int]] = [set() for _ in nodes]
    for source, target in links:
        if source != target:
            neighbours[index[source]].add(index[target])
            neighbours[index[target]].add(index[source])
    if not nodes or any(len(pair) != 2 for pair in neighbours):
        return None
    walk = [0, min(neighbours[0])]
    while (ahead := min(neighbours[walk[-1]] - {walk[-2]})) != 0:
        walk.append(ahead)
    return [nodes[at] for at in walk] if len(walk) == len(nodes) else None


def _of_graph(graph: Any) -> list[str]:
    """The nodes of a NetworkX graph, whose order of insertion says nothing about its cycle."""
    nodes = [label(node) for node in graph]
    if len(nodes) <= 3 or not graph.edges:
        return nodes
    if cycle := round_the_cycle(nodes, ((label(a), label(b)) for a, b in graph.edges())):
        return cycle
    raise InputError("the graph's edges do not form one ring; give a list of names in ring order")


def _names(names: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if names is None else tuple(names)


@attrs.frozen
class Ring:
    """Nodes at positions 1 to `size`. Link `i` joins position `i` to the next one.

    >>> Ring.of(["Oslo", "Bergen", "Bodø"]).position("Bergen")
    2
    """

    size: int
    names: tuple[str, ...] | None = attrs.field(default=None, converter=_names)

    def __attrs_post_init__(self) -> None:
        if type(self.size) is not int or self.size < 2:
            raise InputError(f"a ring needs at least 2 nodes, not {quoted(self.size)}")
        if self.size >= TOO_LARGE:
            raise InputError(f"the count is past the limit of {MAX_DIGITS} digits")
        if self.names is None:
            return
        if len(self.names) != self.size or not all(isinstance(n, str) for n in self.names):
            raise InputError(f"a ring of {self.size} nodes needs {self.size} names, all text")
        for position, name in enumerate(self.names, 1):
            if self._positions[name] != position:
                raise InputError(f"the name {quoted(name)} is listed twice")

    @classmethod
    def of(cls, nodes: int | Iterable[Node]) -> "Ring":
        """Build a ring from a number of nodes, from names in ring order, or from a cycle graph."""
        if _whole(nodes):
            return cls(int(nodes))  # type: ignore[arg-type]
        if hasattr(nodes, "edges") and hasattr(nodes, "adj"):
            nodes = _of_graph(nodes)
        if isinstance(nodes, Set) and not isinstance(nodes, KeysView | Mapping | Sequence):
            raise InputError("a set has no order; give a list of names in ring order")
        if isinstance(nodes, str | bytes | dict) or not isinstance(nodes, Iterable):
            raise InputError(f"expected a count or a list of names, not {quoted(nodes)}")
        names = tuple(label(node) for node in nodes)
        return cls(len(names), names)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names or (), 1)}

    def position(self, node: Node) -> int:
        """The position of `node`. On a ring with names, `node` is a name and never a position."""
        if self.names is not None:
            if (position := self._positions.get(label(node))) is None:
                raise InputError(f"unknown node {quoted(node)}")
            return position
        if not _whole(node) or not 1 <= int(node) <= self.size:
            raise InputError(f"unknown node {quoted(node)}: the nodes are 1 to {self.size}")
        return int(node)

    def node(self, position: int) -> Node:
        """The name at `position`, or the position itself on a ring without names."""
        return position if self.names is None else self.names[position - 1]
