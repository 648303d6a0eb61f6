"""Write the routes table."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from mcrpc_ref.formats.details import Details
from mcrpc_ref.formats.routes.cells import path_text
from mcrpc_ref.formats.routes.table import HEADINGS, RENAMED
from mcrpc_ref.formats.tables.header import plain
from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.formats.tables.table import csv_text, shield
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.naming import ranges_text
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.support.errors import InputError

Cell = str | int | Fraction


def routes_csv(
    instance: Instance, routing: str | Routing, assignment: Sequence[Ranges] | None = None
) -> str:
    """The routes table: each demand with its route from source to target, and its wavelengths.

    >>> print(routes_csv(Instance.build(4, [(1, 3, 2), (4, 1, "0.5")]), "+-"), end="")
    number,source,target,weight,direction,path,way_round
    1,1,3,2,+,1 > 2 > 3,clockwise
    2,4,1,0.5,-,4 > 1,clockwise
    """
    signs = Routing(instance, routing.signs if isinstance(routing, Routing) else routing).signs
    return csv_text(map(as_text, routes_rows(instance, signs, assignment, Details())))


def routes_rows(
    instance: Instance,
    signs: str,
    assignment: Sequence[Ranges] | None,
    details: Details,
    status: Callable[[int], str] | None = None,
) -> Iterator[list[Cell]]:
    """The header, and a row for each demand. `status` says whether one is kept, grown or new."""
    if assignment is not None and len(assignment) != len(signs):
        raise InputError(f"assignment: its length is {len(assignment)}, not {len(signs)}")
    demands, node = instance.demands, instance.ring.node
    columns: dict[str, Callable[[int], Cell]] = {
        "number": lambda i: i + 1,
        "id": lambda i: "" if demands[i].id is None else shield(demands[i].id),
        "source": lambda i: shield(node(demands[i].source)),
        "target": lambda i: shield(node(demands[i].target)),
        "weight": lambda i: demands[i].weight_on(signs[i]),
        "direction": lambda i: signs[i],
        "path": lambda i: shield(path_text(instance, i, signs[i])),
        "way_round": lambda i: demands[i].direction(signs[i]),
    }
    if all(demand.id is None for demand in demands):
        del columns["id"]
    if assignment is not None:
        columns["wavelengths"] = lambda i: ranges_text(assignment[i], details.grid)
    if status is not None:
        columns["status"] = status
    if details.span_km is not None:
        columns["km"] = lambda i: details.route_km(instance, i, signs[i]) or 0
        if details.rates is not None:
            columns["rate"] = lambda i: _text(details.route_rate(i, signs[i]) or "")
    taken = set(map(plain, (*HEADINGS, "wavelengths", *columns)))
    others = (RENAMED.format(name) if plain(name) in taken else name for name in details.headings)
    yield [*columns, *map(shield, others)]
    for index in range(len(demands)):
        carried = details.cells[index] if details.headings else ()
        yield [*(cell(index) for cell in columns.values()), *map(_text, carried)]


def as_text(row: Sequence[Cell]) -> list[str]:
    """A row as the cells of a text file."""
    return [spell(cell) if isinstance(cell, Fraction) else str(cell) for cell in row]


def _text(cell: str) -> str:
    return shield(cell) if cell else ""
