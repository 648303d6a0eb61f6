"""The form of a certificate in each version.

A shape is a type or a union of types; [shape] for a list; a tuple for a list of fixed length; a
dict for an object, where "?" marks an optional key; a pattern for a number in a string; or `OneOf`.
"""

import re
from typing import Any, NamedTuple


class OneOf(NamedTuple):
    """Alternatives, by name."""

    shapes: dict[str, Any]


def _string_or(members: dict[str, Any]) -> OneOf:
    return OneOf({"string": str, "object": members})


MAX_DIGITS = 4_000
INTEGER = re.compile(rf"-?[0-9]{{1,{MAX_DIGITS}}}")
NUMBER = re.compile(rf"[0-9]{{1,{MAX_DIGITS}}}(/[1-9][0-9]{{0,{MAX_DIGITS - 1}}})?")

_PAIRS = [(int, INTEGER)]
STEP = OneOf(
    {
        "branch": {"step": str, "demand": int},
        "split": {"step": str, "terms": _PAIRS, "at_most": INTEGER},
        "force": {"step": str, "rows": _PAIRS, "splits": _PAIRS, "demands": [int]},
        "leaf": {"step": str, "rows": _PAIRS, "splits": _PAIRS},
    }
)
_PRICES = {"plus": _PAIRS, "minus": _PAIRS, "cap": INTEGER}
_DEMAND = {"source": int | str, "target": int | str, "weight": NUMBER, "id?": str}
_STRETCH = {"last": int, "keep": bool, "flow": [(int, int, INTEGER)]}
_CLIQUE = {"routing": str, "clique_weight": NUMBER, "witness": [int], "cover": [_STRETCH]}
_VERSION_1 = {
    "format": str,
    "version": int,
    "method?": str,
    "instance": {"nodes": int | list, "demands": [_DEMAND]},
    **_CLIQUE,
    "lower_bound": NUMBER,
    "rows": [str],
    "tree": [STEP],
    "ratio?": NUMBER,
    "rounding?": {"lp_value": NUMBER, "rows": [str], "dual": _PAIRS, "crossing": [int]},
    "uncrossing?": {"original": str, "witness": [int], "flips": [(int, int)]},
    "better?": _CLIQUE,
}
_DEMAND_2 = {**_DEMAND, "pin?": str, "minus_weight?": NUMBER}
_PLAN = {
    "assignment": [[(INTEGER, INTEGER)]],
    "wavelengths": INTEGER,
    "wavelength_bound": INTEGER,
    "rows": [_string_or(_PRICES)],
    "tree": [STEP],
}
_VERSION_2 = {
    **_VERSION_1,
    "instance": {"nodes": int | list, "demands": [_DEMAND_2]},
    "plan?": _PLAN,
}
_VERSION_3 = {
    **_VERSION_2,
    "instance": {"nodes": int | list, "demands": [{**_DEMAND_2, "keep?": [(int, int)]}]},
    "groups?": [{"demands": [int], "bound": INTEGER, "rows": [str], "tree": [STEP]}],
    "rows": [_string_or({"routes": str, "groups": [int]})],
    "plan?": {**_PLAN, "rows": [_string_or({**_PRICES, "caps?": [(INTEGER, INTEGER, INTEGER)]})]},
}

FORMAT = "mcrpc-certificate"
VERSIONS = {1: _VERSION_1, 2: _VERSION_2, 3: _VERSION_3}
"""The shape of each version. Each version allows all that the one before it does."""


def version_needed(document: dict[str, Any]) -> int:
    """The lowest version that can hold this certificate. It must be written as that version."""
    demands = document["instance"]["demands"]
    if "groups" in document or any("keep" in d for d in demands):
        return 3
    return 2 if "plan" in document or any("pin" in d or "minus_weight" in d for d in demands) else 1
