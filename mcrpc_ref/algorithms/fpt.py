"""Theorem 5.3: with equal weights, try every routing that has a critical demand.

Some optimum has no collision, and there a demand p with a longest route is critical. That fixes
all of D(p), and leaves at most k demands to try both ways.
"""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import accumulate, product

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.definitions import Ends, parallel_routing, parameter_k, relation_counts
from mcrpc_ref.algorithms.scope import USE_EXACT, require_equal_weights
from mcrpc_ref.certificate import CliqueProof
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError

MAX_WORK = 10**9
"""The limit on routings times demands. At this size the enumeration takes hours."""

_TIME_SHARE = 0.75  # the rest is for the search that proves the bound
_CACHED_CLIQUES = 64


@attrs.frozen
class Enumeration:
    """The lightest routing found, which may have collisions. It is optimal if `complete`."""

    routing: str
    k: int
    complete: bool


def require_enumerable(instance: Instance) -> None:
    """Refuse pins, unequal weights, and an enumeration that would take hours or more."""
    require_equal_weights(instance, "the method fpt")
    # Only how many of c multiples go `+` matters, and those c + 1 choices fit in c's bits.
    bits = [ends for ends, c in Counter(instance.ends).items() for _ in range(c.bit_length())]
    exponents = [min(c.crossing + c.multiples, 64) for c in relation_counts(bits).values()]
    if sum(2**exponent for exponent in exponents) * len(instance.demands) > MAX_WORK:
        raise InputError(
            "too many demands cross each other for the method fpt, which would try up to 2^k"
            f" routings for each of the {len(instance.demands)} demands, with"
            f" k = {parameter_k(instance)}: {USE_EXACT}"
        )


def enumerate_critical(instance: Instance, start_routing: str, budget: Budget) -> Enumeration:
    """The best routing with a critical demand. If time runs out, `start_routing` if it is better.

    >>> enumerate_critical(Instance.build(2, [(1, 2), (1, 2)]), "++", Budget())
    Enumeration(routing='+-', k=2, complete=True)
    """
    require_enumerable(instance)
    k, remaining = parameter_k(instance), budget.share(_TIME_SHARE)
    best: CliqueProof | None = None
    # Recent cliques, as (their demands, those that go `-`). None is lighter than `best`, so a
    # routing that keeps all the routes of one cannot win and need not be weighed.
    cliques: deque[tuple[int, int]] = deque(maxlen=_CACHED_CLIQUES)
    for minus in _critical_routings(instance):
        if not remaining():
            start = heaviest_clique(instance, start_routing)
            lighter = best if best is not None and best.weight < start.weight else start
            return Enumeration(lighter.routing, k, complete=False)
        if any(minus & members == kept for members, kept in cliques):
            continue
        bits = f"{minus:0{len(instance.demands)}b}"[::-1]
        clique = heaviest_clique(instance, bits.replace("0", "+").replace("1", "-"))
        members = sum(1 << demand for demand in clique.witness)
        cliques.appendleft((members, minus & members))
        if best is None or clique.weight < best.weight:
            best = clique
    return Enumeration("" if best is None else best.routing, k, complete=True)


def _critical_routings(instance: Instance) -> Iterator[int]:
    """Each routing with a critical demand, up to swapping multiples. Bit d sends demand d `-`."""
    bundles: dict[Ends, list[int]] = {}
    for demand, ends in enumerate(instance.ends):
        bundles.setdefault(ends, []).append(demand)
    for p, *_ in bundles.values():
        fixed = parallel_routing(instance, p)
        minus = sum(1 << demand for demand, sign in fixed.items() if sign == "-")
        choices = (
            accumulate((1 << demand for demand in reversed(bundle)), initial=0)
            for bundle in bundles.values()
            if bundle[0] not in fixed
        )
        for choice in product(*choices):
            yield minus + sum(choice)
