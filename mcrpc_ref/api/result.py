"""What `solve`, `plan`, `certify` and `uncross` return."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs

from mcrpc_ref import formats
from mcrpc_ref.algorithms.lp.rerouting import Relaxation
from mcrpc_ref.algorithms.moves import moves_between
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.certificate.evidence import Pairs
from mcrpc_ref.model import Demand, Instance, Routing
from mcrpc_ref.model.naming import path_nodes
from mcrpc_ref.model.ring import Node
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support import figures
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, refuse_other_suffix, write_atomically
from mcrpc_ref.verification.standing import Standing, Status

_MAX_LINKS = 20_000_000


@attrs.frozen(kw_only=True, repr=False)
class Result:
    """A routing, its exact clique weight, a lower bound, and the certificate of all three."""

    certificate: Certificate
    shortest_weight: Fraction
    """The clique weight of the shortest routing, for comparison."""
    interrupted: bool = False
    """Whether Ctrl-C ended the search."""
    inconclusive: bool = False
    """Whether the method `z3` gave up, so that Z3 has not confirmed the optimum."""
    relaxation: Relaxation | None = None
    """Set by the method `lp`."""
    k: int | None = None
    """Set by the method `fpt`."""
    notes: tuple[str, ...] = ()
    """Remarks for people, such as what the method does not certify."""

    @property
    def instance(self) -> Instance:
        """The instance that was routed."""
        return self.certificate.instance

    @property
    def routing(self) -> str:
        """One sign per demand."""
        return self.certificate.clique.routing

    @property
    def directions(self) -> tuple[str, ...]:
        """`clockwise` or `anticlockwise` for each demand, seen from its source."""
        return tuple(map(Demand.direction, self.instance.demands, self.routing))

    @cached_property
    def paths(self) -> tuple[tuple[Node, ...], ...]:
        """Each demand's nodes by name, from its source to its target."""
        instance = self.instance
        if sum(route.length for route in Routing(instance, self.routing).routes) > _MAX_LINKS:
            raise InputError(
                f"the paths are past the limit of {_MAX_LINKS} links in all;"
                " instance.route(demand, sign) gives a path by its ends"
            )
        return tuple(tuple(path_nodes(instance, *route)) for route in enumerate(self.routing))

    @property
    def clique_weight(self) -> Fraction:
        """The weight of the routing's heaviest clique."""
        return self.certificate.clique.weight

    @property
    def clique(self) -> tuple[int, ...]:
        """The indices of the demands in that clique."""
        return self.certificate.clique.witness

    @property
    def lower_bound(self) -> Fraction:
        """No routing's heaviest clique is lighter than this."""
        return self.certificate.bound.value

    @property
    def load(self) -> Fraction:
        """The most weight on any one link."""
        return Routing(self.instance, self.routing).load

    @property
    def assignment(self) -> tuple[Pairs, ...] | None:
        """With a plan: each demand's wavelengths as (first, last) ranges, numbered from 1."""
        return None if self.certificate.plan is None else self.certificate.plan.assignment

    @property
    def wavelengths(self) -> int | None:
        """With a plan: the highest wavelength that it uses."""
        return None if self.certificate.plan is None else self.certificate.plan.wavelengths

    @property
    def wavelength_bound(self) -> int | None:
        """With a plan: no routing, however it is assigned, needs fewer wavelengths."""
        return None if self.certificate.plan is None else self.certificate.plan.bound

    @property
    def standing(self) -> Standing:
        """The figures that the status and the gates go by."""
        if (plan := self.certificate.plan) is not None:
            used = Fraction(plan.wavelengths)
            return Standing(used, Fraction(plan.bound), used, is_plan=True)
        best = self.certificate.better or self.certificate.clique
        return Standing(self.clique_weight, self.lower_bound, best.weight, is_plan=False)

    @property
    def status(self) -> Status:
        """`optimal` exactly when the certified bound is met. With a plan, that on wavelengths."""
        return self.standing.status

    @property
    def gap(self) -> Fraction:
        """The share of the clique weight, or of a plan's wavelengths, that might yet be saved."""
        return figures.gap(self.standing.value, self.standing.bound)

    @property
    def better_routing(self) -> str | None:
        """A lighter routing, if `certify` found one."""
        return None if self.certificate.better is None else self.certificate.better.routing

    @property
    def moves(self) -> tuple[int, ...]:
        """The demands to send the other way, to reach `better_routing`."""
        return tuple(moves_between(self.routing, self.better_routing or self.routing))

    @property
    def saving(self) -> Fraction:
        """How much lighter `better_routing` is."""
        return self.clique_weight - (self.certificate.better or self.certificate.clique).weight

    def is_within(self, ratio: Number) -> bool | None:
        """Whether this is within `ratio` times the optimum; None if that is undecided."""
        return self.standing.is_within(exact(ratio))

    def is_at_most(self, limit: Number) -> bool | None:
        """Whether the clique weight, or a plan's wavelengths, is at most `limit`.

        False only if the bound proves that nothing is; None if that is undecided.
        """
        return self.standing.is_at_most(exact(limit))

    def write_routes(self, path: StrPath) -> None:
        """Write the routes table, as `--output` does."""
        refuse_other_suffix(path, ".csv")
        write_atomically(path, formats.routes_csv(self.instance, self.routing, self.assignment))

    def write_report(self, path: StrPath, *, name: str | None = None) -> None:
        """Write a page (`.html`) or a picture (`.svg`). `name` says what the input was called."""
        from mcrpc_ref.report import write_report

        write_report(self.certificate, path, name=name)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. Every weight and bound is a string that `Fraction` reads."""
        certificate = self.certificate
        summary: dict[str, Any] = {
            "method": certificate.method,
            "status": self.status,
            "clique_weight": str(self.clique_weight),
            "lower_bound": str(self.lower_bound),
            "gap": str(self.gap),
            "load": str(self.load),
            "shortest_weight": str(self.shortest_weight),
            "routing": self.routing,
            "clique": list(self.clique),
        }
        if (plan := certificate.plan) is not None:
            summary["wavelengths"] = plan.wavelengths
            summary["wavelength_bound"] = plan.bound
            summary["assignment"] = [list(map(list, ranges)) for ranges in plan.assignment]
        if certificate.better is not None:
            summary["better_routing"] = certificate.better.routing
            summary["better_weight"] = str(certificate.better.weight)
            summary["moves"] = list(self.moves)
        if certificate.uncrossing is not None:
            summary["flips"] = [list(flip) for flip in certificate.uncrossing.flips]
        if (lp := self.relaxation) is not None:
            summary["lp_value"] = str(lp.value)
            summary["lp_optimum"] = [str(share) for share in lp.optimum]
            summary["reroutings"] = [
                {"demands": list(step.demands), "signs": step.signs, "amount": str(step.amount)}
                for step in lp.steps
            ]
            summary["crossing"] = list(lp.crossing)
        if self.k is not None:
            summary["k"] = self.k
        if self.notes:
            summary["notes"] = list(self.notes)
        if self.interrupted:
            summary["interrupted"] = True
        if self.inconclusive:
            summary["inconclusive"] = True
        return summary

    def __repr__(self) -> str:
        value, bound, _, is_plan = self.standing
        weight = f"clique weight {figures.figure(value)}"
        reached = figures.counted(int(value), "wavelength") if is_plan else weight
        return f"<Result: {self.status}, {reached}, lower bound {figures.figure(bound)}>"

    def _repr_html_(self) -> str:
        """The picture that a notebook shows."""
        from mcrpc_ref.report import notebook_html

        return notebook_html(self.certificate)
