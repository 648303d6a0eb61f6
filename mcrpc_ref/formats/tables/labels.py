"""Rate the evidence that a table's first row and column are the labels of a matrix."""

import re
from itertools import pairwise
from typing import NamedTuple

from mcrpc_ref.formats.names import counts_up, whole
from mcrpc_ref.formats.tables.header import role
from mcrpc_ref.formats.tables.numbers import NOTHING, is_name, is_weight
from mcrpc_ref.formats.tables.table import Evidence


class Labels(NamedTuple):
    """The candidate labels, the corner cell between them, and the cells that they label."""

    corner: str
    down: list[str]
    across: list[str]
    values: list[list[str]]
    is_spaced: bool

    def evidence(self, format: str | None, lacks_corner: bool) -> Evidence:
        """Equal labels on both axes are enough. Otherwise a list or a title must be ruled out."""
        is_stated = format == "labelled-matrix"
        are_equal = self._are_equal
        if self._has_names_for_values or (self._has_repeats and not self._is_surely_wide):
            return Evidence.NONE
        if self.has_value_in_corner:
            return self._with_value_in_corner(format, are_equal)
        if lacks_corner and not all(map(is_name, self.across)):
            lengths = set(map(len, self.values))
            fits = lengths == {len(self.across)} or len(lengths) == len(self.values)
            return Evidence.ALL_LABELS if are_equal and fits else Evidence.NONE
        if are_equal:
            return Evidence.SHAPE if self._could_be_traffic else Evidence.ALL_LABELS
        if len(self.across) < 2 and not (self._is_captioned and role(self.across[0]) is None):
            return Evidence.NONE
        if any(map(is_name, self._shared)):
            return self._by_width(is_stated or not self.corner)
        if _are_numbers(self.down) and _are_numbers(self.across):
            return self._of_numbers(is_stated)
        if all(map(is_name, self.down + self.across)):
            if self.is_spaced and self.corner and not self._is_captioned:
                return Evidence.NONE  # the words of a title
            is_square = len(self.down) == len(self.across)
            return self._by_width(is_stated or is_square or not self.corner)
        return Evidence.NONE

    @property
    def has_value_in_corner(self) -> bool:
        """Whether the whole first row, corner included, could be traffic."""
        return bool(self.corner) and not any(map(is_name, [self.corner, *self.across]))

    def _with_value_in_corner(self, format: str | None, are_equal: bool) -> Evidence:
        """With a number or a dash in the corner, only 1, 2, 3 both ways look like labels."""
        if format == "labelled-matrix":
            return Evidence.ALL_LABELS
        if not (are_equal and counts_up(self.across)):
            return Evidence.NONE
        diagonal = [cells[at : at + 1] for at, cells in enumerate(self.values)]
        if self.corner in NOTHING and [self.corner] not in diagonal:
            return Evidence.ALL_LABELS
        return Evidence.SHAPE if format is None else Evidence.LITTLE

    def _of_numbers(self, is_stated: bool) -> Evidence:
        """Numbers that differ between the axes are labels if the corner says so, or they ascend."""
        if not self.corner and not is_stated:
            if not (_ascend(self.down) and _ascend(self.across)):
                return Evidence.NONE
            return Evidence.SHAPE if self._shared else Evidence.LITTLE
        mostly_agree = 2 * len(self._shared) > max(len(self.down), len(self.across))
        are_sorted = all(_ascend(axis) or axis == sorted(axis) for axis in (self.down, self.across))
        if not (mostly_agree or are_sorted or self._is_captioned or is_stated):
            return Evidence.NONE
        if self.is_spaced and not (self._shared or self._is_captioned or is_stated):
            return Evidence.LITTLE  # a title such as "Week 12 2031"
        return self._by_width(is_stated)

    def _by_width(self, is_clear: bool) -> Evidence:
        """A table of more than three columns cannot be a list without known headings."""
        is_clear = is_clear or self._is_captioned or len(self.across) > 2
        return Evidence.SOME_LABELS if is_clear else Evidence.SHAPE

    @property
    def _are_equal(self) -> bool:
        """Whether both axes have the same labels, except perhaps a last one for totals."""
        down, across = sorted(self.down), sorted(self.across)
        if down == across:
            return len(down) > 1
        if sorted(self.down[:-1]) == across and not is_weight(self.down[-1]):
            return len(across) > 1
        return sorted(self.across[:-1]) == down and not is_weight(self.across[-1]) and len(down) > 1

    @property
    def _has_repeats(self) -> bool:
        return len(set(self.down)) < len(self.down) or len(set(self.across)) < len(self.across)

    @property
    def _is_surely_wide(self) -> bool:
        """Whether there are too many columns for a list, and a word rules out bare traffic."""
        has_word = is_name(self.corner) or any(map(is_name, self._shared))
        return has_word and min(len(self.across), max(map(len, self.values))) > 2

    @property
    def _shared(self) -> set[str]:
        return set(self.down) & set(self.across)

    @property
    def _is_captioned(self) -> bool:
        """Whether the corner says something such as `source` or `from/to`."""
        has_slash = re.search(r"\w ?[/\\]", self.corner)
        return bool(has_slash) or role(self.corner) in ("source", "target")

    @property
    def _could_be_traffic(self) -> bool:
        """Whether the table, including its would-be labels, is symmetric with a blank diagonal."""
        has_words = self.corner or any(map(is_name, self.down + self.across))
        if has_words or counts_up([*filter(None, self.down)]):
            return False
        if "" in self.down:
            return True
        size = len(self.down)
        values = [(cells + [""] * size)[:size] for cells in self.values]
        is_symmetric = values == [list(column) for column in zip(*values, strict=True)]
        is_blank = not any(cells[at] for at, cells in enumerate(values))
        return self.down == self.across and is_symmetric and is_blank

    @property
    def _has_names_for_values(self) -> bool:
        """Whether many of the values are names, as they are in a list."""
        size = min(len(self.across), max(2, len(self.down)))  # not a column of remarks
        cells = [cell for cells in self.values[:50] for cell in cells[:size] if cell]
        names = [cell for cell in cells if is_name(cell) and cell[0] not in "=#"]
        labels = {label for label in (*self.down, *self.across) if not is_weight(label)}
        return 4 * len(names) > len(cells) or not labels.isdisjoint(cells)


def _are_numbers(labels: list[str]) -> bool:
    """Whether the labels are whole numbers, except perhaps a last one for totals."""
    numbers = [whole(label) is not None for label in labels]
    return numbers[0] and all(numbers[:-1]) and (numbers[-1] or not is_weight(labels[-1]))


def _ascend(labels: list[str]) -> bool:
    numbers = [number for label in labels if (number := whole(label)) is not None]
    return all(a < b for a, b in pairwise(numbers))
