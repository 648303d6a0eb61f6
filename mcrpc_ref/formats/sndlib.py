"""SNDlib networks and traffic matrices, in the native and the XML form.

Only the ends and the value of a demand are read. Its routing unit, its limit on path length and
its admissible paths are ignored.
"""

import re
from collections.abc import Iterator

from mcrpc_ref.formats.assumptions import Note
from mcrpc_ref.formats.limits import MAX_VALUES, limit_demands, past
from mcrpc_ref.formats.network import Entry, Network, point_at, weight_at
from mcrpc_ref.formats.source import lines
from mcrpc_ref.formats.xml_text import walk
from mcrpc_ref.support.errors import InputError, quoted

_WORD = r"([^\s()]+)"
_ENDS = rf"{_WORD}\s*\(\s*{_WORD}\s+{_WORD}\s*\)"
_LINES = {
    "NODES": (rf"{_WORD}(?:\s*\(\s*(?:{_WORD}\s+{_WORD}\s*)?\))?", "id ( x y )"),
    "LINKS": (rf"{_ENDS}.*", "id ( source target ) ..."),
    "DEMANDS": (
        rf"{_ENDS}\s*[^\s()]+\s+{_WORD}\s+(?:UNLIMITED|[0-9]+)",
        "id ( source target ) routing_unit value max_path_length",
    ),
}
_SECTIONS = ("META", *_LINES, "ADMISSIBLE_PATHS")
_PARTS = ("source", "target", "demandValue", "x", "y")


def is_native(text: str) -> bool:
    """Whether `text` has the native form's first line, or else its section of nodes."""
    return bool(re.search(r"(?m)^[ \t]*(\?SNDlib native|NODES[ \t]*\([ \t]*$)", text[:8192]))


def read_native(text: str, note: Note) -> Network:
    """The network in a native file."""
    found: dict[str, list[tuple[int, str]]] = {}
    for section, number, line in _sections(text):
        rows = found.setdefault(section, [])
        if line:
            rows.append((number, line))
            limit_demands(len(rows))
    for section in ("NODES", "DEMANDS"):
        if section not in found:
            raise InputError(f"there is no {section} section: not a whole SNDlib network")
    network = _Collector()
    for section, (pattern, shape) in _LINES.items():
        match = re.compile(pattern).fullmatch
        for number, line in found.get(section, ()):
            place = f"line {number}"
            if not (parts := match(line)):
                raise InputError(f"{place}: expected `{shape}`, not {quoted(line)}")
            if section == "NODES":
                network.node(place, *parts.groups())
            elif section == "LINKS":
                network.links.append((place, parts[2], parts[3]))
            else:
                network.demand(place, *parts.groups())
    return network.finish(note)


def _sections(text: str) -> Iterator[tuple[str, int, str]]:
    """Yield (section, line number, line). The start of a section yields an empty line."""
    section, depth = None, 0
    for number, raw in enumerate(lines(text), 1):
        line = raw.partition("#")[0].strip()
        if not line or (section is None and line.startswith("?")):
            continue
        if section is None:
            opening = re.fullmatch(r"(\w+)\s*\(\s*(\))?", line)
            if not opening or opening[1] not in _SECTIONS:
                raise InputError(
                    f"line {number}: expected a section of an SNDlib network, such as `NODES (`,"
                    f" not {quoted(line)}"
                )
            yield opening[1], number, ""
            section, depth = (None if opening[2] else opening[1]), 1
        elif section == "ADMISSIBLE_PATHS":
            depth += line.count("(") - line.count(")")
            section = section if depth > 0 else None
        elif line == ")":
            section = None
        elif section != "META":
            yield section, number, line
    if section is not None:
        raise InputError(f"the file ends too soon, inside the {section} section")


def read_xml(text: str, note: Note) -> Network:
    """The network in an XML file."""
    if text.count("<") - text.count("</") + text.count("=") > MAX_VALUES:
        raise past(MAX_VALUES, "elements and attributes")
    limit_demands(text.count("<demand ") + text.count("<demand>"))
    network = _Collector()
    parts: dict[str, str] = {}

    def part(place: str, name: str) -> str:
        if not parts.get(name):
            raise InputError(f"{place}: its {name} is missing")
        return parts[name]

    def visit(path: list[str], attributes: dict[str, str], content: str, line: int) -> None:
        name = path[-1]
        if path[0] != "network":
            raise InputError(f"not an SNDlib network: the root element is {quoted(path[0])}")
        if name in _PARTS:
            if name in parts:
                raise InputError(f"line {line}: <{name}> is given twice")
            parts[name] = content
        elif len(path) > 1 and path[-2] in ("nodes", "links", "demands"):
            place = f"line {line}"
            if name + "s" != path[-2]:
                raise InputError(f"{place}: unknown element {quoted(name)} in <{path[-2]}>")
            parts["id"] = attributes.get("id", "").strip()
            if name == "node":
                network.node(place, part(place, "id"), parts.get("x"), parts.get("y"))
            elif name == "link":
                network.links.append((place, part(place, "source"), part(place, "target")))
            else:
                network.demand(place, parts["id"], *(part(place, key) for key in _PARTS[:3]))
            parts.clear()
        elif name == "demand":
            raise InputError(f"line {line}: <demand> is outside <demands>")

    walk([text], visit)
    if not network.nodes and not network.entries:
        raise InputError("not an SNDlib network: this XML has no <nodes> and no <demands>")
    return network.finish(note)


class _Collector:
    """The nodes, links and demands of either form."""

    def __init__(self) -> None:
        self.nodes: dict[str, tuple[float, float] | None] = {}
        self.links: list[tuple[str, str, str]] = []
        self.entries: list[Entry] = []

    def node(self, place: str, id: str, x: str | None, y: str | None) -> None:
        if id in self.nodes:
            raise InputError(f"{place}: the node {quoted(id)} is listed twice")
        self.nodes[id] = None if x is None and y is None else point_at(place, x, y)

    def demand(self, place: str, id: str, source: str, target: str, value: str) -> None:
        self.entries.append(Entry(place, source, target, weight_at(place, value), id or None))

    def finish(self, note: Note) -> Network:
        for place, *ends in self.links:
            for end in ends:
                if end not in self.nodes:
                    raise InputError(f"{place}: unknown node {quoted(end)}")
        entries = self.entries
        if not entries:
            note("the file has no demands")
        # Drop the ids if the ends identify the demands, so that a network gives the same instance
        # in SNDlib and node-link form.
        if len({(entry.source, entry.target) for entry in entries}) == len(entries):
            entries = [Entry(*entry[:4]) for entry in entries]
        return Network(
            entries,
            nodes=list(self.nodes),
            links=[(source, target) for _, source, target in self.links],
            coordinates={id: point for id, point in self.nodes.items() if point},
        )
