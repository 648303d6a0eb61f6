"""Runs a method and checks its answer. Every result that the API returns is made here."""

import time
from collections.abc import Callable
from fractions import Fraction

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.api import arguments
from mcrpc_ref.api.proposal import Proposal
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof, Leaf, checking_time
from mcrpc_ref.model import Instance
from mcrpc_ref.verification.question import Question, check_comparison, verify_own

Work = Callable[[Certificate], Proposal]
"""A method. It is given the certificate of the shortest routing to start from."""


def answer(question: Question, work: Work, budget: Budget, given: arguments.Given) -> Result:
    """Run `work`, starting from the shortest routing, and verify its answer to `question`.

    Starting there gives an answer however soon time runs out. Every result quotes that routing's
    weight for comparison, so its certificate has to pass the ordinary checker too.
    """
    with budget.catching_ctrl_c():
        started = time.monotonic()
        shortest = two_approximation(question.instance)
        checking = checking_time.of_routing(time.monotonic() - started)
        budget.reserve(max(0, checking - checking_time.OVERTIME))
        try:
            proposal = work(shortest)
        except Exception:
            check_comparison(shortest, question.instance)  # a faulty start is the likely cause
            raise
        timed_out = budget.spent and budget.stopped_by is None
        if proposal.certificate is not shortest:
            check_comparison(shortest, question.instance)
        verified = verify_own(proposal.certificate, question)
    notes = [*given.notes, *proposal.notes]
    if budget.stopped_by is not None and verified.bounds.lower < verified.bounds.best:
        notes.append(f"The search stopped before it closed the gap, because {budget.stopped_by}.")
    return Result(
        answer=verified,
        shortest_weight=shortest.clique.weight,
        interrupted=budget.interrupted,
        timed_out=timed_out,
        details=given.details,
        **proposal._replace(notes=tuple(notes))._asdict(),
    )


def weigh(instance: arguments.InstanceLike, routing: arguments.RoutingLike) -> CliqueProof:
    """The heaviest set of routes that meet pairwise, confirmed by the checker.

    Any routing has one, so pins play no part.

    >>> proof = weigh(Instance.build(3, [(1, 2), (2, 3), (1, 3)]), "--+")
    >>> proof.weight, proof.witness
    (Fraction(3, 1), (0, 1, 2))
    """
    (instance, _, _), signs, _ = arguments.routed(arguments.given(instance), routing)
    if instance.pins:
        unpinned = (attrs.evolve(demand, pin=None, keep=()) for demand in instance.demands)
        instance = Instance(instance.ring, unpinned)
    clique = heaviest_clique(instance, signs)
    no_bound = BoundProof(Fraction(0), ("." * len(instance.demands),), (Leaf(((0, 1),)),))
    question = Question(instance, routing=signs)
    verify_own(Certificate(instance, "certify", clique, no_bound), question)
    return clique
