"""The verified answer, which every output reads, and the check that alone can make one."""

from fractions import Fraction
from functools import cached_property
from itertools import chain, starmap
from typing import Any, Literal, NamedTuple

import attrs

from mcrpc_ref import checker
from mcrpc_ref.checker import Verdict, statement
from mcrpc_ref.checker.schema import MAX_BYTES
from mcrpc_ref.model import Demand, Instance, Ring, Routing
from mcrpc_ref.model.wavelengths import Assignment, count, merged
from mcrpc_ref.verification.bounds import Bounds

Change = Literal["kept", "grown", "new"]


class VerifiedPlan(NamedTuple):
    """Valid wavelengths for the routing, and a number that no plan can stay below."""

    assignment: Assignment
    wavelengths: int
    """The highest wavelength in use."""
    bound: int

    @property
    def is_adjacent(self) -> bool:
        """Whether each demand's wavelengths form a single range."""
        return all(len(ranges) <= 1 for ranges in self.assignment)

    @property
    def distinct(self) -> int:
        """How many different wavelengths are in use."""
        return count(merged(chain.from_iterable(self.assignment)))


class LighterRouting(NamedTuple):
    """Another routing, which shows that the answer's own is not optimal."""

    routing: str
    clique_weight: Fraction


@attrs.frozen(kw_only=True, init=False, repr=False)
class VerifiedAnswer:
    """What a certificate establishes, in the values that the proved checker was given.

    Only `verify` makes one. It cannot be built or changed in any other way, even by `attrs.evolve`.
    """

    instance: Instance
    routing: str
    clique_weight: Fraction
    lower_bound: Fraction
    plan: VerifiedPlan | None
    better: LighterRouting | None
    lp_value: Fraction | None
    crossing: tuple[int, ...] | None
    """With `lp_value`, the claims of the 3/2-approximation."""
    uncrossing: statement.Uncrossing | None
    clique: tuple[int, ...]
    """The demands of a heaviest clique."""
    method: str | None
    """What made the certificate. This is a label, and no claim."""
    verdict: Verdict
    text: bytes
    """The certificate, exactly as it was checked."""

    def __init__(self, **_: Any) -> None:
        raise TypeError("a VerifiedAnswer can only be made by checking a certificate")

    @property
    def findings(self) -> tuple[str, ...]:
        """What has been established, in the checker's words."""
        return self.verdict.findings

    @property
    def bounds(self) -> Bounds:
        """The figures that the status and the gates depend on."""
        if self.plan is not None:
            used = Fraction(self.plan.wavelengths)
            return Bounds(used, Fraction(self.plan.bound), used, is_plan=True)
        best = (self.better or self).clique_weight
        return Bounds(self.clique_weight, self.lower_bound, best, is_plan=False)

    @cached_property
    def load(self) -> Fraction:
        """The most weight on any one link."""
        return Routing(self.instance, self.routing).load

    @property
    def moves(self) -> tuple[int, ...]:
        """The demands that go the other way in the `better` routing."""
        pairs = zip(self.routing, (self.better or self).routing, strict=True)
        return tuple(demand for demand, (ours, other) in enumerate(pairs) if ours != other)

    def change(self, index: int) -> Change:
        """How a demand's wavelengths compare with those that it had before the plan."""
        demand = self.instance.demands[index]
        if not demand.keep:
            return "new"
        return "kept" if count(demand.keep) == demand.weight_on(self.routing[index]) else "grown"

    def to_json(self, shortest_weight: Fraction) -> dict[str, Any]:
        """The members of `--json` that a certificate determines."""
        record: dict[str, Any] = {
            "method": self.method,
            "status": self.bounds.status,
            "clique_weight": str(self.clique_weight),
            "lower_bound": str(self.lower_bound),
            "gap": str(self.bounds.gap),
            "load": str(self.load),
            "shortest_weight": str(shortest_weight),
            "routing": self.routing,
            "clique": list(self.clique),
        }
        if self.plan is not None:
            record["wavelengths"] = self.plan.wavelengths
            record["wavelength_bound"] = self.plan.bound
            record["assignment"] = [list(map(list, ranges)) for ranges in self.plan.assignment]
            record["adjacent"] = self.plan.is_adjacent
            record["distinct_wavelengths"] = self.plan.distinct
        if self.plan is not None and self.instance.has_kept_wavelengths:
            record["changes"] = list(map(self.change, range(len(self.routing))))
        if self.better is not None:
            record["better_routing"] = self.better.routing
            record["better_weight"] = str(self.better.clique_weight)
            record["moves"] = list(self.moves)
        if self.uncrossing is not None:
            record["flips"] = [list(flip) for flip in self.uncrossing.flips]
        if self.lp_value is not None:
            record["lp_value"] = str(self.lp_value)
        return record


def verify(
    text: bytes, *, limit: int = MAX_BYTES, cost_limit: int | None = 1
) -> tuple[Verdict, VerifiedAnswer | None]:
    """Run both checkers on a certificate's JSON. The answer is None unless it is verified."""
    verdict, verified = checker.verify(text, limit=limit, cost_limit=cost_limit)
    if verified is None:
        return verdict, None
    claims, document = verified.claims, verified.document
    plan, better, rounding = claims.plan, claims.better, claims.rounding
    answer = object.__new__(VerifiedAnswer)
    answer.__attrs_init__(
        instance=_model_instance(verified.instance, document["instance"]),
        routing=claims.main.signs,
        clique_weight=claims.main.heaviest,
        lower_bound=claims.lower_bound,
        plan=None if plan is None else _plan(plan),
        better=None if better is None else LighterRouting(better.signs, better.heaviest),
        lp_value=None if rounding is None else rounding.lp_value,
        crossing=None if rounding is None else _marked(rounding.crossing),
        uncrossing=claims.uncrossing,
        clique=tuple(document["witness"]),
        method=document.get("method"),
        verdict=verdict,
        text=text,
    )
    return verdict, answer


def _model_instance(proved: statement.Instance, written: dict[str, Any]) -> Instance:
    """The instance of the proof, with the names and ids that the file adds to it."""
    names = written["nodes"] if isinstance(written["nodes"], list) else None

    def demand(d: statement.Demand, entry: dict[str, Any]) -> Demand:
        minus = None if d.minus_weight is d.plus_weight else d.minus_weight
        return Demand(d.source, d.target, d.plus_weight, entry.get("id"), d.pin, minus, d.keep)

    pairs = zip(proved.demands, written["demands"], strict=True)
    return Instance(Ring(proved.size, names), starmap(demand, pairs))


def _plan(plan: statement.Planned) -> VerifiedPlan:
    assignment = tuple(map(merged, plan.assignment))
    return VerifiedPlan(assignment, plan.wavelengths, plan.wavelength_bound)


def _marked(marks: tuple[bool, ...]) -> tuple[int, ...]:
    return tuple(demand for demand, is_marked in enumerate(marks) if is_marked)
