"""The search tree."""

import heapq
from collections.abc import Container, Iterator
from typing import NamedTuple

import attrs
import numpy as np

from mcrpc_ref.certificate import Leaf
from mcrpc_ref.engine.relaxation.case import Case, Limit
from mcrpc_ref.engine.relaxation.columns import Columns, Ints

WORTH_FORCING = 0.1
"""The share of the free columns that a `force` step must settle to pay for its checking."""
_NO_LIMIT = Limit(np.empty(0, np.int64), np.empty(0, np.int64), 0, 1)


class Forced(NamedTuple):
    """Columns that the multipliers of `reason` settle, and their counts."""

    reason: Leaf
    members: Ints
    counts: Ints


@attrs.define(eq=False)
class Node:
    """The routings of `parent` that satisfy `limit`. `leaf` proves the lower bound `bound`."""

    bound: int
    leaf: Leaf
    parent: "Node | None" = None
    limit: Limit = _NO_LIMIT
    forced: Forced | None = None
    """What is settled for the children."""
    children: tuple["Node", ...] = ()

    def divide(self, *sides: Limit) -> tuple["Node", ...]:
        """A child for a limit and one for its opposite. They start with this node's bound."""
        self.children = tuple(Node(self.bound, self.leaf, self, side) for side in sides)
        return self.children

    def path_to_root(self) -> Iterator["Node"]:
        """This node, its parent, and so on to the root."""
        node: Node | None = self
        while node is not None:
            yield node
            node = node.parent

    def case(self, columns: Columns) -> Case:
        """What the path from the root has decided."""
        case = Case.everything(columns)
        for node in reversed(list(self.path_to_root())):
            if node.parent is not None:
                case = narrowed(columns, case, node.limit)
            if node.forced is not None and node is not self:
                case = case.fixing(node.forced.members, node.forced.counts)
        return case


class Frontier:
    """The leaves of the tree: `current`, and a queue of the others by lowest bound."""

    def __init__(self) -> None:
        self.root = self.current = Node(0, Leaf(((0, 1),)))
        self.size = 0
        """The number of nodes in the whole tree."""
        self._waiting: list[tuple[int, int, Node]] = []
        self._pushed = 0

    @property
    def lowest(self) -> Node:
        """A node with the least bound."""
        first = [entry[-1] for entry in self._waiting[:1]]
        return min(self.current, *first, key=lambda node: node.bound) if first else self.current

    def descend(self, away: Limit) -> Node:
        """Divide the current node. Return the child within `away`, and enter the other."""
        later, self.current = self.current.divide(away, away.opposite())
        self.size += 2
        return later

    def postpone(self, node: Node) -> None:
        """Queue a node. Among equal bounds, the latest comes first."""
        self._pushed += 1
        heapq.heappush(self._waiting, (node.bound, -self._pushed, node))

    def switch(self) -> None:
        """Make the lowest node the current one."""
        self.postpone(self.current)
        self.current = heapq.heappop(self._waiting)[-1]

    def lowest_nodes(self, wanted: Container[Node], most: int) -> list[Node]:
        """Remove the lowest nodes, up to the first that is not `wanted`. Call `restore` next."""
        self.switch()
        nodes = [self.current]
        while len(nodes) < most and self._waiting and self._waiting[0][-1] in wanted:
            nodes.append(heapq.heappop(self._waiting)[-1])
        return nodes

    def restore(self, nodes: list[Node], value: int) -> None:
        """Queue the open nodes that replace some removed ones. Those now closed reach `value`."""
        for node in nodes:
            self.postpone(node)
        self.current = Node(value, self.root.leaf)  # stands for them, and is never written

    def replace_subtree(self, node: Node, finished: Node, size: int, value: int) -> None:
        """Replace all below `node` with the tree below `finished`, whose leaves reach `value`."""
        self.postpone(self.current)
        self._waiting = [entry for entry in self._waiting if node not in entry[-1].path_to_root()]
        heapq.heapify(self._waiting)
        node.bound, node.leaf = finished.bound, finished.leaf
        node.forced, node.children = finished.forced, finished.children
        for child in node.children:
            child.parent = node
        self.restore([], value)
        self.size += size


def is_branch(columns: Columns, limit: Limit) -> bool:
    """Whether the limit is on a single demand."""
    return len(limit.members) == 1 and columns.count[limit.members[0]] == 1


def narrowed(columns: Columns, case: Case, limit: Limit) -> Case:
    """The case within `limit`. On a single demand that is a branch, which needs no multiplier."""
    if is_branch(columns, limit):
        return case.fixing(limit.members, (1 - limit.coefficients) // 2)
    return case.limiting(limit)
