"""Which column of a demand list holds what: by --columns, or else by its heading."""

import re
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from mcrpc_ref.formats.options import Options, some
from mcrpc_ref.formats.order import whole
from mcrpc_ref.formats.tables.directions import FREE, way_round
from mcrpc_ref.formats.tables.header import (
    HEADINGS,
    RING,
    is_bare_side,
    only,
    plain,
    roles,
    roles_of,
)
from mcrpc_ref.formats.tables.numbers import is_weight
from mcrpc_ref.formats.tables.table import Row, Table
from mcrpc_ref.formats.tables.totals import says_total
from mcrpc_ref.formats.units import split_unit, unit_in, unit_named
from mcrpc_ref.support.errors import InputError, quoted

_COUNTERS = ("", "number", "no", "nr", "index", "row", "unnamed0")
_NO_WEIGHTS = re.compile(
    r"km|miles|length|distance|cost|price|year|date|priority|delay|latency|id$"
)
_RATES = ("rate", "speed", "linerate", "bitrate", "datarate")
_FIXED = re.compile("pin|fix|locked|forced")
_SIDES = ("clockwise", "anticlockwise", "plus", "minus")
_SAMPLE = 1000

Given = dict[str, int | None]
"""The columns that the user has chosen, by what they hold. None says that there is none."""


class Columns(NamedTuple):
    """Where a list keeps each thing, counted from 0. The last four are the weights of one route."""

    source: int
    target: int
    weight: int | None = None
    id: int | None = None
    quantity: int | None = None
    unit: int | None = None
    pin: int | None = None
    ring: int | None = None
    clockwise: int | None = None
    anticlockwise: int | None = None
    plus: int | None = None
    minus: int | None = None

    @property
    def weights(self) -> list[int]:
        """All the columns of weights."""
        return [column for column in (self.weight, *self[-4:]) if column is not None]


def wanted_columns(items: tuple[str, ...]) -> dict[str, str]:
    """The heading or number that --columns gives for each thing."""
    meanings = [name for name in Columns._fields if name != "ring"]
    parts = [item.partition("=") for item in items]
    wanted = {key: name for key, sign, name in parts if sign and key in meanings}
    placed = [
        item
        for item, (key, sign, _) in zip(items, parts, strict=True)
        if not sign or key not in meanings
    ]
    if placed and not wanted.keys() & set(_SIDES):
        wanted.setdefault("weight", "")
    wanted.update(zip(meanings, placed, strict=False))
    names = list(filter(None, wanted.values()))
    no_end = "" in (wanted.get("source"), wanted.get("target"))
    if len(placed) not in (0, 2, 3, 4) or len(set(names)) < len(names) or no_end:
        raise InputError(
            "--columns takes SOURCE,TARGET[,WEIGHT[,ID]], all different, and others by name, such"
            " as quantity=COLUMN"
        )
    return wanted


def is_position(name: str) -> bool:
    """Whether --columns means this as a column's number, or as none, and not as a heading."""
    return bool(re.fullmatch("|[1-9][0-9]{0,5}", name))


def given_columns(table: Table, header: Row | None, wanted: dict[str, str]) -> Given:
    """The columns that `wanted` names in `header`, or by number."""
    cells = [cell.casefold() for cell in header.cells] if header else []
    given: Given = {}
    for meaning, name in wanted.items():
        if is_position(name):
            given[meaning] = int(name) - 1 if name else None
        elif header and cells.count(name.casefold()) > 1:
            raise InputError(
                f"{table.place(header)}: two columns are headed {quoted(name)}; give --columns"
                " their numbers"
            )
        elif header is None or name.casefold() not in cells:
            headings = header.filled if header else []
            close = get_close_matches(name[:100], [cell[:100] for cell in headings], 1)
            hint = (
                f"did you mean {quoted(close[0])}?" if close else f"there are {some(headings, 8)}"
            )
            raise InputError(f"--columns: no column is headed {quoted(name)}; {hint}")
        else:
            given[meaning] = cells.index(name.casefold())
    taken = [column for column in given.values() if column is not None]
    if len(set(taken)) < len(taken):
        raise InputError("--columns names one column twice, by its heading and by its number")
    if taken and max(taken) >= (width := max(len(row.cells) for row in table.rows)):
        raise InputError(f"--columns: there is no column {max(taken) + 1}, as there are {width}")
    return given


class Headed:
    """The columns under a header, each of which is given a meaning or knowingly left out."""

    def __init__(self, table: Table, header: Row, body: list[Row], given: Given) -> None:
        self.table, self.header, self.body = table, header, body
        self.chosen = dict(given)
        found = roles(self.header.cells) or roles_of(self.header.cells)
        self.found = {
            meaning: [column for column in columns if column not in given.values()]
            for meaning, columns in found.items()
        }

    def columns(self, options: Options) -> Columns:
        """What each column holds."""
        weights_are_given = bool(self.chosen.keys() & {"weight", *_SIDES})
        for meaning in ("source", "target"):
            self._choose(meaning, self.found.get(meaning, []))
        ways = [at for at in self._others() if self._holds_ways(at)]
        fixed = [at for at in ways if _FIXED.search(self._word(at))]
        self._choose("pin", self.found.get("pin") or fixed)
        ids = sorted(self.found.get("id", []), key=lambda at: not self._word(at).endswith("id"))
        self._choose("id", ids[:1])
        self._choose("ring", self.found.get(RING, [])[:1])
        self._choose("unit", [at for at in self._others() if self._holds_units(at)])
        if not weights_are_given:
            self._choose_weights()
            self._refuse_overlooked_weights()
        self._note_the_others(options)
        if ways and self.chosen["pin"] is None:
            options.note(f"add pin={self._name(ways[0])} to --columns if those routes are fixed")
        return as_columns(self.chosen)

    def _note_the_others(self, options: Options) -> None:
        """Name what is left out, but for a leading index, and point at a likely quantity."""
        start, weight = self.chosen["source"] or 0, self.chosen.get("weight")
        unread = [
            self.header.cells[at] or at + 1
            for at in self._others()
            if self.header.cells[at] or (at > start and self._cells(at))
        ]
        if unread:
            options.note(f"left out the column{'s' * (len(unread) > 1)} {some(unread)}")
        counts = [at for at in self._others() if at in self.found.get("quantity", [])]
        if weight is not None and self._is_of_one_circuit(weight):
            counts += [at for at in self._others() if at > start and self._holds_counts(at)]
        if counts and self.chosen.get("quantity") is None:
            options.note(
                f"add quantity={self._name(counts[0])} to --columns if it multiplies the weights"
            )

    def _choose(self, meaning: str, candidates: list[int]) -> None:
        if meaning not in self.chosen:
            self.chosen[meaning] = only(self.table, self.header, meaning, candidates)

    def _choose_weights(self) -> None:
        for side in _SIDES:
            self._choose(side, self.found.get(side, []))
        is_sided = any(self.chosen[side] is not None for side in _SIDES)
        kinds = ("weight", "unit", "size", "quantity")  # in the order of preference
        numeric = {kind: list(filter(self._numeric, self.found.get(kind, []))) for kind in kinds}
        counts = numeric["quantity"]
        if is_sided:
            numeric["quantity"] = []
        candidates = next(filter(None, numeric.values()), [])
        if any(self._word(at) in _RATES for at in candidates):  # of one wavelength, or of all?
            candidates = sorted({*candidates, *numeric["unit"], *numeric["size"]})
        self._choose("weight", candidates or self.found.get("weight", []))
        if candidates != counts:
            self._choose_quantity(counts)
        if self.chosen["weight"] is not None:
            self._refuse_bare_sides()

    def _refuse_bare_sides(self) -> None:
        """Beside the weights, a column headed only Clockwise could be a length or a flag."""
        for side in _SIDES:
            if (at := self.chosen[side]) is not None and is_bare_side(self.header.cells[at]):
                sides = [s for s in _SIDES if self.chosen[s] is not None]
                given = [f"{s}={self._name(self.chosen[s] or 0)}" for s in ("weight", *sides)]
                raise InputError(
                    f"{self.table.place(self.header, at)}: {self._shown(at)} may or may not be the"
                    f" weight one way round; give --columns {','.join(given)} if it is, or"
                    f" --columns {given[0]} if not"
                )

    def _choose_quantity(self, counts: list[int]) -> None:
        """A quantity multiplies the weight, unless that could be what it already adds up to."""
        if "quantity" in self.chosen:
            return
        self._choose("quantity", counts)
        count, weight = self.chosen["quantity"], self.chosen["weight"]
        if count is None:
            return
        heading = "" if weight is None else self.header.cells[weight]
        has_rates = any(map(self._is_of_one_circuit, self._others()))
        is_plain = self._word(count) in ("quantity", "qty") and not has_rates
        if says_total(heading) or not (is_plain or plain(heading) in _RATES):
            raise InputError(
                f"{self.table.place(self.header, count)}: {self._shown(count)} may or may not"
                f" multiply the weights; give --columns quantity={self._name(count)} if it does,"
                " or --columns quantity= if not"
            )

    def _refuse_overlooked_weights(self) -> None:
        """Refuse other columns of numbers, unless it is clear that the weights were found."""
        weight, likely = self.chosen["weight"], self._likely_weights()
        if weight is None and any(self.chosen[side] is not None for side in _SIDES):
            return
        if weight is None and [self.header.cells[at] for at in likely] == ["0"]:
            self.chosen["weight"] = likely[0]  # the name that pandas gives to a Series without one
            return
        if weight is None:
            doubt = "no column is headed weight"
        elif self._numbers_the_rows(weight):
            doubt = f"{self._shown(weight)} seems only to number the rows"
        elif weight in self.found.get("quantity", []):
            doubt = f"{self._shown(weight)} may count circuits of some rate"
            likely = [at for at in likely if self._is_like_weights(at)]
        else:
            return
        if likely:
            raise InputError(
                f"{self.table.place(self.header, likely[0])}: {doubt}, but"
                f" {some(self.header.cells[at] for at in likely)} hold{'s' * (len(likely) == 1)}"
                f" numbers; {self._advice(likely)}"
            )

    def _advice(self, likely: list[int]) -> str:
        source, target, weight = (self.chosen[name] for name in ("source", "target", "weight"))
        start = f"--columns {self._name(source or 0)},{self._name(target or 0)}"
        plausible = [at for at in likely if not _NO_WEIGHTS.search(self._word(at))]
        best = self._name(plausible[0]) if plausible else "WEIGHT"
        if weight is None:
            return (
                f"give {start},{best} if those are the weights, or {start} for a weight of 1 each"
            )
        is_total = bool(plausible) and says_total(self.header.cells[plausible[0]])
        is_count = weight in self.found.get("quantity", []) and not is_total
        times = f",quantity={self._name(weight)}" * is_count
        return (
            f"give {start},{best}{times} if those are the weights, or {start},{self._name(weight)}"
        )

    def _likely_weights(self) -> list[int]:
        """The columns of numbers that have no meaning yet, those most like weights first."""

        def counts_rows(column: int) -> bool:
            before_ends = column < (self.chosen["source"] or 0)
            return self._word(column) in _COUNTERS and (
                bool(self.header.cells[column]) or before_ends
            )

        def unlikeliness(column: int) -> tuple[bool, bool]:
            return bool(_NO_WEIGHTS.search(self._word(column))), not self._is_like_weights(column)

        numbers = (at for at in self._others() if any(c[0].isdigit() for c in self._cells(at)))
        return sorted((at for at in numbers if not counts_rows(at)), key=unlikeliness)

    def _numbers_the_rows(self, column: int) -> bool:
        """Whether a column such as `Demand` holds consecutive whole numbers, in any order."""
        if self._word(column) not in ("demand", "flow"):
            return False
        values = sorted(n for row in self.body if (n := whole(row.cell(column))) is not None)
        return len(values) > 1 and all(b == a + 1 for a, b in pairwise(values))

    def _holds_units(self, column: int) -> bool:
        cells = self._cells(column)
        if column in self.found.get("unit", []):
            is_stated = any(map(unit_in, self.header.cells))  # so this may be a business unit
            return any(map(unit_named, cells)) or not (is_stated or self._numeric(column))
        return bool(cells) and all(unit_named(cell) and unit_in(cell) for cell in cells)

    def _holds_ways(self, column: int) -> bool:
        ways = [way_round(cell) for cell in self._cells(column) if cell.casefold() not in FREE]
        return all(ways) and not set(ways) <= {"+", "-"}

    def _holds_counts(self, column: int) -> bool:
        cells = self._cells(column)
        is_count = bool(cells) and all(cell.isdecimal() and len(cell) < 4 for cell in cells)
        return is_count and not _NO_WEIGHTS.search(self._word(column))

    def _has_rates(self, column: int) -> bool:
        return any(split_unit(cell)[1] and is_weight(cell) for cell in self._cells(column))

    def _is_of_one_circuit(self, column: int) -> bool:
        return self._word(column) in _RATES or self._has_rates(column)

    def _is_like_weights(self, column: int) -> bool:
        word, usual = self._word(column), f"{HEADINGS['weight']} {HEADINGS['size']}".split()
        is_similar = any(other in word for other in usual) or get_close_matches(word, usual, 1)
        return bool(is_similar or self._has_rates(column) or unit_in(self.header.cells[column]))

    def _numeric(self, column: int) -> bool:
        return any(map(is_weight, self._cells(column)))

    def _cells(self, column: int) -> list[str]:
        return [cell for row in self.body[:_SAMPLE] if (cell := row.cell(column))]

    def _others(self) -> list[int]:
        return [at for at in range(len(self.header.cells)) if at not in self.chosen.values()]

    def _word(self, column: int) -> str:
        return plain(self.header.cell(column))

    def _shown(self, column: int) -> str:
        return quoted(self.header.cell(column))

    def _name(self, column: int) -> str:
        """The column as it can be typed in any shell: its heading if that is a word."""
        heading = self.header.cell(column)
        is_unique = [cell.casefold() for cell in self.header.cells].count(heading.casefold()) == 1
        is_word = re.fullmatch(r"[^\W\d][\w.-]{0,40}", heading)
        return heading if is_word and is_unique else str(column + 1)


def as_columns(chosen: Given) -> Columns:
    """The columns, which must include both ends."""
    source, target, *rest = map(chosen.get, Columns._fields)
    if source is None or target is None:
        raise InputError("--columns must name the source and the target, as the headings do not")
    return Columns(source, target, *rest)
