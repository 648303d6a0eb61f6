"""Find the totals and subtotals among the rows of a demand list."""

from collections import Counter, defaultdict
from collections.abc import Callable

from mcrpc_ref.formats.names import whole
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.tables import totals
from mcrpc_ref.formats.tables.columns import Columns
from mcrpc_ref.formats.tables.numbers import holds_traffic, is_weight
from mcrpc_ref.formats.tables.table import Row, Table, TableError
from mcrpc_ref.formats.tables.totals import Finding, Terms, Tolerance, must_be_total, says_total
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
    table: Table,
    rows: list[Row],
    is_complete: Callable[[Row], bool],
    columns: Columns,
    options: Options,
) -> list[Row]:
    """The rows that are not totals. A total has a special name as an end, or lacks an end."""
    demands = list(filter(is_complete, rows))
    nodes = {row.cells[column] for row in demands for column in columns[:2]}
    partial = [row for row in rows if not is_complete(row)]
    dropped: list[Row] = []
    for name in _suspects(demands, columns) if columns.ring is None else ():  # else all are nodes
        named = [row for row in demands if name in (row.cell(c) for c in columns[:2])]
        if named and (finding := _examine(name, named, demands, columns)):
            place = table.place(named[0], named[0].cells.index(name))
            if totals.is_total(place, name, finding, nodes, options):
                dropped += named
                demands = [row for row in demands if name not in map(row.cell, columns[:2])]
    counted = [*columns.weights, *([] if columns.quantity is None else [columns.quantity])]
    sums = [_Sums(rows, partial + dropped, columns, column) for column in counted if partial]
    for row in partial:
        if _is_summary(table, row, sums, nodes, str(len(demands)), columns, options):
            totals.report_total(table.place(row), row.text, options)
            dropped.append(row)
    numbers = {row.number for row in dropped}
    return [row for row in rows if row.number not in numbers] if dropped else rows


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
    if _ends_in_summary(rows, columns):
        suspects.insert(0, sources[-1])
    return list(dict.fromkeys(suspects))[: totals.MOST_SUSPECTS]


def _ends_in_summary(rows: list[Row], columns: Columns) -> bool:
    """Whether the last row's ends are two new words, as in `Overall, all sites`."""
    nodes = {row.cells[column] for row in rows[:-1] for column in columns[:2]}
    words = {row.cells[column] for row in rows[-1:] for column in columns[:2]} - nodes
    are_words = len(words) == 2 and all(whole(word) is None for word in words)
    return are_words and len(rows) > totals.SURE and len(nodes) < 2 * (len(rows) - 1)


def _examine(name: str, named: list[Row], rows: list[Row], columns: Columns) -> Finding | None:
    """Judge a name by the rows that have it as an end.

    Sums alone never make it a total, since a hub's traffic can add up too. It also needs a word for
    a total, or a row to itself, which no demand has.
    """
    is_sure, ends = must_be_total(name), [[row.cell(c) for c in columns[:2]] for row in named]
    has_loop = [name, name] in ends
    is_summary = named == rows[-1:] and _ends_in_summary(rows, columns)
    tolerance = Tolerance.ROUNDING if is_sure and "total" in name.lower() else Tolerance.LITTLE
    tolerance = Tolerance.ANY_SUMMARY if has_loop else tolerance
    found: list[Terms | None] = [None]
    if columns.weights:
        sums = _Sums(rows, named, columns, columns.weights[0])
        of_node = not (is_sure or has_loop or is_summary)
        found = [sums.find(row, row.cell(sums.column), tolerance, of_node=of_node) for row in named]
    if None in found:
        return Finding.WRONG_SUM if is_sure else None
    count = sum(terms.are_several for terms in found if terms)
    if is_summary:
        return Finding.TOTAL if any(map(says_total, ends[0])) else Finding.UNCLEAR
    if has_loop:
        return Finding.TOTAL if count or says_total(name) else Finding.UNCLEAR
    if not says_total(name):
        return Finding.UNCLEAR if count > 1 else None
    sends_and_receives = len({pair.index(name) for pair in ends}) == 2
    if count >= (totals.SURE if sends_and_receives else 0 if is_sure else 2):
        return Finding.TOTAL
    return Finding.UNCLEAR if count or is_sure else None


def _is_summary(
    table: Table,
    row: Row,
    sums: list[_Sums],
    nodes: set[str],
    count: str,
    columns: Columns,
    options: Options,
) -> bool:
    """Whether a row that lacks an end is a sum, or the `count` of the demands."""
    # In text that is separated by spaces, a short row has its number in the last cell.
    last = len(row.cells) - 1 if table.delimiter == " " else len(row.cells)
    figures = {s: cell for s in sums if is_weight(cell := row.cell(min(s.column, last)))}
    if not any(says_total(cell) and cell not in nodes for cell in row.filled):
        ends = {row.cell(c) for c in columns[:2] if c < last}
        found = (s.find(row, cell, Tolerance.LITTLE) for s, cell in figures.items())
        has_node = any(end in nodes or whole(end) is not None for end in ends)
        return options.totals != "no" and not has_node and any(t and t.are_several for t in found)
    # Rates in several units, or with a quantity, are not expected to add up as written.
    must_add_up = columns.unit is None and columns.quantity is None and options.totals != "yes"
    for each, cell in figures.items():
        if must_add_up and cell != count and not each.find(row, cell, Tolerance.ANY_SUMMARY):
            cause = f"{quoted(row.text)} is not the sum of the demands"
            raise TableError(table.place(row), f"{cause}; --totals yes leaves it out")
    return True
