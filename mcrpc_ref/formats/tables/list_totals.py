"""Totals and subtotals among the rows of a demand list."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.order import whole
from mcrpc_ref.formats.tables.columns import Columns
from mcrpc_ref.formats.tables.numbers import holds_traffic, is_weight
from mcrpc_ref.formats.tables.table import Row, Table
from mcrpc_ref.formats.tables.totals import (
    MOST_SUSPECTS,
    SURE,
    Leeway,
    Terms,
    decide,
    must_be_total,
    says_total,
)
from mcrpc_ref.support.errors import InputError, quoted


class _Sums:
    """What a row could be the total of: all the demands, a node's, or those next to it."""

    def __init__(self, rows: list[Row], suspects: list[Row], columns: Columns, column: int) -> None:
        self._ends, self.column = columns[:2], column
        numbers = {row.number for row in suspects}
        groups: dict[tuple[int, str], list[str]] = defaultdict(list)
        runs: list[list[str]] = [[]]
        self._run_above = {}
        for row in rows:
            if row.number in numbers:
                self._run_above[row.number] = len(runs) - 1
                runs.append([])
            else:
                runs[-1].append(cell := row.cell(column))
                for end in self._ends:
                    groups[end, row.cell(end)].append(cell)
        self._all = Terms(cell for run in runs for cell in run)
        self._runs = list(map(Terms, runs))
        self._groups = {key: Terms(cells) for key, cells in groups.items()}

    def of(self, row: Row) -> Iterator[Terms]:
        for end in self._ends:
            if (end, row.cell(end)) in self._groups:
                yield self._groups[end, row.cell(end)]
        yield self._all
        above = self._run_above[row.number]
        yield from self._runs[above : above + 2]

    def of_its_node(self, row: Row) -> Terms | None:
        """The other demands of the row's other end, if they add up to it."""
        groups = filter(None, (self._groups.get((end, row.cell(end))) for end in self._ends))
        return next((terms for terms in groups if terms.add_up_to(row.cell(self.column))), None)

    def explain(self, row: Row, cell: str, leeway: Leeway) -> Terms | None:
        """The terms that add up to `cell`."""
        return next((terms for terms in self.of(row) if terms.add_up_to(cell, leeway)), None)


def without_totals(
    table: Table, rows: list[Row], partial: list[Row], columns: Columns, options: Options
) -> list[Row]:
    """The rows that are no totals. The `partial` ones among them lack an end."""
    lacking = {row.number for row in partial}
    demands = [row for row in rows if row.number not in lacking] if partial else rows
    totals: list[Row] = []
    if columns.ring is None:
        if _ends_in_total(table, demands, columns, options):
            totals, demands = demands[-1:], demands[:-1]
        for name in _suspects(demands, columns):
            named = [row for row in demands if name in (row.cell(c) for c in columns[:2])]
            if named and _names_totals(table, name, named, demands, columns, options):
                totals += named
                demands = [row for row in demands if name not in (row.cell(c) for c in columns[:2])]
    if partial:
        totals += _unnamed_totals(table, rows, partial, totals, columns, options)
    if not totals:
        return rows
    first, more = min(totals), f" and {len(totals) - 1} more totals" if len(totals) > 1 else ""
    options.note(f"{table.place(first)}: left out {quoted(' '.join(first.filled))}{more}")
    numbers = {row.number for row in totals}
    return [row for row in rows if row.number not in numbers]


def _ends_in_total(table: Table, rows: list[Row], columns: Columns, options: Options) -> bool:
    """Whether the last row adds up the others under two words, such as `Overall, all sites`."""
    if len(rows) <= SURE or columns.weight is None:
        return False
    *others, last = rows
    words = [last.cell(column) for column in columns[:2]]
    if any(whole(word) is not None for word in words):
        return False
    nodes = {row.cell(column) for row in others for column in columns[:2]}
    # Where no two demands share a node, two more names are nothing to wonder at.
    if not nodes.isdisjoint(words) or len(nodes) == 2 * len(others) or words[0] == words[1]:
        return False
    if not Terms(row.cell(columns.weight) for row in others).add_up_to(last.cell(columns.weight)):
        return False
    return decide(table.place(last), words[0], True, any(map(says_total, words)) or None, options)


def _suspects(rows: list[Row], columns: Columns) -> list[str]:
    """The names that may stand for totals: by their label, their loop, or a lopsided role."""
    sources, targets = ([row.cells[column] for row in rows] for column in columns[:2])
    names = [name for name in dict.fromkeys(sources + targets) if whole(name) is None]
    suspects = list(filter(says_total, names))
    if columns.weight is not None:
        ends = zip(sources, targets, rows, strict=True)
        loops = {a for a, b, row in ends if a == b and holds_traffic(row.cell(columns.weight))}
        # Subtotals give each source of several demands a row to a name that sends nothing, or the
        # reverse.
        for ours, theirs in ((sources, targets), (targets, sources)):
            one_way, partners = set(theirs).difference(ours), defaultdict(set)
            for one, other in zip(ours, theirs, strict=True):
                if other in one_way:
                    partners[other].add(one)
            busy = {name for name, count in Counter(ours).items() if count > 2}
            loops.update(name for name, met in partners.items() if len(busy) > 1 and met >= busy)
        suspects += [name for name in reversed(names) if name in loops]
    return list(dict.fromkeys(suspects))[:MOST_SUSPECTS]


def _names_totals(
    table: Table, name: str, named: list[Row], rows: list[Row], columns: Columns, options: Options
) -> bool:
    """Whether `name` stands for totals in the rows that have it for an end."""
    place = table.place(named[0], named[0].cells.index(name))
    has_loop = any(row.cell(columns.source) == row.cell(columns.target) for row in named)
    leeway = Leeway.ROUNDING if must_be_total(name) else Leeway.LITTLE
    found: list[Terms | None] = [None]
    if columns.weights:
        sums = _Sums(rows, named, columns, columns.weights[0])
        if has_loop:
            found = [sums.explain(row, row.cell(sums.column), Leeway.ANY_SUMMARY) for row in named]
        elif must_be_total(name):
            found = [sums.explain(row, row.cell(sums.column), leeway) for row in named]
        else:
            found = [sums.of_its_node(row) for row in named]
    if None in found:
        return must_be_total(name) and decide(place, name, False, None, options)
    strength = sum(terms.are_several for terms in found if terms)
    strength += says_total(name) + 2 * has_loop  # no demand is a loop
    if must_be_total(name) or strength >= SURE:
        return decide(place, name, True, True, options)
    return strength > 1 and decide(place, name, True, None, options)


def _unnamed_totals(
    table: Table,
    rows: list[Row],
    partial: list[Row],
    others: list[Row],
    columns: Columns,
    options: Options,
) -> Iterator[Row]:
    """The totals among rows that lack an end. A demand that has lost an end is none of them."""
    counted = [*columns.weights, *([] if columns.quantity is None else [columns.quantity])]
    sums = [_Sums(rows, partial + others, columns, column) for column in counted]
    lacking = {row.number for row in partial}
    nodes = {row.cell(c) for row in rows if row.number not in lacking for c in columns[:2]}
    count = str(len(rows) - len(partial) - len(others))
    # Rates in several units, or times a quantity, are not meant to add up as they stand.
    must_add_up = columns.unit is None and columns.quantity is None and options.totals != "yes"
    for row in partial:
        figures = {each: _figure(table, row, each.column) for each in sums}
        figures = {each: cell for each, cell in figures.items() if is_weight(cell)}
        ends = {row.cell(column) for column in columns[:2]}
        if table.delimiter == " ":
            ends.difference_update(figures.values())
        if any(says_total(cell) and cell not in nodes for cell in row.filled):
            for each, cell in figures.items():
                if (
                    must_add_up
                    and cell != count
                    and not each.explain(row, cell, Leeway.ANY_SUMMARY)
                ):
                    raise InputError(
                        f"{table.place(row)}: {quoted(' '.join(row.filled))} is not the sum of the"
                        " demands; mend it or them, or give --totals yes to leave it out"
                    )
            yield row
        elif (
            all(end not in nodes and whole(end) is None for end in ends) and options.totals != "no"
        ):
            found = (each.explain(row, cell, Leeway.LITTLE) for each, cell in figures.items())
            if any(terms and terms.are_several for terms in found):
                yield row


def _figure(table: Table, row: Row, column: int) -> str:
    """The row's cell in a column. Spaced text has no empty cells to keep it in its place."""
    is_short = table.delimiter == " " and column >= len(row.cells)
    return row.cells[-1] if is_short else row.cell(column)
