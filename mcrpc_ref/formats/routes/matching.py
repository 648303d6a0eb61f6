"""Match the rows of a routes table to the demands of an instance, one row to each."""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property

from mcrpc_ref.formats.options import some
from mcrpc_ref.formats.routes.cells import shows_weight
from mcrpc_ref.formats.routes.table import Route, RoutesTable
from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.formats.tables.table import Row, unshield
from mcrpc_ref.model import Instance
from mcrpc_ref.support.errors import InputError, quoted

_SAME_OPTIONS = "if the table was made with --rate, --split, --pairs or --keep, give the same here"


class Matcher:
    """Finds each row's demand: by its number, or its id, or else its ends and its weight."""

    def __init__(self, routes: RoutesTable, instance: Instance) -> None:
        if len(routes.rows) != len(instance.demands):
            raise InputError(
                f"the table has {len(routes.rows)} routes, but the instance has"
                f" {len(instance.demands)} demands; {_SAME_OPTIONS}"
            )
        self._routes, self._instance = routes, instance
        self._ids = {demand.id: index for index, demand in enumerate(instance.demands)}
        if {unshield(routes.cell(row, "id")) for row in routes.rows} != self._ids.keys():
            self._ids = {}

    def match(self, row: Row) -> tuple[int, str]:
        """The demand that the row is about, and its sign."""
        if (index := self._stated_demand(row)) is None:
            route = self._routes.route(row)
            return self._next_demand(row, route), route.sign
        self._require_same(row, index)
        return index, self._routes.route(row).sign

    def _stated_demand(self, row: Row) -> int | None:
        """The demand that the row names by its number, or by its id if all ids are distinct."""
        if "number" in self._routes.columns:
            number = self._routes.number(row)
            if not number or number > len(self._instance.demands):
                written = self._routes.cell(row, "number")
                raise InputError(f"the instance has no demand number {quoted(written)}")
            return number - 1
        if len(self._ids) == len(self._routes.rows):
            return self._ids[unshield(self._routes.cell(row, "id"))]
        return None

    def _require_same(self, row: Row, index: int) -> None:
        demand, routes = self._instance.demands[index], self._routes
        if tuple(sorted(routes.ends(row))) != demand.ends:
            ours = (str(self._instance.ring.node(end)) for end in (demand.source, demand.target))
            raise InputError(
                f"demand number {index + 1} joins {some(ours)} in the instance, not"
                f" {some(routes.names(row))}"
            )
        # Accept either route's weight: a user who flips a route may not update this cell.
        weights, cell = dict.fromkeys(map(demand.weight_on, "+-")), routes.cell(row, "weight")
        if "weight" in routes.columns and not any(shows_weight(cell, w) for w in weights):
            spelt = " or ".join(quoted(spell(weight)) for weight in weights)
            raise InputError(
                f"demand number {index + 1} weighs {spelt} in the instance, not {quoted(cell)};"
                f" {_SAME_OPTIONS}"
            )

    def _next_demand(self, row: Row, route: Route) -> int:
        """The next demand with the row's ends and weight."""
        by_weight, cell = self._unmatched[route.ends, route.sign], self._routes.cell(row, "weight")
        has_weights = "weight" in self._routes.columns
        if cell in by_weight:
            weights = [cell]
        else:
            weights = [w for w in by_weight if not has_weights or shows_weight(cell, Fraction(w))]
        fitting = [queue for weight in weights for queue in by_weight[weight]]
        between = "between " + " and ".join(map(quoted, self._routes.names(row)))
        if len(fitting) > 1:
            raise InputError(f"several demands run {between}; add the column `number`")
        if not fitting or not fitting[0]:
            weighing = f" of weight {quoted(cell)}" if has_weights else ""
            raise InputError(f"the instance has no further demand {between}{weighing}")
        return fitting[0].pop()

    @cached_property
    def _unmatched(self) -> dict[tuple[tuple[int, int], str], dict[str, list[list[int]]]]:
        """Stacks of interchangeable demands that have no row yet, by ends, sign and weight."""
        alike = defaultdict(list)
        for index, d in reversed(list(enumerate(self._instance.demands))):
            alike[d.ends, d.weight_on("+"), d.weight_on("-"), d.pin, d.keep].append(index)
        unmatched: dict[tuple[tuple[int, int], str], dict[str, list[list[int]]]] = defaultdict(dict)
        for (ends, plus, minus, *_), queue in alike.items():
            unmatched[ends, "+"].setdefault(spell(plus), []).append(queue)
            unmatched[ends, "-"].setdefault(spell(minus), []).append(queue)
        return unmatched
