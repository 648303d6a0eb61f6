"""A case: the set of routings that belong to one node of the search tree."""

from functools import cached_property

import attrs
import numpy as np

from mcrpc_ref.engine.relaxation.columns import Columns, Floats, Ints


@attrs.frozen(eq=False)
class Limit:
    """A branching constraint: `coefficients @ point[members] <= most`."""

    members: Ints
    coefficients: Ints
    most: int
    unit: int
    """Roughly the weight that a coefficient of 1 stands for, used to scale the LP's row."""

    @classmethod
    def on(cls, columns: Columns, column: int, most: int) -> "Limit":
        """At most `most` demands of one column go `+`."""
        return cls(np.array([column]), np.ones(1, np.int64), most, int(columns.weight[column]))

    @cached_property
    def largest(self) -> int:
        """The largest coefficient, without its sign."""
        return int(np.abs(self.coefficients).max())

    def excess(self, point: Floats | Ints) -> float:
        """By how much a point breaks the limit."""
        return float(point[self.members] @ self.coefficients - self.most)

    def opposite(self) -> "Limit":
        """The limit that holds for exactly the routings that break this one."""
        return Limit(self.members, -self.coefficients, -self.most - 1, self.unit)


@attrs.frozen(eq=False)
class Case:
    """Each column sends from `low` to `high` demands by `+`, within all `limits`.

    A limit on one column is also written into `low` or `high`.
    """

    low: Ints
    high: Ints
    limits: tuple[Limit, ...] = ()

    @classmethod
    def everything(cls, columns: Columns) -> "Case":
        """All routings that respect the pins."""
        return cls(columns.least, columns.most)

    def fixing(self, members: Ints, counts: Ints) -> "Case":
        """This case with those columns settled."""
        low, high = self.low.copy(), self.high.copy()
        low[members] = high[members] = counts
        return Case(low, high, self.limits)

    def limiting(self, limit: Limit) -> "Case":
        """This case with one more limit."""
        low, high = self.low, self.high
        if len(limit.members) == 1 and limit.coefficients[0] > 0:
            high = high.copy()
            high[limit.members] = limit.most
        elif len(limit.members) == 1:
            low = low.copy()
            low[limit.members] = -limit.most
        return Case(low, high, (*self.limits, limit))
