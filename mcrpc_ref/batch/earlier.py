"""What an earlier run's certificate establishes. Its `method` is a label, and proves nothing."""

from fractions import Fraction
from typing import Any

import attrs

from mcrpc_ref.algorithms.shortest import shortest_routing, two_approximation
from mcrpc_ref.api.result import Result
from mcrpc_ref.certificate import BoundProof, Certificate, CliqueProof, Plan, Uncrossing
from mcrpc_ref.model import Instance
from mcrpc_ref.verification import verify

Document = dict[str, Any]


@attrs.frozen
class Earlier:
    """The figures of a verified certificate. `result` lacks its proofs, so it is never saved."""

    result: Result
    lp_value: Fraction | None


def recovered(data: bytes, instance: Instance, method: str) -> Earlier | None:
    """None unless the certificate verifies, is of this instance, and holds the method's claim."""
    document = verify.examine(data)[1]
    if document is None or document.get("method") != method:
        return None
    if verify.instance_of(document) != instance or not _holds_claim(document, instance, method):
        return None
    shortest = two_approximation(instance)
    verify.vet(shortest)
    result = Result(certificate=_claims(document, instance), shortest_weight=shortest.clique.weight)
    return Earlier(result, document["rounding"]["lp_value"] if "rounding" in document else None)


def _holds_claim(document: Document, instance: Instance, method: str) -> bool:
    """The methods that are not named here claim only a routing's weight and a bound."""
    if ("plan" in document) != (method == "plan"):
        return False
    if method == "shortest":
        has_ratio = document["clique_weight"] <= 2 * document["lower_bound"]
        return instance.is_plain and has_ratio and document["routing"] == shortest_routing(instance)
    if method == "lp":
        return "rounding" in document
    if method == "fpt":
        return "uncrossing" in document and instance.has_equal_weights
    return True


def _claims(document: Document, instance: Instance) -> Certificate:
    better, flips, plan = (document.get(key) for key in ("better", "uncrossing", "plan"))
    return Certificate(
        instance,
        document["method"],
        _clique(document),
        BoundProof(document["lower_bound"], (), ()),
        uncrossing=flips and Uncrossing(flips["original"], (), tuple(flips["flips"])),
        better=better and _clique(better),
        plan=plan and Plan(tuple(map(tuple, plan["assignment"])), plan["wavelength_bound"]),
    )


def _clique(part: Document) -> CliqueProof:
    return CliqueProof(part["routing"], part["clique_weight"], tuple(part["witness"]), ())
