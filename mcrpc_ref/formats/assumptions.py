"""The guesses that a reader makes, and the log that reports them."""

from collections.abc import Callable, Sequence
from typing import Literal

import attrs

from mcrpc_ref.support.errors import InputError

Note = Callable[[str], object]

Kind = Literal[
    "column",
    "columns",
    "decimal",
    "diagonal",
    "encoding",
    "hidden",
    "labels",
    "match",
    "number-format",
    "omitted",
    "order",
    "packing",
    "periods",
    "pin",
    "rate",
    "row",
    "sheet",
    "struck-out",
    "symmetry",
    "totals",
]
"""The table in docs/inputs.md explains each kind."""


@attrs.frozen
class Assumption:
    """One guess about a file. `option` is the option that settles it, if there is one."""

    kind: Kind
    place: str
    message: str
    option: str | None = None

    def __str__(self) -> str:
        needs_hint = self.option is not None and self.option not in self.message
        return f"{self.place}: {self.message}" + f" ({self.option} overrides)" * needs_hint

    def to_json(self) -> dict[str, str | None]:
        """An item of `assumptions` in `--json`."""
        return attrs.asdict(self)


@attrs.frozen
class Log:
    """Passes the notes about one file to `tell`, and collects the assumptions among them."""

    file: str = ""
    tell: Note | None = None
    assumptions: list[Assumption] = attrs.field(factory=list)

    def about(self, file: str) -> "Log":
        """A log for another file, which adds to the same list of assumptions."""
        return attrs.evolve(self, file=file)

    def note(self, message: str) -> None:
        """Report something that is not a guess."""
        if self.tell is not None:
            self.tell(f"{self.file}: {message}")

    def assume(self, kind: Kind, place: str, message: str, option: str | None = None) -> None:
        """Record and report a guess. An empty `place` means the whole file."""
        where = f"{self.file}: {place}" if place else self.file
        self.assumptions.append(assumption := Assumption(kind, where, message, option))
        if self.tell is not None:
            self.tell(str(assumption))


def require_none(assumptions: Sequence[Assumption]) -> None:
    """What --strict does: refuse input that needed any assumption."""
    if assumptions:
        more = f", and {len(assumptions) - 1} more" if len(assumptions) > 1 else ""
        raise InputError(f"{assumptions[0]}; --strict refuses this assumption{more}")
