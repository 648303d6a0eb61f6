"""Choose the weight and quantity columns of a list, and refuse where two choices are plausible."""

import re

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import SIDES, Options, some
from mcrpc_ref.formats.tables.columns import HeadedColumns
from mcrpc_ref.formats.tables.header import CHANNELS, OTHER_FIGURES, is_bare_side, resembles_weight
from mcrpc_ref.formats.tables.numbers import is_weight, split_rate
from mcrpc_ref.formats.tables.table import TableError
from mcrpc_ref.formats.tables.totals import says_total
from mcrpc_ref.support.errors import quoted

CIRCUIT_RATES = ("rate", "speed", "linerate", "bitrate", "datarate")
"""Headings for the rate of one circuit, as opposed to an amount of traffic."""
_VAGUE = ("value", "amount", "size")
_FREQUENCY = re.compile(r"(1[89]\d|1[2-6]\d\d)[.,]\d*[1-9]\d*")
_ROW_NUMBERS = ("", "number", "no", "nr", "index", "row", "unnamed0")


def choose_weights(columns: HeadedColumns, options: Options) -> None:
    """Fill in `columns.chosen`, unless --columns gives the weights."""
    if not columns.chosen.keys().isdisjoint(("weight", *SIDES)):
        return
    for side in SIDES:
        columns.choose(side, columns.headed(side))
    sides = {side: at for side in SIDES if (at := columns.chosen[side]) is not None}
    counts = list(filter(columns.has_numbers, columns.headed("quantity")))
    candidates = _candidates(columns, options) or ([] if sides else counts)
    for column in candidates:
        _refuse_row_numbers(columns, column)
    columns.choose("weight", candidates or columns.headed("weight"))
    if candidates != counts and "quantity" not in columns.chosen:
        _choose_quantity(columns, counts)
    if (weight := columns.chosen["weight"]) is None:
        if not sides:
            _refuse_unheaded_weights(columns)
        return
    if bare := [at for at in sides.values() if is_bare_side(columns.header.cells[at])]:
        given = [f"{role}={columns.name(at)}" for role, at in {"weight": weight, **sides}.items()]
        advice = f"--columns {','.join(given)} if it is, or --columns {given[0]} if not"
        raise _doubt(columns, bare[0], "may or may not be the weight one way round", advice)
    rivals = [at for at in _other_numbers(columns) if _resembles_weights(columns, at)]
    if rivals and (weight in counts or columns.word(weight) in _VAGUE):
        cause = f"may not be the weight, as {_holds_numbers(columns, rivals)}"
        is_count = weight in counts and not says_total(columns.header.cells[rivals[0]])
        rival = columns.name(rivals[0]) + f",quantity={columns.name(weight)}" * is_count
        raise _doubt(columns, weight, cause, _either(columns, rival, columns.name(weight)))
    if CHANNELS.search(columns.word(weight)):
        _refuse_wavelength_numbers(columns, weight)


def _candidates(columns: HeadedColumns, options: Options) -> list[int]:
    """The columns of numbers whose headings say that they could be the weight."""
    found = list(filter(columns.has_numbers, columns.headed("weight", "size", "unit")))
    named = [at for at in columns.headed("weight") if at in found]
    if all(columns.word(at) in (*_VAGUE, *CIRCUIT_RATES) for at in named):
        return found
    # Beside traffic, a capacity is not the weight. Nor is a count of channels if --rate is given.
    return [
        at
        for at in found
        if columns.word(at) not in ("capacity", "unit", "units")
        and not (options.has_rate and CHANNELS.search(columns.word(at)))
    ]


def _choose_quantity(columns: HeadedColumns, counts: list[int]) -> None:
    """A quantity multiplies the weight, unless the weight may already be the total."""
    columns.choose("quantity", counts)
    count, weight = columns.chosen["quantity"], columns.chosen["weight"]
    if count is None:
        return
    word = "" if weight is None else columns.word(weight)
    has_rates = any(
        columns.word(at) in CIRCUIT_RATES or _has_rates(columns, at) for at in columns.others()
    )
    is_clear = columns.word(count) in ("quantity", "qty") and not has_rates and word not in _VAGUE
    is_total = weight is not None and says_total(columns.header.cells[weight])
    if is_total or not (is_clear or word in CIRCUIT_RATES):
        advice = f"--columns quantity={columns.name(count)} if so, or --columns quantity= if not"
        raise _doubt(columns, count, "may or may not multiply the weights", advice)


def _refuse_row_numbers(columns: HeadedColumns, column: int) -> None:
    """Refuse a column headed Demand or Flow whose values may be serial numbers."""
    numbers = [number for cell in columns.cells(column) if (number := whole(cell)) is not None]
    if columns.word(column) not in ("demand", "flow") or not 1 < len(set(numbers)) == len(numbers):
        return
    others = [at for at in _other_numbers(columns) if at != column]
    plausible = [at for at in others if not OTHER_FIGURES.search(columns.word(at))]
    is_consecutive = max(numbers) - min(numbers) + 1 == len(numbers)
    is_leading = column < (columns.chosen["source"] or 0) and len(numbers) > 2
    if (is_consecutive and others) or (numbers == sorted(numbers) and (plausible or is_leading)):
        advice = _either(
            columns, columns.name(plausible[0]) if plausible else "", columns.name(column)
        )
        raise _doubt(columns, column, "seems only to number the rows", advice)


def _refuse_unheaded_weights(columns: HeadedColumns) -> None:
    """Without a weight column each demand weighs 1, but only if no column holds numbers."""
    numbers = _other_numbers(columns)
    if [columns.header.cells[at] for at in numbers] == ["0"]:  # pandas' name for an unnamed Series
        columns.chosen["weight"] = numbers[0]
    elif numbers:
        is_plausible = not OTHER_FIGURES.search(columns.word(numbers[0]))
        advice = _either(columns, columns.name(numbers[0]) if is_plausible else "WEIGHT", "")
        raise TableError(
            columns.table.place(columns.header, numbers[0]),
            f"no column is headed weight, but {_holds_numbers(columns, numbers)}; give {advice}"
            + ". If the rows are the ring's links, give this file as --order" * (not is_plausible),
        )


def _refuse_wavelength_numbers(columns: HeadedColumns, weight: int) -> None:
    """Refuse a plan: beside routes, a column of wavelengths says which ones, and not how many."""
    if any(_FREQUENCY.fullmatch(cell) for cell in columns.cells(weight)):
        advice = _either(columns, "", columns.name(weight))
        raise _doubt(columns, weight, "seems to name wavelengths in THz or nm", advice)
    for column in columns.others():
        cells, word = columns.cells(column), columns.word(column)
        has_signs = word == "direction" and set(cells) <= {"+", "-", "'+", "'-"}
        is_route = word in ("path", "route", "wayround") or has_signs or columns.has_ways(column)
        if cells and is_route:
            cause = (
                f"is beside routes ({quoted(columns.header.cells[column])}), so it may number a"
                " plan's wavelengths and not count them"
            )
            advice = (
                f"a plan to --routing-file or --keep, or --columns weight={columns.name(weight)} if"
                " they are counts"
            )
            raise _doubt(columns, weight, cause, advice)


def _other_numbers(columns: HeadedColumns) -> list[int]:
    """The columns of numbers that have no role yet, those most like weights first."""

    def numbers_rows(column: int) -> bool:
        is_labelled = columns.header.cells[column] or column < (columns.chosen["source"] or 0)
        return columns.word(column) in _ROW_NUMBERS and bool(is_labelled)

    def unlikeliness(at: int) -> tuple[bool, bool]:
        return bool(OTHER_FIGURES.search(columns.word(at))), not _resembles_weights(columns, at)

    numbers = (at for at in columns.others() if any(c[0].isdigit() for c in columns.cells(at)))
    return sorted((at for at in numbers if not numbers_rows(at)), key=unlikeliness)


def _has_rates(columns: HeadedColumns, column: int) -> bool:
    return any(split_rate(cell)[2] and is_weight(cell) for cell in columns.cells(column))


def _resembles_weights(columns: HeadedColumns, column: int) -> bool:
    return resembles_weight(columns.header.cells[column]) or _has_rates(columns, column)


def _holds_numbers(columns: HeadedColumns, found: list[int]) -> str:
    return f"{some(columns.header.cells[at] for at in found)} hold{'s' * (len(found) == 1)} numbers"


def _either(columns: HeadedColumns, *weights: str) -> str:
    """The --columns for each choice of the weight. An empty choice is a weight of 1 each."""
    ends = ",".join(columns.name(columns.chosen[end]) for end in ("source", "target"))
    choices = (f",{weight}" if weight else " for a weight of 1 each" for weight in weights)
    return " or ".join(f"--columns {ends}{choice}" for choice in choices)


def _doubt(columns: HeadedColumns, column: int, cause: str, advice: str) -> TableError:
    place, heading = columns.table.place(columns.header, column), columns.header.cells[column]
    return TableError(place, f"{quoted(heading)} {cause}; give {advice}")
