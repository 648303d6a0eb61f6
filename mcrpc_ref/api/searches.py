"""Runs the exact search for as long as a question is open. HiGHS is loaded only when needed."""

import time
from fractions import Fraction
from typing import NamedTuple

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.moves import needed_moves
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof
from mcrpc_ref.model import Instance

Found = tuple[CliqueProof, BoundProof]
"""The best routing so far, and the best lower bound."""

_OVERTIME_SHARE = 0.05
_OVERTIME_SECONDS = 0.5
"""Extra time for dropping needless moves, after a search that has used all its time."""


class Targets(NamedTuple):
    """Goals that let the search stop before it has proved the optimum."""

    within: Fraction | None = None
    at_most: Fraction | None = None


def optimise(start: Certificate, budget: Budget, targets: Targets) -> Proposal:
    """Search until the targets are decided or, without any, until the optimum is proved."""
    instance, (within, at_most) = start.instance, targets
    found = start.clique, start.bound
    if at_most is not None:
        too_heavy = (at_most // instance.unit + 1) * instance.unit
        found = _decide(instance, found, too_heavy, budget)
    if within is not None or at_most is None:
        found = _close(instance, found, within or Fraction(1), budget)
    return Proposal(Certificate(instance, "exact", *found))


def bound_routing(
    start: Certificate, method: str, routing: str, budget: Budget, ratio: Fraction | None = None
) -> Proposal:
    """Weigh `routing`, and add the lower bound and any lighter routing that a search finds."""
    instance, clique = start.instance, heaviest_clique(start.instance, routing)
    started = time.monotonic()
    found = min(clique, start.clique, key=lambda proof: proof.weight), start.bound
    if ratio is None:
        best, bound = _close(instance, found, Fraction(1), budget)
    else:
        best, bound = _decide(instance, found, clique.weight / ratio, budget)
    if best.weight >= clique.weight:
        return Proposal(Certificate(instance, method, clique, bound))
    overtime = _OVERTIME_SECONDS + _OVERTIME_SHARE * (time.monotonic() - started)
    trimming = Budget(budget.remaining + overtime)
    with trimming.catching_ctrl_c():
        better, finished = needed_moves(instance, clique.routing, best, trimming)
    note = "There was no time to try each move, so some of them may be needless."
    certificate = Certificate(instance, method, clique, bound, better=better)
    return Proposal(certificate, notes=() if finished else (note,))


def _close(instance: Instance, found: Found, within: Fraction, budget: Budget) -> Found:
    """Search until the routing weighs at most `within` times the bound."""
    best, bound = found
    if budget.spent or best.weight <= within * bound.value:
        return found
    from mcrpc_ref.engine import branch_and_cut

    return branch_and_cut(instance, best, bound, budget, within=within)


def _decide(instance: Instance, found: Found, goal: Fraction, budget: Budget) -> Found:
    """Search until a routing is lighter than `goal`, or the bound shows that none is."""
    best, bound = found
    if budget.spent or not bound.value < goal <= best.weight:
        return found
    from mcrpc_ref.engine import branch_and_cut

    return branch_and_cut(instance, best, bound, budget, goal)
