"""A way round for every demand."""

import re
from collections import Counter
from fractions import Fraction
from itertools import accumulate

import attrs

from mcrpc_ref.model.instance import Instance, require_instance
from mcrpc_ref.model.route import Route
from mcrpc_ref.support.errors import InputError, quoted


@attrs.frozen
class Routing:
    """One sign per demand of `instance`, in input order.

    >>> Routing(Instance.build(4, [(1, 3, 2), (2, 4, 5)]), "+-").load
    Fraction(7, 1)
    """

    instance: Instance
    signs: str

    def __attrs_post_init__(self) -> None:
        require_instance(self.instance)
        if not isinstance(self.signs, str):
            raise InputError(f"routing: expected a string of + and -, not {quoted(self.signs)}")
        if stray := re.search(r"[^+-]", self.signs):
            raise InputError(
                f"routing: character {stray.start() + 1} is {quoted(stray[0])}, not + or -"
            )
        if len(self.signs) != len(self.instance.demands):
            raise InputError(
                f"routing: its length is {len(self.signs)}, but the instance has"
                f" {len(self.instance.demands)} demands"
            )

    @property
    def routes(self) -> tuple[Route, ...]:
        """The route of each demand."""
        return tuple(self.instance.route(index, sign) for index, sign in enumerate(self.signs))

    @property
    def broken_pins(self) -> tuple[int, ...]:
        """The demands that go the other way than they are pinned."""
        return tuple(d for d, pin in self.instance.pins.items() if self.signs[d] != pin)

    @property
    def link_loads(self) -> dict[int, Fraction]:
        """The load on each link where it may change. Other links carry the same as the one before.

        The keys are link 1 and every link that starts at a demand's end.
        """
        instance = self.instance
        change: Counter[int] = Counter({1: 0})
        for (low, high), weight, sign in zip(
            instance.ends, instance.units_on(self.signs), self.signs, strict=True
        ):
            if sign == "-":
                change[1] += weight
                weight = -weight
            change[low] += weight
            change[high] -= weight
        links = sorted(change)
        loads = accumulate(change[link] for link in links)
        return {link: load * instance.unit for link, load in zip(links, loads, strict=True)}

    @property
    def load(self) -> Fraction:
        """The most weight on any one link. The heaviest clique weighs at least this."""
        return max(self.link_loads.values())
