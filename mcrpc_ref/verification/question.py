"""Checks that one of our own certificates is true, and that it answers the caller's question.

A certificate carries its own instance and routing, so a faulty solver could write a true one about
something else. Any failure here is a bug in this package, and raises `RuntimeError`.
"""

import sys

import attrs

from mcrpc_ref import checker
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.checker.faults import Fault
from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Assignment
from mcrpc_ref.verification.answer import VerifiedAnswer, verify
from mcrpc_ref.verification.instances import difference

_REFUSED = "the checker refuses our own certificate"
_OTHER_QUESTION = "our own certificate does not answer the question that was asked"


@attrs.frozen
class Question:
    """What the caller has fixed. The answer must repeat all of it exactly."""

    instance: Instance
    wants_plan: bool = False
    adjacent: bool = False
    """Whether the plan must give each demand a single range of wavelengths."""
    routing: str | None = None
    assignment: Assignment | None = None
    """With `routing`, what `certify` was given."""
    to_uncross: str | None = None
    """The routing that `uncross` was given."""

    def mismatch(self, answer: VerifiedAnswer) -> str | None:
        """Why `answer` is not an answer to this question, or None if it is one."""
        plan, uncrossing = answer.plan, answer.uncrossing
        if answer.instance != self.instance:
            return difference(answer.instance, self.instance) or "its names or ids differ"
        if (plan is not None) != self.wants_plan:
            return "it has no plan" if self.wants_plan else "it has a plan that was not asked for"
        if self.adjacent and plan is not None and not plan.is_adjacent:
            return "a demand's wavelengths are not adjacent"
        if self.routing not in (None, answer.routing):
            return "it is about another routing"
        if self.assignment not in (None, plan and plan.assignment):
            return "it is about other wavelengths"
        if self.to_uncross not in (None, uncrossing and uncrossing.original):
            return "its flips do not start from the given routing"
        return None


def verify_own(certificate: Certificate, question: Question | None = None) -> VerifiedAnswer:
    """Run both checkers on a certificate, and compare it with the question if there is one."""
    verdict, answer = verify(certificate.text, limit=sys.maxsize, cost_limit=None)
    if answer is None:
        raise RuntimeError(f"{_REFUSED}: {verdict.findings[0]}")
    if question is not None and (cause := question.mismatch(answer)):
        raise RuntimeError(f"{_OTHER_QUESTION}: {cause}")
    return answer


def check_comparison(certificate: Certificate, instance: Instance) -> None:
    """Check a figure that is only quoted for comparison, with the ordinary checker alone."""
    if certificate.instance != instance:
        raise RuntimeError(f"{_OTHER_QUESTION}: it is about another instance")
    if certificate.plan is None:  # only a plan's certificate may hold kept wavelengths
        certificate = attrs.evolve(certificate, instance=instance.without_kept_wavelengths())
    try:
        checker.vet(certificate.text, limit=sys.maxsize)
    except Fault as fault:
        raise RuntimeError(f"{_REFUSED}: {fault}") from None
