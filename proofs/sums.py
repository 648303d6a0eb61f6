"""Sums over the demands, and the lemmas by which all later proofs reason about them."""

from collections.abc import Sequence

import z3
from z3 import And, If, Implies, Sum

from proofs.kernel import Fact, Term, every, induction, lemma, recursion, table
from proofs.kernel.logic import LISTED, NUMBERED, NUMBERS, index, k, m, nth, w
from proofs.ring import C, p, q

f, g = z3.Consts("f g", NUMBERS)
x = z3.Real("x")

running = recursion("running", [f], z3.RealVal(0), lambda so_far: so_far + f[nth(k)])
only = table("only", [p, x], lambda d: If(d == p, x, 0))
weights = table("weights", [C], lambda d: If(C[d], w(d), 0))
ones = table("ones", [C], lambda d: If(C[d], 1.0, 0.0))


def total(numbers: Term) -> Term:
    """The sum over all demands."""
    return running(numbers, m)


def weight(demands: Term) -> Term:
    """The weight of a set of demands."""
    return total(weights(demands))


def size(demands: Term) -> Term:
    """The number of demands in a set."""
    return total(ones(demands))


_point = induction(
    "one-term-so-far",
    "A running sum with one nonzero term is 0 before that term, and that term after it.",
    given=[k <= m],
    then=running(only(p, x), k) == If(index(p) < k, x, 0),
    by=[running, LISTED, NUMBERED],
)
one_term = lemma(
    "one-term",
    "A sum with one nonzero term is that term.",
    then=And(m > 0, total(only(p, x)) == x),
    by=[_point(k=m), LISTED],
)

_WIDTH = 3
_left = [z3.Const(f"left{at}", NUMBERS) for at in range(_WIDTH)]
_right = [z3.Const(f"right{at}", NUMBERS) for at in range(_WIDTH)]
_termwise = induction(
    "termwise",
    "An inequality between sums of up to three terms, true at each demand, holds for the totals.",
    given=[every(lambda d: Sum([a[d] for a in _left]) <= Sum([b[d] for b in _right]))],
    then=Sum([running(a, k) for a in _left]) <= Sum([running(b, k) for b in _right]),
    by=[running],
)


def at_most(left: Sequence[Term], right: Sequence[Term]) -> list[Fact]:
    """If the `left` tables add up to at most the `right` at each demand, so do their totals."""
    zeros = [only(p, 0)] * _WIDTH
    tables = [*[*left, *zeros][:_WIDTH], *[*right, *zeros][:_WIDTH]]
    names = map(str, _left + _right)
    return [_termwise(k=m, **dict(zip(names, tables, strict=True))), one_term(x=0)]


def equal(left: Sequence[Term], right: Sequence[Term]) -> list[Fact]:
    """If both sides are equal at each demand, so are their totals."""
    return at_most(left, right) + at_most(right, left)


one_change = lemma(
    "one-change",
    "Two sums that differ at one demand differ by that much.",
    given=[every(lambda d: Implies(d != p, f[d] == g[d]))],
    then=total(f) - f[p] == total(g) - g[p],
    by=[equal([f], [g, only(p, f[p] - g[p])]), one_term(x=f[p] - g[p])],
)
two_changes = lemma(
    "two-changes",
    "Two sums that differ at two demands differ by that much.",
    given=[p != q, every(lambda d: Implies(And(d != p, d != q), f[d] == g[d]))],
    then=total(f) - f[p] - f[q] == total(g) - g[p] - g[q],
    by=[one_change(g=z3.Store(f, p, g[p])), one_change(f=z3.Store(f, p, g[p]), p=q)],
)
