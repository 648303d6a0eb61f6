"""Read today's plan, which --keep names, as a list of live circuits."""

from collections.abc import Sequence
from typing import NamedTuple

from mcrpc_ref.formats.details import Details, Input
from mcrpc_ref.formats.json_text import expect, is_json, parse_json
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.routes.cells import ranges_in
from mcrpc_ref.formats.routes.reading import routes_in_json
from mcrpc_ref.formats.routes.table import RENAMED, Route, RoutesTable
from mcrpc_ref.formats.routes.wavelength_column import OPTION
from mcrpc_ref.formats.routes.writing import as_text, routes_rows
from mcrpc_ref.formats.source import decode, is_workbook, without_fences
from mcrpc_ref.formats.tables.delimited import read_delimited
from mcrpc_ref.formats.tables.table import Row, Table, unshield
from mcrpc_ref.formats.tables.workbook import read_workbook
from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Ranges, as_ranges, merged
from mcrpc_ref.support.errors import InputError


class Plan(NamedTuple):
    """A plan that comes as values: from a certificate, or from an earlier result."""

    instance: Instance
    routing: str
    assignment: Sequence[Ranges]


class LiveCircuit(NamedTuple):
    """One row of today's plan. `cells` is its text under the new traffic's `Details.headings`."""

    place: str
    id: str | None
    number: int | None
    route: Route
    ranges: Ranges
    cells: tuple[str, ...]


def live_circuits(
    source: bytes | Plan, given: Input, wavelength_column: str | None, options: Options
) -> list[LiveCircuit]:
    """The rows that have wavelengths, on the ring of `given`."""
    instance, details = given
    routes = RoutesTable(_table(source, given, options), instance.ring, options)
    if not routes.find_wavelengths(instance, wavelength_column, details.headings):
        raise InputError(
            f"--keep needs a plan, but no column holds wavelengths; name it with {OPTION}"
        )
    columns = {unshield(cell).casefold(): at for at, cell in enumerate(routes.header.cells)}
    carried = [
        columns.get(RENAMED.format(name).casefold(), columns.get(name.casefold()))
        for name in details.headings
    ]
    circuits = []
    for row in routes.rows:
        place, id = routes.table.place(row), routes.cell(row, "id")
        try:
            if ranges := merged(ranges_in(routes.cell(row, "wavelengths"), details.grid)):
                cells = tuple("" if at is None else unshield(row.cell(at)) for at in carried)
                identity = unshield(id) if id else None, routes.number(row)
                circuits.append(LiveCircuit(place, *identity, routes.route(row), ranges, cells))
        except InputError as error:
            raise error.at(place) from None
    if routes.rows and not circuits:
        raise InputError("--keep needs a plan, but the column of wavelengths is blank")
    if unlit := len(routes.rows) - len(circuits):
        options.note(f"{unlit} of {len(routes.rows)} rows have no wavelengths, so they are not lit")
    return circuits


def _table(source: bytes | Plan, given: Input, options: Options) -> Table:
    """The plan as a routes table, so that every form of it is checked in the same way."""
    if isinstance(source, bytes):
        if is_workbook(source):
            return read_workbook(source, options)
        text = without_fences(decode(source, options, given.instance.ring.names or ()))
        if not is_json(text):
            return read_delimited(text, options)
        source = _plan_in_certificate(text)
    rows = map(as_text, routes_rows(*source, Details(grid=given.details.grid)))
    return Table([Row(number, cells) for number, cells in enumerate(rows)], None)


def _plan_in_certificate(text: str) -> Plan:
    record = expect("top level", parse_json(text), dict)
    if "instance" not in record or type(record.get("plan")) is not dict:
        raise InputError("--keep needs a routes table with wavelengths, or a plan's certificate")
    instance = Instance.from_json(record["instance"])
    signs, assignment = routes_in_json(record, instance)
    return Plan(instance, signs, list(map(as_ranges, expect("assignment", assignment, list))))
