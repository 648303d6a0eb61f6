"""Run Z3 under a deadline. Any result but `sat` or `unsat` raises `Undecided`."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Remaining = Callable[[], float]
"""The seconds left. It may be infinite, and may drop to 0 at any moment."""

_POLL_SECONDS = 0.02
_BATCH_CHARACTERS = 50_000

T = TypeVar("T")


class Undecided(Exception):
    """Time ran out, or Z3 said `unknown`."""


class Prover:
    """A fresh Z3 context, so that the same questions always get the same answers.

    The deadline can stop Z3, but never changes its answers. After `Undecided`, make a new prover.
    """

    def __init__(self, remaining: Remaining) -> None:
        import z3

        self.remaining = remaining
        self.context = z3.Context()

    def until_deadline(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items, and raise `Undecided` once the time is up."""
        for item in items:
            if self.remaining() <= 0:
                raise Undecided
            yield item


class Question:
    """A growing set of assertions for Z3. Set `finite` if they use no integers."""

    def __init__(self, prover: Prover, text: Iterable[str], *, finite: bool) -> None:
        import z3

        self._prover = prover
        context = prover.context
        self._solver = z3.SolverFor("QF_FD", context) if finite else z3.SimpleSolver(context)
        self._solver.set(ctrl_c=False)  # leave Ctrl-C to our caller
        self.add(text)

    def add(self, text: Iterable[str]) -> None:
        """Read more SMT-LIB commands, in small batches so that the deadline is checked often."""
        batch = ""
        for piece in self._prover.until_deadline(text):
            batch += piece + "\n"
            if len(batch) > _BATCH_CHARACTERS:
                self._solver.from_string(batch)
                batch = ""
        self._solver.from_string(batch)

    def is_satisfiable(self) -> bool:
        """Whether the assertions can all hold."""
        if (answer := self.attempt(step_limit=0)) is None:
            raise Undecided
        return answer

    def attempt(self, step_limit: int) -> bool | None:
        """Whether they can all hold, or None if Z3 needs over `step_limit` steps (0: no limit).

        Z3 works in a second thread, while this one checks the deadline and handles signals.
        """
        import z3

        if self._prover.remaining() <= 0:
            raise Undecided
        self._solver.set(rlimit=step_limit)
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(self._solver.check)
            try:
                while not wait([answer], _POLL_SECONDS).done:
                    if self._prover.remaining() <= 0:
                        raise Undecided
            finally:
                while not answer.done():  # repeated, since an interrupt before Z3 starts is lost
                    self._prover.context.interrupt()
                    wait([answer], _POLL_SECONDS)
        return None if answer.result() == z3.unknown else bool(answer.result() == z3.sat)

    def true_variables(self, prefix: str, count: int, *, integers: bool = False) -> list[bool]:
        """Which of `<prefix>0`, `<prefix>1`, ... are true or 1 in the model just found."""
        import z3

        model, constant = self._solver.model(), z3.Int if integers else z3.Bool
        names = (constant(f"{prefix}{at}", self._prover.context) for at in range(count))
        return [model.eval(name, model_completion=True).sexpr() in ("true", "1") for name in names]


def is_unsat(prover: Prover, text: Iterable[str], *, finite: bool) -> bool:
    """Whether the assertions cannot all hold."""
    return not Question(prover, text, finite=finite).is_satisfiable()
