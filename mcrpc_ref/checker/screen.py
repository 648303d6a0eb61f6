"""Refuses a large file that is no certificate, before parsing it takes gigabytes.

The shapes are turned into a regular expression that every certificate matches, and which runs in
constant memory. It only saves work: whatever it lets through is parsed and checked as usual.
"""

import json
import re
from typing import Any

from .faults import Malformed
from .shapes import VERSIONS, OneOf

MANY_VALUES = 500_000

# Each token takes the white space after it. All repeats and choices are atomic: no backtracking.
_SPACE = r"\s*+"
_STRING = r'"[^"\\]*+(?>\\.[^"\\]*+)*+"' + _SPACE
_ESCAPED_KEY = r'(?="[^"\\]*+\\)' + _STRING
_TYPES = {str: _STRING, int: r"-?[0-9]++" + _SPACE, bool: "(?>true|false)" + _SPACE}


def screen(data: bytes | str) -> None:
    """Raise if `data` has very many values, and not the form of a certificate."""
    commas = data.count(",") if isinstance(data, str) else data.count(b",")
    if commas < MANY_VALUES:
        return
    if not isinstance(data, str):
        data = data.decode(json.detect_encoding(data), "surrogatepass")
    # Member by member, so that the message can say which. The last version allows the most.
    shape = VERSIONS[max(VERSIONS)]
    member = re.compile(_member(shape))
    opening = re.match(rf"{_SPACE}\{{{_SPACE}", data)
    at, members = opening.end() if opening else 0, 0
    while opening and members < len(shape) and (found := member.match(data, at)):
        at, members = found.end(), members + 1
    if not re.compile(rf"\}}{_SPACE}").fullmatch(data, at):
        line, text = data.count("\n", 0, at) + 1, data[at : at + 24]
        raise Malformed("form", f"line {line}", f"what starts with {text!r} is not in the format")


def _pattern(shape: Any) -> str:
    if type(shape) is OneOf:
        return f"(?>{'|'.join(map(_pattern, shape.shapes.values()))})"
    if type(shape) is dict:
        required = sum(not key.endswith("?") for key in shape)
        return rf"\{{{_SPACE}{_member(shape)}{{{required},{len(shape)}}}+\}}{_SPACE}"
    if type(shape) is list:
        return rf"\[{_SPACE}(?>{_pattern(shape[0])},?{_SPACE})*+\]{_SPACE}"
    if type(shape) is tuple:
        return rf"\[{_SPACE}{f',{_SPACE}'.join(map(_pattern, shape))}\]{_SPACE}"
    if type(shape) is re.Pattern:
        return _STRING
    if shape is list:  # the names of the nodes
        return _pattern([str])
    return _TYPES.get(shape) or f"(?>{'|'.join(map(_pattern, shape.__args__))})"


def _member(shape: dict[str, Any]) -> str:
    """Any one member of an object, and its comma. A key with an escape may stand for any key."""
    choices = (
        rf'(?>"{key.rstrip("?")}"{_SPACE}|{_ESCAPED_KEY}):{_SPACE}{_pattern(part)}'
        for key, part in shape.items()
    )
    return f"(?>(?>{'|'.join(choices)}),?{_SPACE})"
