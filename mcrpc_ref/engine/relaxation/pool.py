"""Every row found so far, stored once."""

import numpy as np

from mcrpc_ref.engine.relaxation.columns import Columns, Floats, Ints, Signs


class Pool:
    """Computes row weights from the difference to a `reference` point, which is sparse."""

    def __init__(self, columns: Columns, reference: Ints) -> None:
        self._columns, self._reference = columns, reference
        self._loads = columns.exact_loads(columns.divisor * reference)
        self._index: dict[bytes, int] = {}
        self._signs: Signs = np.empty((16, len(columns.ends)), np.int8)
        self._at_reference: Floats = np.empty(16)
        self.constants: list[int] = []
        """What each row weighs, in units, when every demand goes `-`."""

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
        amounts = (point - self._reference)[moved] * self._columns.float_weight[moved]
        return self.at_reference + self._columns.slopes(self.signs, moved) @ amounts

    def add(self, signs: Signs) -> int:
        """Add the row if it is new, and return its index."""
        index = self._index.setdefault(signs.tobytes(), len(self))
        if index == len(self):
            if index == len(self._signs):
                self._signs = np.concatenate([self._signs, self._signs])
                self._at_reference = np.tile(self._at_reference, 2)
            self.constants.append(self._columns.constant(signs))
            self._signs[index] = signs
            self._at_reference[index] = self._loads.of(signs) / self._columns.scale
        return index
