"""Apply --keep: pin each live circuit's demand to its route, and keep its wavelengths."""

from fractions import Fraction

import attrs

from mcrpc_ref.formats.assumptions import Note, require_none
from mcrpc_ref.formats.details import Input
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.routes.live import LiveCircuit, Plan, live_circuits
from mcrpc_ref.formats.routes.pairing import Pairing
from mcrpc_ref.formats.source import named, read_bytes
from mcrpc_ref.model import Demand, Instance
from mcrpc_ref.model.naming import demand_name, ranges_text
from mcrpc_ref.model.wavelengths import Ranges, count, merged
from mcrpc_ref.support.errors import FalseClaim
from mcrpc_ref.support.figures import counted, figure
from mcrpc_ref.support.files import StrPath

_MAX_NOTES = 5


def keep_plan(
    given: Input,
    source: StrPath | Plan,
    *,
    wavelength_column: str | None = None,
    strict: bool = False,
    note: Note | None = None,
) -> Input:
    """The same traffic, on a ring where the plan in `source` is already lit.

    `source` is a routes table with wavelengths, a plan's certificate, or a `Plan`. A live circuit
    that has no demand stays lit, as an extra demand after the others.
    """
    instance, details = given
    with named("the kept plan" if isinstance(source, Plan) else source, note) as log:
        options = Options(log=log)
        data = source if isinstance(source, Plan) else read_bytes(source)
        pairing = Pairing(instance, live_circuits(data, given, wavelength_column, options), options)
        demands = list(instance.demands)
        for index, circuits in pairing.matched.items():
            demands[index] = _keeping(given, index, circuits, options)
        extra = pairing.unmatched
        kept = Instance(instance.ring, [*demands, *map(_as_demand, extra)])
        for index, circuit in enumerate(extra[:_MAX_NOTES], len(demands)):
            name = demand_name(kept, index)
            log.note(f"{circuit.place}: this live circuit has no demand, and stays lit as {name}")
        if extra[_MAX_NOTES:]:
            log.note(f"{len(extra) - _MAX_NOTES} more live circuits have no demand, and stay lit")
    if strict:
        require_none(log.assumptions)
    details = attrs.evolve(
        details,
        assumptions=(*details.assumptions, *log.assumptions),
        cells=(*details.cells, *(circuit.cells for circuit in extra)) if details.headings else (),
        rates=None if details.rates is None else (*details.rates, *[(None, None)] * len(extra)),
        own_pins=frozenset(index for index in instance.pins if demands[index].keep),
    )
    return Input(kept, details)


def _keeping(given: Input, index: int, circuits: list[LiveCircuit], options: Options) -> Demand:
    """The demand, with the route and the wavelengths of its circuits, which all go the same way."""
    demand, sign = given.instance.demands[index], circuits[0].route.sign
    _refuse_shared_wavelengths(given, circuits)
    keep: Ranges = merged([*demand.keep, *(each for c in circuits for each in c.ranges)])
    weights = {each: demand.weight_on(each) for each in "+-"}
    if weights[sign] < count(keep):
        options.note(
            f"{circuits[0].place}: {demand_name(given.instance, index)} needs only"
            f" {figure(weights[sign])}, but keeps its {counted(count(keep), 'wavelength')}"
        )
        weights |= dict.fromkeys(sign if demand.minus_weight else "+-", Fraction(count(keep)))
    return attrs.evolve(demand, weight=weights["+"], minus_weight=weights["-"], pin=sign, keep=keep)


def _refuse_shared_wavelengths(given: Input, circuits: list[LiveCircuit]) -> None:
    """Circuits on one route clash if they share a wavelength. Joining them would hide that."""
    reached, holder = 0, ""
    for (first, last), place in sorted((each, c.place) for c in circuits for each in c.ranges):
        if first <= reached:
            name = ranges_text([(first, first)], given.details.grid)
            raise FalseClaim(f"{holder} and {place} both use wavelength {name} on the same route")
        reached, holder = last, place


def _as_demand(circuit: LiveCircuit) -> Demand:
    source, target, sign = circuit.route
    return Demand(source, target, count(circuit.ranges), circuit.id, sign, keep=circuit.ranges)
