"""Write the search tree as a proof, cut back if it is too large or too slow to check."""

import heapq
import itertools
from collections.abc import Iterator

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.certificate import (
    BoundProof,
    Branch,
    Force,
    GroupRow,
    Leaf,
    Split,
    Step,
    checking_time,
)
from mcrpc_ref.checker.schema import MAX_BYTES
from mcrpc_ref.engine.relaxation.case import Limit
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.relaxation.pool import Pool
from mcrpc_ref.engine.tree import Node, is_branch

_MAX_PROOF_BYTES = MAX_BYTES // 2
"""The most bytes for a tree and its rows. The rest of a certificate is instance and cliques."""


class Cost:
    """The bytes and seconds of a proof, added up step by step."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._rows: set[int] = set()
        self.bytes, self.seconds = 0, 0.0

    def add_leaf(self, leaf: Leaf, unsettled: int, times: int = 1) -> None:
        """Count a leaf or a `force`, or with `times` = -1 take it out again."""
        new = {row for row, _ in leaf.rows} - self._rows
        self._rows |= new
        characters = len(new) * len(self._columns.instance.demands)
        self.bytes += characters
        self.seconds += characters * checking_time.PER_ROW_CHARACTER
        self.seconds += times * (len(leaf.rows) + 2) * unsettled * checking_time.PER_TERM
        pairs = leaf.rows + leaf.splits
        self.add_bytes(times * (52 + sum(12 + value.bit_length() // 3 for _, value in pairs)))

    def add_limit(self, limit: Limit) -> None:
        """Count a branch or a split."""
        terms = int(self._columns.count[limit.members].sum())
        digits = limit.largest.bit_length() // 3
        self.add_bytes(52 + terms * (14 + digits))

    def add_bytes(self, count: int) -> None:
        """Count some text of the tree."""
        self.bytes += count
        self.seconds += count * checking_time.PER_BYTE


def proof(pool: Pool, root: Node, value: int, budget: Budget, reserved: float) -> BoundProof:
    """The part of the tree that proves `value`, or less if that exceeds the size or time limit.

    `reserved` is the time that was already taken from the budget to check it.
    """
    columns = pool.columns
    value = _highest_affordable(columns, root, value, budget, reserved)
    numbers: dict[int, int] = {}
    steps = tuple(_preorder(columns, root, value, numbers))
    used: dict[int, int] = {}
    rows: list[str | GroupRow] = []
    for row in numbers:
        routes = columns.row_text(pool.signs[row])
        groups = tuple(used.setdefault(group, len(used)) for group in pool.row_groups[row])
        rows.append(GroupRow(routes, groups) if groups else routes)
    proofs = tuple(pool.groups[group] for group in used)
    return BoundProof(value * columns.instance.unit, tuple(rows), steps, proofs)


def _highest_affordable(
    columns: Columns, root: Node, value: int, budget: Budget, reserved: float
) -> int:
    """Expand the leaf with the lowest bound until the proof would cost too much.

    Returns the bound reached. The root's own leaf is always included.
    """
    cost, order = Cost(columns), itertools.count()
    cost.add_leaf(root.leaf, everything := len(columns.instance.demands))
    seconds = max(cost.seconds, reserved) + budget.remaining + checking_time.OVERTIME
    leaves = [(root.bound, next(order), root, everything)]
    while leaves and leaves[0][0] < value:
        bound, _, node, unsettled = heapq.heappop(leaves)
        cost.add_leaf(node.leaf, unsettled, -1)
        if node.forced is not None:
            cost.add_leaf(node.forced.reason, unsettled)
            settled = int(columns.count[node.forced.members].sum())
            cost.add_bytes(8 * settled)
            unsettled -= settled
        cost.add_limit(node.children[0].limit)
        for child in node.children:
            cost.add_leaf(child.leaf, unsettled)
            heapq.heappush(leaves, (child.bound, next(order), child, unsettled))
        if cost.bytes > _MAX_PROOF_BYTES:
            budget.stopped_by = f"its proof reached the size limit of {_MAX_PROOF_BYTES >> 20} MiB"
        if cost.bytes > _MAX_PROOF_BYTES or cost.seconds > seconds:
            return bound
    return value


def _preorder(columns: Columns, root: Node, value: int, numbers: dict[int, int]) -> Iterator[Step]:
    """The steps down to the nodes that reach `value`. Rows get `numbers` as they are first used."""

    def numbered(leaf: Leaf) -> tuple[tuple[int, int], ...]:
        return tuple((numbers.setdefault(row, len(numbers)), factor) for row, factor in leaf.rows)

    waiting = [root]
    while waiting:
        node = waiting.pop()
        if node.bound >= value:
            yield Leaf(numbered(node.leaf), node.leaf.splits)
            continue
        if node.forced is not None:
            reason, members, _ = node.forced
            demands = (d for column in members.tolist() for d in columns.members[column])
            yield Force(numbered(reason), reason.splits, tuple(sorted(demands)))
        first, second = node.children
        yield (division := _division(columns, first.limit))
        if isinstance(division, Branch) and first.limit.coefficients[0] > 0:  # `+` comes first
            first, second = second, first
        waiting += [second, first]


def _division(columns: Columns, limit: Limit) -> Step:
    if is_branch(columns, limit):
        return Branch(columns.members[limit.members[0]][0])
    terms = tuple(
        (demand, factor)
        for column, factor in zip(limit.members.tolist(), limit.coefficients.tolist(), strict=True)
        for demand in columns.members[column]
    )
    return Split(terms, limit.most)
