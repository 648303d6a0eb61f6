"""Running the exact search for as long as a question is open. It loads HiGHS only when it runs."""

import time
from fractions import Fraction
from typing import NamedTuple

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.moves import needed_moves
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof
from mcrpc_ref.model import Instance

Bounds = tuple[CliqueProof, BoundProof]
"""The best routing so far, and the best lower bound."""

_OVERTIME_SHARE = 0.05
_OVERTIME_SECONDS = 0.5
"""What dropping needless moves may add to a search that has used all its time."""


class Targets(NamedTuple):
    """What would satisfy the caller short of the optimum."""

    within: Fraction | None = None
    at_most: Fraction | None = None


def optimise(start: Result, budget: Budget, targets: Targets) -> Result:
    """Search until the targets are decided or, without any, until the optimum is proved."""
    instance, (within, at_most) = start.instance, targets
    found = start.certificate.clique, start.certificate.bound
    if at_most is not None:
        too_heavy = (at_most // instance.unit + 1) * instance.unit
        found = _place(instance, found, too_heavy, budget)
    if within is not None or at_most is None:
        found = _close(instance, found, within or Fraction(1), budget)
    result = attrs.evolve(start, certificate=Certificate(instance, "exact", *found))
    if budget.spent or _is_decided(result, targets):
        return result
    note = "The search ended before its time limit, because its proof grew too large to write."
    return attrs.evolve(result, notes=(note,))


def _is_decided(result: Result, targets: Targets) -> bool:
    if targets.at_most is None:
        return bool(result.is_within(targets.within or 1))
    placed = result.is_at_most(targets.at_most) is not None
    return placed and (targets.within is None or bool(result.is_within(targets.within)))


def judge(
    start: Result, method: str, clique: CliqueProof, budget: Budget, ratio: Fraction | None = None
) -> Result:
    """Keep `clique`'s routing, and add the bound and any lighter routing that a search finds."""
    instance, started = start.instance, time.monotonic()
    known = min(clique, start.certificate.clique, key=lambda proof: proof.weight)
    found = known, start.certificate.bound
    if ratio is None:
        best, bound = _close(instance, found, Fraction(1), budget)
    else:
        best, bound = _place(instance, found, clique.weight / ratio, budget)
    if best.weight >= clique.weight:
        return attrs.evolve(start, certificate=Certificate(instance, method, clique, bound))
    overtime = _OVERTIME_SECONDS + _OVERTIME_SHARE * (time.monotonic() - started)
    trimming = Budget(budget.remaining + overtime)
    with trimming.catching_ctrl_c():
        better, finished = needed_moves(instance, clique.routing, best, trimming)
    note = "There was no time to try each move, so some of them may be needless."
    certificate = Certificate(instance, method, clique, bound, better=better)
    return attrs.evolve(start, certificate=certificate, notes=() if finished else (note,))


def _close(instance: Instance, found: Bounds, within: Fraction, budget: Budget) -> Bounds:
    """Search until the routing weighs at most `within` times the bound."""
    best, bound = found
    if budget.spent or best.weight <= within * bound.value:
        return found
    from mcrpc_ref.engine import branch_and_cut

    return branch_and_cut(instance, best, bound, budget, within=within)


def _place(instance: Instance, found: Bounds, goal: Fraction, budget: Budget) -> Bounds:
    """Search until a routing is lighter than `goal`, or the bound shows that none is."""
    best, bound = found
    if budget.spent or not bound.value < goal <= best.weight:
        return found
    from mcrpc_ref.engine import branch_and_cut

    return branch_and_cut(instance, best, bound, budget, goal)
