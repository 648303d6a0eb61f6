"""Reading a routing, or a plan, in any of its forms."""

import re
from collections.abc import Callable
from typing import Any

from mcrpc_ref.formats.assumptions import Assumption, Note, require_none
from mcrpc_ref.formats.details import Details
from mcrpc_ref.formats.json_text import parse_json
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.routes.cells import ranges_in, sign_of
from mcrpc_ref.formats.routes.matching import Matcher
from mcrpc_ref.formats.routes.solutions import read_solution
from mcrpc_ref.formats.routes.table import RoutesTable
from mcrpc_ref.formats.routes.wavelength_column import OPTION
from mcrpc_ref.formats.source import decode, is_workbook, named, read_bytes, without_fences
from mcrpc_ref.formats.tables.delimited import read_delimited
from mcrpc_ref.formats.tables.table import Table
from mcrpc_ref.formats.tables.workbook import read_workbook
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.grid import Grid
from mcrpc_ref.model.instance import require_instance
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.support.errors import InputError
from mcrpc_ref.support.files import StrPath

Routes = tuple[str, list[Any] | None]
"""The signs and, for a plan, each demand's ranges of wavelengths."""


def read_routing(path: StrPath, instance: Instance, *, note: Note | None = None) -> str:
    """The routing of `instance` in a file, or on standard input for `-`.

    The file holds plain signs or directions, a JSON object with a `routing`, or the routes table
    with its rows in any order. A table that is not about `instance` raises `InputError`.
    """
    return read_routes(path, instance, note=note, wavelengths=False)[0]


def read_routes(
    path: StrPath,
    instance: Instance,
    *,
    note: Note | None = None,
    wavelengths: bool = True,
    wavelength_column: str | None = None,
    details: Details | None = None,
    assumed: Callable[[Assumption], object] | None = None,
    strict: bool = False,
) -> Routes:
    """Like `read_routing`, but also return the wavelengths if the file has them.

    `details` came with the instance, and has its grid. `assumed` receives each assumption.
    """
    require_instance(instance)
    with named(path, note) as log:
        found = _read(read_bytes(path), instance, options := Options(log=log))
        if isinstance(found, Table):
            routes, details = RoutesTable(found, instance.ring, options), details or Details()
            matcher = Matcher(routes, instance)
            column = wavelength_column if wavelengths else "none"
            is_plan = routes.find_wavelengths(instance, column, details.headings)
            if is_plan and _is_blank(routes, instance):
                message = "the column of wavelengths is blank, so only the routes are judged"
                options.assume("column", "", message, OPTION)
                is_plan = False
            found = _from_table(routes, matcher, is_plan, details.grid)
    if strict:
        require_none(log.assumptions)
    if assumed is not None:
        for assumption in log.assumptions:
            assumed(assumption)
    return found


def _read(data: bytes, instance: Instance, options: Options) -> Routes | Table:
    if is_workbook(data):
        return read_workbook(data, options)
    text = without_fences(decode(data, options, instance.ring.names or ()))
    if (signs := read_solution(text, instance, options)) is not None:
        return Routing(instance, signs).signs, None
    if re.match(r"\s*\{", text):
        return routes_in_json(parse_json(text), instance)
    if (signs := _plain_signs(text, instance)) is not None:
        return Routing(instance, signs).signs, None
    return read_delimited(text, options)


def _is_blank(routes: RoutesTable, instance: Instance) -> bool:
    """Whether no row has wavelengths, although some demand needs them."""
    needs_wavelengths = any(map(min, instance.units, instance.minus_units))
    return needs_wavelengths and not any(routes.cell(row, "wavelengths") for row in routes.rows)


def routes_in_json(record: dict[str, Any], instance: Instance) -> Routes:
    """The routes in a certificate, or in a line of `--json`."""
    if type(signs := record.get("routing")) is not str:
        raise InputError('expected "routing" with a string of + and -')
    if isinstance(plan := record.get("plan"), dict):  # a certificate
        return Routing(instance, signs).signs, _with_integers(plan.get("assignment", []), depth=3)
    return Routing(instance, signs).signs, record.get("assignment")


def _with_integers(value: Any, depth: int) -> Any:
    """Convert the strings of digits in nested lists to integers. The rest is validated later."""
    if depth and isinstance(value, list):
        return [_with_integers(item, depth - 1) for item in value]
    return int(value) if isinstance(value, str) and re.fullmatch("[0-9]{1,4000}", value) else value


def _plain_signs(text: str, instance: Instance) -> str | None:
    """The signs, if the text is a plain list of signs or directions, not a table."""
    words = re.findall(r'[^\s,;"]+', text[:4096])[:10]
    if words and all(word[0].isalpha() and sign_of(word, "+") for word in words):
        words = re.findall(r'[^\s,;"]+', text)
        Routing(instance, "+" * len(words))  # refuses a wrong length
        pairs = zip(words, instance.demands, strict=True)
        return "".join(sign_of(word, demand.clockwise) or word[0] for word, demand in pairs)
    if re.match(r'[\s"]*+([-+]{2}|[^\w]*+$)', text) or not re.search(r"\w\W+\w", text[:4096]):
        return text.translate(dict.fromkeys(b' \t\n,;"'))
    return None


def _from_table(routes: RoutesTable, matcher: Matcher, is_plan: bool, grid: Grid | None) -> Routes:
    signs = [""] * len(routes.rows)
    assignment: list[Ranges] = [()] * len(routes.rows)
    for row in routes.rows:
        try:
            index, sign = matcher.match(row)
            if signs[index]:
                raise InputError(f"demand number {index + 1} is routed a second time")
            signs[index] = sign
            if is_plan:
                assignment[index] = ranges_in(routes.cell(row, "wavelengths"), grid)
        except InputError as error:
            raise error.at(routes.table.place(row)) from None
    return "".join(signs), assignment if is_plan else None
