"""A table of spans: the ring order that they form, and their lengths."""

import re
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

from mcrpc_ref.formats.names import counts_up, name_key
from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.tables.header import find_header, roles
from mcrpc_ref.formats.tables.numbers import Weights, is_number
from mcrpc_ref.formats.tables.table import Row, Table, unshield
from mcrpc_ref.model.ring import round_the_cycle
from mcrpc_ref.support.errors import InputError, quoted
from mcrpc_ref.support.figures import figure

_MAX_COLUMNS = 8
"""How many columns are searched for the two ends, when no headings name them."""
_MILE = Fraction("1.609344")
_KM_PER_UNIT = {
    **dict.fromkeys(("km", "kms", "kilometres", "kilometers"), Fraction(1)),
    **dict.fromkeys(("m", "metres", "meters"), Fraction(1, 1000)),
    **dict.fromkeys(("mi", "mile", "miles"), _MILE),
}
_UNIT = re.compile(rf"(?<![a-z])({'|'.join(_KM_PER_UNIT)})(?![a-z])", re.IGNORECASE)
_LENGTH = re.compile(r"(?<!wave)length|distance|km\b|miles|kilomet", re.IGNORECASE)


class Spans(NamedTuple):
    """Rows that each join two neighbouring sites, in any order and direction."""

    table: Table
    header: Row | None
    rows: list[Row]
    ends: tuple[int, int]

    def ring_order(self) -> list[str]:
        """The sites, starting along the first span. That is the clockwise direction."""
        links = self._links()
        neighbours: dict[str, set[str]] = {}
        for row, (one, other) in zip(self.rows, links, strict=True):
            if one == other:
                raise InputError(f"{self.table.place(row)}: the span joins {quoted(one)} to itself")
            neighbours.setdefault(one, set()).add(other)
            neighbours.setdefault(other, set()).add(one)
        sites = list(neighbours)
        if order := (sites if len(sites) == 2 else round_the_cycle(sites, links)):
            return order
        if branches := [site for site in sites if len(neighbours[site]) > 2]:
            cause = f"{quoted(branches[0])} has spans to {some(sorted(neighbours[branches[0]]))}"
        elif loose := [site for site in sites if len(neighbours[site]) < 2]:
            cause = f"{some(loose)} have only one span each; add a span, or correct a spelling"
        else:
            reached, frontier = set(), {sites[0]}
            while frontier:
                reached |= frontier
                frontier = {other for site in frontier for other in neighbours[site]} - reached
            apart = next(site for site in sites if site not in reached)
            cause = f"{quoted(sites[0])} and {quoted(apart)} are on separate rings"
        raise InputError(f"the spans do not form one ring: {cause}")

    def lengths(self, options: Options) -> tuple[Fraction, ...] | None:
        """The length in km of each link along `ring_order`, if the table has lengths."""
        if (column := self._length_column(options)) is None:
            return None
        stated = _UNIT.search(self.header.cell(column)) if self.header else None
        cells = [_split_length(row.cell(column), stated and stated[1]) for row in self.rows]
        numbers = Weights(self.table, [number for number, _ in cells], options)
        found: dict[frozenset[str], Fraction] = {}
        for row, link, (number, scale) in zip(self.rows, self._links(), cells, strict=True):
            place = self.table.place(row, column)
            if not number:
                raise InputError(f"{place}: the length is missing")
            km = numbers.read(place, number) * scale
            if (earlier := found.setdefault(frozenset(link), km)) != km:
                raise InputError(
                    f"{place}: the span between {quoted(link[0])} and {quoted(link[1])} is listed"
                    f" twice, with {figure(earlier)} km and {figure(km)} km"
                )
        order = self.ring_order()
        return tuple(found[frozenset(link)] for link in pairwise([*order, order[0]]))

    def _links(self) -> list[tuple[str, str]]:
        """The two ends of each span, with each site spelt as it first was."""
        spellings: dict[str | int, str] = {}

        def site(row: Row, column: int) -> str:
            name = unshield(row.cell(column))
            return spellings.setdefault(name_key(name), name)

        return [(site(row, self.ends[0]), site(row, self.ends[1])) for row in self.rows]

    def _length_column(self, options: Options) -> int | None:
        if self.header is not None:
            headed = [at for at, cell in enumerate(self.header.cells) if _LENGTH.search(cell)]
            if len(headed) > 1:
                raise InputError(
                    f"{self.table.place(self.header)}: each of"
                    f" {some(self.header.cells[at] for at in headed)} could be the length"
                )
            return headed[0] if headed else None
        first = self.rows[0]
        after = [at for at in range(max(self.ends) + 1, len(first.cells)) if first.cells[at]]
        if len(after) != 1 or not is_number(_split_length(first.cells[after[0]], None)[0]):
            return None
        message = "the column has no heading, and is read as the lengths of the spans in km"
        options.assume("columns", self.table.place(first, after[0]), message)
        return after[0]


def find_spans(table: Table) -> Spans | None:
    """The spans in a table: under headings such as from and to, or in two columns of sites."""
    if (at := find_header(table)) is not None:
        found = roles(table.rows[at].cells)
        ends = found["source"][0], found["target"][0]
        header, rows = table.rows[at], _with_both_ends(table.rows[at + 1 :], ends)
        if not rows and len(table.rows) > at + 1:
            raise InputError(f"{table.place(header)}: no span under these headings has both ends")
        return Spans(table, header, rows, ends) if rows else None
    width = min(_MAX_COLUMNS, max((len(row.cells) for row in table.rows), default=0))
    for ends in combinations(range(width), 2):
        rows = _with_both_ends(table.rows, ends)
        one, other = ([name_key(row.cells[column]) for row in rows] for column in ends)
        counts = Counter(one + other)
        if len(rows) < 3 or any(a == b for a, b in zip(one, other, strict=True)):
            continue
        has_header = counts[one[0]] == counts[other[0]] == 1
        body = rows[has_header:]
        # Sites that count 1, 2, 3 could as well be the positions of the sites beside them.
        is_numbering = any(counts_up([row.cells[column] for row in body]) for column in ends)
        is_sorted = other[has_header:-1] == one[has_header + 1 :]
        if is_sorted and table.rows[-1].filled[:1] == [body[-1].cells[ends[1]]]:
            continue  # a list of sites with the next one beside each, except the last
        is_chain = is_sorted and len(body[0].filled) > 2
        if 2 * list(counts.values()).count(2) > len(body) and (is_chain or not is_numbering):
            return Spans(table, rows[0] if has_header else None, body, ends)
    return None


def _with_both_ends(rows: list[Row], ends: tuple[int, int]) -> list[Row]:
    """Drop titles, totals and remarks. Dropping a span by mistake would leave the ring open."""
    return [row for row in rows if row.cell(ends[0]) and row.cell(ends[1])]


def _split_length(cell: str, default_unit: str | None) -> tuple[str, Fraction]:
    """The number in a cell such as `12 km`, and the kilometres in one of its units."""
    if unit := _UNIT.search(cell):
        return (cell[: unit.start()] + cell[unit.end() :]).strip(), _KM_PER_UNIT[unit[1].lower()]
    return cell, _KM_PER_UNIT[(default_unit or "km").lower()]
