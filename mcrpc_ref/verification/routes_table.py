"""Makes the routes table of a verified answer, and reads it back before anyone else sees it.

The reading here is strict, and shares nothing with the code that words the cells.
"""

import csv
import io
from fractions import Fraction

from mcrpc_ref.formats.routes import routes_csv
from mcrpc_ref.formats.tables.table import unshield
from mcrpc_ref.model.wavelengths import Ranges
from mcrpc_ref.verification.answer import VerifiedAnswer


def routes_table(answer: VerifiedAnswer) -> str:
    """The table as CSV. If it differs from the answer, that is a bug and raises `RuntimeError`."""
    text = routes_csv(answer.instance, answer.routing, answer.plan and answer.plan.assignment)
    try:
        _compare(text, answer)
    except (LookupError, ValueError, csv.Error) as error:
        raise RuntimeError(f"our routes table differs from the verified answer: {error}") from None
    return text


def _compare(text: str, answer: VerifiedAnswer) -> None:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    rows = csv.DictReader(io.StringIO(text.removeprefix("\ufeff")))
    for index, row in zip(range(len(answer.routing)), rows, strict=True):
        for column, agrees in _agreement(row, answer, index).items():
            if not agrees:
                raise ValueError(f"the {column} of demand {index + 1} is {row.get(column)!r}")


def _agreement(row: dict[str, str], answer: VerifiedAnswer, index: int) -> dict[str, bool]:
    """For each column, whether its cell says what the answer does."""
    demand, sign, ring = answer.instance.demands[index], answer.routing[index], answer.instance.ring
    is_clockwise = (sign == "+") == (demand.source < demand.target)
    second = (demand.source - 1 + (1 if is_clockwise else -1)) % ring.size + 1
    source, target, path = ring.node(demand.source), ring.node(demand.target), unshield(row["path"])
    return {
        "number": int(row["number"]) == index + 1,
        "id": unshield(row.get("id", "")) == (demand.id or ""),
        "source": unshield(row["source"]) == str(source),
        "target": unshield(row["target"]) == str(target),
        "weight": Fraction(row["weight"]) == demand.weight_on(sign),
        "direction": row["direction"] == sign,
        "way_round": row["way_round"] == ("clockwise" if is_clockwise else "anticlockwise"),
        "path": f"{path} > ".startswith(f"{source} > {ring.node(second)} > ")
        and path.endswith(f" > {target}"),
        "wavelengths": "wavelengths" not in row
        if answer.plan is None
        else _ranges(row["wavelengths"]) == answer.plan.assignment[index],
    }


def _ranges(cell: str) -> Ranges:
    items = (item.split(" to ") for item in cell.split(" and ") if cell)
    return tuple((int(ends[0]), int(ends[-1])) for ends in items)
