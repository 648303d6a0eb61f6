"""The options of a run, shared by the command line and the Python API."""

import os
import sys
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import attrs

from mcrpc_ref.crosscheck.case import TASKS
from mcrpc_ref.crosscheck.schedule import DEFAULT_CASES, DEFAULT_MAX_DEMANDS
from mcrpc_ref.crosscheck.scope import EXTRAS, Scope
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure
from mcrpc_ref.support.files import StrPath

DEFAULT_TIMEOUT = 10.0
DEFAULT_FOLDER = Path("mcrpc-failures")
MAX_DEMANDS_LIMIT = 1000

_NOT_FOR_A_REPLAY = {"command", "task", "cases", "seed", "max_demands", "max_skipped", "junit"}


def _words(command: Iterable[StrPath]) -> tuple[str, ...]:
    if isinstance(command, str | os.PathLike) or not isinstance(command, Iterable):
        raise InputError(f"expected the command as a list of words, not {quoted(command)}")
    return tuple(os.fspath(word) for word in command)


def share(value: Number) -> Fraction:
    """A number, or a percentage such as "10%"."""
    is_percentage = isinstance(value, str) and value.endswith("%")
    return exact(str(value)[:-1]) / 100 if is_percentage else exact(value)


def _exact_or_none(value: Number | None) -> Fraction | None:
    return None if value is None else exact(value)


@attrs.frozen(kw_only=True)
class Options:
    """Each option has the name of its flag. docs/crosscheck.md says what they mean."""

    command: tuple[str, ...] = attrs.field(converter=_words)
    task: str
    guarantee: Fraction = attrs.field(default=Fraction(1), converter=exact)
    tolerance: Fraction = attrs.field(default=Fraction(0), converter=exact)
    max_skipped: Fraction = attrs.field(default=Fraction(1), converter=share)
    max_weight: Fraction | None = attrs.field(default=None, converter=_exact_or_none)
    cases: int = DEFAULT_CASES
    seed: int = 0
    timeout: float = DEFAULT_TIMEOUT
    max_demands: int = DEFAULT_MAX_DEMANDS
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
            "--cases: expected a count from 0 up": not 0 <= self.cases <= sys.maxsize,
            "--timeout: expected more than 0 seconds": not self.timeout > 0,
            f"--max-demands: expected 1 to {MAX_DEMANDS_LIMIT}": (
                not 1 <= self.max_demands <= MAX_DEMANDS_LIMIT
            ),
            "--collision-free is for --task solve": is_clique and self.collision_free,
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
    def scope(self) -> Scope:
        """The instances that may be sent."""
        return Scope(
            equal_weights=self.equal_weights or self.collision_free,
            disjoint=self.disjoint,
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
        return ["mcrpc", "crosscheck", "--task", self.task, *flags, "--", *self.command]


def _flag(name: str, value: Any) -> str:
    flag = f"--{name.replace('_', '-')}"
    if value is True:
        return flag
    return f"{flag}={figure(value) if isinstance(value, Fraction) else value}"
