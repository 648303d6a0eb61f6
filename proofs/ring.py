"""Routes and the relations between them, as arithmetic formulas ("closed forms").

`theorems/geometry.py` proves that these agree with the definitions by sets of links.
`model_code.py` proves that they are what `mcrpc_ref.model` computes.
"""

import z3
from z3 import And, If, Not, Or

from proofs.kernel import Term, define
from proofs.kernel.logic import DEMAND, SET, high, low, n

_route = z3.Datatype("Route")
_route.declare("path", ("start", z3.IntSort()), ("end", z3.IntSort()))
ROUTE = _route.create()
path, start, end = ROUTE.path, ROUTE.start, ROUTE.end

# The variables that statements share.
p, q, o = z3.Consts("p q o", DEMAND)
r, s = z3.Consts("r s", ROUTE)
R, T = z3.Consts("R T", SET)  # routings
C, D = z3.Consts("C D", SET)  # sets of demands
link = z3.Int("link")
sign, sign2 = z3.Bools("sign sign2")  # true for `+`


def on_ring(position: Term) -> Term:
    """Whether this is the number of a node, and so of a link: link i joins node i to the next."""
    return And(position >= 1, position <= n)


def before(position: Term) -> Term:
    """The previous node, which is also the link that leads to `position`."""
    return If(position == 1, n, position - 1)


def _offset(path: Term, position: Term) -> Term:
    return If(position >= start(path), position - start(path), position - start(path) + n)


valid = define("valid", [r], And(on_ring(start(r)), on_ring(end(r)), start(r) != end(r)))
length = define("length", [r], _offset(r, end(r)))
other = define("other", [r], path(end(r), start(r)))
holds = define("holds", [r, link], _offset(r, link) < length(r))
meets = define("meets", [r, s], Or(holds(r, start(s)), holds(s, start(r))))
contains = define("contains", [r, s], _offset(r, start(s)) + length(s) <= length(r))
collides = define("collides", [r, s], And(contains(r, other(s)), r != other(s)))
visits = define("visits", [r, link], _offset(r, link) <= length(r))

route = define("route", [p, sign], If(sign, path(low(p), high(p)), path(high(p), low(p))))
crosses = define(
    "crosses",
    [p, q],
    Or(
        And(low(p) < low(q), low(q) < high(p), high(p) < high(q)),
        And(low(q) < low(p), low(p) < high(q), high(q) < high(p)),
    ),
)
multiples = define("multiples", [p, q], And(low(p) == low(q), high(p) == high(q)))
disjoint = define(
    "disjoint", [p, q], Not(Or([a(p) == b(q) for a in (low, high) for b in (low, high)]))
)

CLOSED_FORMS = (
    *(valid, length, other, holds, meets, contains, collides, visits),
    *(route, crosses, multiples, disjoint),
)


def taken(routing: Term, demand: Term) -> Term:
    """The demand's route in the routing."""
    return route(demand, routing[demand])
