"""Lemmas, and the queries that decide them."""

import sys
from collections.abc import Iterable, Iterator, Sequence

import attrs
import z3

from proofs.kernel.definitions import Definition, unfold
from proofs.kernel.logic import (
    INSTANCE,
    Fact,
    Refused,
    Term,
    _fact,
    frozen,
    k,
    proposition,
    replace,
)

Reason = Fact | Definition | Sequence["Reason"]

ALL_RINGS = "all n, any number of demands"


@attrs.frozen(eq=False)
class FalseVariant:
    """A changed lemma that is false, which shows that the real one is not true for trivial reasons.

    It drops the hypothesis `without`, or replaces `given` or `then`. Z3 must refute it with an
    instance that has exactly `demands` demands and at most `nodes` nodes.
    """

    description: str
    without: Term = None
    given: tuple[Term, ...] | None = attrs.field(
        default=None, converter=attrs.converters.optional(frozen)
    )
    then: Term = None
    demands: int = 2
    nodes: int = 12


@attrs.frozen(eq=False)
class Lemma:
    """The claim that `given` implies `then`, from the facts and definitions that it cites."""

    name: str
    description: str
    given: tuple[Term, ...] = attrs.field(converter=frozen)
    then: Term
    by: tuple[Fact | Definition, ...] = attrs.field(default=(), converter=frozen)
    inductive: bool = False
    false_variants: tuple[FalseVariant, ...] = attrs.field(default=(), converter=frozen)
    demands: int = 2
    """The number of demands in the example that shows that `given` is satisfiable."""
    scope: str = ALL_RINGS
    module: str = ""
    """The module that was being imported when the lemma was stated."""

    def __attrs_post_init__(self) -> None:
        for formula in (*self.given, self.then):
            proposition(formula)

    @property
    def is_registered(self) -> bool:
        """Whether this object is the lemma registered under its name, and not a modified copy."""
        return LEMMAS.get(self.name) is self

    @property
    def facts(self) -> list[Fact]:
        """The facts among what it cites."""
        return [reason for reason in self.by if isinstance(reason, Fact)]

    @property
    def statement(self) -> Term:
        """What is claimed, for all values of its variables."""
        return z3.Implies(z3.And(*self.given), self.then) if self.given else self.then

    @property
    def cites(self) -> list[str]:
        """The lemmas that must be proved first."""
        return list(dict.fromkeys(fact.source for fact in self.facts if fact.source is not None))

    def queries(self) -> dict[str, list[Term]]:
        """The lemma is proved when each of these is unsatisfiable."""
        claim = self.statement
        goals = {self.name: claim}
        if self.inductive:
            following = replace(claim, [k], [k + 1])
            goals = {
                f"{self.name}.base": replace(claim, [k], [0]),
                f"{self.name}.step": z3.Implies(z3.And(k >= 0, claim), following),
            }
        known = [INSTANCE, *(fact.formula for fact in self.facts)]
        definitions = [reason for reason in self.by if isinstance(reason, Definition)]
        return {name: unfold([*known, z3.Not(goal)], definitions) for name, goal in goals.items()}

    def refutation(self, variant: FalseVariant) -> Term:
        """What a counterexample to the variant satisfies."""
        given = self.given if variant.given is None else variant.given
        then = self.then if variant.then is None else variant.then
        kept = [term for term in given if term is not variant.without]
        return z3.And(*kept, z3.Not(then))


LEMMAS: dict[str, Lemma] = {}
"""In order of statement. A lemma can cite only earlier ones, so no proof is circular."""


def _flat(reasons: Iterable[Reason]) -> Iterator[Fact | Definition]:
    for reason in reasons:
        if type(reason) is Fact or isinstance(reason, Definition):
            yield reason
        elif isinstance(reason, list | tuple):
            yield from _flat(reason)
        else:
            raise Refused(f"a lemma may cite facts and definitions only, not {reason}")


def _state(claim: Lemma) -> Fact:
    if claim.name in LEMMAS:
        raise Refused(f"there is already a lemma named {claim.name}")
    frame = sys._getframe()
    while frame.f_code.co_name != "<module>" and frame.f_back is not None:
        frame = frame.f_back
    LEMMAS[claim.name] = attrs.evolve(claim, module=frame.f_globals["__name__"])
    return _fact(claim.statement, claim.name)


def lemma(
    name: str,
    description: str,
    *,
    given: Sequence[Term] = (),
    then: Term,
    by: Sequence[Reason] = (),
    false: Sequence[FalseVariant] = (),
    demands: int = 2,
    scope: str = ALL_RINGS,
) -> Fact:
    """State a lemma, and return it as a fact for later lemmas to cite."""
    reasons = list(_flat(by))
    return _state(Lemma(name, description, given, then, reasons, False, false, demands, scope))


def induction(
    name: str,
    description: str,
    *,
    given: Sequence[Term] = (),
    then: Term,
    by: Sequence[Reason] = (),
) -> Fact:
    """State a lemma for all `k` ≥ 0, to be proved at 0 and from `k` to `k` + 1."""
    return _state(Lemma(name, description, [k >= 0, *given], then, list(_flat(by)), inductive=True))


def with_citations(names: Iterable[str]) -> list[Lemma]:
    """The named lemmas and all that they cite, directly or not, in order of statement."""
    needed = set(names)
    for stated in reversed(LEMMAS.values()):
        if stated.name in needed:
            needed.update(stated.cites)
    return [stated for stated in LEMMAS.values() if stated.name in needed]
