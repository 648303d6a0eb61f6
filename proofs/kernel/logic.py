"""The language, and the axioms that describe an arbitrary instance.

A formula speaks of one instance: `n` nodes, and `m` demands with ends `low` and `high` and a
weight `w`. Every constant but `n` and `m` is a variable, and a fact holds for all its values.
"""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import attrs
import z3

Term = Any
"""A Z3 expression, sort or function symbol. Z3 ships no types."""

DEMAND = z3.DeclareSort("Demand")
SET = z3.ArraySort(DEMAND, z3.BoolSort())
"""A set of demands. A routing is the set of the demands that go `+`."""
NUMBERS = z3.ArraySort(DEMAND, z3.RealSort())

n, m = z3.Ints("n m")
low = z3.Function("low", DEMAND, z3.IntSort())
high = z3.Function("high", DEMAND, z3.IntSort())
w = z3.Function("w", DEMAND, z3.RealSort())
nth = z3.Function("nth", z3.IntSort(), DEMAND)
index = z3.Function("index", DEMAND, z3.IntSort())
k = z3.Int("k")
"""The variable of every recursion and every induction."""

_BUILT_IN = (
    "TRUE FALSE EQ DISTINCT ITE AND OR NOT IMPLIES LE GE LT GT ADD SUB UMINUS MUL DIV IDIV TO_REAL"
    " SELECT STORE CONST_ARRAY DT_CONSTRUCTOR DT_ACCESSOR"
)
_OPERATORS = {getattr(z3, f"Z3_OP_{name}") for name in _BUILT_IN.split()}
"""The allowed operators. Others, such as recursive functions, could bring in hidden axioms."""


class Refused(Exception):
    """A step that the kernel does not allow."""


def bound_by(body: Callable[..., Term], sort: Term) -> tuple[list[Term], Term]:
    """A fresh variable for each argument of `body` without a default, and `body` at those."""
    parameters = inspect.signature(body).parameters.values()
    open_ones = [parameter for parameter in parameters if parameter.default is parameter.empty]
    if not open_ones or any(each.kind > each.POSITIONAL_OR_KEYWORD for each in open_ones):
        raise Refused("a body must name each variable that it binds, as a plain argument")
    fresh = [z3.FreshConst(sort, parameter.name) for parameter in open_ones]
    return fresh, body(*fresh)


def every(body: Callable[..., Term], sort: Term = DEMAND) -> Term:
    """`body` holds for all values of its arguments, which are demands unless `sort` is given."""
    return z3.ForAll(*bound_by(body, sort))


def some(body: Callable[..., Term], sort: Term = DEMAND) -> Term:
    """`body` holds for some values of its arguments."""
    return z3.Exists(*bound_by(body, sort))


def applications(formula: Term) -> list[Term]:
    """Each distinct application of a symbol that is not built into Z3, constants included.

    Raises `Refused` on an operator that is not allowed, since it could hide other symbols.
    """
    # The C interface walks a term several times faster than Z3's Python objects do.
    context, seen, found = formula.ctx_ref(), set(), {}
    waiting = [(formula.as_ast(), 0)]  # each with the number of variables bound above it
    while waiting:
        node, depth = waiting.pop()
        if (node.value, depth) in seen:
            continue
        seen.add((node.value, depth))
        kind = z3.Z3_get_ast_kind(context, node)
        if kind == z3.Z3_QUANTIFIER_AST:
            depth += z3.Z3_get_quantifier_num_bound(context, node)
            waiting.append((z3.Z3_get_quantifier_body(context, node), depth))
        elif kind == z3.Z3_VAR_AST and z3.Z3_get_index_value(context, node) >= depth:
            raise Refused("a bound variable is outside its quantifier, and could be captured")
        elif kind == z3.Z3_APP_AST:
            arity = z3.Z3_get_app_num_args(context, node)
            waiting += [(z3.Z3_get_app_arg(context, node, at), depth) for at in range(arity)]
            symbol = z3.Z3_get_app_decl(context, node)
            operator = z3.Z3_get_decl_kind(context, symbol)
            if operator == z3.Z3_OP_UNINTERPRETED:
                found[node.value] = z3.ExprRef(node, formula.ctx)
            elif operator not in _OPERATORS:
                raise Refused(f"{z3.FuncDeclRef(symbol, formula.ctx)} is not in the language")
    return list(found.values())


def proposition(value: object) -> Term:
    """Return `value`, or raise `Refused` if it is not a formula of the allowed operators."""
    if not z3.is_bool(value):
        raise Refused(f"{value!r} is not a formula")
    applications(value)
    return value


def frozen(items: Iterable[Any]) -> tuple[Any, ...]:
    """An immutable copy, so that the caller cannot change the items after they are checked."""
    return tuple(items)


def variables(formula: Term) -> dict[str, Term]:
    """The free variables, by name."""
    constants = (term.decl()() for term in applications(formula) if term.num_args() == 0)
    free = [term for term in constants if not (term.eq(n) or term.eq(m))]
    named = {term.decl().name(): term for term in free}
    if len(named) < len(free):
        raise Refused("two variables of different sorts share a name")
    return named


def replace(term: Term, old: Iterable[Term], new: Iterable[object]) -> Term:
    """`term` with the constants `old` replaced, all at once."""
    pairs = [(a, a.sort().cast(b)) for a, b in zip(old, new, strict=True)]
    return z3.substitute(term, *pairs) if pairs else term


@attrs.frozen(eq=False, init=False)
class Fact:
    """A formula that holds once the lemma named `source` is proved, or always if that is None.

    Only the kernel makes facts. Calling one gives an instance: `fact(p=q)` puts `q` for `p`.
    """

    formula: Term
    source: str | None

    def __init__(self, *_: object, **__: object) -> None:
        raise Refused(
            "a fact comes from a lemma, a maximum or an axiom, and cannot be written down"
        )

    def __call__(self, **values: object) -> "Fact":
        """The instance at `values`. Other variables stay as they are."""
        free = variables(self.formula)
        if unknown := values.keys() - free.keys():
            raise Refused(f"{self.source} has no variable {min(unknown)}")
        return _fact(replace(self.formula, map(free.get, values), values.values()), self.source)

    def for_all(self, *chosen: Term) -> "Fact":
        """The fact for all values of the `chosen` variables at once, or of all its variables."""
        free = variables(self.formula)
        if any(not free.get(str(term), z3.BoolVal(True)).eq(term) for term in chosen):
            raise Refused(f"{self.source} can be generalised over its own variables only")
        return _fact(z3.ForAll(list(chosen or free.values()), self.formula), self.source)


def _fact(formula: Term, source: str | None) -> Fact:
    """Make a fact. Only the kernel may call this: each call is an inference rule or an axiom."""
    fact = object.__new__(Fact)
    object.__setattr__(fact, "formula", proposition(formula))
    object.__setattr__(fact, "source", source)
    return fact


INSTANCE = z3.And(
    every(lambda d: z3.And(low(d) >= 1, low(d) < high(d), high(d) <= n)),
    every(lambda d: w(d) >= 0),
)
"""Assumed by every lemma."""

_p = z3.Const("p", DEMAND)
LISTED = _fact(z3.And(index(_p) >= 0, index(_p) < m, nth(index(_p)) == _p), None)
NUMBERED = _fact(z3.Implies(z3.And(k >= 0, k < m), index(nth(k)) == k), None)
"""With `LISTED`: the demands are nth(0) to nth(m - 1), each once, in any order."""
