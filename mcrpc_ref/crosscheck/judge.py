"""Whether an answer is right. Every weight and bound here has been through the checker.

`certify` and `uncross` see to that: if it refuses one of their certificates, they raise.
"""

from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.algorithms.collisions import collisions
from mcrpc_ref.api import certify, uncross
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.support.figures import figure

Unreadable = Literal["crash", "timeout", "malformed"]
Kind = Literal["pin", "guarantee", "collision", "weight", Unreadable]
"""The ways in which a reply can fail, the worst first."""


@attrs.frozen
class Fault:
    """One thing that is wrong with a reply, and the certificate that shows it, if it takes one."""

    kind: Kind
    reason: str
    evidence: Certificate | None = None


@attrs.frozen
class Judgement:
    """Every fault of an answer, the worst first, so that a slight one hides no other."""

    faults: tuple[Fault, ...] = ()
    doubt: str | None = None
    """What our own search left undecided when it ran out of time."""
    ratio: Fraction | None = None
    """The factor by which the answer misses the best one, if that is known."""


def judge_routing(
    instance: Instance,
    routing: str,
    guarantee: Fraction,
    *,
    weight: Fraction | None = None,
    tolerance: Fraction = Fraction(0),
    collision_free: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    lazy: bool = False,
) -> Judgement:
    """Judge a solver's routing, and the weight that it reports, if any.

    A `lazy` search stops once the guarantee is decided, and so may not learn the ratio.

    >>> judge_routing(Instance.build(2, [(1, 2), (1, 2)]), "++", Fraction(3, 2)).faults[0].kind
    'guarantee'
    """
    if broken := describe_broken_pin(instance, routing):
        return Judgement((Fault("pin", broken),))
    goal = guarantee if lazy else None
    result = _whole(certify(instance, routing, within=goal, time_limit=time_limit))
    ours, bound, better = result.clique_weight, result.lower_bound, result.certificate.better
    best = ours if better is None else better.weight
    promise = "optimal" if guarantee == 1 else f"within {figure(guarantee)} times the optimum"
    faults, doubt = [], None
    if (within := result.is_within(guarantee)) is False:
        rival = f"{result.better_routing!r} has {figure(best)}"
        reason = f"{_weighed(result)}, but {rival}, so it is not {promise}"
        faults.append(Fault("guarantee", reason, result.certificate))
    elif within is None:
        optimum = f"the optimum is from {figure(bound)} to {figure(best)}"
        doubt = f"{_weighed(result)} and {optimum}: undecided if {promise}"
    if collision_free and (collision := describe_collision(instance, routing)):
        # The checker confirms that the first flip undoes a collision of the original routing.
        faults.append(Fault("collision", collision, _whole(uncross(instance, routing)).certificate))
    if weight is not None and abs(weight - ours) > slack(ours, tolerance):
        faults.append(_misweighed(result, weight))
    ratio = _ratio(ours, best) if best == bound else None
    return Judgement(tuple(faults), doubt, ratio)


def judge_weight(
    instance: Instance,
    routing: str,
    weight: Fraction,
    guarantee: Fraction = Fraction(1),
    *,
    tolerance: Fraction = Fraction(0),
) -> Judgement:
    """Judge the weight that a clique routine reports. A heuristic's may fall short by `guarantee`.

    >>> judge_weight(Instance.build(2, [(1, 2), (1, 2)]), "++", Fraction(1), Fraction(2))
    Judgement(faults=(), doubt=None, ratio=Fraction(2, 1))
    """
    result = _whole(certify(instance, routing, time_limit=0))
    ours, error = result.clique_weight, slack(result.clique_weight, tolerance)
    ratio = None if guarantee == 1 else _ratio(ours, min(weight, ours))
    if ours / guarantee - error <= weight <= ours + error:
        return Judgement(ratio=ratio)
    if guarantee == 1 or weight > ours:
        return Judgement((_misweighed(result, weight),))
    reason = f"{_weighed(result)}, over {figure(guarantee)} times the {_signed(weight)} reported"
    fault = Fault("guarantee", f"{reason}: {_witness(result)}", result.certificate)
    return Judgement((fault,), ratio=ratio)


def slack(weight: Fraction, tolerance: Fraction) -> Fraction:
    """How far a report of `weight` may be off. Below 1 it is absolute: 1e-12 may stand for 0."""
    return tolerance * max(weight, Fraction(1))


def describe_broken_pin(instance: Instance, routing: str) -> str | None:
    """The routing's first broken pin in words, if it has one."""
    for demand in Routing(instance, routing).broken_pins:
        return (
            f"the routing {routing!r} sends demand {demand} by {routing[demand]},"
            f" but it is pinned to {instance.pins[demand]}"
        )
    return None


def describe_collision(instance: Instance, routing: str) -> str | None:
    """The routing's first collision in words, if it has one."""
    for p, q in collisions(instance, routing):
        return (
            f"in the routing {routing!r}, demands {p} and {q} collide:"
            " their routes share a link and together cover the ring"
        )
    return None


def _whole(result: Result) -> Result:
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def _ratio(more: Fraction, less: Fraction) -> Fraction | None:
    if more == less:
        return Fraction(1)
    return more / less if less > 0 else None


def _misweighed(result: Result, weight: Fraction) -> Fault:
    reason = f"{_weighed(result)}, not {_signed(weight)}: {_witness(result)}"
    return Fault("weight", reason, result.certificate)


def _weighed(result: Result) -> str:
    return f"the routing {result.routing!r} has clique weight {figure(result.clique_weight)}"


def _witness(result: Result) -> str:
    return f"a heaviest clique is demands {list(result.clique)}"


def _signed(weight: Fraction) -> str:
    return f"-{figure(-weight)}" if weight < 0 else figure(weight)
