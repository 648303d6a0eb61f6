"""Run the lemmas' queries in Z3. Only `unsat` proves, and only `sat` refutes."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import z3

from proofs.kernel.finite import expander
from proofs.kernel.lemmas import FalseVariant, Lemma
from proofs.kernel.logic import Term, n

RESOURCE_LIMIT = 50_000_000
"""In Z3's own count of steps, which does not depend on how busy the machine is."""
TIME_LIMIT_MS = 600_000
"""A fallback, since some parts of Z3 do not count their steps."""


class Counterexample(NamedTuple):
    """An instance in which a false variant fails, as `Instance.build` takes it."""

    variant: FalseVariant
    nodes: int
    demands: list[tuple[int, int, str]]
    values: dict[str, str]
    """The statement's variables. A demand is its index; a routing, the demands that go `+`."""


class Outcome(NamedTuple):
    """The result of trying to prove a lemma. `cause` says why it is not proved."""

    lemma: Lemma
    verdict: Literal["proved", "failed", "inconclusive", "skipped"]
    cause: str
    counterexamples: list[Counterexample]
    seconds: float


class _Unexpected(Exception):
    def __init__(self, verdict: Literal["failed", "inconclusive"], cause: str) -> None:
        super().__init__(cause)
        self.verdict = verdict


def _expect(answer: Term, formulas: Sequence[Term], subject: str, limit: int) -> Term:
    # A context of its own, so that an answer does not depend on what was asked before.
    solver = z3.SimpleSolver(ctx=z3.Context())
    if answer == z3.unsat:
        solver.set("array.extensional", False)  # sound: it only removes an axiom
    solver.set(rlimit=limit, timeout=TIME_LIMIT_MS, ctrl_c=False)
    solver.add(z3.And(*formulas).translate(solver.ctx))
    found = solver.check()
    if found == z3.unknown:
        raise _Unexpected("inconclusive", f"{subject}: unknown ({solver.reason_unknown()})")
    if found != answer:
        raise _Unexpected("failed", f"{subject}: {found}, and {answer} is needed")
    return solver


def _decide(lemma: Lemma, limit: int) -> list[Counterexample]:
    if lemma.given:
        hypotheses = expander(lemma.demands).satisfying(z3.And(*lemma.given))
        _expect(z3.sat, [hypotheses], "its hypotheses", limit)
    for name, query in lemma.queries().items():
        _expect(z3.unsat, query, f"the negation of {name}", limit)
    counterexamples = []
    for variant in lemma.false_variants:
        small = expander(variant.demands)
        refutation = lemma.refutation(variant)
        query = [small.satisfying(refutation), n <= variant.nodes]
        model = _expect(z3.sat, query, f"a counterexample {variant.description}", limit).model()
        counterexamples.append(Counterexample(variant, *small.read(model, refutation)))
    return counterexamples


def prove(lemmas: Iterable[Lemma], *, limit: int = RESOURCE_LIMIT) -> Iterator[Outcome]:
    """Decide each lemma in turn. One that cites a lemma not yet proved here is not tried."""
    proved: set[str] = set()
    for lemma in lemmas:
        if missing := [name for name in lemma.cites if name not in proved]:
            yield Outcome(lemma, "skipped", f"it cites {missing[0]}, which is not proved", [], 0)
            continue
        start = time.process_time()
        try:
            counterexamples = _decide(lemma, limit)
        except _Unexpected as error:
            yield Outcome(lemma, error.verdict, str(error), [], time.process_time() - start)
        else:
            if lemma.is_registered:
                proved.add(lemma.name)
            yield Outcome(lemma, "proved", "", counterexamples, time.process_time() - start)
