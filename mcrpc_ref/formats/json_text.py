"""Parse JSON, enforcing the size limits and keeping every number exact."""

import json
import re
from collections import Counter
from fractions import Fraction
from typing import Any

from mcrpc_ref.formats.limits import MAX_DEPTH, MAX_VALUES, limit_demands, past
from mcrpc_ref.formats.network import weight_at
from mcrpc_ref.model.limits import MAX_DIGITS
from mcrpc_ref.support.errors import InputError, quoted

_KINDS: dict[type, str] = {dict: "an object", list: "a list"}
_START = re.compile(r'\s*+((//|/\*).*+\s*+)*+(\{|\[\s*+[\[\]{"\d])')


class Numeral(str):
    """A JSON number other than a plain integer, as it was written."""

    __slots__ = ()


def is_json(text: str) -> bool:
    """Whether `text` starts like JSON, perhaps after a comment."""
    return bool(_START.match(text))


def parse_json(text: str) -> Any:
    """The value in `text`. A key that is given twice is refused, since one would be lost."""
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise past(MAX_VALUES, "values")
    repeated: dict[int, tuple[str, object]] = {}
    demands = 0

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal demands
        found = dict(pairs)
        if len(found) < len(pairs):
            repeated[id(found)] = Counter(key for key, _ in pairs).most_common(1)[0][0], found
        demands += "source" in found
        limit_demands(demands)
        return found

    try:
        value = json.loads(
            text,
            object_pairs_hook=members,
            parse_int=lambda digits: int(digits) if len(digits) <= MAX_DIGITS else Numeral(digits),
            parse_float=Numeral,
            parse_constant=Numeral,
        )
    except RecursionError:
        raise past(MAX_DEPTH, "levels of nesting") from None
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too soon" if cut else error.msg.removesuffix(" at")
        raise InputError(f"line {error.lineno}, column {error.colno}: not JSON: {cause}") from None
    _limit_depth(value)
    if repeated:
        _refuse_repeated(value, repeated, "")
    return value


def _limit_depth(value: Any) -> None:
    level = [value] if type(value) in _KINDS else []
    for _ in range(MAX_DEPTH):
        inside = (item.values() if type(item) is dict else item for item in level)
        level = [item for items in inside for item in items if type(item) in _KINDS]
    if level:
        raise past(MAX_DEPTH, "levels of nesting")


def _refuse_repeated(value: Any, repeated: dict[int, tuple[str, object]], place: str) -> None:
    if id(value) in repeated:
        key = quoted(repeated[id(value)][0])
        raise InputError(f"{place.lstrip('.') or 'top level'}: the key {key} is given twice")
    if type(value) is dict:
        for key, item in value.items():
            _refuse_repeated(item, repeated, f"{place}.{key[:60]}")
    elif type(value) is list:
        for index, item in enumerate(value):
            _refuse_repeated(item, repeated, f"{place}[{index}]")


def shown(value: Any) -> str:
    """Describe a JSON value for an error message."""
    if value is None or type(value) is bool:
        return json.dumps(value)
    return _KINDS.get(type(value)) or quoted(value).strip("'" if type(value) is Numeral else "")


def expect(place: str, value: Any, kind: type) -> Any:
    """Return `value` if its type is `kind` (`dict` or `list`), and refuse it otherwise."""
    if type(value) is not kind:
        raise InputError(f"{place}: expected {_KINDS[kind]}, not {shown(value)}")
    return value


def name_at(place: str, value: Any) -> str:
    """A node's name or a demand's id: text, or a whole number."""
    if type(value) is str or type(value) is int:
        return str(value)
    if type(value) is Numeral and (number := re.fullmatch(r"(\d+)(\.0+)?", value)):
        if len(number[1]) > MAX_DIGITS:
            raise past(MAX_DIGITS, "digits").at(place)
        return number[1]
    raise InputError(f"{place}: expected text or a whole number, not {shown(value)}")


def number_at(place: str, value: Any) -> Fraction:
    """A weight: a number, or a string that contains one."""
    if type(value) is int and value >= 0:
        return Fraction(value)
    if type(value) is not int and not isinstance(value, str):
        raise InputError(f"{place}: expected a number, not {shown(value)}")
    return weight_at(place, str(value))
