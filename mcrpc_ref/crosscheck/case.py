"""A test case, and the transformations that derive one case from another."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import attrs

from mcrpc_ref.model import Instance

TASKS = ("solve", "clique")
INTEGER_LIMIT = 2**31
"""Whole weights whose total is below this fit any language's integers."""
LONG_LIMIT = 2**63

_OTHER = {"+": "-", "-": "+"}


class Entry(NamedTuple):
    """A demand, with its route if the case has a routing."""

    source: int
    target: int
    weight: Fraction | int = 1
    sign: str = ""
    pin: str | None = None
    minus_weight: Fraction | int | None = None

    @property
    def route_weights(self) -> tuple[Fraction | int, Fraction | int]:
        """The weights of its `+` route and its `-` route."""
        return self.weight, self.weight if self.minus_weight is None else self.minus_weight

    def with_weights(self, plus: Fraction | int, minus: Fraction | int) -> "Entry":
        """A copy with these weights on its `+` route and its `-` route."""
        return Entry(*self[:2], plus, self.sign, self.pin, None if minus == plus else minus)

    def with_signs_swapped(self) -> "Entry":
        """A copy with `+` and `-` exchanged in its sign, its pin and its weights."""
        swapped = self._replace(sign=_OTHER.get(self.sign, ""), pin=_OTHER.get(self.pin or ""))
        return swapped.with_weights(*reversed(self.route_weights))

    def with_ends(self, source: int, target: int) -> "Entry":
        """Move the ends, and the routes with them. The source stays the lower or the higher end."""
        if (source < target) == (self.source < self.target):
            return self._replace(source=source, target=target)
        return self.with_signs_swapped()._replace(source=target, target=source)

    def to_json(self, convert: Callable[[Any], int | str]) -> dict[str, Any]:
        """The demand as JSON, with `convert` applied to each weight."""
        members = {"source": self.source, "target": self.target, "weight": convert(self.weight)}
        if self.minus_weight is not None:
            members["minus_weight"] = convert(self.minus_weight)
        return members | ({"pin": self.pin} if self.pin else {})


def _entries(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    return tuple(entries)


@attrs.frozen
class Case:
    """An instance to solve, or a routing to weigh. `family` is a label for reports.

    >>> Case("clique", 4, [Entry(1, 2, 5, "+")]).rotated(3).entries[0][:4]
    (1, 4, 5, '-')
    """

    task: str
    size: int
    entries: tuple[Entry, ...] = attrs.field(converter=_entries)
    family: str = attrs.field(default="", eq=False)

    @classmethod
    def of(cls, instance: Instance, routing: str | None = None, family: str = "") -> "Case":
        """A `clique` case if there is a routing, else a `solve` case. Drops names and ids."""
        signs = [""] * len(instance.demands) if routing is None else routing
        pairs = zip(instance.demands, signs, strict=True)
        entries = (
            Entry(d.source, d.target, d.weight, sign, d.pin, d.minus_weight) for d, sign in pairs
        )
        return cls("solve" if routing is None else "clique", instance.ring.size, entries, family)

    @property
    def instance(self) -> Instance:
        """The ring and the demands."""
        rows = [(e.source, e.target, e.weight, None, e.pin, e.minus_weight) for e in self.entries]
        return Instance.build(self.size, rows)

    @property
    def routing(self) -> str:
        """The routing to weigh. It is empty for `solve`."""
        return "".join(entry.sign for entry in self.entries)

    @property
    def weights(self) -> list[Fraction | int]:
        """The weight of each demand, and then each `minus_weight`."""
        minus = [entry.minus_weight for entry in self.entries if entry.minus_weight is not None]
        return [entry.weight for entry in self.entries] + minus

    @property
    def max_weight(self) -> Fraction | int:
        """The largest weight."""
        return max(self.weights, default=0)

    @property
    def is_fractional(self) -> bool:
        """Whether some weight is not whole."""
        return any(weight.denominator > 1 for weight in self.weights)

    @property
    def is_disjoint(self) -> bool:
        """Whether no node is an end of two demands."""
        return len({end for entry in self.entries for end in entry[:2]}) == 2 * len(self.entries)

    def to_json(self, limit: int = INTEGER_LIMIT) -> dict[str, Any]:
        """The request, without its id.

        The weights are integers if they are whole and total less than `limit`, else all strings.
        """
        convert = str if self.is_fractional or sum(self.weights) >= limit else int
        demands = [entry.to_json(convert) for entry in self.entries]
        request = {"task": self.task, "instance": {"nodes": self.size, "demands": demands}}
        return request | ({"routing": self.routing} if self.task == "clique" else {})

    def with_entries(self, entries: Iterable[Entry]) -> "Case":
        """The same ring with other demands."""
        return Case(self.task, self.size, entries, self.family)

    def with_entry(self, index: int, entry: Entry) -> "Case":
        """The same case with one demand replaced."""
        return self.with_entries((*self.entries[:index], entry, *self.entries[index + 1 :]))

    def with_weights(self, weights: Iterable[Fraction | int]) -> "Case":
        """The same demands with other `weights`."""
        listed = list(weights)
        minus = iter(listed[len(self.entries) :])
        return self.with_entries(
            entry.with_weights(weight, weight if entry.minus_weight is None else next(minus))
            for entry, weight in zip(self.entries, listed, strict=False)
        )

    def rotated(self, steps: int) -> "Case":
        """Rotate the ring by `steps` nodes. Routes move with their ends, so signs may change."""
        return self.with_nodes_mapped(self.size, lambda node: (node - 1 + steps) % self.size + 1)

    def repeated(self, copies: int, *, rotate: bool) -> "Case":
        """That many copies of every demand: with the same ends, or evenly spaced round the ring.

        For even spacing, the ring grows to a multiple of `copies` nodes.
        """
        step = -(-self.size // copies) if rotate else 0
        grown = attrs.evolve(self, size=max(self.size, step * copies))
        return grown.with_entries(
            entry for copy in range(copies) for entry in grown.rotated(copy * step).entries
        )

    def reflected(self) -> "Case":
        """The mirror image that keeps the link from the last node to the first, and every sign."""
        far = self.size + 1
        return self.with_entries(
            entry._replace(source=far - entry.target, target=far - entry.source)
            for entry in self.entries
        )

    def with_nodes_mapped(self, size: int, place: Callable[[int], int]) -> "Case":
        """Move the demands to a ring of `size` nodes. `place` must keep the cyclic order.

        A demand whose ends merge is dropped.
        """
        entries = []
        for entry in self.entries:
            first, second = place(entry.source), place(entry.target)
            if first != second:
                entries.append(entry.with_ends(first, second))
        return attrs.evolve(self, size=size, entries=entries)
