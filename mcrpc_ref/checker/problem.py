"""The instance in whole numbers, and the geometry that every other step uses.

Cut the ring at the link from the last node to the first. A demand with ends left < right
has the *span* of links left to right - 1. Its route `+` is the span; its route `-` is the rest.
So two `-` routes always meet, two `+` routes meet when their spans overlap, and a `+` route
misses a `-` route exactly when its span lies inside the other's.
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction

from .faults import Malformed, Rejected
from .schema import Document
from .shapes import MAX_DIGITS

_TOO_LARGE = 10 ** (MAX_DIGITS // 4)


class Problem:
    """Demand d has `spans[d]`. Route 2d is its `+` and route 2d + 1 its `-`."""

    def __init__(self, instance: Document) -> None:
        nodes, demands = instance["nodes"], instance["demands"]
        self.size: int = len(nodes) if type(nodes) is list else nodes
        if not 2 <= self.size < _TOO_LARGE:
            raise Malformed("ring-size", "instance.nodes", "expected 2 or more, within 1000 digits")
        self.spans = _spans(nodes, self.size, demands)
        self.unit, self.weights = _in_units(demands)
        """The weight of each route is a whole number of units."""
        self.pinned = _pinned(demands)
        """The routes that every routing must take."""
        self.kept = _kept(demands)
        """Each range of kept wavelengths as (first, last, route), in ascending order."""

    def restricted(self, demands: list[int]) -> "Problem":
        """The problem with these demands alone, numbered in this order. The unit stays."""
        routes = [2 * demand + side for demand in demands for side in (0, 1)]
        part = copy.copy(self)
        part.spans = [self.spans[demand] for demand in demands]
        part.weights = [self.weights[route] for route in routes]
        part.pinned = frozenset(at for at, route in enumerate(routes) if route in self.pinned)
        part.kept = []
        return part

    def weight(self, demand: int, sign: str) -> int:
        """The weight of one route, in units."""
        return self.weights[2 * demand + (sign == "-")]

    def routing(self, text: str, place: str) -> str:
        """Check that `text` is a routing that respects the pins, and return it."""
        self.signs(text, place)
        for route in sorted(self.pinned):
            if text[route // 2] != "+-"[route % 2]:
                raise Rejected("pin", place, f"demand {route // 2} is pinned to its other route")
        return text

    def require_plain(self, place: str) -> None:
        """Reject pins and two-sided weights, which the paper's problem does not have."""
        if self.pinned or self.weights[::2] != self.weights[1::2]:
            raise Rejected("plain", place, "it needs an instance with no pin and no minus_weight")

    def signs(self, text: str, place: str, alphabet: str = "+-") -> str:
        """Check that `text` has one character of `alphabet` for each demand, and return it."""
        if len(text) != len(self.spans):
            raise Rejected("length", place, f"{len(text)} signs for {len(self.spans)} demands")
        if not set(text) <= set(alphabet):
            raise Rejected("signs", place, f"a character is not one of {alphabet}")
        return text

    def clique(
        self, signs: Iterable[tuple[int, str]], place: str, groups: Mapping[int, int] | None = None
    ) -> None:
        """Routes of different demands must share a link. The sign `*` stands for both routes.

        `groups` maps some demands to the index of a group. Routes of one group need not meet.
        """
        spans, plus, minus = self.spans, [], []
        for demand, sign in signs:
            if sign in "+*":
                plus.append(demand)
            if sign in "-*":
                minus.append(demand)

        def part(demand: int) -> int:
            return -1 - groups[demand] if groups and demand in groups else demand

        if plus:
            latest = max(plus, key=spans.__getitem__)
            earliest = min(plus, key=lambda demand: spans[demand][1])
            if spans[earliest][1] <= spans[latest][0]:
                # If any two spans of different parts are disjoint, so is one of these pairs.
                for p, q in [*((earliest, d) for d in plus), *((d, latest) for d in plus)]:
                    if part(p) != part(q) and spans[p][1] <= spans[q][0]:
                        raise Rejected("apart", place, f"routes {p}+ and {q}+ share no link")
        for inner, outer in self.nested(plus, minus, part):
            if part(inner) != part(outer):
                raise Rejected("nested", place, f"routes {inner}+ and {outer}- share no link")

    def nested(
        self, inner: list[int], outer: list[int], part: Callable[[int], int] = int
    ) -> Iterator[tuple[int, int]]:
        """For each inner demand, the two outer spans that hold its span and reach furthest.

        The two are of different parts, because the caller may have to skip the inner demand's own.
        """
        waiting = sorted(outer, key=self.spans.__getitem__, reverse=True)
        furthest = [(0, len(self.spans))] * 2  # (right end, demand), at first of no demand
        for demand in sorted(inner, key=self.spans.__getitem__):
            left, right = self.spans[demand]
            while waiting and self.spans[waiting[-1]][0] <= left:
                other = waiting.pop()
                if (new := (self.spans[other][1], other))[0] > furthest[0][0]:
                    second, first = furthest
                    is_same = part(other) == part(first[1])
                    furthest = [second, max(first, new)] if is_same else sorted([first, new])
            if furthest[1][0] >= right:
                yield from ((demand, other) for reach, other in furthest if reach >= right)


def _spans(nodes: int | list[object], size: int, demands: list[Document]) -> list[tuple[int, int]]:
    positions = None
    if isinstance(nodes, list):
        positions = {name: at for at, name in enumerate(nodes, 1) if type(name) is str}
        if len(positions) != size:
            raise Malformed("names", "instance.nodes", "names must be distinct strings")
    spans = []
    for at, demand in enumerate(demands):
        a, b = demand["source"], demand["target"]
        if positions is not None:
            a, b = positions.get(a), positions.get(b)
        if not (type(a) is type(b) is int and 1 <= a <= size and 1 <= b <= size):
            raise Malformed("node", f"instance.demands[{at}]", "an end is not a node of the ring")
        if a == b:
            raise Malformed("ends", f"instance.demands[{at}]", "its two ends are the same node")
        spans.append((a, b) if a < b else (b, a))
    return spans


def _in_units(demands: list[Document]) -> tuple[Fraction, list[int]]:
    """The largest unit of which every route's weight is a multiple, and those multiples."""
    exact: list[tuple[int, int]] = []
    denominator = 1
    for at, demand in enumerate(demands):
        plus = minus = demand["weight"].as_integer_ratio()
        if "minus_weight" in demand:
            minus = demand["minus_weight"].as_integer_ratio()
        denominator = math.lcm(denominator, plus[1], minus[1])
        if max(denominator, plus[0], minus[0]) >= _TOO_LARGE:
            raise Malformed("digits", f"instance.demands[{at}]", "weights pass 1000 digits")
        exact += plus, minus
    whole = [top * (denominator // bottom) for top, bottom in exact]
    divisor = math.gcd(*whole) or 1
    return Fraction(divisor, denominator), [weight // divisor for weight in whole]


def _pinned(demands: list[Document]) -> frozenset[int]:
    pins = [(at, demand["pin"]) for at, demand in enumerate(demands) if "pin" in demand]
    for at, pin in pins:
        if pin not in ("+", "-"):
            raise Malformed("pin-sign", f"instance.demands[{at}].pin", 'expected "+" or "-"')
    return frozenset(2 * at + (pin == "-") for at, pin in pins)


def _kept(demands: list[Document]) -> list[tuple[int, int, int]]:
    kept = []
    for at, demand in enumerate(demands):
        if "keep" not in demand:
            continue
        place, previous = f"instance.demands[{at}].keep", -1
        if "pin" not in demand:
            raise Malformed("keep-pin", place, "a demand that keeps wavelengths needs a pin")
        for first, last in demand["keep"]:
            if not previous + 1 < first <= last:
                raise Malformed("keep-range", place, "ranges must ascend from 1, and not touch")
            kept.append((first, last, 2 * at + (demand["pin"] == "-")))
            previous = last
    return sorted(kept)


def indices(values: list[int], count: int, place: str) -> list[int]:
    """Check that `values` are distinct and from 0 to `count` - 1, and return them."""
    if values and not (min(values) >= 0 and max(values) < count):
        raise Rejected("index", place, f"an index is outside the {count} items that it may name")
    if len(set(values)) < len(values):
        raise Rejected("repeat", place, "an index is repeated")
    return values
