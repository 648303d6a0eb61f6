"""The methods of `solve`. Each imports NumPy, HiGHS or Z3 only when it runs."""

from typing import Literal, get_args

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.scope import require_plain
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.api.searches import Targets, bound_routing, optimise
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError, quoted

Method = Literal["exact", "shortest", "lp", "fpt", "z3", "min-load"]
METHODS: tuple[Method, ...] = get_args(Method)


def require_method(name: str) -> Method:
    """The method of that name. Any other name is refused."""
    if name not in METHODS:
        raise InputError(f"unknown method {quoted(name)}: choose from {', '.join(METHODS)}")
    return METHODS[METHODS.index(name)]


def require_applicable(instance: Instance, method: Method) -> None:
    """Refuse an instance that the method's theorem does not cover."""
    match method:
        case "shortest":
            advice = "use the method exact, which gives the shortest routes at a time limit of 0"
            require_plain(instance, "the guarantee of the method shortest", advice)
        case "lp" | "min-load":
            require_plain(instance, f"the method {method}")
        case "fpt":
            from mcrpc_ref.algorithms.fpt import require_enumerable

            require_enumerable(instance)


def route(method: Method, start: Certificate, budget: Budget, targets: Targets) -> Proposal:
    """Run the method from `start`, the shortest routing. Only `exact` stops at the `targets`."""
    match method:
        case "exact":
            return optimise(start, budget, targets)
        case "shortest":
            return Proposal(start)
        case "lp":
            return _lp(start, budget)
        case "fpt":
            return _fpt(start, budget)
        case "z3":
            return _z3(start, budget)
        case "min-load":
            return _min_load(start, budget)


def _lp(start: Certificate, budget: Budget) -> Proposal:
    from mcrpc_ref.algorithms.lp import three_halves_approximation
    from mcrpc_ref.engine import clique_lp

    if (optimum := clique_lp(start.instance, budget)) is None:
        note = "The LP was not solved in time, so this is the shortest routing, with ratio 2."
        return Proposal(start, notes=(note,))
    certificate, relaxation = three_halves_approximation(start.instance, optimum)
    return Proposal(certificate, relaxation=relaxation)


def _fpt(start: Certificate, budget: Budget) -> Proposal:
    from mcrpc_ref.algorithms.collisions import remove_collisions
    from mcrpc_ref.algorithms.fpt import enumerate_critical

    found = enumerate_critical(start.instance, start.clique.routing, budget)
    signs, uncrossing = remove_collisions(start.instance, found.routing)
    proposal = bound_routing(start, "fpt", signs, budget)
    certificate = attrs.evolve(proposal.certificate, uncrossing=uncrossing)
    proposal = proposal._replace(certificate=certificate, k=found.k)
    if found.complete:
        return proposal
    return proposal.with_note("The enumeration was stopped before its end.")


def _z3(start: Certificate, budget: Budget) -> Proposal:
    from mcrpc_ref.smt import minimise

    found = minimise(start.instance, lambda: budget.remaining)
    routing = start.clique.routing if found.routing is None else found.routing
    proposal = bound_routing(start, "z3", routing, budget)
    if not found.proved:
        note = "Z3 gave no answer, so it has confirmed nothing."
        return proposal._replace(inconclusive=True).with_note(note)
    if proposal.certificate.better is not None:
        raise RuntimeError("the exact search beat the routing that Z3 proved optimal")
    return proposal


def _min_load(start: Certificate, budget: Budget) -> Proposal:
    from mcrpc_ref.algorithms.min_load import min_load_routing

    routing = min_load_routing(start.instance, budget)
    note = "The load is not certified minimal. The status and the bound are about the clique."
    return bound_routing(start, "min-load", routing, budget).with_note(note)
