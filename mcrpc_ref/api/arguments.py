"""Converts the arguments of public functions to model types, or raises `InputError`."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import attrs

from mcrpc_ref import formats
from mcrpc_ref.algorithms.budget import Budget, Progress
from mcrpc_ref.api.result import Result
from mcrpc_ref.formats.assumptions import Note
from mcrpc_ref.formats.details import Details, Input
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.naming import demand_name
from mcrpc_ref.model.wavelengths import Assignment, as_ranges, is_list_like
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure
from mcrpc_ref.support.files import Array, StrPath, is_json_text

InstanceLike = Instance | Input | Mapping[str, Any] | StrPath | Array
RoutingLike = str | Routing | Result | Iterable[str] | StrPath
PlanLike = Result | StrPath
AssignmentLike = Iterable[Iterable[Sequence[int]]]


class Given(NamedTuple):
    """The caller's instance, with what else its file says and the notes from reading it."""

    instance: Instance
    details: Details
    notes: list[str]


def given(value: InstanceLike, *, grid: str | None = None, keep: PlanLike | None = None) -> Given:
    """Convert the argument `instance`, and apply the arguments `grid` and `keep` to it."""
    notes: list[str] = []
    found = _input(value, notes.append)
    if grid is not None:
        found = found._replace(details=attrs.evolve(found.details, grid=Grid.parse(grid)))
    if keep is not None:
        found = _keeping(found, keep, notes.append)
    return Given(*found, notes)


def _keeping(found: Input, keep: PlanLike, note: Note) -> Input:
    from mcrpc_ref.formats.routes.keeping import keep_plan
    from mcrpc_ref.formats.routes.live import Plan

    if isinstance(keep, str | os.PathLike):
        return keep_plan(found, keep, note=note)
    if not isinstance(keep, Result):
        raise _expected("keep", "a Result, or the path of a routes table or certificate", keep)
    if keep.assignment is None:
        raise InputError("keep: this result is a routing with no wavelengths, and not a plan")
    return keep_plan(found, Plan(keep.instance, keep.routing, keep.assignment), note=note)


def instance(value: InstanceLike) -> tuple[Instance, list[str]]:
    """The instance, and what was assumed or left out in reading it."""
    instance, _, notes = given(value)
    return instance, notes


def _input(value: InstanceLike, note: Note) -> Input:
    if isinstance(value, Input):
        return value
    if isinstance(value, Instance):
        return Input(value, Details())
    if is_json_text(value):
        from mcrpc_ref.formats.json_text import parse_json

        value = parse_json(str(value).lstrip("\ufeff"))
    if isinstance(value, Mapping):
        return Input(Instance.from_json(value), Details())
    if isinstance(value, str | os.PathLike) or hasattr(value, "__array__"):
        return formats.read_input(value, note=note)
    raise _expected("instance", "an Instance, its JSON, a DataFrame, or the path of a file", value)


def routed(of: Given, value: RoutingLike) -> tuple[Given, str, AssignmentLike | None]:
    """`of` with any further assumptions, the signs, and the wavelengths if `value` is a plan."""
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_a_file(value)):
        from mcrpc_ref.formats.routes import read_routes

        assumptions = list(of.details.assumptions)
        signs, held = read_routes(
            value,
            of.instance,
            note=of.notes.append,
            details=of.details,
            assumed=assumptions.append,
        )
        details = attrs.evolve(of.details, assumptions=tuple(assumptions))
        return of._replace(details=details), signs, held
    return of, *_routes_in_memory(of.instance, value)


def _routes_in_memory(of: Instance, value: Any) -> tuple[str, AssignmentLike | None]:
    if isinstance(value, Routing | Result):
        if (value.instance.ring.size, value.instance.ends) != (of.ring.size, of.ends):
            raise InputError("routing: it was made for an instance with other nodes or demands")
        if isinstance(value, Routing):
            return value.signs, None
        return value.routing, value.assignment
    if isinstance(value, str):
        return Routing(of, value.strip()).signs, None
    if not is_list_like(value):
        raise _expected("routing", "signs, directions, a Routing, or the path of a file", value)
    return _signs(of, list(value)), None


def _names_a_file(text: str) -> bool:
    """Whether text is a path, and not signs or a string of signs with a typing error."""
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


def assignment(of: Instance, value: AssignmentLike) -> Assignment:
    """Each demand's wavelengths as ascending ranges. They may still clash."""
    if not is_list_like(value):
        raise _expected("assignment", "a list of (first, last) ranges for each demand", value)
    if len(rows := list(value)) != len(of.demands):
        raise InputError(
            f"assignment: its length is {len(rows)}, but the instance has {len(of.demands)} demands"
        )
    converted = []
    for index, row in enumerate(rows):
        try:
            converted.append(as_ranges(row))
        except InputError as error:
            raise error.at(f"the wavelengths of {demand_name(of, index)}") from None
    return tuple(converted)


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


def _expected(name: str, expected: str, value: object) -> InputError:
    return InputError(f"{name}: expected {expected}, not {type(value).__name__}")
