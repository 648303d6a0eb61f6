"""Builds demands from Python values: rows, a mapping of node pairs, or NetworkX edges."""

import numbers
from collections.abc import Iterable, Iterator, Mapping, Set, Sized
from typing import Any

from mcrpc_ref.model.demand import FIELDS, Demand
from mcrpc_ref.model.ring import Node, Ring, label
from mcrpc_ref.support.errors import InputError, quoted

ENDS = frozenset(FIELDS[:2])
DEMAND_KEYS = frozenset(FIELDS)


def demand_on(ring: Ring, source: Node, target: Node, **fields: Any) -> Demand:
    """The demand between two nodes of `ring`, which are given by name if the ring has names."""
    first, second = ring.position(source), ring.position(target)
    if first == second:
        raise InputError(f"source and target are the same node, {quoted(source)}")
    if fields.get("id") is not None:
        fields["id"] = label(fields["id"])
    return Demand(first, second, **fields)


def demands_on(ring: Ring, given: Any) -> Iterator[Demand]:
    """The demands in rows, or in a mapping from pairs of nodes to weights."""
    if _is_table(given, ring):
        raise InputError("demands: a DataFrame or a matrix is read by read_instance(table)")
    if not isinstance(given, Iterable):
        raise InputError(f"demands: expected rows such as (1, 3, 50), not {quoted(given)}")
    by_pair = hasattr(given, "items")
    for index, item in enumerate(given.items() if by_pair else given):  # type: ignore[attr-defined]
        try:
            yield _of_pair(ring, *item) if by_pair else _of_row(ring, item)
        except InputError as error:
            raise error.at(f"demands[{index}]") from None


def require_keys(place: str, found: Mapping[Any, Any], needed: Set[str], allowed: Set[str]) -> None:
    """Refuse a JSON object that lacks a key, or has one that would be ignored."""
    keys = found.keys()
    if not keys <= allowed:
        from difflib import get_close_matches

        stray = next(key for key in keys if key not in allowed)
        close = get_close_matches(str(stray)[:60].lower(), allowed, 1)
        hint = f"did you mean {close[0]!r}?" if close else f"expected {', '.join(sorted(allowed))}"
        raise InputError(f"{place}: unknown key {quoted(stray)}; {hint}")
    if not keys >= needed:
        raise InputError(f"{place}: the key {min(needed - keys)!r} is missing")


def _is_table(given: Any, ring: Ring) -> bool:
    """Whether `given` is a DataFrame, or an array whose rows stand for nodes and not demands."""
    if hasattr(given, "columns"):
        return True
    if getattr(given, "shape", None) != (ring.size, ring.size) or given.dtype.kind not in "iuf":
        return False
    return ring.size > 4 or not given.diagonal().any()


def _is_row(row: object, lengths: range) -> bool:
    unordered = isinstance(row, str | Mapping | Set)
    return not unordered and isinstance(row, Sized) and len(row) in lengths


def _of_row(ring: Ring, row: Any) -> Demand:
    if isinstance(row, Demand):
        return row
    if not _is_row(row, range(2, len(FIELDS) + 1)):
        raise InputError(f"expected (source, target, weight), not {quoted(row)}")
    source, target, *rest = row
    if len(rest) == 1 and isinstance(rest[0], Mapping):
        return _of_edge(ring, source, target, rest[0])
    return demand_on(ring, **dict(zip(FIELDS, row, strict=False)))


def _of_pair(ring: Ring, pair: Any, value: Any) -> Demand:
    if isinstance(value, Mapping) and _is_row(pair, range(2, 4)):  # a multigraph adds a key
        return _of_edge(ring, pair[0], pair[1], value)
    if not _is_row(pair, range(2, 3)):
        raise InputError(f"expected (source, target) as the key of a weight, not {quoted(pair)}")
    return demand_on(ring, pair[0], pair[1], weight=value)


def _of_edge(ring: Ring, source: Node, target: Node, attributes: Mapping[Any, Any]) -> Demand:
    """The demand that an edge of a NetworkX graph stands for."""
    numeric = [key for key, value in attributes.items() if isinstance(value, numbers.Number)]
    if numeric and "weight" not in attributes:
        raise InputError(
            f"the edge has no weight, but {quoted(numeric[0])} is a number; give"
            f" edges(data={quoted(numeric[0])}), or list(edges) for a weight of 1 each"
        )
    # Graph files give edges an `id` of their own, which need not be a valid name for a demand.
    fields = {key: attributes[key] for key in FIELDS[2:] if key in attributes and key != "id"}
    return demand_on(ring, source, target, **fields)
