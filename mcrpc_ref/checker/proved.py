"""Hands a certificate to the proved code. This file is trusted: docs/trust.md says for what.

It converts Python values to the representation of Coq values that `extracted.py` expects.
The theorem holds for any evidence, so untrusted code supplies it, and only its types are forced.
"""

import json
from collections.abc import Callable, Iterable
from fractions import Fraction
from operator import index
from typing import Any

from . import extracted, hints
from .shapes import FORMAT, VERSIONS
from .statement import Claims, Instance, read_claims, read_instance

Type = Callable[[Any], Any]
"""Turns a value into one of a Coq type, as proofs/coq/printer.py represents it, or raises."""


def established(text: bytes | str, *hint_options: Any) -> tuple[Instance, Claims] | None:
    """The instance and the claims, if the theorem shows that all the claims hold."""
    file: dict[str, Any] = json.loads(text)
    if file["format"] != FORMAT or file["version"] not in VERSIONS:
        return None
    instance, claims = read_instance(file["instance"]), read_claims(file)
    evidence = _EVIDENCE(hints.evidence(file, *hint_options))
    return (instance, claims) if _CHECK(_INSTANCE(instance), _CLAIMS(claims), evidence) else None


def _option(item: Type) -> Type:
    return lambda value: None if value is None else (item(value),)


def _list(item: Type) -> Type:
    def chain(values: Any) -> Any:
        rest: Any = None
        for value in map(item, reversed(values)):
            rest = value, rest
        return rest

    return chain


def _tuple(*parts: Type) -> Type:
    return lambda values: tuple([part(v) for part, v in zip(parts, values, strict=True)])


def _variant(**cases: Type) -> Type:
    return lambda value: None if value is None else (*cases[value[0]](value[1:]), value[0])


def _function(result: Type, default: Any) -> Type:
    def tabulate(pairs: Iterable[tuple[Any, Any]]) -> Any:
        table = {int(key): result(value) for key, value in pairs}
        return lambda key: table.get(key, default)

    return tabulate


def _on_demand(result: Type) -> Type:
    """A function that is not tabulated, to save memory. The proved code uses each result once."""
    return lambda function: lambda key: result(function(key))


def _row(text: str) -> Any:
    return lambda demand: _HOLDS[text[demand]]


def _sorter(order: Type) -> Any:
    return lambda pairs: _list(index)(order(pairs))


_CHECK: Callable[[Any, Any, Any], bool] = extracted.check
_WAY = {"+": True, "-": False}.__getitem__
_HOLDS = {"+": (True, False), "-": (False, True), "*": (True, True), ".": (False, False)}
_PAIRS, _NUMBERS = _list(_tuple(int, int)), _function(int, 0)
_Q = Fraction.as_integer_ratio

_INSTANCE = _tuple(int, _list(_tuple(int, int, _Q, _Q, _option(_WAY), _PAIRS)))
_WEIGHED = _tuple(_list(_WAY), _Q)
_ROUNDING, _UNCROSSING = _tuple(_Q, _list(bool)), _tuple(_list(_WAY), _PAIRS)
_PLANNED = _tuple(_list(_PAIRS), int, int)
_CLAIMS = _tuple(_WEIGHED, _Q, *map(_option, (_Q, _ROUNDING, _UNCROSSING, _WEIGHED, _PLANNED)))

_SET: Type = lambda items: frozenset(map(int, items)).__contains__  # noqa: E731
_WEIGHING = _tuple(_SET, _list(_tuple(int, int, int, int, int)))
_STEP = _variant(
    Branch=_tuple(int),
    Split=_tuple(_NUMBERS, int),
    Force=_tuple(_PAIRS, _PAIRS, _SET),
    Leaf=_tuple(_PAIRS, _PAIRS),
)
_TREE = _list(_STEP)
_GROUP = _tuple(_list(int), _NUMBERS, int, _list(_row), _TREE)
_BOUND_ROW = _variant(PlainRow=_tuple(_row), GroupRow=_tuple(_row, _list(int), _function(int, -1)))
_PRICES, _OWN_CAP = _function(_tuple(int, int), (0, 0)), _tuple(int, int, int, _PAIRS)
_GAPS = _tuple(int, _list(int))
_PRICED = _tuple(_PRICES, int, _list(_OWN_CAP), _list(_GAPS), _on_demand(_NUMBERS), _NUMBERS)
_PLAN = _tuple(
    _list(_variant(AtLink=_tuple(int), AtWave=_tuple(int))),
    _list(_variant(CliqueRow=_tuple(_row), PricedRow=_tuple(_PRICED))),
    _TREE,
)
_BOUND = int, _list(_GROUP), _list(_BOUND_ROW), _TREE
_FURTHER = _list(_tuple(int, _row)), _tuple(_SET, _NUMBERS, _row), _WEIGHING, _PLAN
_EVIDENCE = _tuple(_sorter, _Q, _WEIGHING, *_BOUND, *_FURTHER)
