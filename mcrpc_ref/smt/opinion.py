"""A second opinion on each claim of a certificate: Z3 decides it without the evidence."""

import math
import time
from contextlib import suppress
from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.model import Instance
from mcrpc_ref.smt import encoding, wavelength_bound, wavelengths
from mcrpc_ref.smt.claims import (
    Claim,
    Claims,
    CliqueWeight,
    LowerBound,
    NoCollision,
    NoHeavier,
    Plan,
    PlanBound,
    Ratio,
    Source,
)
from mcrpc_ref.smt.prover import Prover, Undecided, is_unsat
from mcrpc_ref.smt.routes import MAX_DEMANDS, Routes, routes_of
from mcrpc_ref.smt.search import Search
from mcrpc_ref.support.errors import InputError, quoted

Outcome = Literal["confirmed", "refuted", "unknown"]


@attrs.frozen
class Opinion:
    """One claim in words, and Z3's decision. `unknown` is no evidence either way."""

    claim: str
    outcome: Outcome


def second_opinion(certificate: Source, *, time_limit: float | None = 60.0) -> tuple[Opinion, ...]:
    """Decide each claim of a certificate from the definitions, in `time_limit` seconds in total.

    The certificate is its JSON, parsed or as text or bytes, and need not have been checked.
    Its witnesses and rows serve only as hints.

    >>> two = {"nodes": 2, "demands": [{"source": 1, "target": 2, "weight": "1"}] * 2}
    >>> claims = {"instance": two, "routing": "++", "clique_weight": "2", "lower_bound": "2"}
    >>> for opinion in second_opinion(claims):
    ...     print(f"{opinion.outcome}: {opinion.claim}")
    confirmed: the routing's heaviest clique weighs 2
    refuted: every routing has a clique of weight at least 2
    """
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {quoted(time_limit)}")
    deadline = math.inf if time_limit is None else time.monotonic() + time_limit
    read = Claims.read(certificate)
    outcomes: dict[Claim, Outcome] = {}
    if len(read.demands) <= MAX_DEMANDS:
        decider = _ClaimDecider(read)
        # Each claim first gets an equal share of the time, so that a hard claim cannot use it all.
        # A second pass gives the remaining time to those still undecided.
        for _ in range(2):
            waiting = [claim for claim in read.claims if claim not in outcomes]
            for at, claim in enumerate(waiting):
                with suppress(Undecided):
                    prover = _prover((deadline - time.monotonic()) / (len(waiting) - at))
                    outcomes[claim] = "confirmed" if decider.holds(prover, claim) else "refuted"
    return tuple(
        Opinion(claim.description, outcomes.get(claim, "unknown")) for claim in read.claims
    )


def require_same_reading(certificate: Source, instance: Instance, verdict: object) -> None:
    """Raise unless this package and the checker read the same instance and figures in the file."""
    read = Claims.read(certificate)
    differ = [name for name, value in read.figures.items() if getattr(verdict, name) != value]
    if read.instance() != instance:
        differ.append("instance")
    if differ:
        raise RuntimeError(f"the checker and Z3 read the certificate's {differ[0]} differently")


def _prover(seconds: float) -> Prover:
    if seconds <= 0:
        raise Undecided
    deadline = time.monotonic() + seconds
    return Prover(lambda: deadline - time.monotonic())


class _ClaimDecider:
    """Decides the claims of one certificate. Cliques found for one are reused for the next."""

    def __init__(self, read: Claims) -> None:
        self._routes = Routes(read.instance())
        self._count, self._unit = self._routes.count, self._routes.unit
        self._search = Search(self._routes)
        self._hints = [row for row in read.rows if len(row) == self._count]
        self._group_hints = list(read.group_rows)

    def holds(self, prover: Prover, claim: Claim) -> bool:
        """Whether the claim is true. Any claim about an invalid routing is false."""
        search = self._search
        if isinstance(claim, LowerBound):
            return self._is_bound(prover, claim.weight / self._unit)
        if isinstance(claim, PlanBound):
            return self._is_plan_bound(prover, claim.wavelengths)
        if not self._is_routing(claim.routing):
            return False
        match claim:
            case CliqueWeight():
                if claim.below is not None and claim.weight >= claim.below:
                    return False
                units = claim.weight / self._unit
                search.suggest(prover, [routes_of(claim.witness)])
                return search.weigh(prover, claim.routing, give_up_at=int(units) + 1) == units
            case NoHeavier():
                if not self._is_routing(claim.original):
                    return False
                search.suggest(prover, [routes_of(claim.witness)])
                weight = search.weigh(prover, claim.routing)
                return search.weigh(prover, claim.original, give_up_at=weight) >= weight
            case NoCollision():
                pair = encoding.collision(self._routes, routes_of(claim.routing))
                return is_unsat(prover, pair, finite=True)
            case Plan():
                return self._is_plan(prover, claim)
            case Ratio():
                weight = search.weigh(prover, claim.routing)
                return self._is_bound(prover, weight / claim.factor) if claim.factor else not weight

    def _is_routing(self, signs: str) -> bool:
        well_formed = len(signs) == self._count and set(signs) <= {"+", "-"}
        return well_formed and self._routes.pinned <= set(routes_of(signs))

    def _is_plan(self, prover: Prover, plan: Plan) -> bool:
        routes, taken = self._routes, routes_of(plan.routing)
        if self._unit.denominator != 1 or len(plan.assignment) != self._count:
            return False
        counts = wavelengths.count_violation(routes, taken, plan.assignment, plan.wavelengths)
        return (
            is_unsat(prover, counts, finite=False)
            and is_unsat(prover, wavelengths.keep_violation(routes, plan.assignment), finite=False)
            and is_unsat(prover, wavelengths.clash(routes, taken, plan.assignment), finite=True)
        )

    def _is_plan_bound(self, prover: Prover, fewest: int) -> bool:
        """A plan reaches the highest kept wavelength and the clique weight. Try those first."""
        if self._unit.denominator != 1:
            return False
        routes = self._routes
        if is_unsat(prover, wavelength_bound.kept_within(routes, fewest - 1), finite=False):
            return True
        if self._is_bound(prover, fewest / self._unit):
            return True
        if wavelength_bound.is_too_large(routes):
            raise Undecided
        return is_unsat(prover, wavelength_bound.plan_within(routes, fewest - 1), finite=False)

    def _is_bound(self, prover: Prover, units: Fraction) -> bool:
        """Clique weights are whole numbers of units, so the bound may be rounded up."""
        self._search.suggest(prover, map(routes_of, self._hints))
        self._hints = []
        while self._group_hints:
            self._search.suggest_group_row(prover, self._group_hints[-1])
            self._group_hints.pop()
        return self._search.lighter_than(prover, math.ceil(units)) is None
