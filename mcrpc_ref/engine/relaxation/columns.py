"""The demands of positive weight, grouped into the LP's columns."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.algorithms.cuts import Chords
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.model import Instance

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Signs = NDArray[np.int8]
Exact = NDArray[Any]
"""Whole numbers that cannot overflow: Python's own, or int64 where that is known to suffice."""

ABSENT = 2
"""A row's sign for a bundle of which it holds no route, such as one in a group."""
_FLOAT_RANGE = 2**24
"""The total weight is scaled down to about this, where HiGHS's absolute tolerances suit it."""


class Loads(NamedTuple):
    """Each bundle's contribution to a row with its `+` routes, its `-` routes, or its star."""

    plus: NDArray[Any]
    minus: NDArray[Any]
    star: NDArray[Any]

    def of(self, signs: Signs) -> int:
        """What a row's routes weigh, given exact loads."""
        return int(np.choose(signs + 1, (self.minus, self.star, self.plus, 0 * self.plus)).sum())


class Columns:
    """A *bundle* is the demands with the same ends. A *column* is those with equal weights and pin.

    A column's demands are interchangeable, so a point says only how many of them go `+`. Columns
    are ordered by bundle, and the heaviest of a bundle comes first.

    A row has a sign per bundle: 1 for its `+` routes, -1 for its `-` routes, and 0 for its *star*,
    which is both routes of its first demand (`*` in a certificate) and nothing else.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        by_key: dict[tuple[tuple[int, int], int, int, str], list[int]] = {}
        described = zip(instance.ends, instance.units, instance.minus_units, strict=True)
        for demand, (ends, plus, minus) in enumerate(described):
            if plus or minus:
                key = ends, -plus - minus, plus, instance.pins.get(demand, "")
                by_key.setdefault(key, []).append(demand)
        keys = sorted(by_key)
        self.members = [by_key[key] for key in keys]
        self.count: Ints = np.array([len(members) for members in self.members])
        pins = np.array([key[-1] for key in keys])
        self.least: Ints = self.count * (pins == "+")
        self.most: Ints = self.count * (pins != "-")
        """The counts that the pins allow."""
        self._find_bundles([key[0] for key in keys])
        self._compute_weights()

        self._demands = np.array([demand for members in self.members for demand in members])
        self._column = np.repeat(np.arange(len(keys)), self.count)
        self._place = (
            np.arange(len(self._column)) - (self.count.cumsum() - self.count)[self._column]
        )
        self.bundle_of: Ints = np.full(len(instance.demands), -1)
        """Each demand's bundle, or -1 if it is weightless."""
        self.bundle_of[self._demands] = self.bundle[self._column]
        self._shortest = _codes(shortest_routing(instance))

    def _find_bundles(self, spans: list[tuple[int, int]]) -> None:
        self.ends = list(dict.fromkeys(spans))
        numbers = {ends: bundle for bundle, ends in enumerate(self.ends)}
        self.bundle: Ints = np.array([numbers[ends] for ends in spans])
        self.first: Ints = np.flatnonzero(np.diff(self.bundle, prepend=-1))
        """The first column of each bundle."""
        self.chords = left, right, size = Chords.of(self.ends)
        """Each bundle's ends, numbered among the nodes at which some demand ends."""
        self.length_gap: Ints = np.abs(2 * (right - left) - size)[self.bundle]
        """The difference in length between a column's two routes, in those nodes."""

    def _compute_weights(self) -> None:
        instance = self.instance
        self.two_sided = instance.is_two_sided
        self.total = sum(instance.units) + self.two_sided * sum(instance.minus_units)
        exact = np.int64 if self.total < 2**60 else object
        plus, minus = (
            np.array([units[members[0]] for members in self.members], exact)
            for units in (instance.units, instance.minus_units)
        )
        self.weight: Exact = plus + minus if self.two_sided else plus
        """The weight of one demand of each column. With two-sided weights, the sum of both."""
        self.scale = max(1, self.total // _FLOAT_RANGE)
        self.float_unit = 1 / self.scale
        self.float_weight: Floats = np.maximum(self.scaled(self.weight), 1e-300)

        # A star singles out one demand of a column. That is harmless only if it has no twin, or
        # if its route makes no difference. Any other star is left empty.
        self._has_star = np.zeros(len(self), bool)
        self._has_star[self.first] = ((self.count == 1) | (plus == minus))[self.first]
        self._gains: Exact = np.stack([-minus, (plus - minus) * self._has_star, plus, 0 * plus])
        self._float_gains = self.scaled(self._gains)
        self._slopes: Floats = (self._gains / self.weight).astype(float)
        self._all_minus = self.by_bundle(minus * self.count), (minus * self._has_star)[self.first]
        self._float_all_minus = tuple(map(self.scaled, self._all_minus))
        self.divisor: Exact = np.gcd(plus, minus)
        """The greatest common divisor of each column's two weights."""

    def __len__(self) -> int:
        return len(self.members)

    def scaled(self, units: Exact) -> Floats:
        """Weights on the LP's scale."""
        return (units / self.scale).astype(float)

    def by_bundle(self, values: NDArray[Any]) -> NDArray[Any]:
        """The sum of the columns' values in each bundle."""
        return np.add.reduceat(values, self.first, axis=-1)

    def loads(self, point: Floats | Ints) -> Loads:
        """The bundles' loads at a point, on the LP's scale."""
        lost, star, plus = self.by_bundle(self._float_gains[:3] * point)
        return Loads(plus, self._float_all_minus[0] + lost, self._float_all_minus[1] + star)

    def exact_loads(self, amounts: Exact, scale: int = 1) -> Loads:
        """The loads in units times `scale`, if each column sends `amounts / scale` divisors `+`."""
        lost, star, plus = self.by_bundle(self._gains[:3] // self.divisor * amounts)
        minus, both = (side.astype(lost.dtype) * scale for side in self._all_minus)
        return Loads(plus, minus + lost, both + star)

    def constant(self, signs: Signs) -> int:
        """What a row weighs, in units, when every demand goes `-`."""
        minus, star = self._all_minus
        return int(minus[signs < 0].sum() + star[signs == 0].sum())

    def gains(self, signs: Signs, members: Ints) -> Exact:
        """The units that each row gains when one more demand of each of `members` goes `+`."""
        return self._gains[signs[..., self.bundle[members]] + 1, members]

    def slopes(self, signs: Signs, members: Ints) -> Floats | Signs:
        """The same gains as shares of `weight`."""
        held = signs.take(self.bundle[members], axis=-1)
        return self._slopes[held + 1, members] if self.two_sided else held * (held & 1)

    def costs(self, signs: Signs, multipliers: Exact, exact: type) -> Exact:
        """Every column's gains, summed over the rows with these multipliers, as type `exact`."""
        if not self.two_sided:
            return (multipliers @ (signs * (signs & 1))).astype(exact)[self.bundle] * self.weight
        shares: Exact = np.stack([multipliers @ (signs == sign) for sign in (-1, 0, 1)]).astype(
            exact
        )
        return (shares[:, self.bundle] * self._gains[:3]).sum(axis=0)  # type: ignore[no-any-return]

    def point(self, routing: str) -> Ints:
        """How many demands of each column the routing sends `+`."""
        plus = _codes(routing)[self._demands] == ord("+")
        return np.bincount(self._column[plus], minlength=len(self))

    def ranges(self, routing: str, fixed: list[int]) -> tuple[Ints, Ints]:
        """Each column's least and most `+` if the demands `fixed` keep their routes."""
        is_fixed = np.isin(self._demands, fixed)
        plus = _codes(routing)[self._demands] == ord("+")
        low, high = (
            np.bincount(self._column[some], minlength=len(self))
            for some in (plus & is_fixed, plus | ~is_fixed)
        )
        return np.maximum(low, self.least), np.minimum(high, self.most)

    def routing(self, point: Ints) -> str:
        """A routing with that many `+` in each column. Weightless demands go the shorter way."""
        codes = self._shortest.copy()
        codes[self._demands] = np.where(self._place < point[self._column], ord("+"), ord("-"))
        return codes.tobytes().decode()

    def row_text(self, signs: Signs) -> str:
        """A row as a certificate writes it."""
        codes = np.full(len(self._shortest), ord("."), np.uint8)
        codes[self._demands] = _codes("-.+.")[signs[self.bundle[self._column]] + 1]
        starred = self.first[signs == 0]
        for column in starred[self._has_star[starred]]:
            codes[self.members[column][0]] = ord("*")
        return codes.tobytes().decode()


def _codes(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode(), np.uint8)
