"""Every row found so far, stored once."""

import numpy as np

from mcrpc_ref.certificate import Group
from mcrpc_ref.engine.relaxation.columns import Columns, Floats, Ints, Loads, Signs


class Pool:
    """Computes row weights from the difference to a `reference` point, which is sparse."""

    def __init__(self, columns: Columns, reference: Ints) -> None:
        self.columns, self._reference = columns, reference
        self._loads = columns.exact_loads(columns.divisor * reference)
        self._index: dict[tuple[bytes, tuple[int, ...]], int] = {}
        self._signs: Signs = np.empty((16, len(columns.ends)), np.int8)
        self._at_reference: Floats = np.empty(16)
        self.constants: list[int] = []
        """What each row weighs, in units, when every demand goes `-`."""
        self.groups: list[Group] = []
        self.row_groups: list[tuple[int, ...]] = []
        """The groups that each row holds, as indices into `groups`."""
        self._group_sums: list[int] = []

    def __len__(self) -> int:
        return len(self.constants)

    @property
    def signs(self) -> Signs:
        """The signs of each row. `Columns` says what they mean."""
        return self._signs[: len(self)]

    @property
    def at_reference(self) -> Floats:
        """What each row weighs at the reference point, on the LP's scale."""
        return self._at_reference[: len(self)]

    def weights(self, point: Floats | Ints) -> Floats:
        """What each row weighs at a point, on the LP's scale."""
        moved = np.flatnonzero(point != self._reference)
        amounts = (point - self._reference)[moved] * self.columns.float_weight[moved]
        return self.at_reference + self.columns.slopes(self.signs, moved) @ amounts

    def exact_weight(self, row: int, loads: Loads, scale: int = 1) -> int:
        """What a row weighs under exact loads, which are in units times `scale`."""
        return loads.of(self._signs[row]) + self._group_sums[row] * scale

    def add(self, signs: Signs, groups: tuple[int, ...] = ()) -> int:
        """Add the row if it is new, and return its index."""
        index = self._index.setdefault((signs.tobytes(), groups), len(self))
        if index == len(self):
            if index == len(self._signs):
                self._signs = np.concatenate([self._signs, self._signs])
                self._at_reference = np.tile(self._at_reference, 2)
            self.row_groups.append(groups)
            self._group_sums.append(sum(self.groups[group].bound for group in groups))
            self.constants.append(self.columns.constant(signs) + self._group_sums[index])
            self._signs[index] = signs
            self._at_reference[index] = self.exact_weight(index, self._loads) / self.columns.scale
        return index
