"""A verified certificate's claims as SMT-LIB 2 files, for any solver to confirm."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

import attrs

from mcrpc_ref.smt import claims, encoding, wavelength_bound, wavelengths
from mcrpc_ref.smt.claims import Claims, Source
from mcrpc_ref.smt.routes import MAX_DEMANDS, Routes, groups_in, routes_of
from mcrpc_ref.support.errors import InputError

_CHANNELS = "Weights are counted in channels."
_BANDS = (
    f"{_CHANNELS} The wavelengths that the same routes keep form a class, as do the free ones. A"
    " wavelength is given to one - route or is spare, and minus<d>_in_<class> and spare_in_<class>"
    " count those. plus<d>_with_<count> counts those among them that the + route of demand d gets."
)


@attrs.frozen
class Query:
    """A whole SMT-LIB 2 script. A solver that answers `unsat` has confirmed `statement`."""

    name: str
    statement: str
    text: str = attrs.field(repr=False)


class PlanTooLarge(InputError):
    """The plan may be correct, but its queries would be too large to write."""


def queries(certificate: Source) -> Iterator[Query]:
    """The queries that together confirm every claim of a certificate that `check` verifies.

    Nothing is solved here. The queries on the lower bound use only the certificate's rows, which
    are enough if it is verified. More queries confirm the rows, and their groups' bounds.
    """
    parsed = Claims.read(certificate)
    if len(parsed.demands) > MAX_DEMANDS:
        refusal = PlanTooLarge if "wavelengths" in parsed.figures else InputError
        raise refusal(f"instance: past the limit of {MAX_DEMANDS} demands for SMT queries")
    return _Writer(parsed).queries()


class _Writer:
    def __init__(self, parsed: Claims) -> None:
        """Raise `PlanTooLarge` here, so that the caller has not yet written any query."""
        instance = parsed.instance()
        self._claims, self._unit, self._routes = parsed.claims, instance.unit, Routes(instance)
        self._rows = [tuple(routes_of(row)) for row in parsed.rows]
        self._group_rows = parsed.group_rows
        self._clique_bound = parsed.figures["lower_bound"]
        self._highest_kept = wavelength_bound.highest_kept(self._routes)
        bound = parsed.figures.get("wavelength_bound", 0)
        needs_bands = bound > max(self._clique_bound, self._highest_kept)
        if needs_bands and wavelength_bound.is_too_large(self._routes):
            raise PlanTooLarge(
                f"instance: past the limit of {wavelength_bound.MAX_PLAN_DEMANDS} demands, or fewer"
                " with kept wavelengths, for an SMT query on a bound on wavelengths that is above"
                " the bound on cliques"
            )

    def queries(self) -> Iterator[Query]:
        routes, weights = self._routes, {}
        for claim in self._claims:
            match claim:
                case claims.CliqueWeight():
                    weights[claim.routing] = claim.weight
                    whose = "the routing" if claim.below is None else "the better routing"
                    yield self._at_least(claim, whose, claim.weight)
                    yield self._at_most(claim, whose)
                    if routes.pinned:
                        violation = encoding.pin_violation(routes, routes_of(claim.routing))
                        name = "pins" if claim.below is None else "better-pins"
                        yield self._query(name, f"{whose} keeps the pins", violation)
                case claims.NoHeavier():
                    weight = weights[claim.routing]
                    yield self._at_least(claim, "the original routing", weight)
                case claims.NoCollision():
                    pair = encoding.collision(routes, routes_of(claim.routing))
                    yield self._query(claim.name, claim.description, pair)
                case claims.LowerBound():
                    yield from self._evidence()
                    yield self._bound(claim, claim.weight)
                case claims.Ratio():
                    weight = weights[claim.routing]
                    yield self._bound(claim, weight / claim.factor if weight else weight)
                case claims.Plan():
                    yield from self._plan(claim)
                case claims.PlanBound():
                    yield self._plan_bound(claim)

    def _evidence(self) -> Iterator[Query]:
        """The facts that `_bound` assumes."""
        statement = "in each row of the bound, the routes of different demands meet"
        violation = encoding.row_violation(self._routes, self._rows, self._group_rows)
        yield self._query("rows", statement, violation)
        if groups := groups_in(self._group_rows):
            statement = "every routing takes each group's bound from one of that group's rows"
            yield self._query("groups", statement, encoding.group_violation(self._routes, groups))

    def _plan_bound(self, claim: claims.PlanBound) -> Query:
        routes, most = self._routes, claim.wavelengths - 1
        if claim.wavelengths <= self._clique_bound:  # the routes of a clique share no wavelength
            return self._bound(claim, Fraction(claim.wavelengths))
        if claim.wavelengths <= self._highest_kept:
            fewer, counting = wavelength_bound.kept_within(routes, most), _CHANNELS
        else:
            fewer, counting = wavelength_bound.plan_within(routes, most), _BANDS
        return self._query(claim.name, claim.description, fewer, counting)

    def _at_most(self, claim: claims.CliqueWeight, whose: str) -> Query:
        routes, taken = self._routes, routes_of(claim.routing)
        heavier = encoding.heavier(routes, taken, math.floor(claim.weight / self._unit))
        text = chain(encoding.clique(routes, taken), [heavier])
        statement = f"no clique of {whose} weighs over {claim.weight}"
        return self._query(f"{claim.name}-at-most", statement, text)

    def _plan(self, plan: claims.Plan) -> Iterator[Query]:
        routes, taken = self._routes, routes_of(plan.routing)
        statement = f"each route has as many wavelengths as it weighs, up to {plan.wavelengths}"
        counts = wavelengths.count_violation(routes, taken, plan.assignment, plan.wavelengths)
        yield self._query("plan-counts", statement, counts, _CHANNELS)
        statement = "no two routes that share a link share a wavelength"
        clash = wavelengths.clash(routes, taken, plan.assignment)
        yield self._query("plan-clashes", statement, clash)
        if routes.kept:
            lost = wavelengths.keep_violation(routes, plan.assignment)
            yield self._query("plan-keeps", "each demand has its kept wavelengths", lost, _CHANNELS)

    def _at_least(
        self, claim: claims.CliqueWeight | claims.NoHeavier, whose: str, weight: Fraction
    ) -> Query:
        """The query that the witness is a clique of at least this weight."""
        witness = routes_of(claim.witness)
        text = encoding.witness_violation(self._routes, witness, math.ceil(weight / self._unit))
        statement = f"a clique of {whose} weighs at least {weight}"
        return self._query(f"{claim.name}-at-least", statement, text)

    def _bound(
        self, claim: claims.LowerBound | claims.Ratio | claims.PlanBound, weight: Fraction
    ) -> Query:
        routes, units = self._routes, math.ceil(weight / self._unit)
        limits = [(row, units) for row in self._rows]
        limits += [(row.routes, units - row.constant) for row in self._group_rows]
        rows = (encoding.lighter(routes, row, limit) for row, limit in limits or [((), units)])
        return self._query(claim.name, claim.description, chain(encoding.routing(routes), rows))

    def _query(self, name: str, statement: str, body: Iterable[str], counting: str = "") -> Query:
        """Wrap `body` as a script. It holds none of the user's text: demands are numbered."""
        notes = (
            f"If this is unsat, {statement}.",
            counting or f"Weights are counted in units of {self._unit}.",
            "Demands are numbered from 0, and plus<d> and minus<d> are the routes of demand d as"
            " sets of links. From the right, each bit stands for the links from one of these nodes"
            f" to the next: {', '.join(map(str, self._routes.ends))}.",
        )
        comments = (f"; {line}" for note in notes for line in textwrap.wrap(note, 98))
        head = ("(set-info :smt-lib-version 2.6)", "(set-logic ALL)", "(set-info :status unsat)")
        lines = chain(comments, head, filter(None, body), ["(check-sat)", ""])
        return Query(name, statement, "\n".join(lines))
