"""What `solve`, `plan`, `certify` and `uncross` return."""

import os
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs

from mcrpc_ref.algorithms.lp.rerouting import Relaxation
from mcrpc_ref.certificate import Certificate
from mcrpc_ref.formats.assumptions import Assumption
from mcrpc_ref.formats.details import Details
from mcrpc_ref.model import Demand, Instance, Routing
from mcrpc_ref.model.naming import path_nodes
from mcrpc_ref.model.ring import Node
from mcrpc_ref.model.wavelengths import Assignment
from mcrpc_ref.model.weight import Number, exact
from mcrpc_ref.support import figures
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath, refuse_other_suffix, write_atomically
from mcrpc_ref.verification.answer import Change, VerifiedAnswer
from mcrpc_ref.verification.bounds import Status
from mcrpc_ref.verification.gates import Gates, Ruling
from mcrpc_ref.verification.question import verify_own

if TYPE_CHECKING:
    from mcrpc_ref.report import Context

_MAX_LINKS = 20_000_000


@attrs.frozen(kw_only=True, repr=False)
class Result:
    """A routing, its exact clique weight, a lower bound, and the certificate of all three.

    Every certified figure is read from `answer`. A result that is built with any certificate but
    that answer's checks the certificate first.
    """

    certificate: Certificate
    answer: VerifiedAnswer = attrs.Factory(lambda self: verify_own(self.certificate), True)
    shortest_weight: Fraction
    """The clique weight of the shortest routing, for comparison."""
    interrupted: bool = False
    """Whether Ctrl-C ended the search."""
    timed_out: bool = False
    """Whether the search used all its time, and no other limit had stopped it."""
    inconclusive: bool = False
    """Whether the method `z3` gave up, so that Z3 has not confirmed the optimum."""
    relaxation: Relaxation | None = None
    """Set by the method `lp`."""
    k: int | None = None
    """Set by the method `fpt`."""
    notes: tuple[str, ...] = ()
    """Remarks for people, such as what the method does not certify."""
    details: Details = attrs.field(factory=Details)
    """What the input file says beyond the instance."""
    gates: Gates = attrs.field(factory=Gates)
    """The gates that were asked for. The report shows their rulings."""
    fresh_bound: int | None = None
    """With kept wavelengths: a number that even a plan that moves them cannot stay below."""

    def __attrs_post_init__(self) -> None:
        if self.answer.text != self.certificate.text:
            object.__setattr__(self, "answer", verify_own(self.certificate))

    @property
    def instance(self) -> Instance:
        """The instance that was routed."""
        return self.answer.instance

    @property
    def routing(self) -> str:
        """One sign per demand."""
        return self.answer.routing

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
        return self.answer.clique_weight

    @property
    def clique(self) -> tuple[int, ...]:
        """The indices of the demands in that clique."""
        return self.answer.clique

    @property
    def lower_bound(self) -> Fraction:
        """No routing's heaviest clique is lighter than this."""
        return self.answer.lower_bound

    @property
    def load(self) -> Fraction:
        """The most weight on any one link."""
        return self.answer.load

    @property
    def assignment(self) -> Assignment | None:
        """With a plan: each demand's wavelengths as (first, last) ranges, numbered from 1."""
        return None if self.answer.plan is None else self.answer.plan.assignment

    @property
    def wavelengths(self) -> int | None:
        """With a plan: the highest wavelength that it uses."""
        return None if self.answer.plan is None else self.answer.plan.wavelengths

    @property
    def wavelength_bound(self) -> int | None:
        """With a plan: no routing, however it is assigned, needs fewer wavelengths."""
        return None if self.answer.plan is None else self.answer.plan.bound

    @property
    def status(self) -> Status:
        """`optimal` exactly when the certified bound is met. A plan counts wavelengths."""
        return self.answer.bounds.status

    @property
    def gap(self) -> Fraction:
        """The share of the clique weight, or of a plan's wavelengths, that might yet be saved."""
        return self.answer.bounds.gap

    @property
    def better_routing(self) -> str | None:
        """A lighter routing, if `certify` found one."""
        return None if self.answer.better is None else self.answer.better.routing

    @property
    def moves(self) -> tuple[int, ...]:
        """The demands to send the other way, to reach `better_routing`."""
        return self.answer.moves

    @property
    def saving(self) -> Fraction:
        """How much lighter `better_routing` is."""
        return self.clique_weight - (self.answer.better or self.answer).clique_weight

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """The guesses that were made in reading the input."""
        return self.details.assumptions

    @property
    def changes(self) -> tuple[Change, ...] | None:
        """With a plan: whether each demand's wavelengths are `kept`, `grown` or `new`."""
        demands = range(len(self.routing))
        return None if self.answer.plan is None else tuple(map(self.answer.change, demands))

    @property
    def fits_grid(self) -> bool | None:
        """`is_at_most` for the size of the grid. It is None if there is no grid or no plan."""
        grid = self.details.grid
        return None if grid is None or self.answer.plan is None else self.is_at_most(grid.size)

    @property
    def rulings(self) -> list[Ruling]:
        """The ruling on each gate, and on the grid if there is one."""
        return self.gates.rulings(self.answer.bounds, self.details.grid)

    def is_within(self, ratio: Number) -> bool | None:
        """Whether this is within `ratio` times the optimum; None if that is undecided."""
        return self.answer.bounds.is_within(exact(ratio))

    def is_at_most(self, limit: Number) -> bool | None:
        """Whether the clique weight, or a plan's wavelengths, is at most `limit`.

        False only if the bound proves that nothing is; None if that is undecided.
        """
        return self.answer.bounds.is_at_most(exact(limit))

    def write_routes(self, path: StrPath) -> None:
        """Write the routes table (`.csv` or `.xlsx`), as `--output` does."""
        from mcrpc_ref.verification.routes_table import SUFFIXES, routes_table

        refuse_other_suffix(path, *SUFFIXES)
        write_atomically(path, routes_table(self.answer, self.details, os.path.splitext(path)[1]))

    def write_report(self, path: StrPath, *, name: str | None = None) -> None:
        """Write a page (`.html`) or a picture (`.svg`). `name` says what the input was called."""
        from mcrpc_ref.report import write_answer

        write_answer(self.answer, path, self._report_context(name))

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. Every weight and bound is a string that `Fraction` reads."""
        summary = self.answer.to_json(self.shortest_weight)
        if (lp := self.relaxation) is not None:
            summary["lp_optimum"] = [str(share) for share in lp.optimum]
            summary["reroutings"] = [
                {"demands": list(step.demands), "signs": step.signs, "amount": str(step.amount)}
                for step in lp.steps
            ]
            summary["crossing"] = list(self.answer.crossing or ())
        if self.k is not None:
            summary["k"] = self.k
        if self.fresh_bound is not None:
            summary["fresh_bound"] = self.fresh_bound
        summary["assumptions"] = [assumption.to_json() for assumption in self.assumptions]
        if self.notes:
            summary["notes"] = list(self.notes)
        if self.interrupted:
            summary["interrupted"] = True
        if self.inconclusive:
            summary["inconclusive"] = True
        return summary

    def __repr__(self) -> str:
        value, bound, _, is_plan = self.answer.bounds
        weight = f"clique weight {figures.figure(value)}"
        reached = figures.counted(int(value), "wavelength") if is_plan else weight
        return f"<Result: {self.status}, {reached}, lower bound {figures.figure(bound)}>"

    def _repr_html_(self) -> str:
        """The picture that a notebook shows."""
        from mcrpc_ref.report import notebook_html

        return notebook_html(self.answer, self._report_context(None))

    def _report_context(self, name: str | None) -> "Context":
        from mcrpc_ref.report import Context

        return Context(name, self.shortest_weight, self.details, self.gates, self.fresh_bound)
