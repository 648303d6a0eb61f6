"""Expand a formula for a fixed number of demands, replacing every defined symbol by its value.

A model of the result is a real instance in which the formula holds. That is how hypotheses are
shown satisfiable and false variants refuted; no proof depends on this file.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import z3

from proofs.kernel.definitions import DEFINITIONS, Choice, Recursion, Table
from proofs.kernel.logic import (
    DEMAND,
    INSTANCE,
    SET,
    Term,
    applications,
    high,
    index,
    k,
    low,
    m,
    n,
    nth,
    replace,
    variables,
    w,
)


class Expanded(NamedTuple):
    """`term` has the intended value if `guard` holds: no recursion exceeds its unrolling."""

    term: Term
    guard: Term

    def at(self, old: list[Term], new: list[Term]) -> "Expanded":
        """The same with the constants `old` replaced."""
        return Expanded(replace(self.term, old, new), replace(self.guard, old, new))


def _all(guards: list[Term]) -> Term:
    left = [guard for guard in guards if not guard.eq(_TRUE)]
    return z3.simplify(z3.And(left)) if left else _TRUE


_TRUE = z3.BoolVal(True)


def _first(tests: list[Term], values: list[Term]) -> Term:
    """The value at the first test that holds, or else the last value."""
    result = values[-1]
    for test, value in reversed(list(zip(tests, values, strict=True))[:-1]):
        result = z3.If(test, value, result)
    return result


class Expander:
    """Expands formulas for `size` demands. The ring, the ends and the weights stay unknown."""

    def __init__(self, size: int) -> None:
        self.demands = [z3.Const(f"demand!{at}", DEMAND) for at in range(size)]
        self._equalities = [a == b for a in self.demands for b in self.demands if not a.eq(b)]
        self._terms: dict[int, tuple[Term, Expanded]] = {}
        self._bodies: dict[str, Expanded] = {}

    def satisfying(self, formula: Term) -> Term:
        """A formula whose models are the instances of this size in which `formula` holds."""
        among = [
            z3.Or([term == demand for demand in self.demands])
            for term in variables(formula).values()
            if term.sort() == DEMAND
        ]
        expanded = self._simplify(z3.And(*self.expand(z3.And(INSTANCE, formula))))
        return z3.And(z3.Distinct(self.demands), *among, expanded)

    def read(
        self, model: Term, formula: Term
    ) -> tuple[int, list[tuple[int, int, str]], dict[str, str]]:
        """The ring's size, each demand's ends and weight, and the values of the variables."""

        def value(term: Term) -> str:
            if term.sort() == DEMAND:
                return str([value(term == d) for d in self.demands].index("True"))
            if z3.is_array(term):
                entries = [value(term[d]) for d in self.demands]
                members = [str(at) for at, entry in enumerate(entries) if entry == "True"]
                return f"{{{', '.join(members)}}}" if term.sort() == SET else ", ".join(entries)
            return str(model.eval(term.translate(model.ctx), model_completion=True))

        rows = [(int(value(low(d))), int(value(high(d))), value(w(d))) for d in self.demands]
        if str(DEMAND) not in " ".join(term.decl().sexpr() for term in applications(formula)):
            rows = []  # the formula speaks of routes alone
        return int(value(n)), rows, {a: value(b) for a, b in sorted(variables(formula).items())}

    def expand(self, term: Term) -> Expanded:
        """`term` without defined symbols, and without quantifiers over demands or sets."""
        if term.get_id() not in self._terms:
            expanded = self._quantifier(term) if z3.is_quantifier(term) else self._application(term)
            self._terms[term.get_id()] = term, expanded  # the term is kept, so that its id is too
        return self._terms[term.get_id()][1]

    def _simplify(self, term: Term) -> Term:
        term = z3.simplify(term, blast_select_store=True, expand_select_ite=True)
        return z3.simplify(replace(term, self._equalities, [False] * len(self._equalities)))

    def _array(self, entries: list[Term]) -> Term:
        array = z3.K(DEMAND, entries[0])
        for demand, entry in zip(self.demands[1:], entries[1:], strict=True):
            array = z3.Store(array, demand, entry)
        return array

    def _values(self, bound: list[Term]) -> list[list[Term]]:
        truths = product([z3.BoolVal(False), _TRUE], repeat=len(self.demands))
        ranges = [self.demands] * len(bound)
        if any(term.sort() == SET for term in bound):
            sets = [self._array(list(entries)) for entries in truths]
            ranges = [sets if term.sort() == SET else self.demands for term in bound]
        return [list(values) for values in product(*ranges)]

    def _quantifier(self, term: Term) -> Expanded:
        bound = [z3.FreshConst(term.var_sort(at)) for at in range(term.num_vars())]
        body = self.expand(z3.substitute_vars(term.body(), *reversed(bound)))
        if any(variable.sort() not in (DEMAND, SET) for variable in bound):
            quantify = z3.ForAll if term.is_forall() else z3.Exists
            return Expanded(quantify(bound, body.term), _all([z3.ForAll(bound, body.guard)]))
        cases = [body.at(bound, values) for values in self._values(bound)]
        join = z3.And if term.is_forall() else z3.Or
        return Expanded(join([case.term for case in cases]), _all([case.guard for case in cases]))

    def _application(self, term: Term) -> Expanded:
        if term.num_args() == 0:
            return Expanded(z3.IntVal(len(self.demands)) if term.eq(m) else term, _TRUE)
        parts = [self.expand(child) for child in term.children()]
        arguments, guards = [part.term for part in parts], [part.guard for part in parts]
        symbol, places = term.decl(), range(len(self.demands))
        if symbol.kind() != z3.Z3_OP_UNINTERPRETED:
            result = symbol(*arguments)
        elif symbol.name() in DEFINITIONS:
            parameters = list(DEFINITIONS[symbol.name()].parameters)
            result, guard = self._body(symbol.name()).at(parameters, arguments)
            guards.append(guard)
        elif symbol.eq(nth):
            result = _first([arguments[0] == at for at in places], self.demands)
        elif symbol.eq(index):
            result = _first([arguments[0] == d for d in self.demands], list(map(z3.IntVal, places)))
        elif term.sort() == DEMAND:
            result = _first([symbol(*arguments) == d for d in self.demands], self.demands)
        else:
            result = symbol(*arguments)
        return Expanded(result, _all(guards))

    def _body(self, name: str) -> Expanded:
        if name not in self._bodies:
            definition = DEFINITIONS[name]
            body = self.expand(definition.body)
            if isinstance(definition, Table):
                cases = [body.at([definition.demand], [demand]) for demand in self.demands]
                entries = [case.term for case in cases]
                body = Expanded(self._array(entries), _all([case.guard for case in cases]))
            elif isinstance(definition, Recursion):
                body = self._unrolled(definition, body)
            elif isinstance(definition, Choice):
                body = self._chosen(definition, body)
            self._bodies[name] = Expanded(self._simplify(body.term), body.guard)
        return self._bodies[name]

    def _unrolled(self, sequence: Recursion, step: Expanded) -> Expanded:
        stages = [self.expand(sequence.base)]
        for done in range(len(self.demands)):
            stages.append(step.at([sequence.previous, k], [stages[-1].term, z3.IntVal(done)]))
        at = sequence.parameters[-1]
        term = _first([at <= done for done in range(len(stages))], [s.term for s in stages])
        return Expanded(term, _all([at < len(stages), *(stage.guard for stage in stages)]))

    def _chosen(self, choice: Choice, score: Expanded) -> Expanded:
        where, over = self.expand(choice.where), list(choice.over)
        guard = z3.And(score.guard, where.guard)
        found, guards = z3.BoolVal(False), []
        best: list[Term] = []
        for values in self._values(over):
            qualifies = replace(where.term, over, values)
            entry = [replace(score.term, over, values), *values]
            best = best or entry
            better = z3.And(qualifies, z3.Or(z3.Not(found), entry[0] > best[0]))
            best = [z3.If(better, new, old) for new, old in zip(entry, best, strict=True)]
            found = z3.Or(found, qualifies)
            guards.append(replace(guard, over, values))
        return Expanded(best[choice.part], _all(guards))


expander = cache(Expander)
