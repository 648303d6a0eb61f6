"""Re-route until the fractional demands cross pairwise, without making any clique heavier."""

from collections.abc import Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.model import Instance


@attrs.frozen
class Rerouting:
    """Two parallel demands each move `amount` onto their route in `signs`. Those are disjoint."""

    demands: tuple[int, int]
    signs: str
    amount: Fraction


@attrs.frozen
class Relaxation:
    """The clique LP's exact `optimum`, as each demand's share on `+`, and the steps from it."""

    value: Fraction
    optimum: tuple[Fraction, ...]
    steps: tuple[Rerouting, ...]
    rerouted: tuple[Fraction, ...]

    @property
    def crossing(self) -> tuple[int, ...]:
        """Q, the demands that are still fractional after the steps. They cross pairwise."""
        return tuple(demand for demand, share in enumerate(self.rerouted) if 0 < share < 1)


def reroute(
    instance: Instance, shares: Sequence[Fraction]
) -> tuple[tuple[Rerouting, ...], tuple[Fraction, ...]]:
    """The steps, and each demand's share on `+` after them.

    Parallel demands have a pair of disjoint routes, and each of those lies inside the route that
    the other demand gives up. A maximal clique that gains on one demand loses as much on the
    other. Every step leaves one more demand whole.

    >>> half = Fraction(1, 2)
    >>> reroute(Instance.build(4, [(1, 2, 2), (3, 4, 6)]), [half, half])[1]
    (Fraction(1, 1), Fraction(2, 3))
    """
    now, steps = list(shares), []
    crossing: list[int] = []
    for p, demand in enumerate(instance.demands):
        for q in crossing if 0 < now[p] < 1 else ():
            if 0 < now[p] < 1 and 0 < now[q] < 1 and demand.is_parallel_to(instance.demands[q]):
                steps.append(_move_apart(instance, now, q, p))
        if 0 < shares[p] < 1:
            crossing = [q for q in (*crossing, p) if 0 < now[q] < 1]
    return tuple(steps), tuple(now)


def _move_apart(instance: Instance, shares: list[Fraction], p: int, q: int) -> Rerouting:
    signs = next(
        one + other
        for one, other in ("++", "+-", "-+")
        if not instance.route(p, one).meets(instance.route(q, other))
    )
    moves = [(d, sign, instance.demands[d].weight) for d, sign in zip((p, q), signs, strict=True)]
    amount = min(w * (1 - shares[d] if sign == "+" else shares[d]) for d, sign, w in moves)
    for demand, sign, weight in moves:
        shares[demand] += amount / weight if sign == "+" else -amount / weight
    return Rerouting((p, q), signs, amount)
