"""The optimum of the paper's clique LP, certified from below and from above."""

from fractions import Fraction

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.algorithms.scope import require_plain
from mcrpc_ref.api import arguments, certify, solve
from mcrpc_ref.api.result import Result
from mcrpc_ref.model import Instance


@attrs.frozen
class LpValue:
    """The LP's optimum, a solution that reaches it, and the two results that certify it."""

    value: Fraction
    shares: tuple[Fraction, ...]
    """The share of each demand that goes `+`."""
    from_below: Result
    """The result of the method `lp`. Its certificate has a dual solution of this value."""
    from_above: Result
    """A routing of this clique weight, in which demands 2d and 2d + 1 are the two parts of d."""


def lp_value(
    instance: arguments.InstanceLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> LpValue | None:
    """The optimum of the clique LP of Theorem 4.2, or None if time runs out or Ctrl-C ends it.

    For the upper bound, each demand is split by its shares into a part pinned to `+` and a part
    pinned to `-`. The cliques of that one routing are exactly the rows of the LP, so its clique
    weight is the value of this solution.

    >>> lp_value(Instance.build(4, [(1, 3, 2), (2, 4, 3)])).value
    Fraction(5, 2)
    """
    instance, _ = arguments.instance(instance)
    require_plain(instance, "the clique LP")
    below = solve(instance, "lp", time_limit=time_limit)
    if below.relaxation is None or below.interrupted:
        return None
    shares = below.relaxation.optimum
    if not all(0 <= share <= 1 for share in shares):
        raise RuntimeError("the LP's solution has a share outside 0 to 1")
    parts = [
        attrs.evolve(demand, weight=part * demand.weight, pin=sign, id=None)
        for demand, share in zip(instance.demands, shares, strict=True)
        for sign, part in (("+", share), ("-", 1 - share))
    ]
    above = certify(Instance(instance.ring, parts), "+-" * len(shares), time_limit=0)
    if above.clique_weight != below.answer.lp_value:
        raise RuntimeError(
            f"the LP's solution has the value {above.clique_weight},"
            f" but its dual has {below.answer.lp_value}"
        )
    return None if above.interrupted else LpValue(above.clique_weight, shares, below, above)
