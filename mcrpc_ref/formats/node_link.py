"""Node-link JSON, as NetworkX and topohub write it, with demands under `graph.demands`."""

from collections.abc import Iterator
from typing import Any

from mcrpc_ref.formats.json_instance import entries_of
from mcrpc_ref.formats.json_text import expect, name_at, number_at
from mcrpc_ref.formats.limits import limit_demands
from mcrpc_ref.formats.network import Entry, Network, point_at
from mcrpc_ref.formats.options import Options
from mcrpc_ref.support.errors import InputError, quoted


def is_node_link(document: Any) -> bool:
    """Whether parsed JSON is a graph and not a JSON instance."""
    nodes = document.get("nodes") if type(document) is dict else None
    return type(nodes) is list and bool(nodes) and type(nodes[0]) is dict


def read_node_link(document: Any, options: Options) -> Network:
    """The network in parsed node-link JSON. Nodes and links may carry any other attributes."""
    nodes = expect("nodes", expect("top level", document, dict).get("nodes"), list)
    names = _names(nodes, options)
    coordinates = {}
    for index, (name, node) in enumerate(zip(names.values(), nodes, strict=True)):
        if type(point := node.get("pos")) is list and len(point) >= 2:
            coordinates[name] = point_at(f"nodes[{index}].pos", *point[:2])

    def name_of(place: str, id: Any) -> str:
        if (name := names.get(name_at(place, id))) is None:
            raise InputError(f"{place}: no node has the id {quoted(id)}")
        return name

    key = "edges" if "edges" in document else "links"
    links = []
    for index, link in enumerate(expect(key, document.get(key, []), list)):
        place = f"{key}[{index}]"
        source, target = expect(place, link, dict).get("source"), link.get("target")
        links.append((name_of(f"{place}.source", source), name_of(f"{place}.target", target)))
    entries = [
        e._replace(source=name_of(e.place, e.source), target=name_of(e.place, e.target))
        for e in _demands(document)
    ]
    if not entries:
        options.note("there are no demands under graph.demands")
    return Network(entries, nodes=list(names.values()), links=links, coordinates=coordinates)


def _names(nodes: list[Any], options: Options) -> dict[str, str]:
    """Each node's name, by its id."""
    names: dict[str, str] = {}
    for index, node in enumerate(nodes):
        id = name_at(f"nodes[{index}].id", expect(f"nodes[{index}]", node, dict).get("id"))
        if id in names:
            raise InputError(f"nodes[{index}].id: {quoted(id)} is listed twice")
        name = node.get("name")
        names[id] = id if name in (None, "") else name_at(f"nodes[{index}].name", name)
    if len(set(names.values())) < len(names):
        options.assume("labels", "nodes", "some nodes share a name, so ids are used as names")
        return {id: id for id in names}
    return names


def _demands(document: dict[str, Any]) -> Iterator[Entry]:
    """The demands, with node ids as their ends."""
    graph = expect("graph", document.get("graph", {}), dict)
    if "demands" in document and "demands" in graph:
        raise InputError("there are demands both at the top level and under graph")
    where = "demands" if "demands" in document else "graph.demands"
    demands = document.get("demands", graph.get("demands", {}))
    if type(demands) is list:
        yield from entries_of(where, demands)
        return
    rows = expect(where, demands, dict).items()
    limit_demands(sum(len(expect(f"{where}[{quoted(id)}]", row, dict)) for id, row in rows))
    for source, row in rows:
        start = f"{where}[{quoted(source)}]"
        for target, weight in row.items():
            place = f"{start}[{quoted(target)}]"
            yield Entry(place, source, target, number_at(place, weight))
