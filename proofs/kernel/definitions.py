"""The four ways to define a symbol: `define`, `table`, `recursion` and `maximum`.

Each is well defined in every instance, so a definition cannot introduce a contradiction. A body may
mention only its parameters and earlier symbols. A lemma can always use the entries of a table. It
can use the body of any other symbol only if it cites that symbol.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import attrs
import z3

from proofs.kernel.logic import (
    DEMAND,
    SET,
    Fact,
    Refused,
    Term,
    _fact,
    applications,
    bound_by,
    frozen,
    k,
    replace,
    variables,
)


@attrs.frozen(eq=False)
class Definition:
    """A function symbol, with its parameters and its body."""

    symbol: Term
    parameters: tuple[Term, ...] = attrs.field(converter=frozen)
    body: Term

    def __call__(self, *arguments: object) -> Term:
        """The symbol applied to `arguments`."""
        return self.symbol(*arguments)

    def unfolded(self) -> Term:
        """A term that equals the symbol at its parameters."""
        return self.body


@attrs.frozen(eq=False)
class Table(Definition):
    """An array over the demands, whose entry at `demand` is `body`."""

    demand: Term

    def unfolded(self) -> Term:
        """A table is never replaced; `entries` describes it."""
        return self(*self.parameters)

    @property
    def entries(self) -> Term:
        """The formula that gives every entry of the table, in terms of its parameters."""
        return z3.ForAll([self.demand], self.unfolded()[self.demand] == self.body)


@attrs.frozen(eq=False)
class Recursion(Definition):
    """A sequence: `base` at 0, and `body` at `k` + 1, where `previous` is the value at `k`."""

    base: Term
    previous: Term

    def unfolded(self) -> Term:
        """The base and the step from `k` to `k` + 1, which is all that an induction needs."""
        *fixed, at = self.parameters
        step = replace(self.body, [self.previous], [z3.If(k <= 0, self.base, self(*fixed, k))])
        return z3.If(at <= 0, self.base, z3.If(at == k + 1, step, self(*fixed, at)))


@attrs.frozen(eq=False)
class Choice(Definition):
    """One part of a maximum: 0 is the highest `body`, and i is the i-th of `over` there."""

    over: tuple[Term, ...] = attrs.field(converter=frozen)
    where: Term
    part: int

    def unfolded(self) -> Term:
        """A choice is never replaced; the fact that comes with it describes it."""
        return self(*self.parameters)


DEFINITIONS: dict[str, Definition] = {}
_mentioned: set[str] = {"low", "high", "w", "nth", "index"}


def _symbol(name: str, parameters: Sequence[Term], sort: Term) -> Term:
    return z3.Function(name, *(parameter.sort() for parameter in parameters), sort)


def _distinct_variables(terms: Sequence[Term]) -> bool:
    return len({str(term) for term in terms if str(term) in variables(term)}) == len(terms)


def _register(definition: Definition, *parts: tuple[Term, Sequence[Term]]) -> Definition:
    """Record a definition, given each part of it with the local variables that it may use."""
    name = definition.symbol.name()
    parameters = definition.parameters
    if not parameters or not _distinct_variables(parameters):
        raise Refused(f"{name} needs one or more parameters, all distinct variables")
    for part, local in parts:
        for free in variables(part).values():
            if not any(free.eq(allowed) for allowed in (*parameters, *local)):
                raise Refused(f"{free} is not a parameter of {name}")
        _mentioned.update(term.decl().name() for term in applications(part) if term.num_args())
    if name in _mentioned:
        raise Refused(f"{name} is already in use, so this definition could be circular")
    _mentioned.add(name)
    DEFINITIONS[name] = definition
    return definition


def define(name: str, parameters: Sequence[Term], body: Term) -> Definition:
    """An abbreviation."""
    return _register(
        Definition(_symbol(name, parameters, body.sort()), parameters, body), (body, [])
    )


def table(name: str, parameters: Sequence[Term], entry: Callable[[Term], Term]) -> Definition:
    """A set of demands, or a number for each demand."""
    (demand,), body = bound_by(entry, DEMAND)
    symbol = _symbol(name, parameters, z3.ArraySort(DEMAND, body.sort()))
    return _register(Table(symbol, parameters, body, demand), (body, [demand]))


def recursion(
    name: str, parameters: Sequence[Term], base: Term, step: Callable[[Term], Term]
) -> Definition:
    """A sequence, with its position as a last argument. `step` goes from `k` to `k` + 1."""
    if any(parameter.eq(k) for parameter in parameters):
        raise Refused(f"k is the position in {name}, and cannot be a parameter too")
    (previous,), body = bound_by(step, base.sort())
    parameters = [*parameters, z3.FreshInt("at")]
    symbol = _symbol(name, parameters, base.sort())
    sequence = Recursion(symbol, parameters, body, base, previous)
    return _register(sequence, (base, []), (body, [previous, k]))


class Maximum(NamedTuple):
    """The maximum `value`, the arguments `at` that attain it, and the `fact` that says so.

    If no arguments satisfy the condition, the fact says only that `value` is the score at `at`.
    """

    value: Definition
    at: list[Definition]
    fact: Fact


def maximum(
    name: str, parameters: Sequence[Term], *, over: Sequence[Term], where: Term, score: Term
) -> Maximum:
    """The highest `score` among the values of `over` that satisfy `where`."""
    if any(term.sort() not in (DEMAND, SET) for term in over):
        raise Refused(f"{name} ranges over an infinite sort, where a maximum need not exist")
    if not _distinct_variables([*parameters, *over]):
        raise Refused(f"{name} must range over distinct variables that are not its parameters")
    parts = [(name, score), *((f"{name}_{term}", term) for term in over)]
    value, *at = (
        _register(
            Choice(_symbol(label, parameters, term.sort()), parameters, score, over, where, part),
            (score, over),
            (where, over),
        )
        for part, (label, term) in enumerate(parts)
    )
    highest, best = value(*parameters), [choice(*parameters) for choice in at]
    is_highest = z3.Implies(where, z3.And(replace(where, over, best), score <= highest))
    return Maximum(
        value, at, _fact(z3.And(highest == replace(score, over, best), is_highest), None)
    )


def unfold(formulas: Sequence[Term], cited: Iterable[Definition]) -> list[Term]:
    """The formulas with the `cited` symbols replaced, then the entries of the tables in them."""
    names = {definition.symbol.name() for definition in cited}
    # Latest first: a body brings in earlier symbols only.
    rules = [_rule(DEFINITIONS[name]) for name in reversed(DEFINITIONS) if name in names]

    def expand(formula: Term) -> Term:
        return reduce(z3.substitute_funs, rules, formula)

    query, seen = [expand(formula) for formula in formulas], set()
    for formula in query:  # the list grows while we iterate, as tables are found
        for term in applications(formula):
            found = DEFINITIONS.get(term.decl().name())
            if isinstance(found, Table) and term.get_id() not in seen and _closed(term):
                seen.add(term.get_id())
                query.append(replace(expand(found.entries), found.parameters, term.children()))
    return query


def _rule(definition: Definition) -> tuple[Term, Term]:
    slots = [z3.Var(at, term.sort()) for at, term in enumerate(definition.parameters)]
    return definition.symbol, replace(definition.unfolded(), definition.parameters, slots)


def _closed(term: Term) -> bool:
    """Whether no bound variable occurs in the term."""
    return bool(z3.is_app(term)) and all(map(_closed, term.children()))
