"""Symbolic execution: run the package's Python on Z3 integers, along every path that it can take.

This is sound only if the code cannot tell a `SymbolicInt` from an `int`. So a `SymbolicInt` allows
only arithmetic and comparisons, and code that could inspect its type is refused.
"""

import builtins
import dis
import operator
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, NoReturn

import z3

import mcrpc_ref
from proofs.kernel import Term

_remainder = z3.Function("remainder", *[z3.IntSort()] * 3)
_PACKAGE = str(Path(mcrpc_ref.__file__).parent)
_SAFE_BUILTINS = {
    "all",
    "any",
    "enumerate",
    "len",
    "max",
    "min",
    "range",
    "sorted",
    "sum",
    "tuple",
    "zip",
}
"""The built-in functions that treat a `SymbolicInt` like an `int`, or else raise."""


class UnsupportedCode(Exception):
    """The code does something with a number that symbolic execution does not support."""


class _Run:
    """One pass through the code. It replays the branches in `script`, then takes feasible ones."""

    def __init__(self, solver: Term, script: list[bool]) -> None:
        self.solver, self.script = solver, script
        self.answers: list[bool] = []
        self.conditions: list[Term] = []
        self.forks: list[list[bool]] = []

    def decide(self, test: Term) -> bool:
        if len(self.answers) < len(self.script):
            answer = self.script[len(self.answers)]
        else:
            answer = self.solver.check(*self.conditions, test) != z3.unsat
            if answer and self.solver.check(*self.conditions, z3.Not(test)) != z3.unsat:
                self.forks.append([*self.answers, False])
        self.answers.append(answer)
        self.conditions.append(test if answer else z3.Not(test))
        return answer


def _arithmetic(
    operation: Callable[[Term, Term], Term],
) -> Callable[["SymbolicInt", Any], "SymbolicInt"]:
    return lambda self, other: SymbolicInt(operation(self.term, _operand(other)), self.run)


def _comparison(operation: Callable[[Term, Term], Term]) -> Callable[["SymbolicInt", Any], bool]:
    return lambda self, other: self.run.decide(operation(self.term, _operand(other)))


def _modulo(a: Term, b: Term) -> Term:
    """Python's `a % b` for -b <= a < b, where it is linear. Elsewhere it is uninterpreted."""
    return z3.If(z3.And(-b <= a, a < b), z3.If(a < 0, a + b, a), _remainder(a, b))


class SymbolicInt:
    """A symbolic `int`. Each comparison of it is a branch in the path."""

    def __init__(self, term: Term, run: _Run) -> None:
        self.term, self.run = term, run

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __mod__ = _arithmetic(_modulo)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __eq__(self, other: object) -> bool:
        return self.run.decide(self.term == _operand(other))

    def __bool__(self) -> bool:
        return self != 0

    def _refuse(self, *_: object) -> NoReturn:
        raise UnsupportedCode("a number is hashed or converted to text")

    __hash__ = __repr__ = __str__ = __format__ = _refuse


def _operand(value: object) -> Term:
    if not isinstance(value, SymbolicInt | int):  # Z3 would read "1" and 1.5 as 1
        raise UnsupportedCode(f"a number is combined with a {type(value).__name__}")
    return value.term if isinstance(value, SymbolicInt) else int(value)


def term_of(value: object) -> Term:
    """The Z3 term of a `SymbolicInt`. Any other value is returned unchanged."""
    return value.term if isinstance(value, SymbolicInt) else value


@cache
def _type_inspection(code: CodeType) -> str | None:
    """The construct by which the code could tell a `SymbolicInt` from an `int`, if any."""
    for before, step in pairwise(dis.get_instructions(code)):
        name = step.argval
        if step.opname == "IS_OP" and (before.opname, before.argval) != ("LOAD_CONST", None):
            return "`is`"
        if step.opname in ("PUSH_EXC_INFO", "MATCH_CLASS"):
            return "`try`, `with` or a class pattern"
        if step.opname == "LOAD_GLOBAL" and name in vars(builtins) and name not in _SAFE_BUILTINS:
            return f"`{name}`"
    return next((f"`{name}`" for name in code.co_names if name.startswith("__")), None)


def _watch(frame: FrameType, event: str, _: object) -> None:
    code = frame.f_code
    if (
        event == "call"
        and code.co_filename.startswith(_PACKAGE)
        and (how := _type_inspection(code))
    ):
        raise UnsupportedCode(f"{code.co_qualname} uses {how}")


def _watched(code: Callable[..., object], inputs: Sequence[SymbolicInt]) -> object:
    previous = sys.getprofile()
    sys.setprofile(_watch)
    try:
        return code(*inputs)
    finally:
        sys.setprofile(previous)


def paths(
    code: Callable[..., object], inputs: Sequence[Term], known: Sequence[Term]
) -> Iterator[tuple[Term, object]]:
    """Each path's condition, and what `code(*inputs)` returns on it.

    `known` only serves to skip infeasible paths. The caller must prove that one of the returned
    conditions holds, which shows that no path was missed.
    """
    solver = z3.SimpleSolver()
    solver.add(*known)
    scripts: list[list[bool]] = [[]]
    while scripts:
        run = _Run(solver, scripts.pop())
        result = _watched(code, [SymbolicInt(term, run) for term in inputs])
        scripts += run.forks
        yield z3.And(*run.conditions), result
