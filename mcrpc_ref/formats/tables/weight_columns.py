"""Choose the weight and quantity columns of a list, and refuse where two choices are plausible."""

import re

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import SIDES, Options
from mcrpc_ref.formats.tables.columns import DemandList
from mcrpc_ref.formats.tables.header import CHANNELS, OTHER_FIGURES, SIDE, plain, resembles_weight
from mcrpc_ref.formats.tables.numbers import is_weight, split_rate
from mcrpc_ref.formats.tables.table import TableError
from mcrpc_ref.formats.tables.totals import says_total
from mcrpc_ref.support.errors import quoted

CIRCUIT_RATES = ("rate", "speed", "linerate", "bitrate", "datarate")
"""Headings for the rate of one circuit, as opposed to an amount of traffic."""
_VAGUE = ("value", "amount", "size")
_FREQUENCY = re.compile(r"(1[89]\d|1[2-6]\d\d)[.,]\d*[1-9]\d*")
_ROUTE = re.compile(r">|-[^-]+-|^'?\+$")
_ROW_NUMBERS = ("number", "no", "nr", "index", "row", "unnamed0")


def choose_weights(found: DemandList, options: Options) -> None:
    """Fill in `found.chosen`, unless --columns gives the weights."""
    if not found.chosen.keys().isdisjoint(("weight", *SIDES)):
        return
    for side in SIDES:
        found.choose(side, found.headed(side))
    sides = {side: at for side in SIDES if (at := found.chosen[side]) is not None}
    counts = list(filter(found.has_numbers, found.headed("quantity")))
    candidates = _candidates(found, options) or ([] if sides else counts)
    numbers = _other_numbers(found)
    if not candidates and [found.header.cells[at] for at in numbers] == ["0"]:
        candidates = numbers  # pandas' name for an unnamed Series
    for column in candidates:
        others = [at for at in numbers if at != column]
        if cause := _doubt_about(found, column, others, is_only=len(candidates) == 1):
            raise _error(found, column, cause, _choices(found, others, column))
    found.choose("weight", candidates or found.headed("weight"))
    if candidates != counts and "quantity" not in found.chosen:
        _choose_quantity(found, counts)
    weight, others = found.chosen["weight"], _other_numbers(found)
    if weight is None and others and not sides:
        advice = f"{_choices(found, others, None)}, as no column is headed weight"
        advice += "; links belong in --order" * bool(OTHER_FIGURES.search(found.word(others[0])))
        raise _error(found, others[0], "holds numbers", advice)
    bare = [at for at in sides.values() if SIDE.fullmatch(found.header.cells[at].casefold())]
    if weight is not None and bare:
        given = [f"{role}={found.name(at)}" for role, at in {"weight": weight, **sides}.items()]
        advice = f"--columns {','.join(given)} if it is, or --columns {given[0]} if not"
        raise _error(found, bare[0], "may or may not be the weight one way round", advice)


def _candidates(found: DemandList, options: Options) -> list[int]:
    """The columns of numbers whose headings say that they could be the weight."""
    numeric = list(filter(found.has_numbers, found.headed("weight", "size", "unit")))
    words = {found.word(at) for at in numeric if at in found.headed("weight")}
    if words <= {*_VAGUE, *CIRCUIT_RATES}:
        return numeric
    # Beside traffic, a capacity is not the weight. Nor is a count of channels if --rate is given.
    numeric = [at for at in numeric if found.word(at) not in ("capacity", "unit", "units")]
    return [at for at in numeric if not (options.has_rate and CHANNELS.search(found.word(at)))]


def _doubt_about(found: DemandList, column: int, others: list[int], *, is_only: bool) -> str | None:
    """Why a column may not be the weight, despite its heading. `others` hold numbers too."""
    word, cells = found.word(column), found.cells(column)
    values = [number for cell in cells if (number := whole(cell)) is not None]
    if word in ("demand", "flow") and 1 < len(set(values)) == len(values):
        has_rival = any(not OTHER_FIGURES.search(found.word(at)) for at in others)
        is_leading = column < found.columns.source and len(values) > 2
        is_consecutive = bool(others) and max(values) - min(values) + 1 == len(values)
        if is_consecutive or has_rival + is_leading + (values == sorted(values)) > 1:
            return "seems only to number the rows"
    if not is_only:
        return None
    is_vague = word in _VAGUE or column in found.headed("quantity")
    if is_vague and others and _resembles_weights(found, others[0]):
        return f"may not be the weight, as {quoted(found.header.cells[others[0]])} holds numbers"
    if CHANNELS.search(word) and any(map(_FREQUENCY.fullmatch, cells)):
        return "seems to name wavelengths in THz or nm"
    if CHANNELS.search(word) and any(_has_routes(found, at) for at in found.others()):
        return "is beside routes, as in a plan for --routing-file or --keep, so may not be a count"
    return None


def _choose_quantity(found: DemandList, counts: list[int]) -> None:
    """A quantity multiplies the weight, unless the weight may already be the total."""
    found.choose("quantity", counts)
    count, weight = found.chosen["quantity"], found.chosen["weight"]
    if count is None:
        return
    heading = "" if weight is None else found.header.cells[weight]
    rates = [c for c in found.others() if found.word(c) in CIRCUIT_RATES or _has_rates(found, c)]
    is_unclear = found.word(count) not in ("quantity", "qty") or rates or plain(heading) in _VAGUE
    if says_total(heading) or (is_unclear and plain(heading) not in CIRCUIT_RATES):
        advice = f"--columns quantity={found.name(count)} if so, or --columns quantity= if not"
        raise _error(found, count, "may or may not multiply the weights", advice)


def _other_numbers(found: DemandList) -> list[int]:
    """The columns of numbers that have no role yet, those most like weights first."""

    def is_index(at: int) -> bool:
        return found.word(at) in _ROW_NUMBERS or (at < found.columns.source and not found.word(at))

    def unlikeliness(at: int) -> tuple[bool, bool]:
        return bool(OTHER_FIGURES.search(found.word(at))), not _resembles_weights(found, at)

    numbers = (at for at in found.others() if any(cell[0].isdigit() for cell in found.cells(at)))
    return sorted((at for at in numbers if not is_index(at)), key=unlikeliness)


def _has_rates(found: DemandList, column: int) -> bool:
    return any(split_rate(cell)[2] and is_weight(cell) for cell in found.cells(column))


def _resembles_weights(found: DemandList, column: int) -> bool:
    return resembles_weight(found.header.cells[column]) or _has_rates(found, column)


def _has_routes(found: DemandList, column: int) -> bool:
    is_headed = found.word(column) in ("direction", "path", "route")
    return found.has_ways(column) or (is_headed and any(map(_ROUTE.search, found.cells(column))))


def _choices(found: DemandList, others: list[int], weight: int | None) -> str:
    """The --columns that reads the likeliest of `others`, and the one that reads `weight`."""
    start = f"--columns {found.name(found.columns.source)},{found.name(found.columns.target)}"
    rivals = [at for at in others[:1] if not OTHER_FIGURES.search(found.word(at))]
    choices = [f"{start},{found.name(at)}" for at in [*rivals, weight] if at is not None]
    if rivals and weight in found.headed("quantity") and not says_total(found.caption(rivals[0])):
        choices[0] += f",quantity={found.name(weight)}"
    return " or ".join([*choices, f"{start} for a weight of 1 each"][:2])


def _error(found: DemandList, column: int, cause: str, advice: str) -> TableError:
    place, heading = found.table.place(found.header, column), found.header.cells[column]
    return TableError(place, f"{quoted(heading)} {cause}; give {advice}")
