"""The part of `plan` and `certify` that concerns wavelengths."""

import attrs

from mcrpc_ref import planning
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.api import arguments
from mcrpc_ref.api.answering import answer
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.model import Instance
from mcrpc_ref.planning.adjacent import make_adjacent_plan
from mcrpc_ref.verification import validity
from mcrpc_ref.verification.question import Question, check_comparison

_FRESH_SHARE = 0.1
_FRESH_SECONDS = 3.0
"""The bound for a fresh plan gets this share of the time limit, and at most this many seconds."""


def find_plan(
    given: arguments.Given, budget: Budget, at_most: int | None, adjacent: bool
) -> Result:
    """Search for the plan with the fewest wavelengths."""
    instance = given.instance
    planning.require_channels(instance)
    validity.require_valid_live_plan(instance, given.details.grid)

    def work(start: Certificate) -> Proposal:
        fresh_bound = _fresh_bound(given, budget)
        search = make_adjacent_plan if adjacent else planning.make_plan
        return Proposal(search(start, budget, at_most), fresh_bound=fresh_bound)

    return answer(Question(instance, wants_plan=True, adjacent=adjacent), work, budget, given)


def certify_plan(
    given: arguments.Given,
    routing: str,
    claimed: arguments.AssignmentLike,
    budget: Budget,
    adjacent: bool,
) -> Result:
    """Check the caller's plan, and search for a bound on every plan."""
    instance, grid = given.instance, given.details.grid
    planning.require_channels(instance)
    assignment = arguments.assignment(instance, claimed)
    validity.require_valid_plan(instance, routing, assignment, grid)
    if adjacent:
        validity.require_adjacent(instance, assignment, grid)

    def work(start: Certificate) -> Proposal:
        fresh_bound = _fresh_bound(given, budget)
        certificate = planning.judge_plan(start, routing, assignment, budget)
        return Proposal(certificate, fresh_bound=fresh_bound)

    question = Question(
        instance, wants_plan=True, adjacent=adjacent, routing=routing, assignment=assignment
    )
    return answer(question, work, budget, given)


def _fresh_bound(given: arguments.Given, budget: Budget) -> int | None:
    """A bound on the plans that are free to move the live circuits, or None if there are none.

    It is quoted only for comparison, so the ordinary checker alone confirms it.
    """
    if not given.instance.has_kept_wavelengths:
        return None
    demands = (
        attrs.evolve(demand, keep=(), pin=demand.pin if index in given.details.own_pins else None)
        if demand.keep
        else demand
        for index, demand in enumerate(given.instance.demands)
    )
    fresh = Instance(given.instance.ring, demands)
    part = Budget(min(_FRESH_SHARE * budget.remaining, _FRESH_SECONDS))
    with part.catching_ctrl_c():
        certificate = planning.make_plan(two_approximation(fresh), part)
    check_comparison(certificate, fresh)
    return certificate.plan.bound if certificate.plan else None
