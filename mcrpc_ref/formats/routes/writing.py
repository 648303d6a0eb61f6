"""Writing the routes table."""

from collections.abc import Iterator, Sequence

from mcrpc_ref.formats.routes.cells import Ranges, path_text
from mcrpc_ref.formats.tables.numbers import spell
from mcrpc_ref.formats.tables.table import csv_text, shield
from mcrpc_ref.model import Instance, Routing
from mcrpc_ref.model.naming import ranges_text
from mcrpc_ref.support.errors import InputError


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
    if assignment is not None and len(assignment) != len(signs):
        raise InputError(f"assignment: its length is {len(assignment)}, not {len(signs)}")
    headings = ["number", "id", "source", "target", "weight", "direction", "path", "way_round"]
    if all(demand.id is None for demand in instance.demands):
        headings.remove("id")
    if assignment is not None:
        headings.append("wavelengths")

    def rows() -> Iterator[list[str]]:
        yield headings
        for index, (demand, sign) in enumerate(zip(instance.demands, signs, strict=True)):
            cells = {
                "number": str(index + 1),
                "id": "" if demand.id is None else shield(demand.id),
                "source": shield(instance.ring.node(demand.source)),
                "target": shield(instance.ring.node(demand.target)),
                "weight": spell(demand.weight_on(sign)),
                "direction": sign,
                "path": shield(path_text(instance, index, sign)),
                "way_round": demand.direction(sign),
                "wavelengths": "" if assignment is None else ranges_text(assignment[index]),
            }
            yield [cells[heading] for heading in headings]

    return csv_text(rows())
