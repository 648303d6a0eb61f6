"""Select rows with --where, and notice a list that repeats its pairs for several periods."""

import re
from collections import defaultdict

from mcrpc_ref.formats.names import name_key
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.columns import Columns, find_column
from mcrpc_ref.formats.tables.table import Row, Table, TableError
from mcrpc_ref.support.errors import quoted

_PERIOD = re.compile(r"(?i)year|scenario|quarter|month|week|period|horizon|forecast|\bcase\b")
_YEAR = re.compile(r"(?:FY ?)?20\d\d")


def selected(table: Table, header: Row, rows: list[Row], options: Options) -> list[Row]:
    """The rows that meet --where. Several values for one column are alternatives."""
    wanted: dict[tuple[int, bool], list[str]] = defaultdict(list)
    for name, value, is_negated in options.where:
        wanted[find_column(table, header, name, "--where"), is_negated].append(value)
    kept = rows
    for (column, is_negated), values in wanted.items():
        keys = {name_key(value.casefold()) for value in values}
        present = {name_key(row.cell(column).casefold()): row.cell(column) for row in rows}
        if absent := [value for value in values if name_key(value.casefold()) not in present]:
            cause = f"no row has {some(absent)} in that column, only {some(present.values(), 8)}"
            raise TableError("--where", cause)
        blank = next((row for row in kept if not row.cell(column) and row.filled[2:]), None)
        if blank and not is_negated and "" not in keys:
            message = "left out the rows that are blank in this column"
            options.assume("row", table.place(blank, column), message, "--where")
        kept = [
            row for row in kept if (name_key(row.cell(column).casefold()) in keys) != is_negated
        ]
    if wanted:
        if not kept:
            raise TableError("--where", "no row meets all the conditions")
        options.note(f"--where kept {len(kept)} of {len(rows)} rows")
    return kept


def check_repeats(
    table: Table, header: Row, rows: list[Row], columns: Columns, other: int, options: Options
) -> None:
    """Refuse pairs that are listed again for each year or scenario in the column `other`.

    Under any other heading, such as Customer, the repeats are read together as an assumption.
    """
    values = dict.fromkeys(row.cell(other) for row in rows)
    heading = header.cells[other]
    is_period = _PERIOD.search(heading) or all(map(_YEAR.fullmatch, filter(None, values)))
    if len(values) < 2 or (2 * len(values) > len(rows) and not is_period):
        return
    by_pair = defaultdict(set)
    for row in rows:
        by_pair[row.cells[columns.source], row.cells[columns.target]].add(row.cell(other))
    repeated = sum(len(found) > 1 for found in by_pair.values())
    are_most = 2 * repeated >= len(by_pair)
    place, choice = table.place(header, other), f"{heading or other + 1}={next(iter(values))}"
    cause = f"the same pairs are listed for {some(values)}"
    advice = f"give --where {quoted(choice)} for one of them"
    if is_period and are_most:
        raise TableError(place, f"{cause}; {advice}, or --pairs each to plan them all together")
    if are_most or (is_period and repeated):
        options.assume("periods", place, f"{cause}, and are read together; {advice}", "--where")
