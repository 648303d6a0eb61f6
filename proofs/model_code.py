"""The package's code computes the closed forms, for all n, by symbolic execution."""

from collections.abc import Callable, Sequence
from itertools import product
from types import SimpleNamespace
from typing import Any

import z3
from z3 import And, Not

from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.model import Demand, Instance, Route
from proofs import ring
from proofs.kernel import Term, lemma
from proofs.kernel.definitions import unfold
from proofs.kernel.logic import high, low, n
from proofs.ring import CLOSED_FORMS, end, link, on_ring, p, q, r, route, s, start, valid
from proofs.symbolic import paths, term_of

_ENDS = [low(p), high(p), low(q), high(q)]
_VALID_ENDS = [And(low(d) >= 1, low(d) < high(d), high(d) <= n) for d in (p, q)]


def _agrees(
    code: Callable[..., object], inputs: Sequence[Term], known: Sequence[Term], expected: Term
) -> Term:
    """Some path through `code` is taken, and it returns `expected`."""

    def value(result: object) -> Term:
        if isinstance(result, Route):
            return ring.path(term_of(result.start), term_of(result.end))
        return term_of(result)

    all_paths = paths(code, inputs, unfold(known, CLOSED_FORMS))
    return z3.Or([And(condition, expected == value(result)) for condition, result in all_paths])


def _state(
    name: str,
    description: str,
    cases: Sequence[tuple[Callable[..., object], Term]],
    inputs: Sequence[Term],
    given: Sequence[Term] = (),
) -> None:
    """Each case is code and its closed form. Unsupported code makes the lemma fail."""
    try:
        then = And([_agrees(code, inputs, given or _VALID_ENDS, form) for code, form in cases])
    except Exception as error:
        then, description = z3.BoolVal(False), f"{description} Symbolic execution failed: {error}."
    lemma(f"code-{name}", description, given=given, then=then, by=CLOSED_FORMS, scope="all n")


def _unvalidated(kind: type, **fields: object) -> Any:
    """An object built without its validation, which would insist on a real `int`."""
    made: Any = object.__new__(kind)
    for name, value in fields.items():
        object.__setattr__(made, name, value)
    return made


def _route_lemma(method: str, ask: Callable[[Route, Route, int], object], form: Term) -> None:
    def code(size: int, a: int, b: int, c: int, d: int, at: int) -> object:
        return ask(Route(size, a, b), Route(size, c, d), at)

    _state(
        f"route-{method}",
        f"`Route.{method}` computes its closed form.",
        [(code, form)],
        [n, start(r), end(r), start(s), end(s), link],
        given=[valid(r), valid(s), on_ring(link)],
    )


_route_lemma("length", lambda one, _, __: one.length, ring.length(r))
_route_lemma("other", lambda one, _, __: one.other, ring.other(r))
_route_lemma("holds", lambda one, _, at: one.holds(at), ring.holds(r, link))
_route_lemma("meets", lambda one, two, _: one.meets(two), ring.meets(r, s))
_route_lemma("contains", lambda one, two, _: one.contains(two), ring.contains(r, s))
_route_lemma("collides", lambda one, two, _: one.collides(two), ring.collides(r, s))


def _demand_lemma(
    name: str, description: str, cases: Sequence[tuple[Callable[..., object], Term]]
) -> None:
    """Each case is code that takes the ring's size and two demands' ends, and its closed form."""
    _state(name, description, cases, [n, *_ENDS])


def _demand(a: int, b: int, step: int) -> Any:
    source, target = (a, b)[::step]
    return _unvalidated(Demand, source=source, target=target)


def _relation(method: str, one: int, two: int) -> Callable[..., object]:
    return lambda _, a, b, c, d: getattr(_demand(a, b, one), method)(_demand(c, d, two))


for _method, _form in {
    "crosses": ring.crosses(p, q),
    "is_parallel_to": Not(ring.crosses(p, q)),
    "is_multiple_of": ring.multiples(p, q),
    "is_disjoint_from": ring.disjoint(p, q),
}.items():
    _demand_lemma(
        f"demand-{_method.replace('_', '-')}",
        f"`Demand.{_method}` computes its closed form, whichever ends are the sources.",
        [(_relation(_method, *steps), _form) for steps in product((1, -1), repeat=2)],
    )


def _instance(size: int, a: int, b: int, step: int = 1) -> Any:
    cycle, demands = SimpleNamespace(size=size), [_demand(a, b, step)]
    return SimpleNamespace(ring=cycle, demands=demands, ends=[(a, b)], pins={})


def _routed(sign: str, step: int) -> Callable[..., object]:
    return lambda size, a, b, *_: Instance.route(_instance(size, a, b, step), 0, sign)


_demand_lemma(
    "instance-route",
    "`Instance.route` gives the route that the proofs mean by each sign.",
    [(_routed(sign, step), route(p, sign == "+")) for sign in "+-" for step in (1, -1)],
)
_demand_lemma(
    "shortest-routing",
    "`shortest_routing` gives a free demand a route that is no longer than its other.",
    [
        (
            lambda size, a, b, *_: shortest_routing(_instance(size, a, b)) == "+",
            ring.length(route(p, True)) <= ring.length(route(p, False)),
        )
    ],
)
