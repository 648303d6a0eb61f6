"""Decide whether an answer is right, using only weights and bounds that the checker has verified.

They come from `certify` and `uncross`, which raise if the checker refuses their certificate.
"""

from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT, Budget
from mcrpc_ref.algorithms.collisions import collisions
from mcrpc_ref.api import certify, uncross
from mcrpc_ref.api.lp_value import lp_value as certified_lp_value
from mcrpc_ref.api.result import Result
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.figures import figure
from mcrpc_ref.verification.answer import VerifiedAnswer

Unreadable = Literal["crash", "timeout", "malformed"]
Kind = Literal["pin", "guarantee", "collision", "weight", "lower_bound", "lp_value", Unreadable]
"""The ways in which a reply can fail, the most serious first."""


@attrs.frozen
class Fault:
    """One fault of a reply, and the verified answer that shows it, if one is needed."""

    kind: Kind
    reason: str
    proof: VerifiedAnswer | None = None
    figures: tuple[Fraction, Fraction] | None = None
    """For a wrong figure: the reported one, and the one that refutes it."""


@attrs.frozen
class Judgement:
    """All faults of an answer, the most serious first."""

    faults: tuple[Fault, ...] = ()
    undecided: str | None = None
    """What our own solver left undecided, if it ran out of time."""
    ratio: Fraction | None = None
    """The factor by which the answer misses the best one, if that is known."""
    proof: VerifiedAnswer | None = None
    """With `ratio`, the verified answer that shows it."""


def judge_routing(
    instance: Instance,
    routing: str,
    guarantee: Fraction,
    *,
    weight: Fraction | None = None,
    lower_bound: Fraction | None = None,
    lp_value: Fraction | None = None,
    tolerance: Fraction = Fraction(0),
    collision_free: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    stop_early: bool = False,
) -> Judgement:
    """Judge a solver's routing, and each figure that it reports.

    With `stop_early`, our solver stops once the guarantee is decided, so the ratio may be unknown.

    >>> judge_routing(Instance.build(2, [(1, 2), (1, 2)]), "++", Fraction(3, 2)).faults[0].kind
    'guarantee'
    """
    if broken := describe_broken_pin(instance, routing):
        return Judgement((Fault("pin", broken),))
    goal = guarantee if stop_early else None
    proof = verified(certify(instance, routing, within=goal, time_limit=time_limit))
    ours, bound, best = proof.clique_weight, proof.lower_bound, proof.bounds.best
    promise = "optimal" if guarantee == 1 else f"within {figure(guarantee)} times the optimum"
    faults, undecided = [], None
    if (within := proof.bounds.is_within(guarantee)) is False:
        lighter = f"{(proof.better or proof).routing!r} has {figure(best)}"
        reason = f"{_describe_weight(proof)}, but {lighter}, so it is not {promise}"
        faults.append(Fault("guarantee", reason, proof))
    elif within is None:
        optimum = f"the optimum is from {figure(bound)} to {figure(best)}"
        undecided = f"{_describe_weight(proof)} and {optimum}: undecided if {promise}"
    if collision_free and (collision := describe_collision(instance, routing)):
        # The checker confirms that the first flip undoes a collision of the original routing.
        faults.append(Fault("collision", collision, verified(uncross(instance, routing))))
    if weight is not None and not is_close(weight, ours, tolerance):
        faults.append(_wrong_weight(proof, weight))
    claims = []
    if lower_bound is not None:
        claims.append(_judge_lower_bound(proof, lower_bound, tolerance))
    if lp_value is not None:
        claims.append(_judge_lp_value(instance, lp_value, tolerance, time_limit))
    for claim in claims:
        faults += claim.faults
        undecided = undecided or claim.undecided
    ratio = ratio_between(ours, best) if best == bound else None
    return Judgement(tuple(faults), undecided, ratio, proof)


def _judge_lower_bound(proof: VerifiedAnswer, claimed: Fraction, tolerance: Fraction) -> Judgement:
    if is_at_most(claimed, proof.lower_bound, tolerance):
        return Judgement()
    best, claim = proof.better or proof, f"its lower_bound is {figure(claimed)}"
    if is_at_most(claimed, best.clique_weight, tolerance):
        return Judgement(undecided=f"{claim}, and we have proved only {figure(proof.lower_bound)}")
    reason = f"{claim}, but {best.routing!r} has clique weight {figure(best.clique_weight)}"
    return Judgement((Fault("lower_bound", reason, proof, (claimed, best.clique_weight)),))


def _judge_lp_value(
    instance: Instance, claimed: Fraction, tolerance: Fraction, time_limit: float | None
) -> Judgement:
    claim = f"its lp_value is {_signed_figure(claimed)}"
    with (budget := Budget()).catching_ctrl_c():
        optimum = certified_lp_value(instance, time_limit=time_limit)
    if budget.interrupted:
        raise KeyboardInterrupt
    if optimum is None:
        return Judgement(undecided=f"{claim}, and we did not solve the LP in time")
    if is_close(claimed, optimum.value, tolerance):
        return Judgement()
    reason = f"{claim}, but the optimum of the paper's LP is {figure(optimum.value)}"
    proof = optimum.from_below if claimed < optimum.value else optimum.from_above
    return Judgement((Fault("lp_value", reason, proof.answer, (claimed, optimum.value)),))


def judge_weight(
    instance: Instance,
    routing: str,
    weight: Fraction,
    guarantee: Fraction = Fraction(1),
    *,
    tolerance: Fraction = Fraction(0),
) -> Judgement:
    """Judge the weight that a clique routine reports. A heuristic's may fall short by `guarantee`.

    >>> judge_weight(Instance.build(2, [(1, 2), (1, 2)]), "++", Fraction(1), Fraction(2)).ratio
    Fraction(2, 1)
    """
    proof = verified(certify(instance, routing, time_limit=0))
    ours, error = proof.clique_weight, _allowed_error(proof.clique_weight, tolerance)
    ratio = None if guarantee == 1 else ratio_between(ours, min(weight, ours))
    if ours / guarantee - error <= weight <= ours + error:
        return Judgement(ratio=ratio, proof=proof)
    if guarantee == 1 or weight > ours:
        return Judgement((_wrong_weight(proof, weight),))
    excess = f"over {figure(guarantee)} times the {_signed_figure(weight)} reported"
    reason = f"{_describe_weight(proof)}, {excess}: {_describe_clique(proof)}"
    return Judgement((Fault("guarantee", reason, proof),), ratio=ratio, proof=proof)


def is_close(reported: Fraction, true: Fraction, tolerance: Fraction) -> bool:
    """Whether a reported figure is the true one, within the tolerance."""
    return reported == true or abs(reported - true) <= _allowed_error(true, tolerance)


def is_at_most(reported: Fraction, true: Fraction, tolerance: Fraction) -> bool:
    """Whether a reported figure is at most the true one, within the tolerance."""
    return reported <= true or is_close(reported, true, tolerance)


def _allowed_error(weight: Fraction, tolerance: Fraction) -> Fraction:
    """The error allowed in a reported weight: relative, but absolute for a weight below 1."""
    return tolerance * max(weight, Fraction(1))


def describe_broken_pin(instance: Instance, routing: str) -> str | None:
    """Describe the first pin that the routing breaks, if any."""
    for demand in Routing(instance, routing).broken_pins:
        return (
            f"the routing {routing!r} sends demand {demand} by {routing[demand]},"
            f" but it is pinned to {instance.pins[demand]}"
        )
    return None


def describe_collision(instance: Instance, routing: str) -> str | None:
    """Describe the routing's first collision, if any."""
    for p, q in collisions(instance, routing):
        return (
            f"in the routing {routing!r}, demands {p} and {q} collide:"
            " their routes share a link and together cover the ring"
        )
    return None


def verified(result: Result) -> VerifiedAnswer:
    """The result's verified answer. If Ctrl-C ended its search, raise `KeyboardInterrupt`."""
    if result.interrupted:
        raise KeyboardInterrupt
    return result.answer


def ratio_between(more: Fraction, less: Fraction) -> Fraction | None:
    """`more / less`. It is 1 if both are 0, and None if only `less` is."""
    if more == less:
        return Fraction(1)
    return more / less if less > 0 else None


def _wrong_weight(proof: VerifiedAnswer, weight: Fraction) -> Fault:
    reason = f"{_describe_weight(proof)}, not {_signed_figure(weight)}: {_describe_clique(proof)}"
    return Fault("weight", reason, proof, (weight, proof.clique_weight))


def _describe_weight(proof: VerifiedAnswer) -> str:
    return f"the routing {proof.routing!r} has clique weight {figure(proof.clique_weight)}"


def _describe_clique(proof: VerifiedAnswer) -> str:
    return f"a heaviest clique is demands {list(proof.clique)}"


def _signed_figure(weight: Fraction) -> str:
    return f"-{figure(-weight)}" if weight < 0 else figure(weight)
