"""Find the totals and subtotals among the rows of a demand list."""

from collections import Counter, defaultdict

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables.columns import Columns
from mcrpc_ref.formats.tables.numbers import holds_traffic, is_weight
from mcrpc_ref.formats.tables.table import Row, Table, TableError
from mcrpc_ref.formats.tables.totals import (
    MOST_SUSPECTS,
    SURE,
    Finding,
    Terms,
    Tolerance,
    is_total,
    must_be_total,
    says_total,
)
from mcrpc_ref.support.errors import quoted


class _Sums:
    """What a row could be the sum of: one node's demands, all demands, or the adjacent rows."""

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

    def find(
        self, row: Row, cell: str, tolerance: Tolerance, *, of_node: bool = False
    ) -> Terms | None:
        """The terms that add up to `cell`. With `of_node`, only a node's demands are tried."""
        choices = [terms for end in self._ends if (terms := self._groups.get((end, row.cell(end))))]
        if not of_node:
            above = self._run_above[row.number]
            choices += [self._all, *self._runs[above : above + 2]]
        return next((terms for terms in choices if terms.add_up_to(cell, tolerance)), None)


def without_totals(
    table: Table, rows: list[Row], partial: list[Row], columns: Columns, options: Options
) -> list[Row]:
    """The rows that are not totals. `partial` are those among them that lack an end."""
    lacking = {row.number for row in partial}
    demands = [row for row in rows if row.number not in lacking] if partial else rows
    totals: list[Row] = []
    if columns.ring is None:  # otherwise the nodes are known, and no name is a total
        nodes = {row.cells[column] for row in demands for column in columns[:2]}
        if finding := _examine_last_row(demands, columns):
            last = demands[-1]
            if is_total(table.place(last), last.cells[columns.source], finding, nodes, options):
                totals, demands = [last], demands[:-1]
        for name in _suspects(demands, columns):
            named = [row for row in demands if name in (row.cell(c) for c in columns[:2])]
            if named and (finding := _examine(name, named, demands, columns)):
                place = table.place(named[0], named[0].cells.index(name))
                if is_total(place, name, finding, nodes, options):
                    totals += named
                    demands = [r for r in demands if name not in (r.cell(c) for c in columns[:2])]
    if partial:
        totals += _totals_without_an_end(table, rows, partial, totals, columns, options)
    numbers = {row.number for row in totals}
    return [row for row in rows if row.number not in numbers] if totals else rows


def _examine_last_row(rows: list[Row], columns: Columns) -> Finding | None:
    """Look for a sum of all the rows whose ends are two new words, as in `Overall, all sites`."""
    if len(rows) <= SURE or columns.weight is None:
        return None
    *others, last = rows
    words = {last.cell(column) for column in columns[:2]}
    nodes = {row.cell(column) for row in others for column in columns[:2]}
    are_new = len(words) == 2 and nodes.isdisjoint(words) and len(nodes) < 2 * len(others)
    if not are_new or any(whole(word) is not None for word in words):
        return None
    if not Terms(row.cell(columns.weight) for row in others).add_up_to(last.cell(columns.weight)):
        return None
    return Finding.TOTAL if any(map(says_total, words)) else Finding.UNCLEAR


def _suspects(rows: list[Row], columns: Columns) -> list[str]:
    """The names that may be totals: by their wording, a row to themselves, or their pattern."""
    sources, targets = ([row.cells[column] for row in rows] for column in columns[:2])
    names = [name for name in dict.fromkeys(sources + targets) if whole(name) is None]
    suspects = list(filter(says_total, names))
    if columns.weight is not None:
        ends = zip(sources, targets, rows, strict=True)
        loops = {a for a, b, row in ends if a == b and holds_traffic(row.cell(columns.weight))}
        # With subtotals, each busy source has a row to a name that sends nothing, or the reverse.
        for ours, theirs in ((sources, targets), (targets, sources)):
            one_way, partners = set(theirs).difference(ours), defaultdict(set)
            for one, other in zip(ours, theirs, strict=True):
                if other in one_way:
                    partners[other].add(one)
            busy = {name for name, count in Counter(ours).items() if count > 2}
            loops.update(name for name, met in partners.items() if len(busy) > 1 and met >= busy)
        suspects += [name for name in reversed(names) if name in loops]
    return list(dict.fromkeys(suspects))[:MOST_SUSPECTS]


def _examine(name: str, named: list[Row], rows: list[Row], columns: Columns) -> Finding | None:
    """Judge a name by the rows that have it as an end.

    Sums alone never make it a total, since a hub's traffic can add up too. It also needs a word for
    a total, or a row to itself, which no demand has.
    """
    is_sure, ends = must_be_total(name), [[row.cell(c) for c in columns[:2]] for row in named]
    has_loop = [name, name] in ends
    tolerance = Tolerance.ROUNDING if is_sure and "total" in name.lower() else Tolerance.LITTLE
    tolerance = Tolerance.ANY_SUMMARY if has_loop else tolerance
    found: list[Terms | None] = [None]
    if columns.weights:
        sums, of_node = _Sums(rows, named, columns, columns.weights[0]), not (is_sure or has_loop)
        found = [sums.find(row, row.cell(sums.column), tolerance, of_node=of_node) for row in named]
    if None in found:
        return Finding.WRONG_SUM if is_sure else None
    count = sum(terms.are_several for terms in found if terms)
    if has_loop:
        return Finding.TOTAL if count or says_total(name) else Finding.UNCLEAR
    if not says_total(name):
        return Finding.UNCLEAR if count > 1 else None
    sends_and_receives = len({pair.index(name) for pair in ends}) == 2
    if count >= (SURE if sends_and_receives else 0 if is_sure else 2):
        return Finding.TOTAL
    return Finding.UNCLEAR if count or is_sure else None


def _totals_without_an_end(
    table: Table,
    rows: list[Row],
    partial: list[Row],
    others: list[Row],
    columns: Columns,
    options: Options,
) -> list[Row]:
    """The totals among the rows that lack an end. The caller refuses the rest."""
    counted = [*columns.weights, *([] if columns.quantity is None else [columns.quantity])]
    sums = [_Sums(rows, partial + others, columns, column) for column in counted]
    lacking = {row.number for row in partial}
    nodes = {row.cell(c) for row in rows if row.number not in lacking for c in columns[:2]}
    count = str(len(rows) - len(partial) - len(others))
    # Rates in several units, or with a quantity, are not expected to add up as written.
    must_add_up = columns.unit is None and columns.quantity is None and options.totals != "yes"
    totals = []
    for row in partial:
        # In text that is separated by spaces, a short row has its number in the last cell.
        last = len(row.cells) - 1 if table.delimiter == " " else max(counted, default=0)
        figures = {s: cell for s in sums if is_weight(cell := row.cell(min(s.column, last)))}
        ends = {row.cell(column) for column in columns[:2]}
        if table.delimiter == " ":
            ends.difference_update(figures.values())
        if any(says_total(cell) and cell not in nodes for cell in row.filled):
            checked = {s: cell for s, cell in figures.items() if must_add_up and cell != count}
            if not all(s.find(row, cell, Tolerance.ANY_SUMMARY) for s, cell in checked.items()):
                raise TableError(
                    table.place(row),
                    f"{quoted(row.text)} is not the sum of the demands; correct it or them, or give"
                    " --totals yes to leave it out",
                )
            totals.append(row)
        elif options.totals != "no" and all(e not in nodes and whole(e) is None for e in ends):
            found = (s.find(row, cell, Tolerance.LITTLE) for s, cell in figures.items())
            if any(terms and terms.are_several for terms in found):
                totals.append(row)
    if totals:
        more = f" and {len(totals) - 1} more" * (len(totals) > 1)
        place, message = (
            table.place(totals[0]),
            f"left out the totals, {quoted(totals[0].text)}{more}",
        )
        if options.totals == "yes":
            options.note(f"{place}: {message}")
        else:
            options.assume("totals", place, message, "--totals")
    return totals
