"""Split text into rows, and into cells at commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TYPE_CHECKING

from mcrpc_ref.formats.limits import MAX_LINE, MAX_VALUES, limit_demands, past
from mcrpc_ref.formats.options import Options
from mcrpc_ref.formats.source import lines
from mcrpc_ref.formats.tables.header import roles
from mcrpc_ref.formats.tables.numbers import holds_traffic, is_number, is_weight
from mcrpc_ref.formats.tables.table import TOP, Row, Table, TableError
from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.support.errors import quoted

if TYPE_CHECKING:
    from _csv import Reader

_LAST = "\x1f"  # `strip` removes it, and no real file has it
_DELIMITERS = "\t;|,"  # first those that are rarest in names and numbers
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_ROW_NAMES = re.compile(r'\s*+".*+\n"\d+"')  # R quotes them, and gives them no heading
_MARKDOWN_RULE = re.compile(r"(?::?-{3,}+:? ?)++")
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S+')
_PHRASE = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\S++(?: \S++)*+')


def read_delimited(text: str, options: Options) -> Table:
    """The rows of `text`, without empty ones, and with the comments kept separately."""
    stated = re.match(r'"?sep=(.)"?[,;\t ]*\n', text)  # Excel's way to name the delimiter
    if stated:
        text = text[stated.end() - 1 :]
    head = (line.strip() for line in islice(lines(text[: 2**18]), 10_000))
    sample = list(islice(filter(None, head), 2 * TOP))
    delimiter = stated[1] if stated else _delimiter(sample)
    rows: list[Row] = []
    comments: list[Row] = []
    if text.count("\n") > MAX_DEMANDS:
        limit_demands(_filled_rows(text, delimiter) - TOP)
    traffic = 0
    for row in _spaced(text, sample) if delimiter == " " else _separated(text, delimiter):
        if len(row.cells) ** 2 > 2 * MAX_DEMANDS:  # a matrix, with two cells or fewer to a demand
            traffic += sum(map(holds_traffic, row.cells)) - 3  # minus label, diagonal and total
            limit_demands(traffic // 2 - len(row.cells))
        if delimiter == "|" and _MARKDOWN_RULE.fullmatch(row.text):
            continue
        first = row.cells[0]
        if first[:1] == "#" and _is_comment(row, delimiter):
            bare = row.cells[1:] if first == "#" else [first.lstrip("# "), *row.cells[1:]]
            if rows or not roles(bare):
                comments.append(Row(row.number, bare))
                continue
            row = Row(row.number, bare)  # NumPy writes its header as a comment
        rows.append(row)
    if _ROW_NAMES.match(text) and len(rows) > 1 and len(rows[1].cells) == len(rows[0].cells) + 1:
        rows[0].cells.insert(0, "")
    return Table(rows, delimiter, comments)


def _filled_rows(text: str, delimiter: str) -> int:
    """How many rows are not empty, counted without keeping them and only until past the limit."""
    if '"' in text and delimiter != " ":
        filled: Iterator[object] = (row for row in _reader(text, delimiter) if any(row))
    else:
        filled = re.finditer(rf"[^\s{re.escape(delimiter)}].*+", text)
    with suppress(csv.Error):
        return sum(1 for _ in islice(filled, MAX_DEMANDS + TOP + 1))
    return 0


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(lines(text), 1):
        if len(line) > MAX_LINE:
            raise past(MAX_LINE, "characters").at(f"line {number}")
        yield line


def _reader(text: str, delimiter: str) -> "Reader":
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    # The csv module closes an open quotation at the end of the file; this last line shows it.
    return csv.reader(chain(_lines(text), [_LAST]), delimiter=delimiter, skipinitialspace=True)


def _is_comment(row: Row, delimiter: str) -> bool:
    """Whether a row that starts with # is a comment: `#1` is a name and `#REF!` an error."""
    first = row.cells[0]
    return (
        first.startswith(("# ", "##")) or len(row.filled) == 1 or (first, delimiter) == ("#", " ")
    )


def split_names(line: str, delimiters: str = ",") -> list[str]:
    """The names on one line, quoted as in CSV, at whichever of `delimiters` it holds."""
    bare = _QUOTED.sub("", line)
    delimiter = max(delimiters, key=bare.count)
    return [cell for row in _separated(line, delimiter) for cell in row.cells]


def _delimiter(sample: list[str]) -> str:
    """The delimiter that gives a known header, or else the one that the most lines hold."""
    for line in sample[:TOP]:
        for delimiter in _DELIMITERS:
            if delimiter in line and roles(line.split(delimiter)):
                return delimiter
    votes: Counter[str] = Counter()
    for line in sample:
        if line.startswith("# "):
            continue
        words = _QUOTED.sub("_", line).split()
        if len(words) > 1 and not any(word[0] == "," or word[-1] == "," for word in words):
            words = ["0" if is_weight(word) else word for word in words]  # `A B 1,5` is spaced
        held = [d for d in ";|," if any(d in word for word in words)]
        held += ["\t"] if "\t" in line and not re.search(r"[,;]\s*\t|\t\s*[,;]", line) else []
        votes.update(held or ([" "] if len(words) > 1 else []))
        if not held and len(words) > 1 and "0" not in words:
            votes[" "] -= 1  # as likely a title
    return max(_DELIMITERS + " ", key=lambda d: (votes[d], d == " " and not +votes))


def _separated(text: str, delimiter: str) -> Iterator[Row]:
    if text.count(delimiter) + text.count("\n") > MAX_VALUES:
        raise past(MAX_VALUES, "cells")
    reader = _reader(text, delimiter)
    number = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_LAST) and cells != [_LAST]:
                raise TableError(f"line {number}", "a quotation mark is never closed")
            cells = list(map(str.strip, cells))
            if any(cells):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise TableError(f"line {number}", f"not CSV: {quoted(str(error))}") from None


def _spaced(text: str, sample: list[str]) -> Iterator[Row]:
    aligned = _is_aligned(sample)
    pattern, room = _PHRASE if aligned else _WORD, MAX_VALUES
    for number, line in enumerate(_lines(text), 1):
        cells = pattern.findall(line) if aligned or '"' in line else line.split()
        if '"' in line:
            cells = [
                c[1:-1].replace('""', '"').strip() if _QUOTED.fullmatch(c) else c for c in cells
            ]
        if (room := room - len(cells)) < 0:
            raise past(MAX_VALUES, "cells")
        if any(cells):
            yield Row(number, cells)


def _is_aligned(sample: list[str]) -> bool:
    """Whether wider gaps separate the columns, so that a single space is part of a name."""
    rows = [row for line in sample if len(row := _PHRASE.findall(line)) > 1]
    phrases = [cell for row in rows for cell in row if " " in cell]
    return (
        bool(phrases)
        and 2 * len(rows) > len(sample)
        and len({len(row) for row in rows[1:]}) == 1
        and len(rows[-1]) > 2
        and not any(is_number(phrase.split()[0]) for phrase in phrases)
    )
