"""What the headings of a demand list mean."""

import re
from difflib import get_close_matches

from mcrpc_ref.formats.options import some
from mcrpc_ref.formats.tables.table import TOP, Row, Table, TableError
from mcrpc_ref.formats.units import unit_in

RING = "ring_nodes"
WEIGHT_ROLES = ("weight", "size", "quantity", "unit")

_HEADINGS = {
    "source": "source src from origin orig ingress aend enda sitea nodea node1 site1 level0 var1",
    "target": "target tgt to destination dest dst sink egress zend bend endb endz siteb sitez"
    " nodeb nodez node2 site2 level1 var2",
    "weight": "weight demand traffic volume value amount bandwidth bw flow load rate"
    " demandvalue trafficdemand trafficvolume demandvolume",
    # In a routes table, these are not the weight.
    "size": "wavelengths lambdas waves capacity slots speed linerate bitrate datarate throughput"
    " size",
    "quantity": "quantity qty count circuits",
    "unit": "unit units uom",
    "id": "id demandid circuitid cktid serviceid connectionid flowid circuit ref reference",
    "pin": "pin pinned pindirection pinneddirection fixeddirection",
    RING: "ringnodes",
}
_ROLES = {word: role for role, words in _HEADINGS.items() for word in words.split()}
_LETTERS = [("s", "t"), ("s", "d"), ("o", "d"), ("u", "v"), ("i", "j"), ("start", "end")]
_UNIT = r"(?:[kmgt]?(?:bps|bits?|bitps|bs)|erlangs?|units?|channels)"
_OTHER_UNIT = re.compile(r"[(\[](?:in )?(?:km|mi|miles|ms|db|nm|thz|hops|eur|usd|[%$€£])[)\]]")
SIDE = re.compile(
    r"(?P<anticlockwise>(?:anti|counter)[\W_]?clockwise|a?ccw|acw)|(?P<clockwise>clockwise|cw)"
    r"|(?P<minus>minus)|(?P<plus>plus)"
)
OTHER_FIGURES = re.compile(
    r"km|miles|(?<!wave)length|distance|cost|price|year|date|priority|delay|latency|id$|^span|^link$"
)
"""Matches the `plain` heading of numbers that are neither weights nor wavelengths."""
CHANNELS = re.compile(r"(?i)wavelengths|waves|lambdas|channels|slots")
"""Matches a heading or a title which says that the weights count channels."""


def plain(heading: str) -> str:
    """A heading without case, punctuation, or a unit in brackets.

    >>> plain("Traffic (Gbit/s)"), plain(" A-End")
    ('traffic', 'aend')
    """
    return re.sub(r"(?<=.)[(\[].*|[\W_]", "", heading[:100].casefold())


def role(heading: str) -> str | None:
    """What a column with this heading holds, or None if the heading is not known.

    >>> [role(heading) for heading in ("Origin site", "No. of channels", "Weight (CCW)", "km")]
    ['source', 'size', 'anticlockwise', None]
    """
    text = heading[:100].casefold()
    if _OTHER_UNIT.search(text):
        return None
    if side := SIDE.search(text):
        rest = text[: side.start()] + text[side.end() :]
        if not plain(rest) or _role(plain(rest)) in ("weight", "size"):
            return side.lastgroup
    word = plain(heading)
    counted = re.sub(r"^(numberof|noof|num|nr|n|required)|(count|required|needed)$", "", word)
    if counted in ("wavelengths", "lambdas", "channels", "slots") and word != "channels":
        return "size"
    return "quantity" if counted == "circuits" else _role(word)


def _role(word: str) -> str | None:
    if word in _ROLES:
        return _ROLES[word]
    bare = re.sub(r"(node|site|city)?(name|id)?$", "", word, count=1).removeprefix("node")
    if _ROLES.get(bare) in ("source", "target"):
        return _ROLES[bare]
    bare = re.sub(rf"(in)?{_UNIT}$", "", word)
    if word and not bare:
        return "weight"
    return _ROLES[bare] if _ROLES.get(bare) in ("weight", "size") else None


def resembles_weight(heading: str) -> bool:
    """Whether a heading has a bit rate's unit, or is close to a known heading for weights."""
    word, known = plain(heading), f"{_HEADINGS['weight']} {_HEADINGS['size']}".split()
    is_close = any(other in word for other in known) or get_close_matches(word, known, 1)
    return bool(is_close or unit_in(heading) or CHANNELS.search(word))


def roles(cells: list[str]) -> dict[str, list[int]]:
    """The columns that could have each role, if `cells` is the header of a demand list."""
    found = roles_of(cells) if len(cells) <= 1000 else {}
    if "source" in found and "target" in found:
        if cells[-3:] == ["Var1", "Var2", "Freq"]:  # R's names; elsewhere Freq may be in THz
            found["weight"] = [len(cells) - 1]
        return found
    words = [plain(cell) for cell in cells[:1000]]
    has_weights = not found.keys().isdisjoint(WEIGHT_ROLES)
    if has_weights or "w" in words:  # letters alone could as well be nodes
        for source, target in _LETTERS + [("a", "b"), ("a", "z")] * has_weights:
            if {source, target} <= set(words) and len(set(words) - {""}) <= 3 + len(found or "w"):
                if not has_weights:
                    found["weight"] = [words.index("w")]
                return {**found, "source": [words.index(source)], "target": [words.index(target)]}
    return {}


def roles_of(cells: list[str]) -> dict[str, list[int]]:
    """The columns that could have each role, whether or not the ends are among them."""
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(cells):
        if cell and (meaning := role(cell)):
            found.setdefault(meaning, []).append(column)
    return found


def find_header(table: Table) -> int | None:
    """The index of the row that heads a demand list."""
    rows = table.rows
    for at, row in enumerate(rows[:TOP]):
        if found := roles(row.cells):
            # A title such as "Traffic from east to west" splits at its spaces like a header.
            fits = all(len(below.cells) == len(row.cells) for below in rows[at : at + 2])
            if table.delimiter != " " or fits or found["target"][0] == found["source"][0] + 1:
                return at
    return None


def only(table: Table, header: Row, meaning: str, columns: list[int]) -> int | None:
    """The one column for `meaning`. Among several, a heading equal to `meaning` wins."""
    if len(columns) > 1:
        exact = [column for column in columns if plain(header.cells[column]) == meaning]
        if len(exact) != 1:
            raise TableError(
                table.place(header),
                f"each of {some(header.cells[c] for c in columns)} could"
                f" be the {meaning}; choose with --columns {meaning}=COLUMN",
            )
        columns = exact
    return columns[0] if columns else None
