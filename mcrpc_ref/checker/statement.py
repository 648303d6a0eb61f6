"""What a certificate states: its instance and its claims. This file is trusted (docs/trust.md).

Each class has the fields of the record of the same name in proofs/coq/Spec.v, in the same order.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from operator import index
from typing import Any, NamedTuple

Pairs = tuple[tuple[int, int], ...]


class Demand(NamedTuple):
    """Its ends are positions on the ring, counted from 1. A pin is "+" or "-"."""

    source: int
    target: int
    plus_weight: Fraction
    minus_weight: Fraction
    pin: str | None
    keep: Pairs


class Instance(NamedTuple):
    """The number of nodes, and the demands."""

    size: int
    demands: tuple[Demand, ...]


class Weighed(NamedTuple):
    """A routing, and the weight of its heaviest clique."""

    signs: str
    heaviest: Fraction


class Rounding(NamedTuple):
    """A lower bound on the clique LP, and for each demand whether it is in the crossing set."""

    lp_value: Fraction
    crossing: tuple[bool, ...]


class Uncrossing(NamedTuple):
    """A routing, and the pairs of demands that are reversed to reach the main routing from it."""

    original: str
    flips: Pairs


class Planned(NamedTuple):
    """Each demand's ranges of wavelengths, the highest wavelength, and a bound for every plan."""

    assignment: tuple[Pairs, ...]
    wavelengths: int
    wavelength_bound: int


class Claims(NamedTuple):
    """A claim that the certificate does not make is None."""

    main: Weighed
    lower_bound: Fraction
    ratio: Fraction | None
    rounding: Rounding | None
    uncrossing: Uncrossing | None
    better: Weighed | None
    plan: Planned | None


def read_instance(instance: dict[str, Any]) -> Instance:
    """The instance in a certificate's JSON member `instance`."""
    size, position, rational = instance["nodes"], index, cache(_rational)
    if type(size) is list:
        positions = {name: at for at, name in enumerate(size, 1)}
        if len(positions) < len(size):
            raise ValueError("two nodes have one name")
        size, position = len(size), positions.__getitem__

    def demand(d: dict[str, Any]) -> Demand:
        weights = rational(d["weight"]), rational(d.get("minus_weight", d["weight"]))
        keep = _pairs(d["keep"], index) if "keep" in d else ()
        return Demand(position(d["source"]), position(d["target"]), *weights, d.get("pin"), keep)

    return Instance(index(size), tuple(map(demand, instance["demands"])))


def read_claims(file: dict[str, Any]) -> Claims:
    """The claims in a certificate's JSON."""

    def optional(key: str, read: Callable[[Any], Any]) -> Any:
        return read(file[key]) if key in file else None

    def weighed(claim: dict[str, Any]) -> Weighed:
        return Weighed(claim["routing"], _rational(claim["clique_weight"]))

    def rounding(claim: dict[str, Any]) -> Rounding:
        crossing, everyone = set(claim["crossing"]), range(len(file["routing"]))
        return Rounding(_rational(claim["lp_value"]), tuple(d in crossing for d in everyone))

    def uncrossing(claim: dict[str, Any]) -> Uncrossing:
        return Uncrossing(claim["original"], _pairs(claim["flips"], index))

    def plan(claim: dict[str, Any]) -> Planned:
        assignment = tuple(_pairs(ranges, _integer) for ranges in claim["assignment"])
        figures = _integer(claim["wavelengths"]), _integer(claim["wavelength_bound"])
        return Planned(assignment, *figures)

    return Claims(
        weighed(file),
        _rational(file["lower_bound"]),
        optional("ratio", _rational),
        optional("rounding", rounding),
        optional("uncrossing", uncrossing),
        optional("better", weighed),
        optional("plan", plan),
    )


def _integer(text: str) -> int:
    return int(text, 10)  # with a base, `int` refuses anything but text


def _rational(text: str) -> Fraction:
    top, slash, bottom = text.partition("/")
    return Fraction(int(top), int(bottom) if slash else 1)


def _pairs(pairs: Any, read: Callable[[Any], int]) -> Pairs:
    return tuple([(read(first), read(second)) for first, second in pairs])
