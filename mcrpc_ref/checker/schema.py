"""From text to plain values of known types. Nothing is coerced and nothing is ignored."""

import json
from fractions import Fraction
from functools import lru_cache
from re import Pattern
from types import UnionType
from typing import Any

from .faults import Malformed
from .screen import screen
from .shapes import FORMAT, INTEGER, MAX_DIGITS, NUMBER, STEP, VERSIONS, OneOf, version_needed

MAX_BYTES = 64 * 2**20
MAX_DEMANDS = 200_000

Document = dict[str, Any]


def load(data: bytes | str, limit: int = MAX_BYTES) -> Any:
    """The JSON value in `data`."""
    demands = 0

    def unique(pairs: list[tuple[str, Any]]) -> Document:
        nonlocal demands
        members = dict(pairs)
        if len(members) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            key = next(key for at, key in enumerate(keys) if key == keys[at - 1])
            raise Malformed("duplicate-key", f"{key!r:.60}", "this key is given twice")
        demands += "source" in members
        if demands > MAX_DEMANDS:
            raise Malformed("demands", "instance", f"past the limit of {MAX_DEMANDS} demands")
        return members

    if len(data) > limit:
        raise Malformed("size", "file", f"past the limit of {limit // 2**20} MiB")
    try:
        screen(data)
        return json.loads(data, object_pairs_hook=unique, parse_constant=int)  # int refuses NaN
    except (ValueError, RecursionError) as error:
        cause = "nested too deeply" if isinstance(error, RecursionError) else str(error)
        raise Malformed("json", "file", f"not readable as JSON: {cause}") from None


def parse(raw: Any) -> Document:
    """The certificate in a JSON value, with its numbers as `int` and `Fraction`."""
    if type(raw) is not dict or raw.get("format") != FORMAT:
        raise Malformed("format", "format", f'not a certificate: expected "{FORMAT}"')
    if raw.get("version") not in tuple(VERSIONS):  # a tuple, since the value may be unhashable
        raise Malformed("version", "version", f"this checker reads versions 1 to {max(VERSIONS)}")
    document = _members(raw, VERSIONS[raw["version"]], "")
    if document["version"] > (needed := version_needed(document)):
        raise Malformed("version", "version", f"it must be {needed}, the lowest that holds it")
    return document


def _shaped(value: Any, shape: Any, place: str) -> Any:
    """Recurses on the shape, whose depth is fixed, and never on the value's own depth."""
    kind = type(shape)
    if kind is Pattern:
        return _number(value, shape, place)
    if kind is UnionType:
        return _typed(value, shape.__args__, place)
    if kind is tuple:
        return _fixed(_typed(value, (list,), place), shape, place)
    if kind is dict:
        return _members(_typed(value, (dict,), place), shape, place)
    if kind is list:
        return _items(_typed(value, (list,), place), shape[0], place)
    if kind is OneOf:
        return _shaped(value, _chosen(value, shape, place), place)
    return _typed(value, (shape,), place)


def _items(values: list[Any], shape: Any, place: str) -> list[Any]:
    if all(type(item) is shape for item in values):  # the usual case for a list of indices
        return values
    return [_shaped(item, shape, f"{place}[{at}]") for at, item in enumerate(values)]


def _fixed(values: list[Any], shapes: tuple[Any, ...], place: str) -> list[Any]:
    """Converts in place, since a certificate can hold millions of these."""
    if len(values) != len(shapes):
        raise Malformed("arity", place, f"expected a list of {len(shapes)} items")
    for at, shape in enumerate(shapes):
        if type(values[at]) is not shape:
            values[at] = _shaped(values[at], shape, place)
    return values


def _typed(value: Any, allowed: tuple[type, ...], place: str) -> Any:
    if type(value) not in allowed:  # not isinstance: true is no index
        raise Malformed("type", place, f"expected {' or '.join(t.__name__ for t in allowed)}")
    return value


def _number(value: Any, shape: Pattern[str], place: str) -> int | Fraction:
    if type(value) is not str or not shape.fullmatch(value):
        example = '"12" or "7/3"' if shape is NUMBER else '"12"'
        raise Malformed("number", place, f"expected {example}, of at most {MAX_DIGITS} digits")
    return int(value) if shape is INTEGER else fraction(value)


def _chosen(value: Any, shape: OneOf, place: str) -> Any:
    """The shape of a row depends on its JSON type, and that of a step on its name."""
    if shape is not STEP:
        return shape.shapes["string" if type(value) is str else "object"]
    name = _typed(value, (dict,), place).get("step")
    if type(name) is not str or name not in STEP.shapes:
        raise Malformed("step", f"{place}.step", f"expected one of {', '.join(STEP.shapes)}")
    return STEP.shapes[name]


def _members(value: Document, shape: Document, place: str) -> Document:
    members = {}
    for key, part in shape.items():
        name = key.rstrip("?")
        if name in value:
            members[name] = member = value[name]
            if type(member) is not part:
                members[name] = _shaped(member, part, f"{place}.{name}" if place else name)
        elif name == key:
            raise Malformed("missing-key", place or "file", f"the key {key!r} is missing")
    if len(members) < len(value):
        stray = min(value.keys() - members.keys())
        raise Malformed("unknown-key", place or "file", f"unknown key {stray!r:.60}")
    return members


@lru_cache(maxsize=4096)
def fraction(text: str) -> Fraction:
    """The value of "12" or "7/3"."""
    top, _, bottom = text.partition("/")
    return Fraction(int(top), int(bottom or 1))
