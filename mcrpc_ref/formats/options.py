"""The options that tell the readers how to interpret a file."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import attrs

from mcrpc_ref.formats.limits import MAX_LINES
from mcrpc_ref.support.errors import InputError, quoted

TABLE_FORMATS = ("list", "matrix", "labelled-matrix", "bare-matrix")
FORMATS = ("json", "node-link", "sndlib", "sndlib-xml", *TABLE_FORMATS)
PAIRS = ("each", "sum", "max")
DECIMALS = ("point", "comma")
TOTALS = ("yes", "no")

Note = Callable[[str], object]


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

    note: Note
    format: str | None = _one_of(FORMATS)
    pairs: str | None = _one_of(PAIRS)
    decimal: str | None = _one_of(DECIMALS)
    columns: tuple[str, ...] | None = None
    encoding: str | None = None
    sheet: str | None = None
    totals: str | None = _one_of(TOTALS)
    skip: int = attrs.field(default=0, validator=_count)
    nodes: Sequence[str] = ()
    """The nodes that --order names, if it names any."""


def some(values: Iterable[object], shown: int = 4) -> str:
    """The first few of a user's values, for a message.

    >>> some("abcdef")
    "'a', 'b', 'c', 'd' and 2 more"
    """
    listed = list(values)
    rest = f" and {len(listed) - shown} more" if len(listed) > shown else ""
    return ", ".join(map(quoted, listed[:shown])) + rest
