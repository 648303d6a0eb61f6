"""The one way out: no figure leaves the API before the checker has agreed to it."""

import time
from collections.abc import Callable, Sequence
from fractions import Fraction

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.api import arguments
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof, Leaf, checking_time
from mcrpc_ref.model import Instance
from mcrpc_ref.verification import verify


def answer(
    instance: Instance, work: Callable[[Result], Result], budget: Budget, notes: Sequence[str] = ()
) -> Result:
    """What `work` makes of the shortest routing, once both checkers have passed it.

    Starting there gives an answer however soon time runs out. Every result quotes that routing's
    weight for comparison, so its certificate has to pass the ordinary checker too.
    """
    with budget.catching_ctrl_c():
        started = time.monotonic()
        shortest = two_approximation(instance)
        checking = checking_time.of_routing(time.monotonic() - started)
        budget.reserve(max(0, checking - checking_time.OVERTIME))
        try:
            result = work(Result(certificate=shortest, shortest_weight=shortest.clique.weight))
        except Exception:
            verify.vet(shortest)  # work from a false start can fail in any way: name the cause
            raise
        if result.certificate is not shortest:
            verify.vet(shortest)
        verify.audit(result.certificate)
    return attrs.evolve(result, interrupted=budget.interrupted, notes=(*notes, *result.notes))


def weigh(instance: arguments.InstanceLike, routing: arguments.RoutingLike) -> CliqueProof:
    """The heaviest set of routes that meet pairwise, as the checker has confirmed it.

    Any routing has one, so pins play no part.

    >>> proof = weigh(Instance.build(3, [(1, 2), (2, 3), (1, 3)]), "--+")
    >>> proof.weight, proof.witness
    (Fraction(3, 1), (0, 1, 2))
    """
    instance, notes = arguments.instance(instance)
    signs, _ = arguments.routes(instance, routing, notes.append)
    if instance.pins:
        instance = Instance(instance.ring, [attrs.evolve(d, pin=None) for d in instance.demands])
    clique = heaviest_clique(instance, signs)
    no_bound = BoundProof(Fraction(0), ("." * len(instance.demands),), (Leaf(((0, 1),)),))
    verify.audit(Certificate(instance, "certify", clique, no_bound))
    return clique
