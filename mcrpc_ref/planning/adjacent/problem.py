"""An instance as a packing problem.

With adjacent wavelengths, a demand is a rectangle: it covers the links of its route, and its
height is its number of channels. A plan packs the rectangles as low as possible without overlaps.
In this package wavelengths count from 0, so a rectangle's top is its last wavelength in the plan.
"""

from collections.abc import Iterable
from typing import NamedTuple

from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Assignment, Ranges


class Rectangle(NamedTuple):
    """One route of a demand, over `length` links clockwise from the link `first`."""

    demand: int
    sign: str
    first: int
    length: int
    height: int


class Placed(NamedTuple):
    """A rectangle and its position. A list of these sorts from the lowest upwards."""

    bottom: int
    rectangle: Rectangle

    @property
    def top(self) -> int:
        """The lowest position that another rectangle can take above this one."""
        return self.bottom + self.rectangle.height


Packing = list[Placed]


def top_of(packing: Iterable[Placed]) -> int:
    """The number of wavelengths that a packing needs."""
    return max((bottom + rectangle.height for bottom, rectangle in packing), default=0)


class Problem:
    """The rectangles of an instance. Links between the same two ends of demands count as one."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        ends = sorted({end for ends in instance.ends for end in ends})
        index = {position: at for at, position in enumerate(ends)}
        self.links = len(ends)
        self.choices: dict[int, dict[str, Rectangle]] = {}
        """The allowed rectangles of each demand that needs wavelengths, by sign."""
        self.kept: dict[int, range] = {}
        """For each demand that keeps wavelengths, the bottoms at which it covers them all."""
        self._weightless: dict[int, str] = {}
        for number, demand in enumerate(instance.demands):
            low, high = (index[end] for end in demand.ends)
            spans = {"+": (low, high - low), "-": (high, self.links - high + low)}
            choices = {
                sign: Rectangle(number, sign, *spans[sign], int(demand.weight_on(sign)))
                for sign in demand.pin or "+-"
            }
            lightest = min(choices.values(), key=lambda rectangle: rectangle.height)
            if lightest.height == 0:
                self._weightless[number] = lightest.sign
                continue
            self.choices[number] = choices
            if demand.keep:
                lowest = max(0, demand.keep[-1][1] - lightest.height)
                self.kept[number] = range(lowest, demand.keep[0][0])
        self.size = len(self.choices) * self.links
        """A measure of the work that one packing takes."""
        heights = [r.height for choices in self.choices.values() for r in choices.values()]
        self.unit = max(1, 2 * sum(heights) // (5 * len(heights) or 1))
        """The height of a low rectangle. Heuristics measure in it, to suit weights of any size."""

    def rectangles(self, routing: str) -> list[Rectangle]:
        """The rectangles that a routing gives to the demands that keep no wavelengths."""
        new = (demand for demand in self.choices if demand not in self.kept)
        return [self.choices[demand][routing[demand]] for demand in new]

    def spans(self, rectangle: Rectangle) -> tuple[tuple[int, int], ...]:
        """The rectangle's links as (start, stop) slices. There are two if it passes link 0."""
        first, stop = rectangle.first, rectangle.first + rectangle.length
        if stop <= self.links:
            return ((first, stop),)
        return (first, self.links), (0, stop - self.links)

    def links_of(self, rectangle: Rectangle) -> range:
        """The rectangle's links as list indices, some of which may be negative."""
        first = rectangle.first - self.links
        return range(first, first + rectangle.length)

    def plan(self, packing: Packing) -> tuple[str, Assignment]:
        """The routing and the wavelengths that a packing stands for."""
        demands = range(len(self.instance.demands))
        signs = self._weightless | {rectangle.demand: rectangle.sign for _, rectangle in packing}
        held: dict[int, Ranges] = {p.rectangle.demand: ((p.bottom + 1, p.top),) for p in packing}
        return "".join(signs[d] for d in demands), tuple(held.get(d, ()) for d in demands)
