"""The options that tell the readers how to interpret a file."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import attrs

from mcrpc_ref.formats.assumptions import Kind, Log
from mcrpc_ref.formats.limits import MAX_LINES
from mcrpc_ref.formats.names import name_key
from mcrpc_ref.support.errors import InputError, quoted

TABLE_FORMATS = ("list", "matrix", "labelled-matrix", "bare-matrix")
FORMATS = ("json", "node-link", "sndlib", "sndlib-xml", *TABLE_FORMATS)
PAIRS = ("each", "sum", "max")
DECIMALS = ("point", "comma")
TOTALS = ("yes", "no")
KEEP_OR_DROP = ("keep", "drop")
SIDES = ("clockwise", "anticlockwise", "plus", "minus")
"""The columns that give the weight of only one of a demand's two routes."""
COLUMNS = ("source", "target", "weight", "id", "quantity", "unit", "pin", *SIDES)

Where = str | Sequence[str] | Mapping[str, object]


class Condition(NamedTuple):
    """One --where: a column's heading or number, and the value that it must or must not have."""

    column: str
    value: str
    is_negated: bool = False


def parse_where(where: Where | None) -> tuple[Condition, ...]:
    """Parse `COLUMN=VALUE` or `COLUMN!=VALUE`, a list of them, or a mapping to values."""
    if isinstance(where, Mapping):
        return tuple(
            Condition(str(column), str(value))
            for column, values in where.items()
            for value in (values if isinstance(values, list | tuple | set) else [values])
        )
    conditions = []
    for item in where if isinstance(where, list | tuple) else [] if where is None else [where]:
        if not (match := re.fullmatch(r"([^=]+?)(!?)=(.*)", str(item), re.DOTALL)):
            raise InputError(f"--where takes COLUMN=VALUE, such as Year=2028, not {quoted(item)}")
        conditions.append(Condition(match[1].strip(), match[3].strip(), bool(match[2])))
    return tuple(conditions)


def parse_columns(items: Sequence[str]) -> dict[str, str]:
    """The heading or number that --columns gives for each role. An empty one means no column."""
    columns, positional = {}, []
    for item in items:
        role, equals, name = item.partition("=")
        if equals and role in COLUMNS:
            columns[role] = name
        else:
            positional.append(item)
    if positional and columns.keys().isdisjoint(SIDES):
        columns.setdefault("weight", "")
    columns.update(zip(COLUMNS, positional, strict=False))
    names = list(filter(None, columns.values()))
    lacks_end = "" in (columns.get("source"), columns.get("target"))
    if len(positional) not in (0, 2, 3, 4) or len(set(names)) < len(names) or lacks_end:
        raise InputError(
            "--columns takes SOURCE,TARGET[,WEIGHT[,ID]], all different, and others by name, such"
            " as quantity=COLUMN"
        )
    return columns


def _one_of(choices: tuple[str, ...]) -> Any:
    def validate(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
        if value is not None and value not in choices:
            raise InputError(f"{field.name} is one of {', '.join(choices)}, not {quoted(value)}")

    return attrs.field(default=None, validator=validate)


def _count(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
    if type(value) is not int or not 0 <= value <= MAX_LINES:
        raise InputError(f"{field.name} is a number of rows, not {quoted(value)}")


@attrs.frozen(kw_only=True)
class Options:
    """The options of `read_instance` that the readers need. `None` means: detect it."""

    log: Log = attrs.field(factory=Log)
    format: str | None = _one_of(FORMATS)
    pairs: str | None = _one_of(PAIRS)
    decimal: str | None = _one_of(DECIMALS)
    columns: Mapping[str, str] = attrs.field(factory=dict)
    where: tuple[Condition, ...] = ()
    encoding: str | None = None
    sheet: str | None = None
    totals: str | None = _one_of(TOTALS)
    hidden: str | None = _one_of(KEEP_OR_DROP)
    struck_out: str | None = _one_of(KEEP_OR_DROP)
    skip: int = attrs.field(default=0, validator=_count)
    has_rate: bool = False
    nodes: Sequence[str] = ()
    """The nodes that --order names, if it names any."""

    def note(self, message: str) -> None:
        """Report something that is not a guess."""
        self.log.note(message)

    def assume(
        self,
        kind: Kind,
        place: str,
        message: str,
        option: str | None = None,
        *,
        is_settled: bool = False,
    ) -> None:
        """Record and report a guess. An empty `place` means the whole file.

        If the user has settled it by giving `option`, it is only reported.
        """
        if is_settled:
            self.note(f"{place}: {message}" if place else message)
        else:
            self.log.assume(kind, place, message, option)

    def refuse_where(self) -> None:
        """Refuse --where for a kind of file that has no rows to select."""
        if self.where:
            raise InputError("--where selects rows of a list of demands, and this is not one")

    def lists_node(self, name: str) -> bool:
        """Whether --order names this node."""
        return name_key(name) in self._node_keys

    @cached_property
    def _node_keys(self) -> set[str | int]:
        return set(map(name_key, self.nodes))


def some(values: Iterable[object], shown: int = 4) -> str:
    """The first few of a user's values, for a message.

    >>> some("abcdef")
    "'a', 'b', 'c', 'd' and 2 more"
    """
    listed = list(values)
    rest = f" and {len(listed) - shown} more" if len(listed) > shown else ""
    return ", ".join(map(quoted, listed[:shown])) + rest
