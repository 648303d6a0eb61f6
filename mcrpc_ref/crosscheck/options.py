"""The options of a run, shared by the command line and the Python API."""

import os
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import attrs

from mcrpc_ref.crosscheck.case import TASKS
from mcrpc_ref.crosscheck.protocol import CLAIMS
from mcrpc_ref.crosscheck.schedule import DEFAULT_CASES, DEFAULT_MAX_DEMANDS
from mcrpc_ref.crosscheck.scope import EXTRAS, Scope
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure
from mcrpc_ref.support.files import StrPath

DEFAULT_TIMEOUT = 10.0
DEFAULT_SEARCH_SECONDS = 20.0
DEFAULT_FOLDER = Path("mcrpc-failures")
MAX_DEMANDS_LIMIT = 1000

_NOT_FOR_A_REPLAY = {
    "command",
    "task",
    "cases",
    "search",
    "seed",
    "max_demands",
    "max_skipped",
    "junit",
}


def _command(
    command: Iterable[StrPath] | Callable[..., object],
) -> tuple[str, ...] | Callable[..., object]:
    if callable(command):
        return command
    if isinstance(command, str | os.PathLike) or not isinstance(command, Iterable):
        raise InputError(
            f"expected a function, or a command as a list of words, not {quoted(command)}"
        )
    return tuple(os.fspath(word) for word in command)


def _claims(names: str | Iterable[str]) -> tuple[str, ...]:
    """A list of names, or one text with commas between them."""
    listed = [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names)
    if unknown := [name for name in listed if name not in CLAIMS]:
        raise InputError(f"--claims: expected {' or '.join(CLAIMS)}, not {quoted(unknown[0])}")
    return tuple(name for name in CLAIMS if name in listed)


def share(value: Number) -> Fraction:
    """A number, or a percentage such as "10%"."""
    is_percentage = isinstance(value, str) and value.endswith("%")
    return exact(str(value)[:-1]) / 100 if is_percentage else exact(value)


def _exact_or_none(value: Number | None) -> Fraction | None:
    return None if value is None else exact(value)


@attrs.frozen(kw_only=True)
class Options:
    """Each option has the name of its flag. docs/crosscheck.md says what they mean.

    `cases`, `search` and `max_demands` are None unless given, since other defaults depend on that.
    """

    command: tuple[str, ...] | Callable[..., object] = attrs.field(converter=_command)
    task: str
    guarantee: Fraction = attrs.field(default=Fraction(1), converter=exact)
    tolerance: Fraction = attrs.field(default=Fraction(0), converter=exact)
    max_skipped: Fraction = attrs.field(default=Fraction(1), converter=share)
    max_weight: Fraction | None = attrs.field(default=None, converter=_exact_or_none)
    claims: tuple[str, ...] = attrs.field(default=(), converter=_claims)
    cases: int | None = None
    search: float | None = None
    seed: int = 0
    timeout: float = DEFAULT_TIMEOUT
    max_demands: int | None = None
    equal_weights: bool = False
    disjoint: bool = False
    collision_free: bool = False
    zero_weights: bool = False
    int64_weights: bool = False
    huge_weights: bool = False
    fractional_weights: bool = False
    reversed_ends: bool = False
    pins: bool = False
    two_sided_weights: bool = False
    junit: StrPath | None = None
    save: StrPath | None = None
    replay: StrPath | None = None
    routing: str | None = None

    def __attrs_post_init__(self) -> None:
        is_clique, is_replay = self.task == "clique", self.replay is not None
        faults = {
            "the command is empty": not self.command,
            f"--task: expected solve or clique, not {quoted(self.task)}": self.task not in TASKS,
            "--guarantee: a ratio to the optimum is at least 1": self.guarantee < 1,
            "--tolerance: expected a share below 1, such as 1e-6": self.tolerance >= 1,
            "--max-skipped: expected a share from 0 to 1, such as 0.1": self.max_skipped > 1,
            "--max-weight: expected 1 or more": self.max_weight is not None and self.max_weight < 1,
            "--cases: expected a count from 0 up": not 0 <= self.case_count <= sys.maxsize,
            "--search: expected 0 or more seconds": not self.search_seconds >= 0,
            "--timeout: expected more than 0 seconds": not self.timeout > 0,
            f"--max-demands: expected 1 to {MAX_DEMANDS_LIMIT}": (
                not 1 <= self.demand_limit <= MAX_DEMANDS_LIMIT
            ),
            "--collision-free is for --task solve": is_clique and self.collision_free,
            "--claims is for --task solve": is_clique and bool(self.claims),
            "--claims lp_value: the paper's LP has neither --pins nor --two-sided-weights": (
                "lp_value" in self.claims and (self.pins or self.two_sided_weights)
            ),
            "--collision-free does not go with --pins, which may force a collision": (
                self.collision_free and self.pins
            ),
            "--two-sided-weights does not go with --equal-weights or --collision-free": (
                self.two_sided_weights and self.scope.equal_weights
            ),
            "--routing is needed with --task clique --replay, and allowed only there": (
                (self.routing is not None) != (is_clique and is_replay)
            ),
        }
        for message, found in faults.items():
            if found:
                raise InputError(message)

    @property
    def case_count(self) -> int:
        """How many listed cases to send."""
        return DEFAULT_CASES if self.cases is None else self.cases

    @property
    def search_seconds(self) -> float:
        """How long to search. Whoever chooses the cases gets no search unless they ask for it."""
        if self.search is not None:
            return self.search
        return DEFAULT_SEARCH_SECONDS if self.cases is None and self.replay is None else 0

    @property
    def demand_limit(self) -> int:
        """The most demands in a generated case. The default does not limit a replayed one."""
        return DEFAULT_MAX_DEMANDS if self.max_demands is None else self.max_demands

    @property
    def words(self) -> tuple[str, ...]:
        """The command's words, or none for a function."""
        return () if callable(self.command) else self.command

    @property
    def scope(self) -> Scope:
        """The instances that may be sent."""
        return Scope(
            equal_weights=self.equal_weights or self.collision_free,
            disjoint=self.disjoint,
            max_demands=self.max_demands,
            max_weight=self.max_weight,
            extras=frozenset(name for name in EXTRAS if getattr(self, name.replace("-", "_"))),
        )

    def replay_command(self, file: Path, routing: str) -> list[str]:
        """The command line that sends only the case in `file`, and judges it as this run does."""
        again = attrs.evolve(
            self,
            save=None if self.save == DEFAULT_FOLDER else self.save,
            replay=file,
            routing=routing if self.task == "clique" else None,
        )
        flags = [
            _flag(field.name, value)
            for field in attrs.fields(Options)
            if field.name not in _NOT_FOR_A_REPLAY
            and (value := getattr(again, field.name)) != field.default
        ]
        return ["mcrpc", "crosscheck", "--task", self.task, *flags, "--", *self.words]


def _flag(name: str, value: Any) -> str:
    flag = f"--{name.replace('_', '-')}"
    if value is True:
        return flag
    if isinstance(value, tuple):
        return f"{flag}={','.join(value)}"
    return f"{flag}={figure(value) if isinstance(value, Fraction) else value}"
