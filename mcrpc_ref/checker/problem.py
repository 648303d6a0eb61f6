"""The instance in whole numbers, and the geometry that every other step uses.

Cut the ring at the link from the last node to the first. A demand with ends left < right
has the *span* of links left to right - 1. Its route `+` is the span; its route `-` is the rest.
So two `-` routes always meet, two `+` routes meet when their spans overlap, and a `+` route
misses a `-` route exactly when its span lies inside the other's.
"""

import math
from collections.abc import Iterable, Iterator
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

    def weight(self, demand: int, sign: str) -> int:
        """The weight of one route, in units."""
        return self.weights[2 * demand + (sign == "-")]

    def routing(self, text: str, place: str) -> str:
        """Check that `text` is a routing that respects the pins, and return it."""
        self.signs(text, place)
        for route in self.pinned:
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

    def clique(self, signs: Iterable[tuple[int, str]], place: str) -> None:
        """Routes of different demands must share a link. The sign `*` stands for both routes."""
        plus, minus = [], []
        for demand, sign in signs:
            if sign in "+*":
                plus.append(demand)
            if sign in "-*":
                minus.append(demand)
        if plus:
            latest = max(plus, key=self.spans.__getitem__)
            earliest = min(plus, key=lambda demand: self.spans[demand][1])
            if self.spans[earliest][1] <= self.spans[latest][0]:
                raise Rejected("apart", place, f"routes {earliest}+ and {latest}+ share no link")
        for inner, outer in self.nested(plus, minus):
            if inner != outer:
                raise Rejected("nested", place, f"routes {inner}+ and {outer}- share no link")

    def nested(self, inner: list[int], outer: list[int]) -> Iterator[tuple[int, int]]:
        """For each inner demand, the two outer spans that hold its span and reach furthest.

        Two, because the caller may have to skip one: the inner demand's own.
        """
        waiting = sorted(outer, key=self.spans.__getitem__, reverse=True)
        furthest = [(0, -1), (0, -1)]
        for demand in sorted(inner, key=self.spans.__getitem__):
            left, right = self.spans[demand]
            while waiting and self.spans[waiting[-1]][0] <= left:
                other = waiting.pop()
                if self.spans[other][1] > furthest[0][0]:
                    furthest = sorted([furthest[1], (self.spans[other][1], other)])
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


def _pinned(demands: list[Document]) -> tuple[int, ...]:
    pins = [(at, demand["pin"]) for at, demand in enumerate(demands) if "pin" in demand]
    for at, pin in pins:
        if pin not in ("+", "-"):
            raise Malformed("pin-sign", f"instance.demands[{at}].pin", 'expected "+" or "-"')
    return tuple(2 * at + (pin == "-") for at, pin in pins)


def indices(values: list[int], count: int, place: str) -> list[int]:
    """Check that `values` are distinct and from 0 to `count` - 1, and return them."""
    if values and not (min(values) >= 0 and max(values) < count):
        raise Rejected("index", place, f"an index is outside the {count} items that it may name")
    if len(set(values)) < len(values):
        raise Rejected("repeat", place, "an index is repeated")
    return values
