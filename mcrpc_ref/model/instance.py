"""A ring and its demands."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs

from mcrpc_ref.model.demand import OPTIONAL_FIELDS, Demand
from mcrpc_ref.model.limits import MAX_DEMANDS, MAX_DIGITS, TOO_LARGE
from mcrpc_ref.model.ring import Node, Ring
from mcrpc_ref.model.route import Route
from mcrpc_ref.model.rows import DEMAND_KEYS, ENDS, demands_on, require_keys
from mcrpc_ref.support.errors import InputError, quoted


def _demands(demands: Iterable[Demand]) -> tuple[Demand, ...]:
    return tuple(demands)


def _row(demand: Mapping[str, Any]) -> list[Any]:
    """Convert a demand's JSON object to a row of `Instance.build`."""
    optional = map(demand.get, OPTIONAL_FIELDS)
    return [demand["source"], demand["target"], demand.get("weight", 1), *optional]


def _json_value(value: object) -> Any:
    if isinstance(value, tuple):
        return [_json_value(item) for item in value]
    return str(value) if isinstance(value, Fraction) else value


@attrs.frozen(repr=False)
class Instance:
    """The problem's input. A demand is known by its index in `demands`, from 0.

    >>> instance = Instance.build(["A", "B", "C"], [("A", "C", "7/3"), ("C", "B")])
    >>> instance.route(1, "-")
    Route(size=3, start=3, end=2)
    """

    ring: Ring
    demands: tuple[Demand, ...] = attrs.field(converter=_demands)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.ring, Ring):
            raise InputError("expected a Ring; Instance.build takes a count or names")
        if len(self.demands) > MAX_DEMANDS:
            raise InputError(f"demands: past the limit of {MAX_DEMANDS} demands")
        denominator = 1
        for index, demand in enumerate(self.demands):
            if not isinstance(demand, Demand):
                raise InputError(f"demands[{index}]: expected a Demand; Instance.build takes pairs")
            if demand.source > self.ring.size or demand.target > self.ring.size:
                raise InputError(f"demands[{index}]: an end is past node {self.ring.size}")
            denominator = math.lcm(denominator, demand.weight.denominator)
            if demand.minus_weight is not None:
                denominator = math.lcm(denominator, demand.minus_weight.denominator)
            if denominator >= TOO_LARGE:
                raise InputError(
                    f"demands[{index}]: the weights' common denominator is past the limit"
                    f" of {MAX_DIGITS} digits"
                )

    def __repr__(self) -> str:
        if len(self.demands) > 50:
            return f"<Instance: {self.ring.size} nodes, {len(self.demands)} demands>"
        data, rows = self.to_json(), []
        for demand in data["demands"]:
            row = _row(demand)
            while row[-1] is None:
                row.pop()
            rows.append(tuple(row))
        return f"Instance.build({data['nodes']!r}, {rows!r})"

    @classmethod
    def build(
        cls,
        nodes: int | Iterable[Node],
        demands: Iterable[Sequence[Any] | Demand] | Mapping[Any, Any] = (),
    ) -> "Instance":
        """Build from a count, names or a NetworkX cycle, and a row for each demand.

        A row is `(source, target[, weight[, id[, pin[, minus_weight[, keep]]]]])`, or a `Demand`,
        whose ends are positions. The demands may also be a mapping from `(source, target)` to a
        weight.

        >>> Instance.build(4, {(1, 3): 50, (2, 4): 70})
        Instance.build(4, [(1, 3, '50'), (2, 4, '70')])
        """
        try:
            ring = Ring.of(nodes)
        except InputError as error:
            raise error.at("nodes") from None
        return cls(ring, demands_on(ring, demands))

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Instance":
        """The inverse of `to_json`. An unknown key is refused."""
        if not isinstance(data, Mapping):
            raise InputError(f"expected a dict such as to_json() gives, not {quoted(data)}")
        require_keys("top level", data, {"nodes", "demands"}, {"nodes", "demands"})
        if not isinstance(data["demands"], list | tuple):
            raise InputError(f"demands: expected a list, not {quoted(data['demands'])}")
        for index, d in enumerate(data["demands"]):
            if not isinstance(d, Mapping):
                raise InputError(f"demands[{index}]: expected an object, not {quoted(d)}")
            require_keys(f"demands[{index}]", d, ENDS, DEMAND_KEYS)
        return cls.build(data["nodes"], map(_row, data["demands"]))

    def route(self, demand: int, sign: str) -> Route:
        """The demand's route `+`, which avoids the link from the last node to the first, or `-`."""
        if sign not in ("+", "-"):
            raise InputError(f"a sign is + or -, not {quoted(sign)}")
        low, high = self.demands[demand].ends
        return Route(self.ring.size, *((low, high) if sign == "+" else (high, low)))

    @cached_property
    def unit(self) -> Fraction:
        """The weights' greatest common divisor, or 1 when they are all 0."""
        weights = [d.weight for d in self.demands]
        weights += [d.minus_weight for d in self.demands if d.minus_weight is not None]
        numerator = math.gcd(*(weight.numerator for weight in weights))
        return Fraction(numerator or 1, math.lcm(*(weight.denominator for weight in weights)))

    @cached_property
    def units(self) -> tuple[int, ...]:
        """The weight of each `+` route as a whole number of `unit`s, which the algorithms use."""
        return self._in_units(d.weight for d in self.demands)

    @cached_property
    def minus_units(self) -> tuple[int, ...]:
        """The weight of each `-` route as a whole number of `unit`s."""
        if not self.is_two_sided:
            return self.units
        return self._in_units(d.weight_on("-") for d in self.demands)

    def _in_units(self, weights: Iterable[Fraction]) -> tuple[int, ...]:
        top, bottom = self.unit.as_integer_ratio()
        return tuple(w.numerator // top * (bottom // w.denominator) for w in weights)

    def units_on(self, signs: str) -> tuple[int, ...]:
        """The weight in `unit`s of each route of a routing."""
        if not self.is_two_sided:
            return self.units
        sides = zip(signs, self.units, self.minus_units, strict=True)
        return tuple(plus if sign == "+" else minus for sign, plus, minus in sides)

    @cached_property
    def pins(self) -> Mapping[int, str]:
        """The sign of each pinned demand, by its index."""
        return {index: d.pin for index, d in enumerate(self.demands) if d.pin is not None}

    @cached_property
    def is_two_sided(self) -> bool:
        """Whether some demand's weight depends on its way round."""
        return any(demand.minus_weight is not None for demand in self.demands)

    @cached_property
    def has_kept_wavelengths(self) -> bool:
        """Whether some demand has wavelengths that a plan must leave it."""
        return any(demand.keep for demand in self.demands)

    def without_kept_wavelengths(self) -> "Instance":
        """The instance for methods that assign no wavelengths. The pins stay."""
        if not self.has_kept_wavelengths:
            return self
        return Instance(self.ring, [attrs.evolve(demand, keep=()) for demand in self.demands])

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's problem: no pin, and one weight for each demand."""
        return not self.pins and not self.is_two_sided

    @cached_property
    def ends(self) -> tuple[tuple[int, int], ...]:
        """Each demand's two positions, the lower first."""
        return tuple(demand.ends for demand in self.demands)

    @property
    def has_equal_weights(self) -> bool:
        """Whether all demands weigh the same."""
        return len({*self.units, *self.minus_units}) <= 1

    @property
    def has_disjoint_demands(self) -> bool:
        """Whether no node is an end of two demands."""
        return len({end for ends in self.ends for end in ends}) == 2 * len(self.demands)

    def to_json(self) -> dict[str, Any]:
        """The JSON instance, with every weight as a string."""
        node = self.ring.node
        demands = []
        for d in self.demands:
            entry = {"source": node(d.source), "target": node(d.target), "weight": str(d.weight)}
            for name in OPTIONAL_FIELDS:
                if (value := getattr(d, name)) is not None and value != ():
                    entry[name] = _json_value(value)
            demands.append(entry if d.id is None else {"id": d.id, **entry})  # the id leads
        nodes = self.ring.size if self.ring.names is None else list(self.ring.names)
        return {"nodes": nodes, "demands": demands}


def require_instance(value: object) -> None:
    """Raise `InputError` unless `value` is an `Instance`."""
    if not isinstance(value, Instance):
        raise InputError(
            f"instance: expected an Instance, not {type(value).__name__}; read_instance and"
            " Instance.from_json make one"
        )
