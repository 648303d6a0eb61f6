"""Write an instance as a demand list."""

import json
from collections.abc import Callable
from itertools import chain

from mcrpc_ref.formats.tables.header import RING
from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.formats.tables.table import csv_text, shield
from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.instance import require_instance
from mcrpc_ref.support.errors import InputError

_OTHER = {"+": "-", "-": "+"}


def instance_csv(instance: Instance) -> str:
    """The instance as a demand list that reads back the same.

    >>> print(instance_csv(Instance.build(5, [(1, 3, "5/2"), (4, 2, 1, None, "+")])), end="")
    source,target,weight,pin,ring_nodes
    1,3,2.5,,5
    4,2,1,anticlockwise,
    """
    require_instance(instance)
    if instance.has_kept_wavelengths:
        raise InputError("a demand list has no column for kept wavelengths; write JSON instead")
    ring, columns = instance.ring, _columns(instance)
    header = list(columns)
    rows = [[cell(demand) for cell in columns.values()] for demand in instance.demands]
    evident = ring.names is None and ring.size in chain.from_iterable(instance.ends)
    if not (evident and instance.is_plain):
        nodes = json.dumps(ring.names or ring.size, ensure_ascii=False)
        rows = [[*row, ""] for row in rows or [[""] * len(header)]]
        rows[0][-1] = nodes if nodes.isprintable() else json.dumps(ring.names)
        header.append(RING)
    return csv_text([header, *rows])


def _columns(instance: Instance) -> dict[str, Callable[[Demand], str]]:
    """The headings that the instance needs, each with a function that fills its cells."""
    node = instance.ring.node
    columns: dict[str, Callable[[Demand], str]] = {
        "source": lambda d: shield(node(d.source)),
        "target": lambda d: shield(node(d.target)),
    }
    if instance.is_two_sided:
        columns["clockwise_weight"] = lambda d: spell(d.weight_on(d.clockwise))
        columns["anticlockwise_weight"] = lambda d: spell(d.weight_on(_OTHER[d.clockwise]))
    else:
        columns["weight"] = lambda d: spell(d.weight)
    if any(demand.id is not None for demand in instance.demands):
        columns["id"] = lambda d: "" if d.id is None else shield(d.id)
    if instance.pins:
        columns["pin"] = lambda d: "" if d.pin is None else d.direction(d.pin)
    return columns
