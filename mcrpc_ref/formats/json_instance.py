"""The JSON instance: `nodes` and `demands`."""

import json
import re
from fractions import Fraction
from typing import Any

from mcrpc_ref.formats.json_text import Numeral, expect, name_at, number_at, shown
from mcrpc_ref.formats.limits import limit_demands
from mcrpc_ref.formats.network import Entry, Network
from mcrpc_ref.model import Instance, Ring
from mcrpc_ref.model.instance import require_instance
from mcrpc_ref.model.rows import DEMAND_KEYS, ENDS, require_keys
from mcrpc_ref.model.wavelengths import Ranges, as_ranges
from mcrpc_ref.support.errors import InputError

_TOP = {"nodes", "demands"}
_ONE = Fraction(1)


def read_json_instance(document: Any) -> Network:
    """The network in a parsed JSON instance. An unknown key is refused, never ignored."""
    if type(document) is dict and document.get("format") == "mcrpc-certificate":
        raise InputError("this is a certificate, not an instance; `mcrpc check` reads it")
    require_keys("top level", expect("top level", document, dict), _TOP, _TOP)
    return Network(entries_of("demands", document["demands"]), ring_of("nodes", document["nodes"]))


def ring_of(place: str, nodes: Any) -> Ring:
    """The ring for a JSON `nodes` value: a count, or a list of names."""
    if type(nodes) is list:
        nodes = [name_at(f"{place}[{index}]", name) for index, name in enumerate(nodes)]
    elif isinstance(nodes, str) and re.fullmatch(r"[0-9]+(\.0+)?", nodes):
        nodes = int(name_at(place, Numeral(nodes)))
    elif type(nodes) is not int:
        raise InputError(f"{place}: expected a count or a list of names, not {shown(nodes)}")
    try:
        return Ring.of(nodes)
    except InputError as error:
        raise error.at(place) from None


def entries_of(where: str, demands: Any) -> list[Entry]:
    """One `Entry` for each object in a JSON list of demands."""
    limit_demands(len(expect(where, demands, list)))
    entries = []
    for index, demand in enumerate(demands):
        place = f"{where}[{index}]"
        require_keys(place, expect(place, demand, dict), ENDS, DEMAND_KEYS)
        source = name_at(f"{place}.source", demand["source"])
        target = name_at(f"{place}.target", demand["target"])
        weight = number_at(f"{place}.weight", demand["weight"]) if "weight" in demand else _ONE
        id = None if demand.get("id") is None else name_at(f"{place}.id", demand["id"])
        pin, minus = _pin_at(place, demand.get("pin")), demand.get("minus_weight")
        if minus is not None:
            minus = number_at(f"{place}.minus_weight", minus)
        keep = () if demand.get("keep") is None else _keep_at(place, demand["keep"])
        entries.append(Entry(place, source, target, weight, id, pin, minus, keep=keep))
    return entries


def _keep_at(place: str, value: Any) -> Ranges:
    try:
        return as_ranges(value)
    except InputError as error:
        raise error.at(f"{place}.keep") from None


def _pin_at(place: str, value: Any) -> str | None:
    if value not in (None, "+", "-"):
        raise InputError(f'{place}.pin: expected "+" or "-", not {shown(value)}')
    return None if value is None else str(value)


def instance_json(instance: Instance) -> str:
    """The JSON instance, one demand to a line, in ASCII so that no terminal or pipe alters it.

    >>> print(instance_json(Instance.build(4, [(1, 3, "0.5")])), end="")
    {
      "nodes": 4,
      "demands": [
        {"source": 1, "target": 3, "weight": "1/2"}
      ]
    }
    """
    require_instance(instance)
    document = instance.to_json()
    lines = ",\n".join(f"    {json.dumps(demand)}" for demand in document["demands"])
    demands = f"[\n{lines}\n  ]" if lines else "[]"
    return f'{{\n  "nodes": {json.dumps(document["nodes"])},\n  "demands": {demands}\n}}\n'
