"""Arguments as callers give them. What has one clear meaning is taken; the rest is refused."""

import math
import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

from mcrpc_ref import formats
from mcrpc_ref.algorithms.budget import Budget, Progress
from mcrpc_ref.api.result import Result
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import FalseClaim, InputError, quoted
from mcrpc_ref.support.figures import figure
from mcrpc_ref.support.files import Array, StrPath, is_json_text

InstanceLike = Instance | Mapping[str, Any] | StrPath | Array
RoutingLike = str | Routing | Result | Iterable[str] | StrPath
AssignmentLike = Iterable[Iterable[Sequence[int]]]


def instance(value: InstanceLike) -> tuple[Instance, list[str]]:
    """The instance, and what was assumed or left out in reading it."""
    notes: list[str] = []
    if isinstance(value, Instance):
        return value, notes
    if is_json_text(value):
        from mcrpc_ref.formats.json_text import parse_json

        value = parse_json(str(value).lstrip("\ufeff"))
    if isinstance(value, Mapping):
        return Instance.from_json(value), notes
    if isinstance(value, str | os.PathLike) or hasattr(value, "__array__"):
        return formats.read_instance(value, note=notes.append), notes
    raise _expected("instance", "an Instance, its JSON, a DataFrame, or the path of a file", value)


def routes(
    of: Instance, value: RoutingLike, note: Callable[[str], object]
) -> tuple[str, AssignmentLike | None]:
    """The signs, and the wavelengths if `value` holds a plan."""
    if isinstance(value, Routing | Result):
        if (value.instance.ring.size, value.instance.ends) != (of.ring.size, of.ends):
            raise InputError("routing: it was made for an instance with other nodes or demands")
        if isinstance(value, Routing):
            return value.signs, None
        return value.routing, value.assignment
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_a_file(value)):
        from mcrpc_ref.formats.routes import read_routes

        return read_routes(value, of, note=note)
    if isinstance(value, str):
        return Routing(of, value.strip()).signs, None
    if not _is_ordered(value):
        raise _expected("routing", "signs, directions, a Routing, or the path of a file", value)
    return _signs(of, list(value)), None


def _names_a_file(text: str) -> bool:
    """Signs are never a path. Other text is, unless it looks more like signs with a slip in."""
    return bool(text.strip().strip("+-")) and (
        os.path.exists(text) or bool(re.search(r"\w[./]\w", text))
    )


def _signs(of: Instance, ways: list[Any]) -> str:
    from mcrpc_ref.formats.routes import sign_of

    Routing(of, "+" * len(ways))  # refuses a wrong length
    signs = []
    for index, (demand, way) in enumerate(zip(of.demands, ways, strict=True)):
        if not isinstance(way, str) or (sign := sign_of(way, demand.clockwise)) is None:
            expected = "+, -, clockwise or anticlockwise"
            raise InputError(f"routing[{index}]: expected {expected}, not {quoted(way)}")
        signs.append(sign)
    return "".join(signs)


def require_pins(of: Instance, signs: str) -> None:
    """Refuse a routing that sends a pinned demand the other way."""
    if not (broken := Routing(of, signs).broken_pins):
        return
    index, *others = broken
    way = of.demands[index].direction
    more = f"; the routing breaks {len(broken)} pins in all" if others else ""
    raise FalseClaim(
        f"{demand_name(of, index)} is pinned {way(of.pins[index])},"
        f" but goes {way(signs[index])}{more}"
    )


def assignment(value: AssignmentLike) -> list[Any]:
    """Each demand's ranges as plain lists and integers. The planner judges what they hold."""

    def plain(item: Any, depth: int) -> Any:
        if depth and _is_ordered(item):
            return [plain(part, depth - 1) for part in item]
        return int(item) if isinstance(item, numbers.Integral) else item

    if not _is_ordered(value):
        raise _expected("assignment", "a list of (first, last) ranges for each demand", value)
    return [plain(ranges, 2) for ranges in value]


def number(name: str, value: Number | None) -> Fraction | None:
    """The exact number, if the argument `name` was given."""
    try:
        return None if value is None else exact(value)
    except InputError as error:
        raise error.at(name) from None


def ratio(value: Number | None) -> Fraction | None:
    """The argument `within`."""
    if (factor := number("within", value)) is not None and factor < 1:
        raise InputError(f"a ratio to the optimum is at least 1, not {figure(factor)}")
    return factor


def budget(time_limit: Any, progress: Progress | None) -> Budget:
    """A budget that starts now."""
    if progress is not None and not callable(progress):
        raise _expected("progress", "a function of the lower and the upper bound", progress)
    return Budget(seconds(time_limit), progress)


def seconds(time_limit: Any) -> float:
    """The argument `time_limit`. None is infinite."""
    if time_limit is None:
        return math.inf
    try:
        limit = float(getattr(time_limit, "total_seconds", lambda: time_limit)())
    except (TypeError, ValueError, OverflowError):
        cause = f"the time limit must be seconds or None, not {quoted(time_limit)}"
        raise InputError(cause) from None
    Budget(limit)  # refuses one below 0
    return limit


def _is_ordered(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


def _expected(name: str, expected: str, value: object) -> InputError:
    return InputError(f"{name}: expected {expected}, not {type(value).__name__}")
